import type { Extension } from "@codemirror/state";
import { Decoration, EditorView, MatchDecorator, ViewPlugin } from "@codemirror/view";

const EXTRA_COLUMNS = 2;
const MAX_COLUMNS = 24;

const indents = new MatchDecorator({
  regexp: /^ *[^ ]/g,
  decorate(add, from, to) {
    const hang = `${Math.min(to - from - 1 + EXTRA_COLUMNS, MAX_COLUMNS)}ch`;
    const style = `padding-left: calc(6px + ${hang}); text-indent: -${hang}`;
    add(from, from, Decoration.line({ attributes: { style } }));
  },
});

/** Wraps long lines, with each continuation indented past the start of its line. */
export const hangingWrap: Extension = [
  EditorView.lineWrapping,
  ViewPlugin.define(
    (view) => ({
      lines: indents.createDeco(view),
      update(update) {
        if (update.docChanged || update.viewportChanged)
          this.lines = indents.createDeco(update.view);
      },
    }),
    { decorations: ({ lines }) => lines },
  ),
];
