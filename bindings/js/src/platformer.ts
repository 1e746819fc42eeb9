// The platformer. Positions are in pixels, 16 to a tile, with y growing downward. A frame is 30 ms.
import { type Seed, checkedInteger, checkedSeed } from "./arguments.js";
import { type Diagnostic, TilewrightError } from "./errors.js";
import type { Pointer, Status } from "./exports.js";
import { Level, readEntities, readLevel } from "./level.js";
import { Resource, Shared, freeing } from "./resource.js";
import { RESULTS, type Result } from "./results.js";
import { type ReadOptions, type Source, runtime } from "./runtime.js";

/** An action is the sum of the keys that are held for one frame. */
export const PlatformerKey = { left: 1, right: 2, down: 4, speed: 8, jump: 16 } as const;
const ALL_KEYS = 31;

/** The VGLC characters in the order of tw_platformer_tile, then a used block and the flagpole. */
const GLYPHS = "XS-?QE<>[]oBbU|";

export interface PlatformerBody {
  kind: "player" | "walker" | "bullet" | "mushroom" | "flower" | "fireball";
  /** Its centre. */
  x: number;
  /** Its lowest pixel. */
  y: number;
  vx: number;
  vy: number;
  height: number;
  facing: -1 | 1;
}

export interface PlatformerView {
  result: Result;
  frames: number;
  player: PlatformerBody;
  bodies: PlatformerBody[];
  /** 0 small, 1 large, 2 throwing fireballs. */
  power: number;
  coins: number;
  /** The corner of the 256-pixel square in view. */
  left: number;
  top: number;
  /** From 0 at the start to 1 at the exit. */
  progress: number;
  onGround: boolean;
  invulnerable: boolean;
}

export interface SolveOptions {
  /** The search's budget (default 4,000,000). */
  maxNodes?: number;
  /** Polled during the search. Returning true stops it with the error code "cancelled". */
  shouldCancel?: () => boolean;
}

export interface PlatformerSolution {
  result: "win" | "budget_spent" | "exhausted";
  /** That win, or else that get furthest. */
  actions: number[];
  progress: number;
}

export interface DifficultyOptions extends SolveOptions {
  /** Of the fallible player's noise (default 0). */
  seed?: Seed;
  /** Of the fallible player (default 100). */
  runs?: number;
  /** From 0, clumsy, to 1 (default 0.5). */
  skill?: number;
}

export interface PlatformerDifficulty {
  solution: PlatformerSolution;
  /** A jump's window is the number of frames on which it may start and still win. */
  jumps: { frame: number; window: number; x: number; y: number }[];
  tightestWindow: number;
  meanWindow: number;
  /** 1 over the sum of the windows. */
  local: number;
  /** The share of the fallible player's runs that fail. */
  global: number;
}

/** A platformer level, ready for play. */
export class PlatformerCourse extends Resource {
  readonly level: Level;
  readonly warnings: readonly Diagnostic[];
  readonly #course: Pointer;
  readonly #memory: Shared;

  /** Takes VGLC text, or a Level with VGLC glyphs. */
  constructor(source: Source | Level, options: ReadOptions = {}) {
    const rt = runtime();
    const warnings: Diagnostic[] = [];
    const file = source instanceof Level ? source.toString() : source;
    const handle = rt.read(file, options, warnings, (text, length, settings) =>
      rt.c.tw_platformer_level_read(text, length, settings, rt.output, rt.error),
    );
    let level: Level;
    let course: Pointer;
    try {
      level = readLevel(handle, 0, readEntities(handle));
      course = rt.created(rt.c.tw_platformer_course_create(handle, rt.output, rt.error));
    } finally {
      rt.c.tw_level_destroy(handle);
    }
    const memory = new Shared(freeing(rt.c.tw_platformer_course_destroy, course));
    super(memory.hold());
    this.#course = course;
    this.#memory = memory;
    this.level = level;
    this.warnings = warnings;
  }

  start(): PlatformerState {
    this.checkUsable();
    return new PlatformerState(this.#course, this.#memory);
  }

  /** A* search. Finding no win is not an error. */
  solve(options: SolveOptions = {}): PlatformerSolution {
    const { c, output, error } = runtime();
    const call = (nodes: number): Status =>
      c.js_platformer_solve(this.#course, nodes, output, error);
    return this.#search(options, call) as PlatformerSolution;
  }

  /** The figures of `tilewright platformer difficulty`. */
  difficulty(options: DifficultyOptions = {}): PlatformerDifficulty {
    const { c, output, error } = runtime();
    const seed = checkedSeed(options.seed ?? 0);
    const runs = options.runs === undefined ? -1 : checkedInteger("runs", options.runs, 0);
    const { skill } = options;
    if (skill !== undefined && !(skill >= 0 && skill <= 1)) {
      throw new TilewrightError("argument", `skill must be from 0 to 1, not ${skill}`);
    }
    const call = (nodes: number): Status =>
      c.js_platformer_measure(this.#course, nodes, seed, runs, skill ?? -1, output, error);
    return this.#search(options, call) as PlatformerDifficulty;
  }

  #search({ maxNodes, shouldCancel }: SolveOptions, call: (nodes: number) => Status): unknown {
    const rt = runtime();
    const nodes = maxNodes === undefined ? 0 : checkedInteger("maxNodes", maxNodes, 1);
    return this.exclusively(() =>
      rt.json(rt.created(rt.withHooks({ shouldCancel }, () => call(nodes)))),
    );
  }
}

/** A platformer game in progress. */
export class PlatformerState extends Resource {
  readonly #state: Pointer;
  readonly #course: Pointer;
  readonly #memory: Shared;

  /** @internal */
  constructor(course: Pointer, memory: Shared) {
    const rt = runtime();
    const state = rt.created(rt.c.tw_platformer_state_create(course, rt.output, rt.error));
    super(freeing(rt.c.tw_platformer_state_destroy, state, memory));
    this.#state = state;
    this.#course = course;
    this.#memory = memory;
  }

  /** Plays one frame, unless the game is over. */
  step(action: number): Result {
    const keys = checkedInteger("an action", action, 0, ALL_KEYS);
    return RESULTS[runtime().c.tw_platformer_state_step(this.#handle, keys)];
  }

  observe(): PlatformerView {
    const rt = runtime();
    return rt.json(rt.c.js_platformer_observe(this.#handle)) as PlatformerView;
  }

  /** A tile as it is now: its VGLC character, "U" for a used block, or "|" for the flagpole. */
  tile(column: number, row: number): string {
    return GLYPHS[runtime().c.tw_platformer_state_tile(this.#handle, column, row)];
  }

  copy(): PlatformerState {
    const original = this.#handle;
    const copy = new PlatformerState(this.#course, this.#memory);
    runtime().c.tw_platformer_state_assign(copy.#state, original);
    return copy;
  }

  get #handle(): Pointer {
    this.checkUsable();
    return this.#state;
  }
}
