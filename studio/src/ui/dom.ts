type Child = Node | string | false | undefined;

type Properties<Element> = Partial<Omit<Element, "style" | "children">> & { class?: string };

/** Makes an element. Strings become text nodes, so users' text can never be markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  { class: className, ...properties }: Properties<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  if (className) element.className = className;
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function div(className: string, ...children: Child[]): HTMLDivElement {
  return h("div", { class: className }, ...children);
}

export function span(className: string, ...children: Child[]): HTMLSpanElement {
  return h("span", { class: className }, ...children);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}
