// The functions of the module that this package calls: the public C API, and native/.
export type Pointer = number;
export type Status = number;

type Maker<Inputs extends unknown[]> = (
  ...inputs: [...Inputs, out: Pointer, error: Pointer]
) => Status;
type Reader = Maker<[text: Pointer, length: number, options: Pointer]>;
type Getter<Value = number> = (handle: Pointer) => Value;
type Destroyer = (handle: Pointer) => void;

export interface Exports {
  memory: { buffer: ArrayBuffer };
  _initialize(): void;
  tw_version(): Pointer;

  js_allocate(size: number): Pointer;
  js_release: Destroyer;
  js_error(): Pointer;
  js_output(): Pointer;
  js_read_options(file: Pointer): Pointer;
  js_describe_error: Getter<Pointer>;
  js_decode: Reader;

  tw_level_create: Maker<[width: number, height: number, allocator: Pointer]>;
  tw_level_destroy: Destroyer;
  tw_level_width: Getter;
  tw_level_height: Getter;
  tw_level_tiles: Getter<Pointer>;
  tw_level_hash: Getter<bigint>;
  tw_level_region_count: Getter;
  tw_level_add_entity(
    level: Pointer,
    name: Pointer,
    glyph: number,
    color: number,
    error: Pointer,
  ): Status;
  js_level_entities: Getter<Pointer>;
  js_level_open_entities: Getter<Pointer>;
  js_level_regions: Getter<Pointer>;
  js_level_add_region(
    level: Pointer,
    x: number,
    y: number,
    width: number,
    height: number,
    error: Pointer,
  ): Status;
  js_level_fill(level: Pointer, seed: bigint, tiles: Pointer, error: Pointer): Status;
  js_level_format(level: Pointer, format: Pointer, tileset: Pointer, scale: number): Pointer;

  tw_level_select: Maker<[level: Pointer, names: Pointer]>;
  tw_meter_create: Maker<[options: Pointer]>;
  tw_meter_destroy: Destroyer;
  tw_meter_load(meter: Pointer, level: Pointer, open: Pointer, error: Pointer): Status;
  tw_meter_measure: Maker<[meter: Pointer, metric: number]>;

  tw_program_compile: Reader;
  tw_program_destroy: Destroyer;
  tw_program_entity_count: Getter;
  tw_program_entity_name(program: Pointer, entity: number): Pointer;
  tw_program_explorer_count: Getter;
  tw_program_explorer_type(program: Pointer, explorer: number): Pointer;
  js_generator_create: Maker<[program: Pointer, watched: boolean, ignoreRequirements: boolean]>;
  tw_generator_destroy: Destroyer;
  tw_generator_set_size(generator: Pointer, width: number, height: number, error: Pointer): Status;
  tw_generator_run: Maker<[generator: Pointer, seed: bigint]>;

  tw_vgdl_game_read: Reader;
  tw_vgdl_game_destroy: Destroyer;
  tw_vgdl_level_read: Maker<[game: Pointer, text: Pointer, length: number, options: Pointer]>;
  tw_vgdl_state_create: Maker<[game: Pointer, level: Pointer, seed: bigint]>;
  tw_vgdl_state_copy: Maker<[state: Pointer]>;
  tw_vgdl_state_destroy: Destroyer;
  tw_vgdl_state_reseed(state: Pointer, seed: bigint): void;
  tw_vgdl_state_step(state: Pointer, action: number): number;
  tw_vgdl_state_result: Getter;
  tw_vgdl_state_score: Getter;
  tw_vgdl_state_ticks: Getter;
  tw_vgdl_state_resource(state: Pointer, type: number): number;
  tw_vgdl_agent_destroy: Destroyer;
  tw_vgdl_agent_act(agent: Pointer, state: Pointer, seed: bigint): number;
  js_vgdl_types: Getter<Pointer>;
  js_vgdl_vocabulary(): Pointer;
  js_vgdl_actions: Getter<Pointer>;
  js_vgdl_sprites: Getter<Pointer>;
  js_vgdl_agent_create: Maker<[game: Pointer, level: Pointer, kind: number, iterations: number]>;

  tw_platformer_level_read: Reader;
  tw_platformer_course_create: Maker<[level: Pointer]>;
  tw_platformer_course_destroy: Destroyer;
  tw_platformer_state_create: Maker<[course: Pointer]>;
  tw_platformer_state_destroy: Destroyer;
  tw_platformer_state_assign(to: Pointer, from: Pointer): number;
  tw_platformer_state_step(state: Pointer, action: number): number;
  tw_platformer_state_tile(state: Pointer, column: number, row: number): number;
  js_platformer_observe: Getter<Pointer>;
  js_platformer_solve: Maker<[course: Pointer, maxNodes: number]>;
  js_platformer_measure: Maker<
    [course: Pointer, maxNodes: number, seed: bigint, runs: number, skill: number]
  >;
}
