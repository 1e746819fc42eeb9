import { type Seed, checkedInteger, checkedSeed, randomSeed } from "./arguments.js";
import type { Diagnostic } from "./errors.js";
import type { Pointer, Status } from "./exports.js";
import { type Entity, type Level, readEntities, readLevel } from "./level.js";
import { Resource } from "./resource.js";
import { type ReadOptions, type Source, runtime } from "./runtime.js";

export interface GenerateOptions {
  /** Default: drawn, and kept in the level. */
  seed?: Seed;
  /** Default: the script's own sizes. */
  size?: { width: number; height: number };
  /** Called after each explorer. The count starts again at 0 when `require` refuses an attempt. */
  onStep?: (level: Level, explorer: number) => void;
  /** Polled during long work. Returning true stops it with the error code "cancelled". */
  shouldCancel?: () => boolean;
  /** Give the first attempt, whether or not it meets `require`. */
  ignoreRequirements?: boolean;
}

function toSource(script: Source | object): Source {
  if (script instanceof ArrayBuffer) return new Uint8Array(script);
  const isData = typeof script === "object" && !ArrayBuffer.isView(script);
  return isData ? JSON.stringify(script, null, 2) : (script as Source);
}

/** A compiled Marahel script. */
export class Script extends Resource {
  /** The entities' names, by index. */
  readonly entities: readonly string[];
  /** The explorers' types, in order. */
  readonly explorers: readonly string[];
  /** Those of compiling, and then any that generating adds. */
  readonly warnings: readonly Diagnostic[];
  readonly #warnings: Diagnostic[];
  readonly #program: Pointer;
  /** By their options, since those are fixed when a generator is made. */
  readonly #generators: Map<number, Pointer>;
  #palette: readonly Entity[] | undefined;

  /** Compiles either dialect, from its text, its bytes or an object. */
  constructor(script: Source | object, options: ReadOptions = {}) {
    const rt = runtime();
    const warnings: Diagnostic[] = [];
    const program = rt.read(toSource(script), options, warnings, (text, length, settings) =>
      rt.c.tw_program_compile(text, length, settings, rt.output, rt.error),
    );
    const generators = new Map<number, Pointer>();
    super(() => {
      generators.forEach((generator) => rt.c.tw_generator_destroy(generator));
      rt.c.tw_program_destroy(program);
    });
    this.#program = program;
    this.#generators = generators;
    this.warnings = this.#warnings = warnings;
    this.explorers = Array.from({ length: rt.c.tw_program_explorer_count(program) }, (_, index) =>
      rt.text(rt.c.tw_program_explorer_type(program, index)),
    );
    this.entities = Array.from({ length: rt.c.tw_program_entity_count(program) }, (_, index) =>
      rt.text(rt.c.tw_program_entity_name(program, index)),
    );
  }

  /** Makes one level, from a seed or from options. It is the command's level for that seed. */
  generate(seedOrOptions: Seed | GenerateOptions = {}): Level {
    const hasOptions = typeof seedOrOptions === "object" && seedOrOptions !== null;
    const options = hasOptions ? seedOrOptions : { seed: seedOrOptions };
    return this.exclusively(() => this.#run(options));
  }

  #run(options: GenerateOptions): Level {
    const { seed = randomSeed(), size, onStep, shouldCancel } = options;
    const rt = runtime();
    const seedBits = checkedSeed(seed);
    const width = size ? checkedInteger("width", size.width, 1) : 0;
    const height = size ? checkedInteger("height", size.height, 1) : 0;
    const generator = this.#generator(Boolean(onStep), Boolean(options.ignoreRequirements));
    rt.check(rt.c.tw_generator_set_size(generator, width, height, rt.error));

    const copy = (level: Pointer): Level =>
      readLevel(level, seed, (this.#palette ??= readEntities(level)));
    const hooks = {
      warning: (warning: Diagnostic) => this.#warn(warning),
      step: (level: Pointer, explorer: number) => onStep?.(copy(level), explorer),
      shouldCancel,
    };
    const run = (): Status => rt.c.tw_generator_run(generator, seedBits, rt.output, rt.error);
    return copy(rt.created(rt.withHooks(hooks, run)));
  }

  #generator(watched: boolean, ignoreRequirements: boolean): Pointer {
    const key = Number(watched) + 2 * Number(ignoreRequirements);
    let generator = this.#generators.get(key);
    if (generator === undefined) {
      const rt = runtime();
      generator = rt.created(
        rt.c.js_generator_create(this.#program, watched, ignoreRequirements, rt.output, rt.error),
      );
      this.#generators.set(key, generator);
    }
    return generator;
  }

  #warn(warning: Diagnostic): void {
    if (!this.#warnings.some((known) => known.text === warning.text)) this.#warnings.push(warning);
  }
}
