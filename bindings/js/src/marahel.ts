// The API of Marahel.js, so that a program written for it needs only a new import.
import { type Seed, randomSeed } from "./arguments.js";
import { TilewrightError } from "./errors.js";
import type { Level } from "./level.js";
import type { Source } from "./runtime.js";
import { Script } from "./script.js";

export type StepCallback = (map: number[][]) => void;
/** Marahel.js takes any number or string. */
export type AnySeed = Seed | string | null;

const OUT = -2;

let current: Script | undefined;
let nextSeed = 0n;
let warningsShown = 0;

function initialized(): Script {
  if (!current) throw new TilewrightError("argument", "Call initialize first.");
  return current;
}

function showNewWarnings({ warnings }: Script): void {
  while (warningsShown < warnings.length) console.warn(warnings[warningsShown++].text);
}

/** A whole number is itself. Anything else is hashed, with 64-bit FNV-1a. */
function seedBits(seed: Seed | string): bigint {
  if (typeof seed === "bigint" || Number.isSafeInteger(seed)) return BigInt(seed);
  const text = String(seed);
  if (/^\d+$/.test(text)) return BigInt(text);
  return new TextEncoder()
    .encode(text)
    .reduce(
      (hash, byte) => BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n),
      0xcbf29ce484222325n,
    );
}

/** Compiles the script that `generate` uses from now on. Warnings go to the console. */
export function initialize(data: Source | object): void {
  const script = new Script(data);
  current?.dispose();
  current = script;
  nextSeed = BigInt(randomSeed());
  warningsShown = 0;
  showNewWarnings(script);
}

/**
 * Makes a map[y][x] of entity names, or of their indices. Without a seed it takes the one after
 * the last. `callback` gets the indices after each explorer.
 */
export function generate(indices: true, seed?: AnySeed, callback?: StepCallback): number[][];
export function generate(indices?: false, seed?: AnySeed, callback?: StepCallback): string[][];
export function generate(
  indices?: boolean,
  seed?: AnySeed,
  callback?: StepCallback,
): number[][] | string[][];
export function generate(
  indices?: boolean,
  seed?: AnySeed,
  callback?: StepCallback,
): number[][] | string[][] {
  const script = initialized();
  const bits = BigInt.asUintN(64, seed === undefined || seed === null ? nextSeed : seedBits(seed));
  nextSeed = bits + 1n;
  const onStep = callback ? (level: Level) => callback(level.rows()) : undefined;
  const rows = script.generate({ seed: bits, onStep }).rows();
  showNewWarnings(script);
  return indices ? rows : rows.map((row) => row.map(getEntityName));
}

/** As in Marahel.js, an unknown tile is "undefined". */
export function getEntityName(index: number): string {
  const { entities } = initialized();
  if (index === OUT) return "out";
  return index >= 0 && index < entities.length ? entities[index] : "undefined";
}

export function printIndexMap(map: readonly (readonly number[])[]): void {
  console.log(map.map((row) => `${row.join("")}\n`).join(""));
}

export const Marahel = { initialize, generate, getEntityName, printIndexMap };
export default Marahel;
