import type { Diagnostic, Result, VgdlAction } from "tilewright";
import { Editor } from "../editor/editor";
import { gridLanguage } from "../editor/grid-language";
import { vgdlLanguage } from "../editor/vgdl-language";
import { SeedControl } from "../generate/seed-control";
import { type Project, stemOf } from "../shell/project";
import { type Export, type Workspace, textExport, workspaceLayout } from "../shell/workspace";
import { figures, formatNumber, launch, section } from "../ui/controls";
import { div, span } from "../ui/dom";
import { type Context, Surface } from "../ui/surface";
import { Engine, diagnosticOf } from "../worker/engine";
import type { VgdlFrame, VgdlSetup } from "../worker/vgdl-jobs";
import { Arena, type Game } from "./arena";
import type { Control, Keyboard } from "./keyboard";
import { paintScene } from "./vgdl-art";

const ACTIONS: Record<Control, VgdlAction> = {
  up: "U",
  down: "D",
  left: "L",
  right: "R",
  action: "A",
  run: "N",
};

/** Writing a VGDL game and a level for it, and playing them. */
export class VgdlWorkspace implements Workspace, Game {
  readonly tickMilliseconds = 100;
  readonly help: Game["help"] = [
    ["← ↑ → ↓", "move"],
    ["Space", "use"],
    ["Esc", "pause"],
    ["R", "restart"],
  ];
  readonly element: HTMLElement;
  private readonly engine = new Engine();
  private readonly editors = {
    game: new Editor("Game", vgdlLanguage(), () => this.changed()),
    level: new Editor("Game level", gridLanguage(" ."), () => this.changed()),
  };
  private readonly seed = new SeedControl(() => this.changed());
  private readonly arena = new Arena(this, this.seed.element);
  private readonly stage = div("stage", this.arena.toolbar, this.arena.viewport);
  private readonly state = div("");
  private readonly sprites = div("");
  private name = "";
  private setup: VgdlSetup | undefined;
  /** Where each type's count is shown. */
  private counts: HTMLElement[] = [];

  constructor(private readonly onChange: () => void) {
    const { game, level } = this.editors;
    this.element = workspaceLayout([game.element, level.element], this.stage, [
      section("State", this.state),
      section("Sprites", this.sprites),
    ]);
  }

  get project(): Project {
    const { game, level } = this.editors;
    return {
      kind: "vgdl",
      name: this.name,
      text: game.text,
      level: level.text,
      seed: String(this.seed.value),
    };
  }

  open({ name, text, level, seed }: Project): void {
    this.name = name;
    this.editors.game.load(name, text);
    this.editors.level.load("Level", level);
    this.seed.value = BigInt(seed);
    launch(this.refresh());
  }

  leave(): void {
    this.engine.abandon();
    this.arena.disable();
  }

  exports(): Export[] {
    const { text, level } = this.project;
    return [
      textExport("Game", this.name, text),
      textExport("Level", `${stemOf(this.name)}_level.txt`, level),
    ];
  }

  async thumbnail(engine: Engine, { text, level }: Project): Promise<Node> {
    const setup = await engine.run("startVgdl", text, level, 0n);
    const scene = { ...setup, sprites: setup.frame.sprites };
    return new Surface("", (context, ...size) => paintScene(context, scene, ...size)).canvas;
  }

  async restart(): Promise<void> {
    const { text, level } = this.project;
    this.setup = await this.engine.run("startVgdl", text, level, this.seed.value);
    this.listTypes(this.setup);
    this.show(this.setup.frame);
  }

  stepPlayer(keyboard: Keyboard): Promise<Result> {
    const control = keyboard.takeOne();
    return this.step(control ? ACTIONS[control] : "N");
  }

  stepAgent(): Promise<Result> {
    return this.step("agent");
  }

  status(): string {
    return this.setup ? `${this.setup.width} × ${this.setup.height}` : "";
  }

  paint(context: Context, width: number, height: number): void {
    if (this.setup)
      paintScene(context, { ...this.setup, sprites: this.setup.frame.sprites }, width, height);
  }

  private async step(action: VgdlAction | "agent"): Promise<Result> {
    const frame = await this.engine.run("stepVgdl", action);
    this.show(frame);
    return frame.result;
  }

  private listTypes({ types }: VgdlSetup): void {
    this.counts = types.map(() => span(""));
    const rows = types.map((type, index) => {
      const sprite = { type: 0, x: 0, y: 0, facingX: 1, facingY: 0, health: 0 };
      const scene = { width: 1, height: 1, types: [type], sprites: [sprite] };
      const { canvas } = new Surface("", (context, ...size) => paintScene(context, scene, ...size));
      return div("entity sprite", canvas, span("name", type.name), this.counts[index]);
    });
    const isGroup = (index: number): boolean => types.some(({ parent }) => parent === index);
    this.sprites.replaceChildren(...rows.filter((_, index) => !isGroup(index)));
  }

  private show(frame: VgdlFrame): void {
    if (this.setup) this.setup.frame = frame;
    const amounts = [["Score", frame.score], ["Tick", frame.ticks], ...frame.resources] as const;
    this.state.replaceChildren(
      figures(amounts.map(([name, value]) => [name, formatNumber(value)])),
    );
    const totals = this.counts.map(() => 0);
    for (const { type } of frame.sprites) totals[type]++;
    this.counts.forEach((count, type) => (count.textContent = formatNumber(totals[type])));
  }

  private changed(): void {
    this.onChange();
    launch(this.refresh());
  }

  private showProblems(errors: Diagnostic[], warnings: Diagnostic[]): void {
    // An error with no file, such as a missing avatar, is about the level.
    const isOfGame = ({ file }: Diagnostic): boolean => file === "game";
    const isOfLevel = (diagnostic: Diagnostic): boolean => !isOfGame(diagnostic);
    this.editors.game.showProblems(errors.filter(isOfGame), warnings.filter(isOfGame));
    this.editors.level.showProblems(errors.filter(isOfLevel), warnings.filter(isOfLevel));
    this.stage.classList.toggle("stale", errors.length > 0);
  }

  private async refresh(): Promise<void> {
    this.leave();
    try {
      await this.restart();
      this.showProblems([], this.setup?.warnings ?? []);
      this.arena.enable();
    } catch (error) {
      this.showProblems([diagnosticOf(error)], []);
    }
  }
}
