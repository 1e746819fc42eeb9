import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { type Part, namesIn, partsOf } from "./script-outline";
import * as vocabulary from "./script-vocabulary";

const WORD = /[\p{L}\p{N}_]*$/u;
const EXPRESSION_PATH = /^\/(require|explorers\/\*\/(rules|parameters\/heuristics))(\/\*)?$/;
const ENTITY_PATH = /\/(parameters\/(entities|allowed|out)|on|legend\/.+)(\/\*)?$/;
const NEIGHBORHOOD_PATH = /\/parameters\/(directions|neighborhood|exploration)(\/\*)?$/;

function described(words: vocabulary.Words, suffix = ""): Completion[] {
  return Object.entries(words).map(([label, detail]) => ({ label, detail, apply: label + suffix }));
}

function declared(parts: Part[], section: string, detail: string): Completion[] {
  return namesIn(parts, section).map((label) => ({ label, detail, boost: 1 }));
}

function entities(parts: Part[]): Completion[] {
  return [...declared(parts, "entities", "entity"), ...described(vocabulary.ENTITY_GROUPS)];
}

function neighborhoods(parts: Part[]): Completion[] {
  return [
    ...declared(parts, "neighborhoods", "neighborhood"),
    ...described(vocabulary.NEIGHBORHOODS),
  ];
}

/** What may follow `before`, the start of a rule or a requirement. */
function inExpression(parts: Part[], before: string): Completion[] {
  const call = /(\w+)\([^()]*$/.exec(before)?.[1];
  if (call === "fits" || call === "stamp") return declared(parts, "prefabs", "prefab");
  if (call && !/^is(Even|Odd|Singular)$/.test(call)) return entities(parts);
  if (/->|→/.test(before)) return [...neighborhoods(parts), ...described(vocabulary.EXECUTERS)];
  return [
    ...neighborhoods(parts),
    ...described(vocabulary.ESTIMATORS),
    ...declared(parts, "entities", "how many there are"),
  ];
}

function lookUp(table: Record<string, vocabulary.Words>, path: string): vocabulary.Words {
  const general = path.replace(/^\/(entities|prefabs)\/[^/]+/, "/$1/*");
  return Object.hasOwn(table, general) ? table[general] : {};
}

function optionsFor({ kind, path, text }: Part, script: string, quoted: boolean): Completion[] {
  if (kind === "key") return described(lookUp(vocabulary.KEYS, path), quoted ? "" : ": ");
  if (kind !== "value") return [];
  if (EXPRESSION_PATH.test(path)) return inExpression(partsOf(script), text);
  if (ENTITY_PATH.test(path)) return entities(partsOf(script));
  if (NEIGHBORHOOD_PATH.test(path)) return neighborhoods(partsOf(script));
  return described(lookUp(vocabulary.VALUES, path));
}

export function completeScript({
  state,
  pos,
  explicit,
}: CompletionContext): CompletionResult | null {
  const script = state.doc.toString();
  const before = script.slice(0, pos);
  const word = WORD.exec(before.slice(-100))?.[0] ?? "";
  if (!explicit && !/^\p{L}/u.test(word) && !/[(|]$/.test(before)) return null;
  // A letter at the cursor stands for what is about to be typed.
  const part = partsOf(`${before}x`).at(-1);
  if (!part) return null;
  const options = optionsFor(part, script, /["']/.test(script[part.from] ?? ""));
  return { from: pos - word.length, options, validFor: /^[\p{L}\p{N}_]*$/u };
}
