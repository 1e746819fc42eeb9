// The shape of a script, even one that is half typed. The library alone decides what is valid.
import type { Range } from "./editor";

/** A key, a scalar, or a whole object or list. */
export interface Part extends Range {
  kind: "key" | "value" | "container" | "comment";
  /** The keys that lead to it, with "*" for an item of a list. A key has its object's path. */
  path: string;
  /** Without quotes. */
  text: string;
}

interface Open {
  from: number;
  path: string;
  /** "*" in a list; undefined in an object that waits for a key. */
  key: string | undefined;
  isList: boolean;
}

const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|[{}[\],]|[^\s{}[\],:"'/]+/g;
const MAX_DEPTH = 64;

function pathInside(open: Open | undefined): string {
  return open ? `${open.path}/${open.key ?? ""}` : "";
}

export function partsOf(script: string): Part[] {
  const parts: Part[] = [];
  const stack: Open[] = [];
  for (const { 0: token, index: from } of script.matchAll(TOKEN)) {
    const to = from + token.length;
    const open = stack.at(-1);
    const text = token.replace(/^["']|["']$/g, "");
    if (token === "{" || token === "[") {
      const isList = token === "[";
      if (
        stack.push({ from, path: pathInside(open), key: isList ? "*" : undefined, isList }) >
        MAX_DEPTH
      )
        break;
    } else if (token === "}" || token === "]") {
      if (open) parts.push({ kind: "container", from: open.from, to, path: open.path, text: "" });
      stack.pop();
    } else if (token === ",") {
      if (open && !open.isList) open.key = undefined;
    } else if (token.startsWith("/")) {
      parts.push({ kind: "comment", from, to, path: "", text });
    } else if (open && open.key === undefined) {
      parts.push({ kind: "key", from, to, path: open.path, text });
      open.key = text;
    } else {
      parts.push({ kind: "value", from, to, path: pathInside(open), text });
    }
  }
  return parts;
}

/** The names that a section declares, whether it is a list or an object. */
export function namesIn(parts: Part[], section: string): string[] {
  return parts
    .filter(({ kind, path }) =>
      kind === "key" ? path === `/${section}` : kind === "value" && path === `/${section}/*`,
    )
    .map(({ text }) => text);
}

export function explorerRanges(script: string): Range[] {
  return partsOf(script).filter(
    ({ kind, path }) => kind === "container" && path === "/explorers/*",
  );
}
