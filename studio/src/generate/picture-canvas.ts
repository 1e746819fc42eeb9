import { h } from "../ui/dom";
import { contextOf } from "../ui/surface";
import type { Picture } from "./picture";

export function canvasOf({ width, height, pixels }: Picture): HTMLCanvasElement {
  const canvas = h("canvas", { class: "thumbnail", width, height });
  contextOf(canvas).putImageData(new ImageData(pixels, width, height), 0, 0);
  return canvas;
}
