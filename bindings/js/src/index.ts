export type { Seed } from "./arguments.js";
export { type Diagnostic, type ErrorCode, TilewrightError } from "./errors.js";
export { FORMATS, Level, METRICS, UNKNOWN_TILE } from "./level.js";
export type {
  Entity,
  Format,
  FormatOptions,
  LevelData,
  MeasureOptions,
  Metric,
  Rect,
} from "./level.js";
export { Marahel } from "./marahel.js";
export * from "./platformer.js";
export type { Result } from "./results.js";
export { type ReadOptions, type Source, decodeText, version } from "./runtime.js";
export * from "./script.js";
export * from "./vgdl.js";
