import { type Seed, checkedChoice, checkedInteger, checkedSeed } from "./arguments.js";
import { TilewrightError } from "./errors.js";
import type { Pointer } from "./exports.js";
import { runtime } from "./runtime.js";

export interface Entity {
  readonly name: string;
  /** Its character in text. */
  readonly glyph: string;
  /** 0xRRGGBB */
  readonly color: number;
}

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** All that a level is. `postMessage` keeps it, and `new Level` restores the methods. */
export interface LevelData {
  readonly seed: Seed;
  readonly width: number;
  readonly height: number;
  /** Row by row: an entity's index, or UNKNOWN_TILE. */
  readonly tiles: Uint8Array;
  readonly entities: readonly Entity[];
  readonly regions: readonly Rect[];
}

/** The byte of a tile that nothing has written. */
export const UNKNOWN_TILE = 255;

export const FORMATS = ["text", "json", "jsonl", "csv", "tmx", "tmj"] as const;
export type Format = (typeof FORMATS)[number];

export interface FormatOptions {
  /** For Tiled: the path of an image with a square for each entity, in one row. */
  tileset?: string;
  /** The side of those squares in pixels (default 16). */
  scale?: number;
}

// In the order of tw_metric.
export const METRICS = [
  "open_share",
  "open_areas",
  "largest_area",
  "isolated_elements",
  "entropy",
  "longest_path",
  "dead_ends",
] as const;
export type Metric = (typeof METRICS)[number];

export interface MeasureOptions<M extends Metric> {
  /** Default: all. */
  metrics?: readonly M[];
  /** The entities that can be walked on. Default: all but those named like solid, wall or water. */
  open?: readonly string[];
}

const RECT_BYTES = 16;
const ENTITY_SET_BYTES = 32;

/** A grid of tiles. It is plain data, and needs no disposing of. */
export class Level implements LevelData {
  readonly seed: Seed;
  readonly width: number;
  readonly height: number;
  readonly tiles: Uint8Array;
  readonly entities: readonly Entity[];
  readonly regions: readonly Rect[];

  constructor({ seed, width, height, tiles, entities, regions }: LevelData) {
    this.seed = seed;
    this.width = checkedInteger("width", width, 1);
    this.height = checkedInteger("height", height, 1);
    this.tiles = tiles;
    this.entities = entities;
    this.regions = regions;
    if (tiles.length !== width * height) {
      throw new TilewrightError("argument", `${tiles.length} tiles do not fill ${width}x${height}`);
    }
  }

  /** The entity's index at (x, y), from the top left; -1 if it is unknown or off the map. */
  tile(x: number, y: number): number {
    const inside = x >= 0 && x < this.width && y >= 0 && y < this.height;
    const tile = inside ? this.tiles[Math.floor(y) * this.width + Math.floor(x)] : UNKNOWN_TILE;
    return tile === UNKNOWN_TILE ? -1 : tile;
  }

  /** Entity indices as rows[y][x], with unknown as -1. */
  rows(): number[][] {
    const { width, height, tiles } = this;
    const rows: number[][] = [];
    for (let y = 0, index = 0; y < height; y++) {
      const row = new Array<number>(width);
      for (let x = 0; x < width; x++, index++) {
        row[x] = tiles[index] === UNKNOWN_TILE ? -1 : tiles[index];
      }
      rows.push(row);
    }
    return rows;
  }

  /** 16 hexadecimal digits from the size and tiles, the same on every platform and release. */
  hash(): string {
    const hash = inModule(this, (level) => runtime().c.tw_level_hash(level));
    return BigInt.asUintN(64, hash).toString(16).padStart(16, "0");
  }

  /** The bytes that `tilewright generate --format` writes. */
  format(format: Format, { tileset = "tileset.png", scale = 16 }: FormatOptions = {}): string {
    checkedChoice("the format", format, FORMATS);
    checkedInteger("scale", scale, 1, 1024);
    const rt = runtime();
    return inModule(this, (level) =>
      rt.lend(format, (name) =>
        rt.lend(tileset, (path) => rt.text(rt.c.js_level_format(level, name, path, scale))),
      ),
    );
  }

  /** The entities that `measure` takes to be walkable unless it is told otherwise. */
  openEntities(): string[] {
    const rt = runtime();
    return inModule(this, (level) => rt.json(rt.c.js_level_open_entities(level)) as string[]);
  }

  /** The figures that `tilewright analyze` gives for one level. */
  measure<M extends Metric = Metric>(options: MeasureOptions<M> = {}): Record<M, number> {
    const rt = runtime();
    const meter = rt.created(rt.c.tw_meter_create(0, rt.output, rt.error));
    try {
      inModule(this, (level) => loadMeter(meter, level, options.open));
      const values = (options.metrics ?? METRICS).map((metric) => {
        const index = checkedChoice<Metric>("a metric", metric, METRICS);
        rt.check(rt.c.tw_meter_measure(meter, index, rt.output, rt.error));
        return [metric, rt.double(rt.output)];
      });
      return Object.fromEntries(values) as Record<M, number>;
    } finally {
      rt.c.tw_meter_destroy(meter);
    }
  }

  toString(): string {
    return this.format("text");
  }

  /** The command's JSON object, but with a bigint seed as a string. */
  toJSON(): object {
    const { seed, width, height, regions } = this;
    return {
      seed: typeof seed === "bigint" ? String(seed) : seed,
      width,
      height,
      entities: this.entities.map((entity) => entity.name),
      tiles: this.rows(),
      regions,
    };
  }
}

function loadMeter(meter: Pointer, level: Pointer, open: readonly string[] | undefined): void {
  const rt = runtime();
  rt.lend(new Uint8Array(ENTITY_SET_BYTES), (set) => {
    if (open?.length) {
      rt.lend(open.join(), (names) => rt.check(rt.c.tw_level_select(level, names, set, rt.error)));
    }
    rt.check(rt.c.tw_meter_load(meter, level, open ? set : 0, rt.error));
  });
}

/** Lends `use` a copy of the level inside the module. */
function inModule<T>(data: LevelData, use: (level: Pointer) => T): T {
  const rt = runtime();
  const { c, error } = rt;
  const level = rt.created(c.tw_level_create(data.width, data.height, 0, rt.output, error));
  try {
    for (const { name, glyph, color } of data.entities) {
      const codePoint = glyph.codePointAt(0) ?? 0;
      rt.lend(name, (text) =>
        rt.check(c.tw_level_add_entity(level, text, codePoint, color, error)),
      );
    }
    for (const { x, y, width, height } of data.regions) {
      rt.check(c.js_level_add_region(level, x, y, width, height, error));
    }
    const seed = checkedSeed(data.seed);
    rt.lend(data.tiles, (tiles) => rt.check(c.js_level_fill(level, seed, tiles, error)));
    return use(level);
  } finally {
    c.tw_level_destroy(level);
  }
}

/** @internal Frozen, since all the levels of a script share them. */
export function readEntities(level: Pointer): readonly Entity[] {
  const rt = runtime();
  const entities = rt.json(rt.c.js_level_entities(level)) as Entity[];
  return Object.freeze(entities.map((entity) => Object.freeze(entity)));
}

/** @internal Copies a level out of the module. */
export function readLevel(level: Pointer, seed: Seed, entities: readonly Entity[]): Level {
  const rt = runtime();
  const width = rt.c.tw_level_width(level);
  const height = rt.c.tw_level_height(level);
  const tiles = rt.copy(rt.c.tw_level_tiles(level), width * height);
  const regions: Rect[] = [];
  const count = rt.c.tw_level_region_count(level);
  for (let at = rt.c.js_level_regions(level); regions.length < count; at += RECT_BYTES) {
    regions.push({
      x: rt.int(at),
      y: rt.int(at + 4),
      width: rt.int(at + 8),
      height: rt.int(at + 12),
    });
  }
  return new Level({ seed, width, height, tiles, entities, regions });
}
