// The package as strangers get it, in a folder outside the checkout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { ROOMS, read, root, scratchFolder, tilewright } from "./support.js";

const home = join(root, "bindings/js");
const run = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, encoding: "utf8", stdio: "pipe" });
const expected = tilewright(["generate", "-", "--seed", 1], ROOMS);
const script = JSON.stringify(ROOMS);

const PROGRAMS = {
  "modern.mts": `import { Script } from "tilewright";
    import Marahel from "tilewright/marahel";
    Marahel.initialize(${script});
    const names: string[][] = Marahel.generate();
    // @ts-expect-error: there is no such format
    export const wrong = () => new Script({}).generate().format("gif");
    export const text: string = new Script(${script}).generate(1).toString();`,
  "classic.cts": `import Marahel = require("tilewright/marahel");
    import tilewright = require("tilewright");
    Marahel.initialize(${script});
    const indices: number[][] = Marahel.generate(true);
    export const text: string = new tilewright.Script(${script}).generate(1).toString();`,
};

function checkInstalling(folder, what) {
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", what);
  for (const [name, text] of Object.entries(PROGRAMS)) writeFileSync(join(folder, name), text);
  const options = ["--strict", "--module", "node16", "--lib", "es2022"];
  run(folder, join(home, "node_modules/.bin/tsc"), ...options, ...Object.keys(PROGRAMS));
  for (const name of ["modern.mjs", "classic.cjs"]) {
    const print = `import("./${name}").then(({ text }) => process.stdout.write(text))`;
    assert.equal(run(folder, process.execPath, "--eval", print), expected);
  }
}

test("the packed tarball installs, with types", (t) => {
  const folder = scratchFolder(t);
  run(home, "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
  checkInstalling(folder, `./${readdirSync(folder)[0]}`);
});

const skip = !existsSync(join(root, ".git")) && "this is not a git checkout";

test("the last commit installs from a git URL", { skip }, (t) => {
  checkInstalling(
    scratchFolder(t),
    `git+${pathToFileURL(root).href.replace(/\/$/, "")}#${run(root, "git", "rev-parse", "HEAD").trim()}`,
  );
});

test("the file for a script tag defines Tilewright and Marahel", () => {
  const page = { TextEncoder, TextDecoder, atob };
  runInNewContext(read("bindings/js/dist/tilewright.min.js"), page);
  assert.equal(String(new page.Tilewright.Script(ROOMS).generate(1)), expected);
  page.Marahel.initialize(ROOMS);
  assert.equal(page.Marahel.generate().length, 20);
});
