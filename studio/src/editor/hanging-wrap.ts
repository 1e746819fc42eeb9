import type { Extension } from "@codemirror/state";
import { Decoration, EditorView, MatchDecorator } from "@codemirror/view";
import { decorateMatches } from "./decorate-matches";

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
export const hangingWrap: Extension = [EditorView.lineWrapping, decorateMatches(indents)];
