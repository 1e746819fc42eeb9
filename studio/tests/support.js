import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, before } from "node:test";
import { setTimeout } from "node:timers/promises";
import { chromium } from "playwright-core";
import { command, root } from "../../bindings/js/test/support.js";

export * from "../../bindings/js/test/support.js";

/** Long, since it is only ever waited out by a test that fails. */
const PATIENCE_MILLISECONDS = 60000;

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const path = process.env.CHROMIUM ?? candidates.find((candidate) => existsSync(candidate));
  assert.ok(path, "install Chromium, or set CHROMIUM to its path");
  return path;
}

export function launchBrowser() {
  const offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";
  return chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-gpu",
      "--disable-software-rasterizer",
      "--disable-quic",
      "--disable-background-networking",
      offline,
    ],
  });
}

/** Starts a command that serves the page, and waits for its address. */
export async function serve(...words) {
  const process = spawn(command, [...words.map(String), "--port", "0", "--no-open"], { cwd: root });
  const exit = once(process, "close").then(([code]) => code);
  let output = "";
  const address = await new Promise((resolve, reject) => {
    for (const stream of [process.stdout, process.stderr]) {
      stream.on("data", (piece) => {
        output += piece;
        const found = /(http:\S+)\s/.exec(output);
        if (found) resolve(found[1]);
      });
    }
    exit.then(() => reject(new Error(output)));
  });
  return { address, exit, output: () => output, stop: () => (process.kill("SIGINT"), exit) };
}

/** One browser and one studio for a suite. Returns a function that opens a new visitor's page. */
export function useStudio() {
  let browser, server;
  before(async () => {
    server = await serve("studio");
    browser = await launchBrowser();
  });
  after(async () => {
    await server?.stop();
    await browser?.close();
  });
  return async (address = server.address) => {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 760 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    context.setDefaultTimeout(PATIENCE_MILLISECONDS);
    const page = await context.newPage();
    page.faults = [];
    page.on("pageerror", (error) => page.faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && page.faults.push(message.text()));
    await page.goto(address);
    return page;
  };
}

/** Runs `steps` on a page, which must log no error. */
export async function onPage(opening, steps) {
  const page = await opening;
  try {
    await steps(page);
    assert.deepEqual(page.faults, []);
  } finally {
    await page.context().close();
  }
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const editor = (page, name = "Script") => page.getByRole("textbox", { name, exact: true });

/** Replaces an editor's text, as a paste would. */
export async function write(page, text, name) {
  await editor(page, name).press("Control+a");
  await page.keyboard.insertText(text);
}

export async function download(page, label) {
  await press(page, "Export");
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, label)]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export const exported = async (page, label) => String((await download(page, label)).bytes);

/** Waits until the level and all its details have been drawn. */
export const settled = (page) => page.locator('.stage[aria-busy="false"]').waitFor();

/** Retries until `check` stops throwing. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MILLISECONDS; ; await setTimeout(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** The red, green and blue of a canvas, at fractions of its width and height. */
export function colorAt(canvas, across, down) {
  const read = (element, [x, y]) => [
    ...element
      .getContext("2d")
      .getImageData(x * element.width, y * element.height, 1, 1)
      .data.slice(0, 3),
  ];
  return canvas.evaluate(read, [across, down]);
}
