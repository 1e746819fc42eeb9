import { iconButton, launch } from "../ui/controls";
import { div, h, span } from "../ui/dom";
import { Engine } from "../worker/engine";
import { canvasOf } from "./picture-canvas";

const PAGE_SIZE = 24n;
const THUMBNAIL_SIDE = 192;

/** The levels of a page of seeds, side by side. */
export class SeedGrid {
  readonly element: HTMLElement;
  private readonly engine = new Engine();
  private readonly cells = div("seed-cells");
  private readonly caption = span("muted");
  private text = "";
  private chosen = 0n;
  private first = 0n;

  constructor(private readonly onChoose: (seed: bigint) => void) {
    const back = iconButton("Earlier seeds", () => this.turnTo(this.first - PAGE_SIZE), "previous");
    const forward = iconButton("Later seeds", () => this.turnTo(this.first + PAGE_SIZE), "next");
    this.element = div("seed-grid", this.cells, div("pager", back, this.caption, forward));
  }

  show(text: string, seed: bigint): void {
    this.text = text;
    this.chosen = seed;
    this.turnTo(seed - (seed % PAGE_SIZE));
  }

  stop(): void {
    this.engine.abandon();
  }

  private turnTo(first: bigint): void {
    const seeds = Array.from({ length: Number(PAGE_SIZE) }, (_, i) => first + BigInt(i)).filter(
      (seed) => seed === BigInt.asUintN(64, seed),
    );
    if (seeds.length === 0) return;
    // While typing, each cell keeps its old picture until the new one is ready.
    if (first !== this.first || !this.cells.hasChildNodes()) {
      this.cells.replaceChildren(...seeds.map((seed) => this.cell(seed)));
    }
    this.first = first;
    this.caption.textContent = `Seeds ${first} to ${seeds.at(-1)}`;
    this.stop();
    launch(this.fill(seeds));
  }

  private cell(seed: bigint): HTMLElement {
    const onclick = (): void => this.onChoose(seed);
    const properties = { class: "card", ariaLabel: `Open seed ${seed}`, onclick };
    return h("button", properties, div("frame"), span("caption", String(seed)));
  }

  private async fill(seeds: bigint[]): Promise<void> {
    const cells = [...this.cells.children];
    cells.forEach((cell, index) => (cell.ariaCurrent = String(seeds[index] === this.chosen)));
    for (const [index, seed] of seeds.entries()) {
      const picture = await this.engine.run("thumbnail", this.text, seed, THUMBNAIL_SIDE);
      const frame = cells[index].firstElementChild;
      frame?.replaceChildren(picture ? canvasOf(picture) : span("muted", "fails require"));
    }
  }
}
