import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const chrome = EditorView.theme(
  {
    "&": { flex: "1", minHeight: "0", fontSize: "12.5px" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6", fontVariantLigatures: "none" },
    ".cm-content": { padding: "10px 0" },
    ".cm-gutters": { background: "var(--panel)", border: "none", color: "#666d86" },
    ".cm-lineNumbers .cm-gutterElement": { padding: "0 8px 0 12px", minWidth: "36px" },
    ".cm-activeLine": { background: "none" },
    "&.cm-focused .cm-activeLine": { background: "#ffffff08" },
    ".cm-line.cm-spotlit": { background: "#f5b54418", boxShadow: "inset 2px 0 var(--accent)" },
    ".cm-cursor": { borderLeft: "2px solid var(--accent)" },
    "&.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground, .cm-selectionBackground":
      {
        background: "#38436b",
      },
    "&.cm-focused .cm-matchingBracket": { background: "#ffffff22" },
    ".cm-lintRange-error": { backgroundColor: "#ff6b7830" },
    ".cm-panels": { background: "var(--raised)" },
    ".cm-tooltip": {
      background: "var(--raised)",
      border: "1px solid var(--line)",
      borderRadius: "6px",
      boxShadow: "var(--shadow)",
      maxWidth: "480px",
      overflow: "hidden",
    },
    ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)", maxHeight: "16em" },
    ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "4px 10px" },
    ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "#38436b" },
    ".cm-completionMatchedText": { color: "var(--accent)", textDecoration: "none" },
    ".cm-completionDetail": { color: "#a3aac0", font: "12px var(--sans)", marginLeft: "12px" },
  },
  { dark: true },
);

const colors = HighlightStyle.define([
  { tag: tags.propertyName, color: "#8fb4ff" },
  { tag: tags.string, color: "#a5d6a0" },
  { tag: tags.number, color: "#f7a072" },
  { tag: tags.keyword, color: "#c9a5f7" },
  { tag: tags.heading, color: "var(--accent)", fontWeight: "600" },
  { tag: tags.operator, color: "var(--accent)" },
  { tag: tags.punctuation, color: "#8d94ab" },
  { tag: tags.comment, color: "#7d859e" },
  { tag: tags.meta, color: "#464c61" },
]);

export const editorTheme: Extension = [chrome, syntaxHighlighting(colors)];
