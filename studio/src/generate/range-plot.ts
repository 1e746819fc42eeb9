import type { Metric } from "tilewright";
import { formatNumber, reasonOf } from "../ui/controls";
import { clamp, div, h, span } from "../ui/dom";
import { type Context, Surface } from "../ui/surface";
import { Engine } from "../worker/engine";
import type { Axis, Sample, Walkable } from "../worker/script-jobs";
import { type Cell, type HeatMap, fractionOf, heatMapOf } from "./heat-map";
import { METRIC_LABELS } from "./inspector";

/** What the plot is of. */
export interface Subject {
  text: string;
  entities: string[];
  walkable: Walkable;
}

/** The level that is open, which gets a ring. */
export interface Marked {
  seed: bigint;
  valueOf: (axis: Axis) => number;
}

const SEEDS = 1000;
/** So that a heavy script does not keep a core busy for long. */
const MAX_MILLISECONDS = 30000;
const INSET = { left: 36, right: 4, top: 4, bottom: 20 };

/** From few levels to many. */
function heatColor(heat: number): string {
  return `hsl(${255 + 150 * heat} ${42 + 53 * heat}% ${42 + 24 * heat}%)`;
}

/** A heat map of two metrics over many seeds, which fills in as they are measured. */
export class RangePlot {
  readonly element: HTMLElement;
  private readonly engine = new Engine();
  private readonly surface = new Surface("Expressive range plot", (context) => this.paint(context));
  private readonly selects = ["Horizontal axis", "Vertical axis"].map((ariaLabel) =>
    h("select", { ariaLabel, onchange: () => this.restart() }),
  );
  private readonly caption = div("plot-caption muted");
  private subject: Subject | undefined;
  private axes: Axis[] = [];
  private marked: Marked | undefined;
  private samples: Sample[] = [];
  private map: HeatMap | undefined;
  private hovered: Cell | undefined;
  private summary = "";

  constructor(private readonly onChoose: (seed: bigint) => void) {
    const { canvas } = this.surface;
    const labels = this.selects.map((select, i) => h("label", {}, span("muted", "XY"[i]), select));
    this.element = div("range-plot", div("axes", ...labels), canvas, this.caption);
    canvas.tabIndex = 0;
    canvas.onpointermove = (event) => this.hover(this.cellNear(event));
    canvas.onpointerleave = () => this.hover(undefined);
    canvas.onclick = (event) => this.open(this.cellNear(event));
    canvas.onkeydown = ({ key }) => {
      if (key === "ArrowLeft" || key === "ArrowRight") this.step(key === "ArrowLeft" ? -1 : 1);
    };
  }

  show(subject: Subject): void {
    if (subject.text === this.subject?.text && subject.walkable === this.subject.walkable) return;
    this.subject = subject;
    const metrics = Object.keys(METRIC_LABELS) as Metric[];
    this.axes = [
      ...metrics.map((metric) => ({ metric })),
      ...subject.entities.map((entity) => ({ entity })),
    ];
    const labels = this.axes.map((axis) =>
      "metric" in axis ? METRIC_LABELS[axis.metric] : `Share of ${axis.entity}`,
    );
    const usual = [METRIC_LABELS.open_share, METRIC_LABELS.longest_path];
    this.selects.forEach((select, i) => {
      const chosen = labels.includes(select.value) ? select.value : usual[i];
      select.replaceChildren(...labels.map((label) => new Option(label, label)));
      select.value = chosen;
    });
    this.restart();
  }

  mark(marked: Marked | undefined): void {
    this.marked = marked;
    this.surface.invalidate();
  }

  stop(): void {
    this.engine.abandon();
    this.subject = undefined;
  }

  private get chosenAxes(): Axis[] {
    return this.selects.map((select) => this.axes[select.selectedIndex]);
  }

  private restart(): void {
    if (!this.subject) return;
    this.engine.abandon();
    this.element.ariaBusy = "true";
    this.measure(this.subject).catch((error: unknown) => this.showSamples([], reasonOf(error)));
  }

  private async measure({ text, walkable }: Subject): Promise<void> {
    const deadline = performance.now() + MAX_MILLISECONDS;
    const samples: Sample[] = [];
    for (let seed = 0; seed < SEEDS && performance.now() < deadline;) {
      const batch = await this.engine.run("sample", text, [seed, SEEDS], this.chosenAxes, walkable);
      seed = batch.next;
      samples.push(...batch.samples);
      const failed = seed - samples.length;
      const remark = failed > 0 ? `${failed} more fail require` : "click to open one";
      this.showSamples(samples, `${formatNumber(samples.length)} levels · ${remark}`);
    }
  }

  private showSamples(samples: Sample[], summary: string): void {
    this.element.ariaBusy = "false";
    this.samples = samples;
    this.summary = summary;
    this.hover(undefined);
  }

  private hover(cell: Cell | undefined): void {
    this.hovered = cell;
    const sample = cell && this.nextIn(cell);
    const others = cell && cell.samples.length > 1 ? ` · ${cell.samples.length} here` : "";
    this.caption.textContent = sample
      ? `Seed ${sample.seed}: ${sample.values.map(formatNumber).join(", ")}${others}`
      : this.summary;
    this.surface.invalidate();
  }

  /** Each click on a cell gives another of its levels. */
  private nextIn({ samples }: Cell): Sample {
    const open = samples.findIndex(({ seed }) => BigInt(seed) === this.marked?.seed);
    return samples[(open + 1) % samples.length];
  }

  private open(cell: Cell | undefined): void {
    if (cell) this.onChoose(BigInt(this.nextIn(cell).seed));
  }

  private step(direction: number): void {
    const cells = this.map?.cells ?? [];
    const index = cells.findIndex(({ samples }) =>
      samples.some(({ seed }) => BigInt(seed) === this.marked?.seed),
    );
    this.open(cells[clamp(index + direction, 0, cells.length - 1)]);
  }

  /** The canvas position of a place in the plot, given as fractions from its bottom left. */
  private place(across: number, up: number): [number, number] {
    const { clientWidth, clientHeight } = this.surface.canvas;
    return [
      Math.round(INSET.left + across * (clientWidth - INSET.left - INSET.right)),
      Math.round(INSET.top + (1 - up) * (clientHeight - INSET.top - INSET.bottom)),
    ];
  }

  private cellNear({ offsetX, offsetY }: MouseEvent): Cell | undefined {
    if (!this.map) return undefined;
    const { x, y, cells } = this.map;
    const distance = ({ column, row }: Cell): number => {
      const [left, top] = this.place((column + 0.5) / x.count, (row + 0.5) / y.count);
      return Math.hypot(left - offsetX, top - offsetY);
    };
    return cells.reduce((nearest, cell) => (distance(cell) < distance(nearest) ? cell : nearest));
  }

  private paint(context: Context): void {
    const [left, top] = this.place(0, 1);
    const [right, bottom] = this.place(1, 0);
    context.fillStyle = "#0e1016";
    context.fillRect(left, top, right - left, bottom - top);
    const { marked } = this;
    this.map = undefined;
    if (this.samples.length === 0) return;
    const values = marked && this.chosenAxes.map(marked.valueOf);
    this.map = heatMapOf(this.samples, values);
    this.paintAxes(context, this.map);
    this.paintCells(context, this.map);
    if (values) this.paintRing(context, this.map, values);
  }

  private paintAxes(context: Context, { x, y }: HeatMap): void {
    context.font = "10px Inter, sans-serif";
    context.textBaseline = "middle";
    context.fillStyle = "#8d94ab";
    context.strokeStyle = "#ffffff12";
    const line = ([x0, y0]: number[], [x1, y1]: number[]): void => {
      context.stroke(new Path2D(`M${x0 + 0.5} ${y0 + 0.5}L${x1 + 0.5} ${y1 + 0.5}`));
    };
    context.textAlign = "center";
    for (const tick of x.ticks) {
      const [left, bottom] = this.place(fractionOf(x, tick), 0);
      line([left, bottom], this.place(fractionOf(x, tick), 1));
      const limit = this.surface.canvas.clientWidth - context.measureText(String(tick)).width / 2;
      context.fillText(String(tick), Math.min(left, limit), bottom + 12);
    }
    context.textAlign = "right";
    for (const tick of y.ticks) {
      const [left, top] = this.place(0, fractionOf(y, tick));
      line([left, top], this.place(1, fractionOf(y, tick)));
      context.fillText(String(tick), left - 5, top + 1, INSET.left - 5);
    }
  }

  private paintCells(context: Context, { x, y, cells }: HeatMap): void {
    const most = Math.max(...cells.map(({ samples }) => samples.length));
    for (const { column, row, samples } of cells) {
      const [left, top] = this.place(column / x.count, (row + 1) / y.count);
      const [right, bottom] = this.place((column + 1) / x.count, row / y.count);
      const hovered = column === this.hovered?.column && row === this.hovered.row;
      const heat = ((samples.length - 1) / Math.max(1, most - 1)) ** 0.7;
      context.fillStyle = hovered ? "#ffffff" : heatColor(heat);
      context.beginPath();
      context.roundRect(left, top, right - left - 1, bottom - top - 1, 2);
      context.fill();
    }
  }

  private paintRing(context: Context, { x, y }: HeatMap, values: number[]): void {
    const ring = new Path2D();
    ring.arc(...this.place(fractionOf(x, values[0]), fractionOf(y, values[1])), 6, 0, 2 * Math.PI);
    for (const [color, width] of [
      ["#0e1016", 5],
      ["#ffffff", 2],
    ] as const) {
      context.strokeStyle = color;
      context.lineWidth = width;
      context.stroke(ring);
    }
  }
}
