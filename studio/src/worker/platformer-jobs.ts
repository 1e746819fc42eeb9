import {
  type Diagnostic,
  PlatformerCourse,
  type PlatformerDifficulty,
  type PlatformerSolution,
  type PlatformerState,
  type PlatformerView,
} from "tilewright";

export interface PlatformerFrame extends PlatformerView {
  /** The tiles in view as they are now, from this column and row. */
  tiles: { column: number; row: number; rows: string[] };
}

export interface PlatformerSetup {
  rows: string[];
  warnings: readonly Diagnostic[];
  frame: PlatformerFrame;
}

export interface Route extends PlatformerSolution {
  points: [x: number, y: number][];
}

const TILE = 16;
const TILES_IN_VIEW = 17;

let playing: PlatformerState | undefined;

function withCourse<T>(text: string, use: (course: PlatformerCourse) => T): T {
  const course = new PlatformerCourse(text);
  try {
    return use(course);
  } finally {
    course.dispose();
  }
}

function frameOf(state: PlatformerState): PlatformerFrame {
  const view = state.observe();
  const [column, row] = [view.left, view.top].map((pixel) => Math.max(0, Math.floor(pixel / TILE)));
  const offsets = [...Array(TILES_IN_VIEW).keys()];
  const rows = offsets.map((y) => offsets.map((x) => state.tile(column + x, row + y)).join(""));
  return { ...view, tiles: { column, row, rows } };
}

export function startPlatformer(text: string): PlatformerSetup {
  return withCourse(text, (course) => {
    playing?.dispose();
    playing = course.start();
    const rows = course.level.toString().trimEnd().split("\n");
    return { rows, warnings: course.warnings, frame: frameOf(playing) };
  });
}

export function stepPlatformer(action: number): PlatformerFrame {
  if (!playing) throw new Error("no level has been started");
  playing.step(action);
  return frameOf(playing);
}

export function solvePlatformer(text: string): Route {
  return withCourse(text, (course) => {
    const solution = course.solve();
    const state = course.start();
    const points = solution.actions.map((action): [number, number] => {
      state.step(action);
      const { x, y } = state.observe().player;
      return [x, y];
    });
    state.dispose();
    return { ...solution, points };
  });
}

export function platformerDifficulty(text: string): PlatformerDifficulty {
  return withCourse(text, (course) => course.difficulty());
}
