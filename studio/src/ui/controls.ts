import { div, h, span } from "./dom";
import { type IconName, icon } from "./icons";

const TOAST_MILLISECONDS = 5000;

export function button(label: string, onclick: () => void, iconName?: IconName): HTMLButtonElement {
  const properties = { class: "button", type: "button", ariaLabel: label, onclick } as const;
  return h("button", properties, iconName && icon(iconName), span("label", label));
}

export function primary(element: HTMLButtonElement): HTMLButtonElement {
  element.classList.add("primary");
  return element;
}

export function iconButton(label: string, onclick: () => void, name: IconName): HTMLButtonElement {
  const properties = { class: "button square", type: "button", ariaLabel: label, onclick } as const;
  return h("button", { ...properties, title: label }, icon(name));
}

/** A row of buttons of which one is pressed. */
export class Choice<Value extends string> {
  readonly element = div("choice");
  private readonly buttons = new Map<Value, HTMLButtonElement>();

  constructor(labels: Record<Value, string>, onChoose: (value: Value) => void) {
    for (const value of Object.keys(labels) as Value[]) {
      this.buttons.set(
        value,
        button(labels[value], () => onChoose(value)),
      );
    }
    this.element.role = "group";
    this.element.append(...this.buttons.values());
  }

  show(chosen: Value): void {
    this.buttons.forEach((element, value) => (element.ariaPressed = String(value === chosen)));
  }
}

export function section(title: string, ...children: Node[]): HTMLElement {
  return h("section", { class: "section", ariaLabel: title }, h("h2", {}, title), ...children);
}

/** Names and values in two columns. */
export function figures(rows: [name: string, value: string][]): HTMLElement {
  const cells = rows.flatMap(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]);
  return h("dl", { class: "figures" }, ...cells);
}

export function brand(): HTMLElement {
  return h(
    "h1",
    { class: "brand" },
    h("img", { src: "favicon.svg", alt: "" }),
    span("", "Tilewright"),
  );
}

export function toast(message: string): void {
  document.querySelector(".toast")?.remove();
  const element = h("div", { class: "toast", role: "status" }, message);
  document.body.append(element);
  setTimeout(() => element.remove(), TOAST_MILLISECONDS);
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Starts work that nothing waits for, and shows the user if it fails. */
export function launch(work: Promise<unknown>): void {
  work.catch((error: unknown) => toast(reasonOf(error)));
}

export function formatNumber(value: number): string {
  return Number.isInteger(value) ? value.toLocaleString("en") : value.toPrecision(3);
}

export function formatPercent(share: number): string {
  return share > 0 && share < 0.001 ? "<0.1%" : `${(share * 100).toFixed(1)}%`;
}
