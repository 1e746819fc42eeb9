// Highlighting for Marahel scripts: JSON as people type it, with rules inside its strings.
import {
  StreamLanguage,
  type StringStream,
  bracketMatching,
  indentOnInput,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { colorPickers } from "./color-pickers";
import { typingAids } from "./editor";
import { hangingWrap } from "./hanging-wrap";
import { completeScript } from "./script-completion";

interface State {
  /** What ends the string or comment that we are in, or "". */
  closer: string;
  depth: number;
}

const KEY = /^("(\\.|[^"\\])*"|'(\\.|[^'\\])*'|[\p{L}\p{N}_]+)(?=\s*:)/u;
const WORD = /^[\p{L}\p{N}_.]+/u;
const NUMBER = /^\d[\d.]*([xX]\d+)?(?![\p{L}_])/u;

function readComment(stream: StringStream, state: State): string {
  if (stream.match(/^.*?\*\//)) state.closer = "";
  else stream.skipToEnd();
  return "comment";
}

function readString(stream: StringStream, state: State): string {
  if (stream.eat(state.closer)) {
    state.closer = "";
    return "punctuation";
  }
  if (stream.match(/^#[\da-f]+/i) || stream.match(NUMBER)) return "number";
  if (stream.match(WORD)) return stream.peek() === "(" ? "keyword" : "string";
  if (stream.match(/^(->|→|[<>=!]=?)/)) return "operator";
  if (stream.match(/^[(),|:]/)) return "punctuation";
  if (stream.next() === "\\") stream.next();
  return "string";
}

function readToken(stream: StringStream, state: State): string | null {
  if (state.closer) return (state.closer === "*/" ? readComment : readString)(stream, state);
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match("/*")) {
    state.closer = "*/";
    return readComment(stream, state);
  }
  if (stream.match(KEY)) return "propertyName";
  if (stream.match(NUMBER) || stream.match(/^(true|false|null)\b/)) return "number";
  if (stream.match(WORD)) return "string";
  const character = stream.next() ?? "";
  if ("\"'".includes(character)) state.closer = character;
  if ("{[".includes(character)) state.depth++;
  if ("}]".includes(character)) state.depth = Math.max(0, state.depth - 1);
  return "punctuation";
}

const language = StreamLanguage.define<State>({
  startState: () => ({ closer: "", depth: 0 }),
  token: readToken,
  indent: ({ depth }, rest, { unit }) => Math.max(0, depth - Number(/^\s*[}\]]/.test(rest))) * unit,
  languageData: {
    autocomplete: completeScript,
    commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
    indentOnInput: /^\s*[}\]]$/,
    closeBrackets: { before: ")]}:,\"'" },
  },
});

export function scriptLanguage(): Extension {
  return [language, typingAids, bracketMatching(), indentOnInput(), hangingWrap, colorPickers];
}
