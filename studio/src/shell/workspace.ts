import { div, h } from "../ui/dom";
import { splitter } from "../ui/splitter";
import type { Engine } from "../worker/engine";
import type { Project } from "./project";

/** A row of the export menu. */
export interface Export {
  label: string;
  hint: string;
  /** Undefined while there is nothing to export. */
  make: (() => Promise<File>) | undefined;
}

/** The page for one kind of project. */
export interface Workspace {
  readonly element: HTMLElement;
  readonly project: Project;
  open(project: Project): void;
  /** Stops all work, until the next `open`. */
  leave(): void;
  exports(): Export[];
  /** A picture of some other project, for the gallery. */
  thumbnail(engine: Engine, project: Project): Promise<Node | undefined>;
}

export function textExport(label: string, name: string, text: string): Export {
  return { label, hint: name, make: () => Promise.resolve(new File([text], name)) };
}

export function workspaceLayout(editors: Node[], stage: Node, sections: Node[]): HTMLElement {
  const inspector = h("aside", { class: "inspector" }, ...sections);
  return h(
    "main",
    { class: "workspace" },
    div("editors", ...editors),
    splitter(),
    stage,
    inspector,
  );
}
