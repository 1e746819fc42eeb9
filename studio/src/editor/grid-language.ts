import { StreamLanguage } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

const STYLES = ["propertyName", "string", "number", "keyword", "operator"];

/** Typing replaces the next tile, so that the rows stay the same length. */
const overtype = EditorView.inputHandler.of((view, from, to, text) => {
  if (from !== to || text.length !== 1 || to === view.state.doc.lineAt(to).to) return false;
  view.dispatch({
    changes: { from, to: to + 1, insert: text },
    selection: { anchor: to + 1 },
    scrollIntoView: true,
    userEvent: "input.type",
  });
  return true;
});

/** A level as rows of characters, in which the `background` ones are dimmed. */
export function gridLanguage(background: string): Extension {
  const language = StreamLanguage.define({
    token(stream) {
      const glyph = stream.next() ?? "";
      stream.eatWhile(glyph);
      return background.includes(glyph) ? "meta" : STYLES[glyph.charCodeAt(0) % STYLES.length];
    },
  });
  const squareTiles = EditorView.theme({ ".cm-content": { letterSpacing: "0.3em" } });
  return [language, overtype, squareTiles];
}

/** Tells the cursor's column, from 0, whenever the user moves it. */
export function onCursor(listener: (column: number) => void): Extension {
  return EditorView.updateListener.of(({ selectionSet, state }) => {
    const { head } = state.selection.main;
    if (selectionSet) listener(head - state.doc.lineAt(head).from);
  });
}
