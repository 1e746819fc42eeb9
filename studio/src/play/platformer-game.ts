import type { Result } from "tilewright";
import { clamp, div } from "../ui/dom";
import { type Context, Surface } from "../ui/surface";
import { Engine } from "../worker/engine";
import type { PlatformerFrame, PlatformerSetup, Route } from "../worker/platformer-jobs";
import { Arena, type Game } from "./arena";
import type { Control, Keyboard } from "./keyboard";
import { TILE, type Tiles, paintBody, paintSky, paintTiles, tileColor } from "./platformer-art";

const VIEW = 256;
const KEY_BITS: Record<Control, number> = {
  left: 1,
  right: 2,
  down: 4,
  run: 8,
  up: 16,
  action: 16,
};

/** Playing a platformer level, over a strip that shows all of it. */
export class PlatformerGame implements Game {
  readonly tickMilliseconds = 30;
  readonly help: Game["help"] = [
    ["← →", "move"],
    ["Space", "jump"],
    ["Shift", "run"],
    ["↓", "duck"],
    ["R", "restart"],
  ];
  readonly stage: HTMLElement;
  private readonly arena = new Arena(this);
  private readonly overview = new Surface("The whole level", (...canvas) =>
    this.paintOverview(...canvas),
  );
  private readonly engine = new Engine();
  /** Its own worker, so that a long search does not hold up play. */
  private readonly solver = new Engine();
  private text = "";
  private rows: string[] = [];
  private frame: PlatformerFrame | undefined;
  private search: Promise<Route> | undefined;
  private route: Route | undefined;
  private peekedColumn: number | undefined;

  constructor() {
    const { canvas } = this.overview;
    this.stage = div("stage", this.arena.toolbar, this.arena.viewport, div("overview", canvas));
    canvas.onpointermove = ({ offsetX }) =>
      this.peekAt((offsetX / canvas.clientWidth) * this.columns);
    canvas.onpointerleave = () => this.peekAt(undefined);
  }

  /** Rejects if the text is not a level. */
  async load(text: string): Promise<PlatformerSetup> {
    this.stop();
    const setup = await this.engine.run("startPlatformer", text);
    this.text = text;
    this.rows = setup.rows;
    this.search = this.route = undefined;
    this.show(setup.frame);
    this.arena.enable();
    return setup;
  }

  stop(): void {
    this.engine.abandon();
    this.solver.abandon();
    this.arena.disable();
  }

  focus(): void {
    this.arena.viewport.focus();
  }

  async solve(): Promise<Route> {
    this.route = await (this.search ??= this.solver.run("solvePlatformer", this.text));
    this.overview.invalidate();
    return this.route;
  }

  /** Looks at some column instead of the player, until play goes on. */
  peekAt(column: number | undefined): void {
    if (!this.arena.isIdle) return;
    this.peekedColumn = column;
    this.arena.refresh();
    this.overview.invalidate();
  }

  async restart(): Promise<void> {
    this.peekedColumn = undefined;
    this.show((await this.engine.run("startPlatformer", this.text)).frame);
  }

  stepPlayer(keyboard: Keyboard): Promise<Result> {
    return this.step([...keyboard.takeAll()].reduce((action, key) => action | KEY_BITS[key], 0));
  }

  async stepAgent(): Promise<Result> {
    const { actions } = await this.solve();
    const action = actions.at(this.frame?.frames ?? 0);
    return action === undefined ? "loss" : this.step(action);
  }

  status(): string {
    if (!this.frame) return "";
    const { progress, coins, frames } = this.frame;
    const seconds = ((frames * this.tickMilliseconds) / 1000).toFixed(1);
    return `Progress ${Math.floor(progress * 100)}% · Coins ${coins} · ${seconds} s`;
  }

  paint(context: Context, width: number, height: number): void {
    if (this.frame) paintView(context, this.rows, this.frame, width, height, this.peek);
  }

  private async step(action: number): Promise<Result> {
    const frame = await this.engine.run("stepPlatformer", action);
    this.peekedColumn = undefined;
    this.show(frame);
    return frame.result;
  }

  private show(frame: PlatformerFrame): void {
    this.frame = frame;
    this.overview.invalidate();
  }

  private get columns(): number {
    return this.rows.at(0)?.length ?? 0;
  }

  /** The view's left edge while peeking. */
  private get peek(): number | undefined {
    if (this.peekedColumn === undefined) return undefined;
    return clamp(this.peekedColumn * TILE - VIEW / 2, 0, this.columns * TILE - VIEW);
  }

  private paintOverview(context: Context, width: number, height: number): void {
    const { frame, rows } = this;
    if (!frame) return;
    const [across, down] = [width / (rows[0].length * TILE), height / (rows.length * TILE)];
    paintMiniature(context, rows, width, height);
    context.beginPath();
    this.route?.points.forEach(([x, y]) => context.lineTo(x * across, (y - TILE / 2) * down));
    context.strokeStyle = "#ffffff90";
    context.stroke();
    context.strokeStyle = context.fillStyle = "#f5b544";
    context.lineWidth = 2;
    context.strokeRect(
      (this.peek ?? frame.left) * across + 1,
      1,
      Math.min(VIEW * across, width) - 2,
      height - 2,
    );
    context.beginPath();
    context.arc(frame.player.x * across, (frame.player.y - TILE / 2) * down, 3.5, 0, 2 * Math.PI);
    context.fill();
  }
}

/** Visits at most one tile a pixel, however large the level is. */
function paintMiniature(context: Context, rows: string[], width: number, height: number): void {
  const [across, down] = [width / rows[0].length, height / rows.length];
  context.fillStyle = "#1d2b40";
  context.fillRect(0, 0, width, height);
  for (let row = 0; row < rows.length; row += Math.ceil(1 / down)) {
    for (let column = 0; column < rows[row].length; column += Math.ceil(1 / across)) {
      const color = tileColor(rows[row][column]);
      if (!color) continue;
      context.fillStyle = color;
      context.fillRect(
        Math.floor(column * across),
        Math.floor(row * down),
        Math.ceil(across),
        Math.ceil(down),
      );
    }
  }
}

/** The game's own view, since enemies appear only at its edge. `peek` moves it along the level. */
export function paintView(
  context: Context,
  rows: string[],
  frame: PlatformerFrame,
  canvasWidth: number,
  canvasHeight: number,
  peek?: number,
): void {
  const width = Math.min(VIEW, rows[0].length * TILE);
  const height = Math.min(VIEW, rows.length * TILE);
  // Tiles that end on whole device pixels show no seams.
  const snap = (length: number): number => Math.floor(length * devicePixelRatio) / devicePixelRatio;
  const scale = snap(Math.min(canvasWidth / width, canvasHeight / height, 4) * TILE) / TILE;
  const view = { left: peek ?? frame.left, top: Math.max(0, frame.top), width, height };
  context.translate(
    snap((canvasWidth - width * scale) / 2),
    snap((canvasHeight - height * scale) / 2),
  );
  context.beginPath();
  context.roundRect(0, 0, width * scale, height * scale, 6);
  context.clip();
  context.translate(-snap(view.left * scale), -snap(view.top * scale));
  context.scale(scale, scale);

  const now = frame.tiles;
  const written: Tiles = (column, row) => rows[row]?.[column];
  const current: Tiles = (column, row) => now.rows[row - now.row]?.[column - now.column];
  paintSky(context, view, rows.length * TILE);
  paintTiles(context, peek === undefined ? current : written, view);
  if (peek === undefined) frame.bodies.forEach((body) => paintBody(context, body));
  context.globalAlpha = frame.invulnerable && frame.frames % 4 < 2 ? 0.4 : 1;
  paintBody(context, frame.player, frame.power);
}
