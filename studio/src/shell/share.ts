// A project in a link's fragment, which browsers send to no server: JSON, zlib, then base64url.
import { type Project, projectFrom, storedForm } from "./project";

const MAX_BYTES = 16 << 20;

export async function linkTo(project: Project): Promise<string> {
  const json = new Blob([JSON.stringify(storedForm(project))]);
  const packed = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const binary = Array.from(new Uint8Array(await packed.arrayBuffer()), (byte) =>
    String.fromCharCode(byte),
  );
  const code = btoa(binary.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(`#project=${code}`, location.href).href;
}

async function unpack(code: string): Promise<unknown> {
  const binary = atob(code.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, stream) {
      size += piece.length;
      if (size > MAX_BYTES) stream.error(new Error("too large"));
      else stream.enqueue(piece);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream.pipeThrough(limit)).json();
}

export async function projectInLink(code: string): Promise<Project> {
  const project = projectFrom(await unpack(code).catch(() => undefined));
  if (!project) {
    throw new Error("This link is cut short, damaged or from a later studio. Ask for it again.");
  }
  return project;
}
