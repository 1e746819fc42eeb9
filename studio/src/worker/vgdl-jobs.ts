import {
  type Diagnostic,
  type Result,
  type VgdlAction,
  VgdlGame,
  type VgdlSprite,
  type VgdlState,
  type VgdlType,
} from "tilewright";

export interface VgdlFrame {
  result: Result;
  score: number;
  ticks: number;
  sprites: VgdlSprite[];
  resources: Map<string, number>;
}

export interface VgdlSetup {
  width: number;
  height: number;
  types: readonly VgdlType[];
  warnings: Diagnostic[];
  frame: VgdlFrame;
}

let playing: { state: VgdlState; seed: bigint } | undefined;

function frameOf(state: VgdlState): VgdlFrame {
  const { result, score, ticks } = state;
  return { result, score, ticks, sprites: state.sprites(), resources: state.resources() };
}

/** Diagnostics name their file as "game" or "level". */
export function startVgdl(gameText: string, levelText: string, seed: bigint): VgdlSetup {
  const game = new VgdlGame(gameText, { file: "game" });
  try {
    const state = game.start(levelText, { file: "level", seed });
    playing?.state.dispose();
    playing = { state, seed };
    const { width, height } = state.level;
    const warnings = [...game.warnings, ...state.warnings];
    return { width, height, types: game.types, warnings, frame: frameOf(state) };
  } finally {
    game.dispose();
  }
}

export function stepVgdl(action: VgdlAction | "agent"): VgdlFrame {
  if (!playing) throw new Error("no game has been started");
  const { state, seed } = playing;
  const tickSeed = BigInt.asUintN(64, (seed << 16n) + BigInt(state.ticks));
  state.step(action === "agent" ? state.suggest({ seed: tickSeed }) : action);
  return frameOf(state);
}

export function vgdlVocabulary(): ReturnType<typeof VgdlGame.vocabulary> {
  return VgdlGame.vocabulary();
}
