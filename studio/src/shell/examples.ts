// The repository's examples/, which are built into the page.
import { type Kind, type Project, haveSameText } from "./project";

type Files = Record<string, string>;

const scripts: Files = import.meta.glob(
  ["../../../examples/*.json", "../../../examples/{paper,evolved}/*.json"],
  {
    query: "?raw",
    import: "default",
    eager: true,
  },
);
const games: Files = import.meta.glob("../../../examples/games/*.txt", {
  query: "?raw",
  import: "default",
  eager: true,
});
const levels: Files = import.meta.glob("../../../examples/platformer/**/*.txt", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** Each kind starts on the first example whose name has this. */
const FIRST: Record<Kind, string> = { script: "dungeon", vgdl: "dungeon", platformer: "meadow" };

export interface Example extends Project {
  /** Its folder inside examples/. */
  folder: string;
}

function example(kind: Kind, path: string, text: string, level = ""): Example {
  const [, folder, name] = /examples\/(?:(.*)\/)?([^/]*)$/.exec(path) ?? [];
  return { kind, name, text, level, seed: "1", folder: folder ?? "" };
}

function gameExamples(): Example[] {
  const paths = Object.keys(games).sort();
  return paths.flatMap((path) => {
    const levelPath = paths.find((other) => other.startsWith(path.replace(/\.txt$/, "_lvl")));
    return levelPath ? [example("vgdl", path, games[path], games[levelPath])] : [];
  });
}

export const EXAMPLES: Example[] = [
  ...Object.entries(scripts).map(([path, text]) => example("script", path, text)),
  ...gameExamples(),
  ...Object.entries(levels).map(([path, text]) => example("platformer", path, text)),
];

export function firstExample(kind: Kind): Project {
  const ofKind = EXAMPLES.filter((candidate) => candidate.kind === kind);
  return ofKind.find(({ name }) => name.includes(FIRST[kind])) ?? ofKind[0];
}

export function isExample(project: Project): boolean {
  return EXAMPLES.some((candidate) => haveSameText(candidate, project));
}
