import type { Extension } from "@codemirror/state";
import { Decoration, type EditorView, MatchDecorator, WidgetType } from "@codemirror/view";
import { h } from "../ui/dom";
import { decorateMatches } from "./decorate-matches";

class ColorPicker extends WidgetType {
  constructor(private readonly color: string) {
    super();
  }

  override eq(other: ColorPicker): boolean {
    return other.color === this.color;
  }

  override toDOM(view: EditorView): HTMLElement {
    const input = h("input", {
      type: "color",
      value: this.color,
      tabIndex: -1,
      title: "Pick a colour",
    });
    input.oninput = () => {
      const from = view.posAtDOM(input) + 1; // past the quote
      view.dispatch({ changes: { from, to: from + input.value.length, insert: input.value } });
    };
    return input;
  }

  /** Keeps the element as its colour changes, or the browser would close the open picker. */
  override updateDOM(input: HTMLInputElement): boolean {
    input.value = this.color;
    return true;
  }
}

/** A swatch before each "#rrggbb", which opens the browser's colour picker. */
export const colorPickers: Extension = decorateMatches(
  new MatchDecorator({
    regexp: /["'](#[\da-f]{6})["']/gi,
    decorate: (add, from, _to, [, color]) =>
      add(from, from, Decoration.widget({ widget: new ColorPicker(color) })),
  }),
);
