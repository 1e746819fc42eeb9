// WebAssembly wraps or truncates any number in silence, so each is checked before it goes in.
import { TilewrightError } from "./errors.js";

/** A whole number from 0 to 2^64 - 1. Past 2^53 - 1 it must be a bigint. */
export type Seed = number | bigint;

const MAX_INT = 2 ** 31 - 1;

/** @internal */
export function checkedInteger(name: string, value: number, low: number, high = MAX_INT): number {
  if (!Number.isInteger(value) || value < low || value > high) {
    throw new TilewrightError(
      "argument",
      `${name} must be a whole number from ${low} to ${high}, not ${String(value)}`,
    );
  }
  return value;
}

/** @internal */
export function checkedChoice<T>(name: string, value: T, choices: readonly T[]): number {
  const index = choices.indexOf(value);
  if (index < 0) {
    throw new TilewrightError(
      "argument",
      `${name} must be one of ${choices.join(", ")}, not ${String(value)}`,
    );
  }
  return index;
}

/** @internal */
export function checkedSeed(seed: Seed): bigint {
  const fits =
    typeof seed === "bigint"
      ? BigInt.asUintN(64, seed) === seed
      : Number.isSafeInteger(seed) && seed >= 0;
  if (!fits) {
    throw new TilewrightError(
      "argument",
      "a seed must be a whole number from 0 to 2^64 - 1, and a bigint past 2^53 - 1, " +
        `not ${String(seed)}`,
    );
  }
  return BigInt(seed);
}

/** @internal */
export function randomSeed(): number {
  return Math.floor(Math.random() * 2 ** 32);
}
