// Times the scripts of bench/marahel here and, given its path, in Marahel.js:
//   node bindings/js/bench/marahel.js [--marahel path/to/Marahel.js]
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { Marahel, Script } from "tilewright";

/** Microseconds a level in Marahel.js 0.3.0, recorded under Node 20 on a shared AMD EPYC. */
const RECORDED = {
  cave: 3500,
  "cave-large": 600000,
  digger: 1200,
  rooms: 2600,
  mine: 4900,
  populate: 6300,
};
const ROUNDS = 3;
const ROUND_MICROSECONDS = 250000;

/** @type {() => number} */
function cpuMicroseconds() {
  const { user, system } = process.cpuUsage();
  return user + system;
}

/**
 * The least CPU time a level over several rounds, so that warming up does not count.
 * @type {(generate: (seed: number) => unknown) => number}
 */
function timeOf(generate) {
  let best = Infinity;
  for (let round = 0, seed = 1; round < ROUNDS; round++) {
    const [started, first] = [cpuMicroseconds(), seed];
    for (let batch = 1; cpuMicroseconds() - started < ROUND_MICROSECONDS; batch *= 2) {
      for (let i = 0; i < batch; i++) generate(seed++);
    }
    best = Math.min(best, (cpuMicroseconds() - started) / (seed - first));
  }
  return best;
}

/** @type {(library: typeof Marahel, text: string) => number} */
function timeMarahelApi(library, text) {
  library.initialize(JSON.parse(text));
  return timeOf((seed) => library.generate(true, seed));
}

/** @type {(...cells: string[]) => void} */
function printRow(name, ...cells) {
  console.log(name.padEnd(15) + cells.map((cell) => cell.padStart(14)).join(""));
}

/** @type {(ratios: number[]) => string} */
const geometricMean = (ratios) =>
  `${(ratios.reduce((a, b) => a * b) ** (1 / ratios.length)).toFixed(0)}x`;

const { values } = parseArgs({ options: { marahel: { type: "string" } } });
// Marahel.js exports nothing. Inside a function its names are quicker to reach than as globals.
const peer =
  values.marahel && new Function(`${readFileSync(values.marahel, "utf8")}\nreturn Marahel;`)();
if (!peer) console.log("The Marahel.js figures are recorded ones; measure them with --marahel.");

printRow("CPU µs a level", "Marahel.js", "Script", "ratio", "Marahel API", "ratio");
const ratios = Object.entries(RECORDED).map(([name, recorded]) => {
  const text = readFileSync(
    new URL(`../../../bench/marahel/scripts/${name}.json`, import.meta.url),
    "utf8",
  );
  const script = new Script(text);
  const theirs = peer ? timeMarahelApi(peer, text) : recorded;
  const ours = [timeOf((seed) => script.generate(seed)), timeMarahelApi(Marahel, text)];
  printRow(
    name,
    theirs.toFixed(0),
    ...ours.flatMap((time) => [time.toFixed(1), `${(theirs / time).toFixed(0)}x`]),
  );
  return ours.map((time) => theirs / time);
});
printRow(
  "geometric mean",
  "",
  ...[0, 1].flatMap((api) => ["", geometricMean(ratios.map((row) => row[api]))]),
);

const module = readFileSync(new URL("../.cache/tilewright.wasm", import.meta.url));
console.log(`The module is ${(gzipSync(module).length / 1000).toFixed(0)} KB gzipped.`);
