import type { PlatformerDifficulty } from "tilewright";
import { Editor } from "../editor/editor";
import { gridLanguage, onCursor } from "../editor/grid-language";
import type { Project } from "../shell/project";
import { type Export, type Workspace, textExport, workspaceLayout } from "../shell/workspace";
import { figures, formatNumber, formatPercent, launch, section } from "../ui/controls";
import { div, h, span } from "../ui/dom";
import { Surface } from "../ui/surface";
import { Engine, diagnosticOf } from "../worker/engine";
import type { Route } from "../worker/platformer-jobs";
import { TILE, paintSky, paintTiles } from "./platformer-art";
import { PlatformerGame } from "./platformer-game";

const VERDICTS: Record<Route["result"], string> = {
  win: "Can be won",
  budget_spent: "No win within the budget",
  exhausted: "No win exists in the search",
};

const TILE_NAMES = [
  ["X", "ground"],
  ["S", "brick"],
  ["Q", "coin block"],
  ["?", "power-up block"],
  ["o", "coin"],
  ["E", "enemy"],
  ["<>", "pipe mouth"],
  ["[]", "pipe"],
  ["Bb", "cannon, base"],
  ["-", "air"],
];

function difficultyFigures({
  jumps,
  tightestWindow,
  meanWindow,
  global,
}: PlatformerDifficulty): Node {
  const frames = (count: number): string =>
    jumps.length ? `${formatNumber(count)} frame${count === 1 ? "" : "s"}` : "none";
  return figures([
    ["Needed jumps", String(jumps.length)],
    ["Tightest window", frames(tightestWindow)],
    ["Mean window", frames(meanWindow)],
    ["Fallible runs that fail", formatPercent(global)],
  ]);
}

/** Writing a platformer level, playing it, and seeing whether it can be won. */
export class PlatformerWorkspace implements Workspace {
  readonly element: HTMLElement;
  private readonly editor = new Editor(
    "Platformer level",
    [gridLanguage("-"), onCursor((column) => this.game.peekAt(column))],
    () => this.changed(),
  );
  private readonly game = new PlatformerGame();
  private readonly analyst = new Engine();
  private readonly verdict = div("verdict");
  private readonly difficulty = div("");
  private name = "";

  constructor(private readonly onChange: () => void) {
    const tiles = TILE_NAMES.map(([glyphs, name]) =>
      div("entity", h("kbd", {}, glyphs), span("name", name)),
    );
    this.element = workspaceLayout([this.editor.element], this.game.stage, [
      section("Solver", this.verdict),
      section("Difficulty", this.difficulty),
      section("Tiles", div("tile-key", ...tiles)),
    ]);
  }

  get project(): Project {
    return { kind: "platformer", name: this.name, text: this.editor.text, level: "", seed: "0" };
  }

  open({ name, text }: Project): void {
    this.name = name;
    this.editor.load(name, text);
    this.game.peekAt(undefined);
    launch(this.refresh());
  }

  leave(): void {
    this.game.stop();
    this.analyst.abandon();
  }

  exports(): Export[] {
    return [textExport("Level", this.name, this.editor.text)];
  }

  async thumbnail(engine: Engine, { text }: Project): Promise<Node> {
    const { rows } = await engine.run("startPlatformer", text);
    return new Surface("", (context, width, height) => {
      const scale = height / (rows.length * TILE);
      const left = Math.max(0, (rows[0].length * TILE - width / scale) / 3);
      const view = { left, top: 0, width: width / scale, height: height / scale };
      context.transform(scale, 0, 0, scale, -left * scale, 0);
      paintSky(context, view, view.height);
      paintTiles(context, (column, row) => rows[row]?.[column], view);
    }).canvas;
  }

  private changed(): void {
    this.onChange();
    launch(this.refresh());
  }

  private showVerdict(kind: string, message: string): void {
    this.verdict.className = `verdict ${kind}`;
    this.verdict.textContent = message;
  }

  private async refresh(): Promise<void> {
    const { text } = this.editor;
    this.analyst.abandon();
    this.showVerdict("muted", "Searching…");
    this.difficulty.replaceChildren();
    try {
      this.editor.showProblems([], (await this.game.load(text)).warnings);
      this.game.stage.classList.remove("stale");
    } catch (error) {
      this.editor.showProblems([diagnosticOf(error)], []);
      this.game.stage.classList.add("stale");
      this.showVerdict("muted", "The level has an error");
      return;
    }
    const { result, progress } = await this.game.solve();
    if (result !== "win") {
      this.showVerdict(
        "bad",
        `${VERDICTS[result]}; it gets ${Math.floor(progress * 100)}% of the way`,
      );
      return;
    }
    this.showVerdict("good", VERDICTS[result]);
    this.difficulty.replaceChildren(
      difficultyFigures(await this.analyst.run("platformerDifficulty", text)),
    );
  }
}
