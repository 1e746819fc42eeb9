import { type Seed, checkedChoice, checkedInteger, checkedSeed, randomSeed } from "./arguments.js";
import type { Diagnostic } from "./errors.js";
import type { Pointer } from "./exports.js";
import { Level, readEntities, readLevel } from "./level.js";
import { Resource, Shared, freeing } from "./resource.js";
import { RESULTS, type Result } from "./results.js";
import { type ReadOptions, type Source, runtime } from "./runtime.js";

/** Nothing, up, down, left, right, and use. */
export type VgdlAction = "N" | "U" | "D" | "L" | "R" | "A";
const ACTIONS: readonly VgdlAction[] = ["N", "U", "D", "L", "R", "A"];
const AGENTS = ["random", "mcts"] as const;
const SPRITE_BYTES = 48;

/** A line of the SpriteSet. */
export interface VgdlType {
  readonly name: string;
  /** An index into the game's types, or -1. */
  readonly parent: number;
  /** Such as "Missile"; "" for a mere group. */
  readonly class: string;
  /** 0xRRGGBB */
  readonly color: number;
  /** As drawn, in tiles. */
  readonly size: number;
  readonly invisible: boolean;
}

export interface VgdlSprite {
  /** An index into the game's types. */
  type: number;
  /** The top left corner, in tiles. */
  x: number;
  y: number;
  /** Each -1, 0 or 1. */
  facingX: number;
  facingY: number;
  health: number;
}

export interface VgdlAgentOptions {
  /** Default: "mcts". */
  agent?: (typeof AGENTS)[number];
  /** Of MCTS (default 100). */
  iterations?: number;
  /** Default: drawn. */
  seed?: Seed;
}

/** A game and one of its levels, which a state shares with its copies. */
interface Setting {
  game: Pointer;
  level: Pointer;
  types: readonly VgdlType[];
  tiles: Level;
  memory: Shared;
}

/** A game in the Video Game Description Language. */
export class VgdlGame extends Resource {
  readonly types: readonly VgdlType[];
  readonly warnings: readonly Diagnostic[];
  readonly #game: Pointer;
  readonly #memory: Shared;

  constructor(source: Source, options: ReadOptions = {}) {
    const rt = runtime();
    const warnings: Diagnostic[] = [];
    const game = rt.read(source, options, warnings, (text, length, settings) =>
      rt.c.tw_vgdl_game_read(text, length, settings, rt.output, rt.error),
    );
    const memory = new Shared(freeing(rt.c.tw_vgdl_game_destroy, game));
    super(memory.hold());
    this.#game = game;
    this.#memory = memory;
    this.warnings = warnings;
    this.types = rt.json(rt.c.js_vgdl_types(game)) as VgdlType[];
  }

  /** The names that the language has. */
  static vocabulary(): Record<"classes" | "effects" | "terminations", string[]> {
    const rt = runtime();
    return rt.json(rt.c.js_vgdl_vocabulary()) as ReturnType<typeof VgdlGame.vocabulary>;
  }

  /** Starts a level, given as text or as a Level whose glyphs the game maps. */
  start(source: Source | Level, options: ReadOptions & { seed?: Seed } = {}): VgdlState {
    this.checkUsable();
    const rt = runtime();
    const game = this.#game;
    const seed = checkedSeed(options.seed ?? randomSeed());
    const warnings: Diagnostic[] = [];
    const file = source instanceof Level ? source.toString() : source;
    const level = rt.read(file, options, warnings, (text, length, settings) =>
      rt.c.tw_vgdl_level_read(game, text, length, settings, rt.output, rt.error),
    );
    const memory = new Shared(freeing(rt.c.tw_level_destroy, level, this.#memory));
    const letGo = memory.hold();
    try {
      const tiles = readLevel(level, 0, readEntities(level));
      const state = rt.created(rt.c.tw_vgdl_state_create(game, level, seed, rt.output, rt.error));
      return new VgdlState(state, { game, level, types: this.types, tiles, memory }, warnings);
    } finally {
      letGo();
    }
  }
}

/** A VGDL game in progress. */
export class VgdlState extends Resource {
  /** The level as it was at the start. */
  readonly level: Level;
  /** Those of reading the level. */
  readonly warnings: readonly Diagnostic[];
  readonly #state: Pointer;
  readonly #setting: Setting;

  /** @internal */
  constructor(state: Pointer, setting: Setting, warnings: readonly Diagnostic[]) {
    super(freeing(runtime().c.tw_vgdl_state_destroy, state, setting.memory));
    this.#state = state;
    this.#setting = setting;
    this.level = setting.tiles;
    this.warnings = warnings;
  }

  get result(): Result {
    return RESULTS[runtime().c.tw_vgdl_state_result(this.#handle)];
  }

  get score(): number {
    return runtime().c.tw_vgdl_state_score(this.#handle);
  }

  get ticks(): number {
    return runtime().c.tw_vgdl_state_ticks(this.#handle);
  }

  /** What the avatar can do, besides "N". */
  get actions(): VgdlAction[] {
    const rt = runtime();
    return [...rt.text(rt.c.js_vgdl_actions(this.#handle))] as VgdlAction[];
  }

  /** Plays one tick, unless the game is over. */
  step(action: VgdlAction): Result {
    const index = checkedChoice("an action", action, ACTIONS);
    return RESULTS[runtime().c.tw_vgdl_state_step(this.#handle, index)];
  }

  /** Every live sprite, from back to front. */
  sprites(): VgdlSprite[] {
    const rt = runtime();
    const reply = rt.allocated(rt.c.js_vgdl_sprites(this.#handle));
    return Array.from({ length: rt.double(reply) }, (_, index) => {
      const member = (place: number): number => rt.double(reply + index * SPRITE_BYTES + 8 * place);
      return {
        type: member(1),
        x: member(2),
        y: member(3),
        facingX: member(4),
        facingY: member(5),
        health: member(6),
      };
    });
  }

  /** What the avatar holds, by name. */
  resources(): Map<string, number> {
    const held = this.#setting.types.map(
      ({ name }, type) => [name, runtime().c.tw_vgdl_state_resource(this.#handle, type)] as const,
    );
    return new Map(held.filter(([, amount]) => amount !== 0));
  }

  /** Without a seed of its own, the copy foresees this game's chance events. */
  copy(seed?: Seed): VgdlState {
    const rt = runtime();
    const bits = seed === undefined ? undefined : checkedSeed(seed);
    const state = rt.created(rt.c.tw_vgdl_state_copy(this.#handle, rt.output, rt.error));
    if (bits !== undefined) rt.c.tw_vgdl_state_reseed(state, bits);
    return new VgdlState(state, this.#setting, this.warnings);
  }

  /** The action that a built-in agent would take now. */
  suggest({ agent = "mcts", iterations, seed = randomSeed() }: VgdlAgentOptions = {}): VgdlAction {
    const rt = runtime();
    const state = this.#handle;
    const bits = checkedSeed(seed);
    const kind = checkedChoice("the agent", agent, AGENTS);
    const budget = iterations === undefined ? 0 : checkedInteger("iterations", iterations, 1);
    const { game, level } = this.#setting;
    const player = rt.created(
      rt.c.js_vgdl_agent_create(game, level, kind, budget, rt.output, rt.error),
    );
    const action = rt.c.tw_vgdl_agent_act(player, state, bits);
    rt.c.tw_vgdl_agent_destroy(player);
    return ACTIONS[action];
  }

  get #handle(): Pointer {
    this.checkUsable();
    return this.#state;
  }
}
