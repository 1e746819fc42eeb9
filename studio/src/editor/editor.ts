import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  drawSelection,
  highlightActiveLine,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { Diagnostic } from "tilewright";
import { div, h, span } from "../ui/dom";
import { icon } from "../ui/icons";
import { editorTheme } from "./theme";

export interface Range {
  from: number;
  to: number;
}

/** For languages with words and brackets. Tab accepts a completion, and otherwise moves on. */
export const typingAids: Extension = [
  autocompletion({ icons: false }),
  closeBrackets(),
  keymap.of([...closeBracketsKeymap, { key: "Tab", run: acceptCompletion }]),
];

const setSpotlight = StateEffect.define<Range | undefined>();
const spotlitLine = Decoration.line({ class: "cm-spotlit" });

const spotlight = StateField.define({
  create: () => Decoration.none,
  update(lines, { effects, changes, newDoc }) {
    const effect = effects.find((candidate) => candidate.is(setSpotlight));
    if (!effect?.is(setSpotlight)) return lines.map(changes);
    const starts = effect.value ? lineStarts(newDoc, effect.value) : [];
    return Decoration.set(starts.map((start) => spotlitLine.range(start)));
  },
  provide: (field) => EditorView.decorations.from(field),
});

function lineStarts(text: Text, { from, to }: Range): number[] {
  const [first, last] = [text.lineAt(from).number, text.lineAt(to).number];
  return Array.from({ length: last - first + 1 }, (_, i) => text.line(first + i).from);
}

/** The word or character at a diagnostic's place, whose column counts code points. */
function rangeOf(text: Text, { line, column }: Diagnostic): Range {
  const row = text.line(Math.min(line, text.lines));
  const before = [...row.text].slice(0, Math.max(0, column - 1)).join("");
  const word = /^(["']?[\p{L}\p{N}_]+|.?)/u.exec(row.text.slice(before.length))?.[0] ?? "";
  return { from: row.from + before.length, to: row.from + before.length + word.length };
}

/** A titled text editor, with its errors marked in place and listed below. */
export class Editor {
  readonly element: HTMLElement;
  private readonly view = new EditorView();
  private readonly extensions: Extension;
  private readonly title = span("name");
  private readonly health = span("health");
  private readonly problems = h("div", { class: "problems", ariaLive: "polite" });

  constructor(label: string, language: Extension, onChange: () => void) {
    this.extensions = [
      language,
      editorTheme,
      spotlight,
      lineNumbers(),
      history(),
      drawSelection(),
      highlightActiveLine(),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ];
    this.element = div(
      "editor",
      div("toolbar", this.title, this.health),
      this.view.dom,
      this.problems,
    );
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts on another document. This is not a change, and cannot be undone. */
  load(title: string, text: string): void {
    this.title.textContent = title;
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.dispatch({ effects: EditorView.scrollIntoView(0) });
  }

  /** Tints the lines of `range`, and scrolls to them unless the user is typing. */
  spotlight(range: Range | undefined): void {
    const scroll =
      range && !this.view.hasFocus ? [EditorView.scrollIntoView(range.from, { y: "center" })] : [];
    this.view.dispatch({ effects: [setSpotlight.of(range), ...scroll] });
  }

  showProblems(errors: readonly Diagnostic[], warnings: readonly Diagnostic[]): void {
    const all = [
      ...errors.map((diagnostic) => ({ diagnostic, severity: "error" as const })),
      ...warnings.map((diagnostic) => ({ diagnostic, severity: "warning" as const })),
    ];
    const { state } = this.view;
    const marks: Mark[] = all
      .filter(({ diagnostic }) => diagnostic.line > 0)
      .map(({ diagnostic, severity }) => ({
        ...rangeOf(state.doc, diagnostic),
        severity,
        message: diagnostic.reason,
      }));
    this.view.dispatch(setDiagnostics(state, marks));
    this.problems.replaceChildren(
      ...all.map((problem) => this.row(problem.diagnostic, problem.severity)),
    );

    const worst = all.at(0)?.severity;
    const count = `${warnings.length} warning${warnings.length === 1 ? "" : "s"}`;
    this.health.className = `health ${worst ?? "good"}`;
    this.health.replaceChildren(
      icon(worst ? "alert" : "check"),
      !worst ? "No problems" : worst === "error" ? "Error" : count,
    );
  }

  private row(diagnostic: Diagnostic, severity: string): HTMLElement {
    const { line, column, reason } = diagnostic;
    const onclick = (): void => {
      const { from, to } = rangeOf(this.view.state.doc, diagnostic);
      this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
      this.view.focus();
    };
    const place = span("place", line > 0 ? `${line}:${column}` : severity);
    return h(
      "button",
      { class: `problem ${severity}`, disabled: line === 0, onclick },
      place,
      span("", reason),
    );
  }
}
