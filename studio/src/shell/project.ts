import { parseSeed } from "../generate/seed-control";

export const KIND_LABELS = { script: "Scripts", vgdl: "Games", platformer: "Platformer" };
export type Kind = keyof typeof KIND_LABELS;
export const KINDS = Object.keys(KIND_LABELS) as Kind[];

/** What is edited, saved and shared. */
export interface Project {
  kind: Kind;
  /** A file name. */
  name: string;
  /** A script, a VGDL game or a platformer level. */
  text: string;
  /** A VGDL game's level. */
  level: string;
  seed: string;
}

/** Links and the browser's storage carry this, so that a later format can be told apart. */
const VERSION = 1;

export function storedForm(project: Project): object {
  return { version: VERSION, ...project };
}

/** Undefined unless `stored` is a whole project of this version. */
export function projectFrom(stored: unknown): Project | undefined {
  const { version, kind, name, text, level, seed } = Object(stored) as Record<string, unknown>;
  const knownKind = KINDS.find((candidate) => candidate === kind);
  if (version !== VERSION || !knownKind) return undefined;
  if (typeof name !== "string" || typeof text !== "string" || typeof level !== "string")
    return undefined;
  if (typeof seed !== "string" || parseSeed(seed) === undefined) return undefined;
  return { kind: knownKind, name, text, level, seed };
}

export function haveSameText(first: Project, second: Project): boolean {
  return first.kind === second.kind && first.text === second.text && first.level === second.level;
}

/** A file name without its extension, and safe to put in an archive. */
export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, "").replace(/[\\/:]/g, "-") || "level";
}
