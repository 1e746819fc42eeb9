import assert from "node:assert/strict";
import { test } from "node:test";
import { Level, Script, TilewrightError, decodeText, version } from "tilewright";
import { ROOMS, read } from "./support.js";

const refused = (code) => (error) => error instanceof TilewrightError && error.code === code;

test("a level is plain data that outlives later runs and its script", () => {
  const script = new Script(ROOMS);
  const level = script.generate(7);
  const hash = level.hash();
  assert.notEqual(script.generate(8).hash(), hash);
  assert.equal(script.generate({ seed: 7n }).hash(), hash);
  script.generate({ size: { width: 3000, height: 3000 } });
  script.dispose();
  assert.equal(new Level(structuredClone(level)).hash(), hash);
  assert.deepEqual([level.width, level.height, level.regions.length], [30, 20, 4]);
  assert.deepEqual(JSON.parse(JSON.stringify(level)), JSON.parse(level.format("json")));
  assert.deepEqual([level.tile(0, 0), level.tile(30, 0), level.tile(0, -1)], [0, -1, -1]);
  assert.throws(() => script.generate(1), /disposed/);
});

test("a drawn seed is kept in the level", () => {
  const script = new Script(ROOMS);
  const level = script.generate();
  assert.equal(script.generate(level.seed).hash(), level.hash());
});

test("a script may be text or bytes as people save them", () => {
  const text = ROOMS.replaceAll("empty", "café").replaceAll("\n", "\r\n");
  const sources = [
    `\ufeff${text}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ];
  for (const source of sources) {
    const script = new Script(source);
    assert.deepEqual(script.entities, ["solid", "café"]);
    assert.equal(script.generate(1).hash(), new Script(ROOMS).generate(1).hash());
  }
  assert.equal(decodeText(sources[1]), text.replaceAll("\r", ""));
});

test("an error has the command's diagnostic", () => {
  assert.throws(
    () => new Script(ROOMS.replace("self(solid)", "self(solud)"), { file: "rooms.json" }),
    ({ code, diagnostic, message }) => {
      assert.deepEqual([code, diagnostic.line, diagnostic.column], ["input", 6, 47]);
      assert.match(message, /^rooms\.json:6:47: error: .*'solid'/);
      return true;
    },
  );
});

test("warnings are kept, each once", () => {
  const script = new Script(ROOMS.replace("number: 4", "number: 400, colour: 1"));
  script.generate(1);
  script.generate({ seed: 1, onStep() {} });
  assert.equal(script.warnings.length, 2);
  assert.match(script.warnings[0].reason, /colour/);
});

test("arguments that WebAssembly would wrap are refused", () => {
  const script = new Script(ROOMS);
  for (const seed of [-1, 0.5, NaN, 2 ** 53, 2n ** 64n, -1n, "3", null]) {
    assert.throws(() => script.generate(seed), refused("argument"), String(seed));
  }
  for (const width of [0, 1.5, 2 ** 32 + 5, undefined]) {
    assert.throws(() => script.generate({ size: { width, height: 5 } }), refused("argument"));
  }
  assert.throws(() => script.generate({ size: { width: 9000, height: 9000 } }), refused("limit"));
  assert.throws(() => new Script(undefined), refused("argument"));
  const level = script.generate(1);
  assert.throws(() => level.format("png"), refused("argument"));
  assert.throws(() => level.measure({ open: ["floor"] }), /floor/);
  level.tiles[0] = 2;
  assert.throws(() => level.hash(), refused("argument"));
});

test("steps show each explorer's work", () => {
  const steps = [];
  const onStep = (step, explorer) => steps.push([explorer, step.measure().open_areas]);
  new Script(ROOMS).generate({ seed: 3, onStep });
  assert.deepEqual(steps, [
    [0, 0],
    [1, 4],
    [2, 1],
  ]);
});

test("a callback may throw, cancel or misbehave, and the script still works", () => {
  const script = new Script(ROOMS);
  const hash = script.generate(1).hash();
  const onStep = () => assert.fail("mine");
  assert.throws(() => script.generate({ onStep }), /mine/);
  assert.throws(() => script.generate({ onStep: () => script.generate(1) }), /own callback/);
  assert.throws(() => script.generate({ onStep: () => script.dispose() }), /own callback/);
  const size = { width: 2000, height: 2000 };
  assert.throws(() => script.generate({ size, shouldCancel: () => true }), refused("cancelled"));
  assert.equal(script.generate(1).hash(), hash);
});

test("an unmet requirement gives no level unless asked to", () => {
  const script = new Script(ROOMS.replace("explorers:", 'require: ["empty > 999"], explorers:'));
  assert.throws(() => script.generate(1), refused("no_result"));
  assert.equal(script.generate({ seed: 1, ignoreRequirements: true }).width, 30);
});

test("metrics follow the open entities", () => {
  const level = new Script(ROOMS).generate(1);
  assert.ok(level.openEntities().includes("empty") && !level.openEntities().includes("solid"));
  const share = (open) => level.measure({ metrics: ["open_share"], open }).open_share;
  assert.equal(share(undefined), level.tiles.filter((tile) => tile === 1).length / 600);
  assert.deepEqual([share([]), share(["solid", "empty"])], [0, 1]);
});

test("both manifests agree with the library and with each other", () => {
  const [top, own] = ["package.json", "bindings/js/package.json"].map(read);
  const moved = JSON.parse(top.replaceAll("bindings/js/dist", "dist"));
  for (const key of ["name", "version", "engines", "files", "main", "types", "exports"]) {
    assert.deepEqual(moved[key], JSON.parse(own)[key]);
  }
  assert.equal(moved.version, version());
});
