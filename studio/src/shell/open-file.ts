import { Engine } from "../worker/engine";
import type { Project } from "./project";

const MAX_BYTES = 8 << 20;
const engine = new Engine();

export function scriptProject(name: string, text: string): Project {
  return { kind: "script", name, text, level: "", seed: "1" };
}

/** What a file holds, told from its text. A VGDL game or level joins the other half of `game`. */
export async function projectInFile(file: File, game: Project): Promise<Project> {
  const { name } = file;
  if (file.size > MAX_BYTES) throw new Error(`${name} is over 8 MB, so it is no script or level.`);
  const text = await engine.run("decodeText", new Uint8Array(await file.arrayBuffer()));
  if (/\.json$/i.test(name) || /\bexplorers\b/.test(text)) return scriptProject(name, text);
  if (/\bSpriteSet\b/.test(text)) return { ...game, name, text };
  const isMostlyAir = text.replace(/[^-]/g, "").length > text.length / 3;
  if (isMostlyAir) return { kind: "platformer", name, text, level: "", seed: "0" };
  return { ...game, level: text };
}
