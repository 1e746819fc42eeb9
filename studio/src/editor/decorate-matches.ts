import type { Extension } from "@codemirror/state";
import { type MatchDecorator, ViewPlugin } from "@codemirror/view";

/** Keeps a decorator's decorations up to date over the lines in view. */
export function decorateMatches(decorator: MatchDecorator): Extension {
  return ViewPlugin.define(
    (view) => ({
      matches: decorator.createDeco(view),
      update({ docChanged, viewportChanged }) {
        if (docChanged || viewportChanged) this.matches = decorator.createDeco(view);
      },
    }),
    { decorations: ({ matches }) => matches },
  );
}
