// Projects in the browser's own storage: the open one of each kind, and earlier drafts.
import { toast } from "../ui/controls";
import { isExample } from "./examples";
import { KINDS, type Kind, type Project, haveSameText, projectFrom, storedForm } from "./project";

const PREFIX = "tilewright.";
const MAX_DRAFTS = 24;

let hasWarned = false;

function read(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "null");
  } catch {
    return null;
  }
}

function write(key: string, value: unknown): void {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    if (!hasWarned)
      toast("The browser's storage is full or turned off. Export your text to keep it.");
    hasWarned = true;
  }
}

export function savedKind(): Kind {
  const saved = read("kind");
  return KINDS.find((kind) => kind === saved) ?? "script";
}

export function savedProject(kind: Kind): Project | undefined {
  return projectFrom(read(kind));
}

export function save(project: Project): void {
  write("kind", project.kind);
  write(project.kind, storedForm(project));
}

/** Newest first. */
export function drafts(): Project[] {
  const stored = read("drafts");
  return Array.isArray(stored) ? stored.flatMap((draft) => projectFrom(draft) ?? []) : [];
}

/** Keeps a project that is about to be replaced, if it holds any of the user's work. */
export function keepDraft(project: Project): boolean {
  if (isExample(project)) return false;
  const others = drafts().filter((draft) => !haveSameText(draft, project));
  write("drafts", [project, ...others].slice(0, MAX_DRAFTS).map(storedForm));
  return true;
}
