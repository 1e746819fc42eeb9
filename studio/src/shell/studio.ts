import { ScriptWorkspace } from "../generate/workspace";
import { PlatformerWorkspace } from "../play/platformer-workspace";
import { VgdlWorkspace } from "../play/vgdl-workspace";
import { Choice, brand, button, launch, toast } from "../ui/controls";
import { div, h } from "../ui/dom";
import { firstExample } from "./examples";
import { exportMenu } from "./export-menu";
import { showGallery } from "./gallery";
import { projectInFile, scriptProject } from "./open-file";
import { KIND_LABELS, type Kind, type Project, haveSameText } from "./project";
import { askSession, fragmentValue } from "./session";
import { linkTo, projectInLink } from "./share";
import * as storage from "./storage";
import type { Workspace } from "./workspace";

const WORKSPACES: Record<Kind, new (onChange: () => void) => Workspace> = {
  script: ScriptWorkspace,
  vgdl: VgdlWorkspace,
  platformer: PlatformerWorkspace,
};

/** The header, and the workspace below it. */
export class Studio {
  private readonly tabs = new Choice(KIND_LABELS, (kind) => this.show(this.projectOf(kind)));
  private readonly workspaces = new Map<Kind, Workspace>();
  private current: Workspace;

  constructor() {
    const picker = h("input", { type: "file", multiple: true, hidden: true });
    picker.onchange = () => {
      launch(this.openFiles([...(picker.files ?? [])]));
      picker.value = "";
    };
    const actions = div(
      "actions",
      button(
        "Gallery",
        () => showGallery(this.current, (project) => this.open(project)),
        "gallery",
      ),
      button("Open", () => picker.click(), "open"),
      button("Share", () => launch(this.share()), "link"),
      exportMenu(() => this.current.exports()),
    );
    document.body.append(h("header", {}, brand(), this.tabs.element, actions, picker));
    this.current = this.show(this.projectOf(storage.savedKind()));
    this.listen();
    launch(this.followLink());
  }

  private listen(): void {
    addEventListener("hashchange", () => launch(this.followLink()));
    addEventListener("dragover", (event) => event.preventDefault());
    // Captured, or an editor would paste the file into its text.
    const onDrop = (event: DragEvent): void => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      event.stopPropagation();
      launch(this.openFiles([...event.dataTransfer.files]));
    };
    addEventListener("drop", onDrop, { capture: true });
  }

  private projectOf(kind: Kind): Project {
    return this.workspaces.get(kind)?.project ?? storage.savedProject(kind) ?? firstExample(kind);
  }

  private show(project: Project): Workspace {
    const { kind } = project;
    const workspace =
      this.workspaces.get(kind) ?? new WORKSPACES[kind](() => storage.save(workspace.project));
    this.workspaces.set(kind, workspace);
    for (const other of this.workspaces.values()) {
      other.leave();
      other.element.remove();
    }
    document.body.append(workspace.element);
    this.tabs.show(kind);
    workspace.open(project);
    storage.save(workspace.project);
    return (this.current = workspace);
  }

  /** Replaces the project of that kind, without losing the user's work on it. */
  private open(project: Project): void {
    const replaced = this.projectOf(project.kind);
    if (!haveSameText(replaced, project) && storage.keepDraft(replaced)) {
      toast(`Your ${replaced.name} is kept under Gallery.`);
    }
    this.show(project);
  }

  private async openFiles(files: File[]): Promise<void> {
    for (const file of files) this.open(await projectInFile(file, this.projectOf("vgdl")));
  }

  private async followLink(): Promise<void> {
    const [code, key] = [fragmentValue("project"), fragmentValue("session")];
    // Once it is opened the link leaves the address, or a reload would undo later edits.
    history.replaceState(null, "", location.pathname + location.search);
    if (code !== null) this.open(await projectInLink(code));
    if (key !== null) {
      const { name, text } = (await askSession(key)) as { name: string; text: string };
      this.open(scriptProject(name, text));
    }
  }

  private async share(): Promise<void> {
    const link = await linkTo(this.current.project);
    try {
      await navigator.clipboard.writeText(link);
      toast("Link copied. It holds the text and the seed.");
    } catch {
      prompt("Copy this link:", link);
    }
  }
}
