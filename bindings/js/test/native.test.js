// WebAssembly must give the bytes that the native command gives.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { FORMATS, PlatformerCourse, Script, VgdlGame } from "tilewright";
import { ROOMS, filesIn, read, root, scratchFolder, tilewright } from "./support.js";

const SEEDS = 5;
const SCRIPT_FOLDERS = [
  "examples",
  "examples/paper",
  "examples/evolved",
  "bench/marahel/scripts",
].filter((folder) => existsSync(join(root, folder)));

for (const path of SCRIPT_FOLDERS.flatMap((folder) => filesIn(folder, ".json"))) {
  test(`${path} gives the command's levels`, () => {
    const script = new Script(read(path));
    for (const first of [0n, 2n ** 64n - BigInt(SEEDS)]) {
      const levels = Array.from({ length: SEEDS }, (_, i) => script.generate(first + BigInt(i)));
      const native = tilewright(["generate", path, "-s", first, "-n", SEEDS, "-f", "jsonl"]);
      assert.ok(levels.map((level) => level.format("jsonl")).join("") === native);
    }
  });
}

test("every format has the command's bytes", (t) => {
  const folder = scratchFolder(t);
  const text = ROOMS.replace('"empty"]', `"empty", "<é&>"]`);
  const level = new Script(text).generate({ seed: 9, size: { width: 41, height: 23 } });
  for (const format of FORMATS) {
    const path = join(folder, "map");
    tilewright(
      ["generate", "-", "-s", 9, "--size", "41x23", "-f", format, "-o", `${path}.${format}`],
      text,
    );
    assert.equal(level.format(format, { tileset: "map-tileset.png" }), read(`${path}.${format}`));
  }
});

for (const levelPath of filesIn("examples/games", "_lvl0.txt")) {
  test(`${levelPath} plays as in the command`, () => {
    const gamePath = levelPath.replace("_lvl0", "");
    const state = new VgdlGame(read(gamePath)).start(read(levelPath), { seed: 4 });
    let actions = "";
    while (state.result === "running" && state.ticks < 100) {
      actions += state.suggest({ seed: state.ticks, iterations: 10 });
      state.step(actions.at(-1));
    }
    const replay = [
      "vgdl",
      "replay",
      gamePath,
      levelPath,
      "--actions",
      actions,
      "--seed",
      4,
      "--json",
    ];
    const { result, score, ticks } = JSON.parse(tilewright(replay));
    assert.deepEqual([state.result, state.score, state.ticks], [result, score, ticks]);
  });
}

test("the platformer solver finds the command's actions", () => {
  for (const path of filesIn("examples/platformer", ".txt")) {
    const { result, actions, progress } = JSON.parse(
      tilewright(["platformer", "solve", path, "--json"]),
    );
    assert.deepEqual(new PlatformerCourse(read(path)).solve(), { result, actions, progress }, path);
  }
});
