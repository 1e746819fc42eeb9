import { div, h, span } from "../ui/dom";
import type { Step } from "../worker/script-jobs";
import { canvasOf } from "./picture-canvas";

/** A slider through the level as each explorer left it, over a strip of their pictures. */
export class Timeline {
  readonly element: HTMLElement;
  private readonly slider = h("input", { type: "range", min: "1", ariaLabel: "Explorer step" });
  private readonly caption = span("muted");
  private readonly strip = div("strip");
  private steps: Step[] = [];
  /** Undefined for the finished level, however many explorers there come to be. */
  private chosen: number | undefined;

  constructor(private readonly onChoose: () => void) {
    this.slider.oninput = () => this.choose(this.slider.valueAsNumber - 1);
    const controls = div("scrubber", h("h2", {}, "Steps"), this.slider, this.caption);
    this.element = div("timeline", controls, this.strip);
  }

  /** The explorer that is being looked at; undefined for the finished level. */
  get current(): (Step & { index: number }) | undefined {
    return this.chosen === undefined
      ? undefined
      : { ...this.steps[this.chosen], index: this.chosen };
  }

  show(steps: Step[]): void {
    this.steps = steps;
    const cards = steps.map((step, index) =>
      h(
        "button",
        { class: "card", disabled: !step.level, onclick: () => this.choose(index) },
        div("frame", canvasOf(step.thumbnail)),
        span("caption", span("muted", `${index + 1} `), step.type),
      ),
    );
    this.strip.replaceChildren(...cards);
    this.slider.max = String(steps.length);
    this.slider.disabled = steps.length < 2 || !steps[0].level;
    this.choose(this.chosen ?? Infinity);
  }

  rewind(): void {
    this.chosen = undefined;
  }

  private choose(index: number): void {
    const { length } = this.steps;
    this.chosen = index < length - 1 && !this.slider.disabled ? index : undefined;
    const shown = this.chosen ?? length - 1;
    this.slider.value = String(shown + 1);
    const tooLarge = length > 0 && !this.steps[0].level;
    this.caption.textContent = tooLarge ? "too large to keep" : `${shown + 1} of ${length}`;
    [...this.strip.children].forEach((card, i) => (card.ariaCurrent = String(i === shown)));
    const card = this.strip.children.item(shown);
    if (card instanceof HTMLElement) {
      this.strip.scrollLeft = card.offsetLeft - (this.strip.clientWidth - card.offsetWidth) / 2;
    }
    this.onChoose();
  }
}
