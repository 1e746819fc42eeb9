import { iconButton, launch } from "../ui/controls";
import { div, h, span } from "../ui/dom";
import { Engine } from "../worker/engine";
import { EXAMPLES } from "./examples";
import { type Project, stemOf } from "./project";
import { drafts } from "./storage";
import type { Workspace } from "./workspace";

const FOLDER_TITLES: Partial<Record<string, string>> = {
  paper: "From the Marahel paper",
  evolved: "Written by evolution",
};

const engine = new Engine();

/** The comment that a script or a game opens with. */
function summaryOf({ kind, text }: Project): string {
  const comment =
    kind === "platformer" ? "" : (/^((\/\/|#).*\n)+/.exec(text.slice(0, 500))?.[0] ?? "");
  return comment.replace(/^(\/\/|#) */gm, "");
}

function shelves({ kind }: Project): Map<string, Project[]> {
  const result = new Map([
    ["Your drafts", drafts().filter((draft) => draft.kind === kind)],
    ["Examples", []],
  ]);
  for (const example of EXAMPLES.filter((candidate) => candidate.kind === kind)) {
    const title = FOLDER_TITLES[example.folder] ?? "Examples";
    result.set(title, [...(result.get(title) ?? []), example]);
  }
  return new Map([...result].filter(([, projects]) => projects.length > 0));
}

/** Shows the examples and drafts of the workspace's kind, to choose one from. */
export function showGallery(workspace: Workspace, onChoose: (project: Project) => void): void {
  const frames = new Map<Project, HTMLElement>();
  const card = (project: Project): HTMLElement => {
    const frame = div("frame");
    frames.set(project, frame);
    const onclick = (): void => {
      dialog.close();
      onChoose(project);
    };
    const title = span("title", stemOf(project.name).replace(/[-_]/g, " "));
    return h(
      "button",
      { class: "card", onclick },
      frame,
      title,
      span("summary muted", summaryOf(project)),
    );
  };
  const content = [...shelves(workspace.project)].flatMap(([title, projects]) => [
    h("h2", {}, title),
    div("shelf", ...projects.map(card)),
  ]);
  const header = div(
    "toolbar",
    span("name", "Gallery"),
    iconButton("Close", () => dialog.close(), "close"),
  );
  const dialog = h(
    "dialog",
    { class: "gallery", ariaLabel: "Gallery" },
    header,
    div("shelves", ...content),
  );
  dialog.onclick = ({ target }) => target === dialog && dialog.close();
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  engine.abandon();
  launch(fill(workspace, frames));
}

async function fill(workspace: Workspace, frames: Map<Project, HTMLElement>): Promise<void> {
  // Drafts come last, since one of them may be slow or have an error.
  const inOrder = [...frames].sort(([a], [b]) => Number("folder" in b) - Number("folder" in a));
  for (const [project, frame] of inOrder) {
    const picture = await workspace.thumbnail(engine, project).catch(() => undefined);
    frame.append(picture ?? span("muted", "no picture"));
  }
}
