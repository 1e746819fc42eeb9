import { unzipSync } from "fflate";
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { describe, it } from "node:test";
import {
  ROOMS,
  colorAt,
  download,
  editor,
  eventually,
  exported,
  onPage,
  press,
  read,
  root,
  scratchFolder,
  serve,
  settled,
  tilewright,
  useStudio,
  write,
} from "./support.js";

const plain = (color) => `{metadata: {min: "8x8", max: "8x8"},
entities: {paint: {color: "${color}"}}, explorers: [{rules: ["-> self(paint)"]}]}`;
/** Many seconds of work, yet under the library's limit. */
const HEAVY = `{metadata: {min: "1000x1000", max: "1000x1000"}, entities: ["a", "b"], explorers: [
{type: "wide_rand", parameters: {repeats: 200}, rules: ["all(a) < 9 * random -> self(a|b)"]}]}`;
const native = (seed, ...words) => tilewright(["generate", "-", "--seed", seed, ...words], ROOMS);
const seedBox = (page) => page.getByRole("textbox", { name: "Seed" });
const levelCanvas = (page) => page.getByRole("img", { name: "The level" });
const showsColor = (page, color, across = 0.49) =>
  eventually(async () => assert.deepEqual(await colorAt(levelCanvas(page), across, 0.49), color));

async function writeRooms(page, seed) {
  await write(page, ROOMS);
  await seedBox(page).fill(String(seed));
  await settled(page);
}

/** A PNG's size and pixels, as the browser decodes them. */
const decoded = (page, bytes) =>
  page.evaluate(
    async (numbers) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(numbers)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      return [image.width, ...new Uint8Array(await crypto.subtle.digest("SHA-256", data))];
    },
    [...bytes],
  );

describe("the script workspace", () => {
  const visit = useStudio();

  it("redraws while typing, stays alive under a heavy script, and keeps the text", () =>
    onPage(visit(), async (page) => {
      await write(page, plain("#ff0000"));
      await showsColor(page, [255, 0, 0]);
      const workers = page.workers();
      await write(page, HEAVY);
      await page.locator('.stage[aria-busy="true"]').waitFor();
      await write(page, plain("#0000ff"));
      await showsColor(page, [0, 0, 255]);
      await eventually(() => assert.ok(workers.some((one) => !page.workers().includes(one))));
      const otherTab = await page.context().newPage();
      await otherTab.goto(page.url());
      await showsColor(otherTab, [0, 0, 255]);
      await otherTab.getByTitle("Pick a colour").fill("#00ffff");
      await showsColor(otherTab, [0, 255, 255]);
      await otherTab.close();
      await page.reload();
      await showsColor(page, [0, 0, 255]);
      assert.equal(await exported(page, "Script"), plain("#0000ff"));

      await showsColor(page, [0, 0, 0], 0.01);
      await press(page, "Zoom in");
      await showsColor(page, [0, 0, 255], 0.01);
    }));

  it("marks an error in place, and completes the name that mends it", () =>
    onPage(visit(), async (page) => {
      await write(page, ROOMS.replace("-> self(solid)", "-> self(solud)"));
      const problem = page.locator(".problem.error");
      assert.match(await problem.textContent(), /^6:47.*'solid'/);
      assert.equal(await page.locator(".cm-lintRange-error").textContent(), "solud");
      await press(page, "Export");
      assert.ok(await page.getByRole("button", { name: "CSV" }).isDisabled());
      await page.keyboard.press("Escape");

      await problem.click();
      await page.keyboard.type("so");
      await page.getByRole("listbox").getByRole("option", { name: "solid" }).click();
      await page.getByText("No problems").waitFor();
      assert.equal(await exported(page, "Script"), ROOMS);

      await write(page, ROOMS.replace('"empty"]', '"empty", "<b>&amp;"]'));
      await page.locator(".legend").getByText("<b>&amp;", { exact: true }).waitFor();
    }));

  it("exports what the command writes, in every format", (t) =>
    onPage(visit(), async (page) => {
      const folder = scratchFolder(t);
      await writeRooms(page, 12);
      const formats = { Text: "text", JSON: "json", "JSON Lines": "jsonl", CSV: "csv" };
      for (const [label, format] of Object.entries(formats)) {
        assert.equal(await exported(page, label), native(12, "--format", format));
      }
      const assertSamePicture = async (name, bytes) =>
        assert.deepEqual(
          await decoded(page, bytes),
          await decoded(page, readFileSync(join(folder, name))),
        );
      const picture = await download(page, "Picture");
      native(12, "-o", join(folder, picture.name));
      await assertSamePicture(picture.name, picture.bytes);
      for (const label of ["Tiled map", "Tiled JSON map"]) {
        const [[name, map], tileset] = Object.entries(
          unzipSync((await download(page, label)).bytes),
        );
        native(12, "-o", join(folder, name));
        assert.equal(String(Buffer.from(map)), read(join(folder, name)));
        await assertSamePicture(...tileset);
      }
    }));

  it("shares the script and seed in a link, and keeps the text that a link replaces", () =>
    onPage(visit(), async (page) => {
      const seed = "18446744073709551615";
      await writeRooms(page, seed);
      await press(page, "Share");
      await page.getByText("Link copied").waitFor();
      const link = await page.evaluate(() => navigator.clipboard.readText());
      await onPage(visit(link), async (friend) => {
        await friend.getByText("30 × 20").waitFor();
        assert.equal(await exported(friend, "Text"), native(seed));
      });

      await write(page, plain("#ff0000"));
      await page.goto(link.slice(0, -5));
      await page.getByText("This link is cut short").waitFor();
      await page.goto(link);
      await page.getByText("is kept under Gallery").waitFor();
      await press(page, "Gallery");
      await page.locator(".shelf .card").first().click();
      await showsColor(page, [255, 0, 0]);
    }));

  it("goes through steps, regions, the grid of seeds and the expressive range", () =>
    onPage(visit(), async (page) => {
      await writeRooms(page, 1);
      await page.getByRole("slider", { name: "Explorer step" }).fill("1");
      assert.equal(await exported(page, "Text"), `${"#".repeat(30)}\n`.repeat(20));
      assert.match(await page.locator(".cm-spotlit").textContent(), /type: "horz"/);
      await press(page, "3 connect");

      const picture = () => levelCanvas(page).evaluate((canvas) => canvas.toDataURL());
      await page.evaluate(() => new Promise(requestAnimationFrame));
      const before = await picture();
      await press(page, "Regions");
      await eventually(async () => assert.ok((await picture()) !== before));

      await press(page, "Seeds");
      await page.locator(".seed-cells canvas").nth(23).waitFor();
      await press(page, "Open seed 17");
      await settled(page);
      assert.equal(await exported(page, "Text"), native(17));

      await page.getByText("1,000 levels").waitFor();
      const plot = page.getByRole("img", { name: "Expressive range plot" });
      const openShareAt = async (x) => {
        await plot.click({ position: { x, y: 100 } });
        await settled(page);
        const text = await exported(page, "Text");
        assert.equal(text, native(await seedBox(page).inputValue()));
        return text.split(".").length;
      };
      assert.ok((await openShareAt(40)) * 1.3 < (await openShareAt(245)));
    }));

  it("has a picture for every example", () =>
    onPage(visit(), async (page) => {
      for (const kind of ["Games", "Platformer", "Scripts"]) {
        await press(page, kind);
        await press(page, "Gallery");
        const cards = page.locator(".shelf .card");
        await cards.last().locator(".frame > *").waitFor();
        assert.ok((await cards.count()) >= 5);
        assert.equal(await cards.locator("canvas").count(), await cards.count());
        await (kind === "Scripts"
          ? cards.filter({ hasText: /^maze/ }).click()
          : press(page, "Close"));
      }
      assert.equal(await exported(page, "Script"), read("examples/maze.json"));
    }));

  it("works from a folder of any web server", async (t) => {
    const server = createServer(({ url }, reply) => {
      const name = url.replace("/some/folder/", "") || "index.html";
      const path = join(root, "studio/dist", name);
      if (name.includes("/") || !existsSync(path)) return reply.writeHead(404).end();
      const type = { ".js": "text/javascript", ".css": "text/css", ".html": "text/html" }[
        extname(name)
      ];
      reply.writeHead(200, type && { "Content-Type": type }).end(readFileSync(path));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    t.after(() => server.close());
    await onPage(visit(`http://127.0.0.1:${server.address().port}/some/folder/`), async (page) => {
      await write(page, plain("#ff0000"));
      await showsColor(page, [255, 0, 0]);
    });
  });

  it("opens a file from the command line or the Open button", async (t) => {
    const folder = scratchFolder(t);
    writeFileSync(join(folder, "red.json"), plain("#ff0000"));
    writeFileSync(join(folder, "blue.json"), `\ufeff// é\r\n${plain("#0000ff")}`, "utf16le");
    const server = await serve("studio", join(folder, "red.json"));
    t.after(() => server.stop());
    await onPage(visit(server.address), async (page) => {
      await showsColor(page, [255, 0, 0]);
      await page.locator("input[type=file]").setInputFiles(join(folder, "blue.json"));
      await showsColor(page, [0, 0, 255]);
      assert.match(await editor(page).textContent(), /^\/\/ é/);
    });
  });
});
