// Projects in the browser's own storage: the open one of each kind, and earlier drafts.
import { toast } from "../ui/controls";
import { isExample } from "./examples";
import { KINDS, type Kind, type Project, haveSameText, projectFrom, storedForm } from "./project";

const PREFIX = "tilewright.";
const MAX_DRAFTS = 24;

let hasWarned = false;

/** By name, since merely touching one throws where the user has turned storage off. */
type Store = "localStorage" | "sessionStorage";

function read(store: Store, key: string): unknown {
  try {
    return JSON.parse(window[store].getItem(PREFIX + key) ?? "null");
  } catch {
    return null;
  }
}

function write(store: Store, key: string, value: unknown): void {
  try {
    window[store].setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    if (!hasWarned)
      toast("The browser's storage is full or turned off. Export your text to keep it.");
    hasWarned = true;
  }
}

/** A browser tab gets back its own work, and a new tab the latest of any. */
function latest(key: string): unknown {
  return read("sessionStorage", key) ?? read("localStorage", key);
}

export function savedKind(): Kind {
  const saved = latest("kind");
  return KINDS.find((kind) => kind === saved) ?? "script";
}

export function savedProject(kind: Kind): Project | undefined {
  return projectFrom(latest(kind));
}

export function save(project: Project): void {
  for (const store of ["sessionStorage", "localStorage"] as const) {
    write(store, "kind", project.kind);
    write(store, project.kind, storedForm(project));
  }
}

/** Newest first. */
export function drafts(): Project[] {
  const stored = read("localStorage", "drafts");
  return Array.isArray(stored) ? stored.flatMap((draft) => projectFrom(draft) ?? []) : [];
}

/** Keeps a project that is about to be replaced, if it holds any of the user's work. */
export function keepDraft(project: Project): boolean {
  if (isExample(project)) return false;
  const others = drafts().filter((draft) => !haveSameText(draft, project));
  write("localStorage", "drafts", [project, ...others].slice(0, MAX_DRAFTS).map(storedForm));
  return true;
}
