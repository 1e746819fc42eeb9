import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Engine } from "../worker/engine";
import type { Jobs } from "../worker/jobs";
import { typingAids } from "./editor";
import { hangingWrap } from "./hanging-wrap";

const SECTIONS = ["BasicGame", "SpriteSet", "LevelMapping", "InteractionSet", "TerminationSet"];

let vocabulary: Promise<ReturnType<Jobs["vgdlVocabulary"]>> | undefined;

function readToken(stream: StringStream, state: { section: string }): string | null {
  if (stream.eatSpace()) return null;
  const before = stream.string.slice(0, stream.pos).trim();
  const isMapping = state.section === "LevelMapping";
  if (isMapping && before === "" && stream.match(/^\S(?=\s*>)/)) return "number";
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^[>=]/)) return stream.current() === ">" ? "operator" : "punctuation";
  stream.eatWhile(/[^\s>=#]/);
  const word = stream.current();
  if (SECTIONS.includes(word)) {
    state.section = word;
    return "heading";
  }
  if (stream.peek() === "=") return "propertyName";
  if (/^(-?[\d.]+|True|False)$/.test(word)) return "number";
  const namesKind = state.section === "TerminationSet" ? before === "" : before.endsWith(">");
  return namesKind && !isMapping ? "keyword" : "string";
}

function sectionAt(textBefore: string): string | undefined {
  return textBefore
    .match(new RegExp(`^[ \\t]*(${SECTIONS.join("|")})\\b`, "gm"))
    ?.at(-1)
    ?.trim();
}

function spriteNames(game: string): string[] {
  const spriteSet = /SpriteSet([^]*?)(LevelMapping|InteractionSet|TerminationSet|$)/.exec(game);
  return [...(spriteSet?.[1] ?? "").matchAll(/^[ \t]*(\w+)[ \t]*>/gm)].map(([, name]) => name);
}

async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos } = context;
  const from = context.matchBefore(/\w*/)?.from ?? pos;
  if (from === pos && !context.explicit) return null;
  const before = state.sliceDoc(state.doc.lineAt(pos).from, from).trim();
  const section = sectionAt(state.sliceDoc(0, from));
  if (before.lastIndexOf("#") >= (section === "LevelMapping" ? 1 : 0)) return null;

  const known = await (vocabulary ??= new Engine().run("vgdlVocabulary"));
  let words = [...spriteNames(state.doc.toString()), ...(before === "" ? SECTIONS : [])];
  if (section === "SpriteSet" && before.endsWith(">")) words = known.classes;
  if (section === "InteractionSet" && before.endsWith(">")) words = known.effects;
  if (section === "TerminationSet" && before === "") words = [...known.terminations, ...SECTIONS];
  return { from, options: words.map((label) => ({ label })), validFor: /^\w*$/ };
}

export function vgdlLanguage(): Extension {
  const language = StreamLanguage.define({
    startState: () => ({ section: "" }),
    token: readToken,
    languageData: { autocomplete: complete, commentTokens: { line: "#" } },
  });
  return [language, typingAids, hangingWrap];
}
