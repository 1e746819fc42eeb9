import { iconButton } from "../ui/controls";
import { div, h, span } from "../ui/dom";

/** Undefined unless `text` is a whole number from 0 to 2^64 - 1. */
export function parseSeed(text: string): bigint | undefined {
  if (!/^\d{1,20}$/.test(text.trim())) return undefined;
  const seed = BigInt(text);
  return seed === BigInt.asUintN(64, seed) ? seed : undefined;
}

export class SeedControl {
  readonly element: HTMLElement;
  private readonly input = h("input", { inputMode: "numeric", spellcheck: false });
  private seed = 0n;

  constructor(private readonly onChange: () => void) {
    this.input.oninput = () => {
      const seed = parseSeed(this.input.value);
      this.input.ariaInvalid = String(seed === undefined);
      if (seed === undefined) return;
      this.seed = seed;
      onChange();
    };
    this.input.onblur = () => (this.value = this.seed);
    this.input.onkeydown = (event) => {
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      this.choose(this.seed + (event.key === "ArrowUp" ? 1n : -1n));
    };
    this.element = div(
      "seed group",
      h("label", {}, span("muted", "Seed"), this.input),
      iconButton("Previous seed", () => this.choose(this.seed - 1n), "previous"),
      iconButton("Next seed", () => this.choose(this.seed + 1n), "next"),
      iconButton("Random seed", () => this.choose(BigInt(Math.floor(Math.random() * 1e6))), "dice"),
    );
  }

  get value(): bigint {
    return this.seed;
  }

  set value(seed: bigint) {
    this.seed = seed;
    this.input.value = String(seed);
    this.input.ariaInvalid = "false";
  }

  /** Sets the seed as the user would. */
  choose(seed: bigint): void {
    this.value = seed < 0n ? 0n : BigInt.asUintN(64, seed);
    this.onChange();
  }
}
