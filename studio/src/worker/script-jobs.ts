import {
  type Diagnostic,
  Level,
  type LevelData,
  type Metric,
  Script,
  TilewrightError,
} from "tilewright";
import { type Picture, thumbnailOf } from "../generate/picture";

export interface Preview {
  level: LevelData;
  milliseconds: number;
  warnings: readonly Diagnostic[];
  /** Set if no attempt met `require`. The level is then the first attempt. */
  unmet?: Diagnostic;
}

export interface Step {
  type: string;
  thumbnail: Picture;
  /** Left out when keeping every step would take too much memory. */
  level?: LevelData;
}

/** A metric, or else the share of the entity with this name. */
export type Axis = { metric: Metric } | { entity: string };
/** Entities that the user has marked as walkable or not. */
export type Walkable = ReadonlyMap<string, boolean>;

export interface Sample {
  seed: number;
  values: number[];
}

const MAX_STEP_TILES = 1 << 26;
const BATCH_MILLISECONDS = 40;

let compiled: { text: string; script: Script } | undefined;

function compile(text: string): Script {
  if (compiled?.text !== text) {
    const script = new Script(text);
    compiled?.script.dispose();
    compiled = { text, script };
  }
  return compiled.script;
}

function unmetRequirements(error: unknown): Diagnostic {
  if (error instanceof TilewrightError && error.code === "no_result") return error.diagnostic;
  throw error;
}

function openEntities(level: Level, walkable: Walkable): string[] {
  const usual = level.openEntities();
  const names = [...level.entities.map(({ name }) => name), "unknown"];
  return names.filter((name) => walkable.get(name) ?? usual.includes(name));
}

function countTiles({ tiles }: LevelData): Uint32Array {
  const counts = new Uint32Array(256);
  for (let i = 0; i < tiles.length; i++) counts[tiles[i]]++;
  return counts;
}

function valueOf(level: Level, axis: Axis, open: string[]): number {
  if ("metric" in axis) return level.measure({ metrics: [axis.metric], open })[axis.metric];
  const index = level.entities.findIndex(({ name }) => name === axis.entity);
  return index < 0 ? 0 : countTiles(level)[index] / level.tiles.length;
}

export function preview(text: string, seed: bigint): Preview {
  const script = compile(text);
  const started = performance.now();
  let level: Level;
  let unmet: Diagnostic | undefined;
  try {
    level = script.generate(seed);
  } catch (error) {
    unmet = unmetRequirements(error);
    level = script.generate({ seed, ignoreRequirements: true });
  }
  return { level, unmet, milliseconds: performance.now() - started, warnings: script.warnings };
}

export function steps(text: string, seed: bigint, ignoreRequirements: boolean): Step[] {
  const script = compile(text);
  const result: Step[] = [];
  const onStep = (level: Level, explorer: number): void => {
    const fits = level.tiles.length * script.explorers.length <= MAX_STEP_TILES;
    result[explorer] = {
      type: script.explorers[explorer],
      thumbnail: thumbnailOf(level, 96),
      level: fits ? level : undefined,
    };
  };
  script.generate({ seed, onStep, ignoreRequirements });
  return result;
}

export function census(
  data: LevelData,
  walkable: Walkable,
): { counts: Uint32Array; open: string[] } {
  return { counts: countTiles(data), open: openEntities(new Level(data), walkable) };
}

export function measure(data: LevelData, open: string[]): Record<Metric, number> {
  return new Level(data).measure({ open });
}

/** Undefined if the seed gives no level that meets `require`. */
export function thumbnail(text: string, seed: bigint, side: number): Picture | undefined {
  try {
    return thumbnailOf(compile(text).generate(seed), side);
  } catch (error) {
    unmetRequirements(error);
    return undefined;
  }
}

/** Measures seeds from `first` toward `end` for a moment, and says where to go on from. */
export function sample(
  text: string,
  [first, end]: [number, number],
  axes: Axis[],
  walkable: Walkable,
): { samples: Sample[]; next: number } {
  const script = compile(text);
  const deadline = performance.now() + BATCH_MILLISECONDS;
  const samples: Sample[] = [];
  let open: string[] | undefined;
  let seed = first;
  do {
    try {
      const level = script.generate(seed);
      const names = (open ??= openEntities(level, walkable));
      samples.push({ seed, values: axes.map((axis) => valueOf(level, axis, names)) });
    } catch (error) {
      unmetRequirements(error);
    }
  } while (++seed < end && performance.now() < deadline);
  return { samples, next: seed };
}
