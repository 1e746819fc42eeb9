import type { LevelData } from "tilewright";
import { Editor, type Range } from "../editor/editor";
import { scriptLanguage } from "../editor/script-language";
import { explorerRanges } from "../editor/script-outline";
import { type Project, stemOf } from "../shell/project";
import { type Export, type Workspace, textExport, workspaceLayout } from "../shell/workspace";
import { Choice, button, launch, section } from "../ui/controls";
import { div, span } from "../ui/dom";
import { Engine, diagnosticOf } from "../worker/engine";
import type { Axis, Preview, Walkable } from "../worker/script-jobs";
import { levelExports } from "./exports";
import { legend, metricFigures } from "./inspector";
import { LevelView } from "./level-view";
import { canvasOf } from "./picture-canvas";
import { RangePlot } from "./range-plot";
import { SeedControl } from "./seed-control";
import { SeedGrid } from "./seed-grid";
import { Timeline } from "./timeline";

type View = "level" | "seeds";

/** A script and seed that gave a level. */
interface Result extends Preview {
  text: string;
  seed: bigint;
  explorers: Range[];
  /** Until it has, the timeline shows those of an earlier result. */
  hasSteps: boolean;
}

/** Writing a Marahel script, and seeing what it makes. */
export class ScriptWorkspace implements Workspace {
  readonly element: HTMLElement;
  private readonly engine = new Engine();
  private readonly editor = new Editor("Script", scriptLanguage(), () => this.changed());
  private readonly seed = new SeedControl(() => this.changed());
  private readonly views = new Choice<View>({ level: "Level", seeds: "Seeds" }, (view) =>
    this.showView(view),
  );
  private readonly regions = button("Regions", () => this.toggleRegions(), "regions");
  private readonly levelView = new LevelView();
  private readonly timeline = new Timeline(() => this.showStep());
  private readonly grid = new SeedGrid((seed) => this.openSeed(seed));
  private readonly plot = new RangePlot((seed) => this.openSeed(seed));
  private readonly status = span("status muted");
  private readonly notice = div("notice");
  private readonly legend = div("");
  private readonly metrics = div("");
  private readonly stage: HTMLElement;
  private name = "";
  private walkable: Walkable = new Map();
  /** The last that worked. It stays in view, dimmed, while the script has an error. */
  private result: Result | undefined;

  constructor(private readonly onChange: () => void) {
    const toolbar = div(
      "toolbar",
      this.views.element,
      this.seed.element,
      this.regions,
      this.status,
    );
    const viewport = div("viewport", this.levelView.element, this.grid.element, this.notice);
    this.stage = div("stage", toolbar, viewport, this.timeline.element);
    this.element = workspaceLayout([this.editor.element], this.stage, [
      section("Expressive range", this.plot.element),
      section("Entities", this.legend),
      section("Metrics", this.metrics),
    ]);
    this.regions.ariaPressed = "false";
    this.showView("level");
  }

  get project(): Project {
    return {
      kind: "script",
      name: this.name,
      text: this.editor.text,
      level: "",
      seed: String(this.seed.value),
    };
  }

  open({ name, text, seed }: Project): void {
    this.name = name;
    this.editor.load(name, text);
    this.seed.value = BigInt(seed);
    this.walkable = new Map();
    this.levelView.moveTo(undefined);
    this.timeline.rewind();
    launch(this.refresh());
  }

  leave(): void {
    this.engine.abandon();
    this.plot.stop();
    this.grid.stop();
  }

  exports(): Export[] {
    const step = this.timeline.current;
    const stem = `${stemOf(this.name)}-${this.seed.value}${step ? `-step-${step.index + 1}` : ""}`;
    // As with the command, a level that breaks a requirement never leaves.
    const isReady = this.isCurrent && !this.result?.unmet && (!step || this.result?.hasSteps);
    const level = isReady ? this.shownLevel : undefined;
    return [...levelExports(level, stem), textExport("Script", this.name, this.editor.text)];
  }

  async thumbnail(engine: Engine, { text, seed }: Project): Promise<Node | undefined> {
    const picture = await engine.run("thumbnail", text, BigInt(seed), 256);
    return picture && canvasOf(picture);
  }

  private get isCurrent(): boolean {
    return this.result?.text === this.editor.text && this.result.seed === this.seed.value;
  }

  private get shownLevel(): LevelData | undefined {
    return this.timeline.current?.level ?? this.result?.level;
  }

  private changed(): void {
    this.onChange();
    launch(this.refresh());
  }

  private openSeed(seed: bigint): void {
    this.showView("level");
    this.seed.choose(seed);
  }

  private showView(view: View): void {
    this.views.show(view);
    this.levelView.element.hidden = this.timeline.element.hidden = view !== "level";
    this.regions.hidden = view !== "level";
    this.grid.element.hidden = view !== "seeds";
    this.refreshGrid();
  }

  private refreshGrid(): void {
    if (this.grid.element.hidden || !this.result) this.grid.stop();
    else this.grid.show(this.result.text, this.result.seed);
  }

  private toggleRegions(): void {
    const on = this.regions.ariaPressed !== "true";
    this.regions.ariaPressed = String(on);
    this.levelView.outlineRegions(on);
  }

  private showStep(): void {
    const level = this.shownLevel;
    if (level) this.levelView.show(level);
    const step = this.timeline.current;
    this.editor.spotlight(step && this.isCurrent ? this.result?.explorers[step.index] : undefined);
  }

  private async refresh(): Promise<void> {
    const [text, seed] = [this.editor.text, this.seed.value];
    this.engine.abandon();
    this.stage.ariaBusy = "true";
    try {
      const preview = await this.engine.run("preview", text, seed);
      this.result = { ...preview, text, seed, explorers: explorerRanges(text), hasSteps: false };
      this.showResult(this.result);
      await this.showDetails(this.result);
    } catch (error) {
      this.editor.showProblems([diagnosticOf(error)], []);
      this.stage.classList.add("stale");
      this.notice.textContent = this.result ? "Showing the last level that worked" : "";
    }
    this.stage.ariaBusy = "false";
  }

  private showResult({ level, text, unmet, warnings, milliseconds }: Result): void {
    this.editor.showProblems(unmet ? [unmet] : [], warnings);
    this.stage.classList.remove("stale");
    this.notice.textContent = unmet ? "No attempt met require; this is the first" : "";
    const time = milliseconds < 1 ? "<1" : milliseconds.toFixed(0);
    this.status.textContent = `${level.width} × ${level.height} · ${time} ms`;
    this.regions.disabled = level.regions.length === 0;
    if (!this.timeline.current) this.levelView.show(level);
    this.refreshGrid();
    const entities = level.entities.map(({ name }) => name);
    this.plot.show({ text, entities, walkable: this.walkable });
  }

  /** The parts that may take longer than the level itself, quickest first. */
  private async showDetails(result: Result): Promise<void> {
    const { level, text, seed, unmet } = result;
    const census = await this.engine.run("census", level, this.walkable);
    this.legend.replaceChildren(legend(level, census, (name, on) => this.setWalkable(name, on)));

    const steps = await this.engine.run("steps", text, seed, unmet !== undefined);
    this.timeline.show(steps);
    result.hasSteps = true;

    const metrics = await this.engine.run("measure", level, census.open);
    this.metrics.replaceChildren(metricFigures(metrics));
    const shareOf = (entity: string): number =>
      (census.counts[level.entities.findIndex(({ name }) => name === entity)] ?? 0) /
      level.tiles.length;
    const valueOf = (axis: Axis): number =>
      "metric" in axis ? metrics[axis.metric] : shareOf(axis.entity);
    this.plot.mark(unmet ? undefined : { seed, valueOf });
  }

  private setWalkable(name: string, walkable: boolean): void {
    this.walkable = new Map([...this.walkable, [name, walkable]]);
    launch(this.refresh());
  }
}
