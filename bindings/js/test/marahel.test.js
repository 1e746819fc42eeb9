import assert from "node:assert/strict";
import { test } from "node:test";
import { Script } from "tilewright";
import Marahel from "tilewright/marahel";
import { read } from "./support.js";

const cave = JSON.parse(read("bench/marahel/scripts/cave.json"));

test("generate needs initialize", () => {
  assert.throws(() => Marahel.generate(), /Call initialize first/);
});

test("a map is rows of names or of indices, with a callback after each explorer", () => {
  Marahel.initialize(cave);
  const steps = [];
  const indices = Marahel.generate(true, 5, (map) => steps.push(map));
  assert.deepEqual(indices, new Script(cave).generate(5).rows());
  assert.equal(steps.length, cave.explorers.length);
  assert.deepEqual(steps.at(-1), indices);
  assert.notDeepEqual(steps[0], indices);
  const names = indices.map((row) => row.map((index) => cave.entities[index]));
  assert.deepEqual(Marahel.generate(false, 5), names);
});

test("any seed repeats its map, and also the maps after it", () => {
  Marahel.initialize(cave);
  const seen = new Set();
  for (const seed of [0, -4, 0.25, 0.26, 1e300, Date.UTC(2020), "forest"]) {
    const pair = () => [Marahel.generate(true, seed), Marahel.generate(true)].map(String);
    assert.deepEqual(pair(), pair());
    pair().forEach((map) => seen.add(map));
  }
  assert.equal(seen.size, 14);
});

test("unknown tiles and printing are as in Marahel.js", () => {
  const explorers = [{ rules: ["left(out) -> self(b)"] }];
  Marahel.initialize({ metadata: { min: "2x2", max: "2x2" }, entities: ["a", "b"], explorers });
  assert.deepEqual(Marahel.generate()[0], ["b", "undefined"]);
  assert.deepEqual([0, -1, -2, 9].map(Marahel.getEntityName), [
    "a",
    "undefined",
    "out",
    "undefined",
  ]);
  const { log } = console;
  let printed;
  console.log = (text) => (printed = text);
  Marahel.printIndexMap(Marahel.generate(true));
  console.log = log;
  assert.equal(printed, "1-1\n1-1\n");
});
