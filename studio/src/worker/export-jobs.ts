import { type Format, Level, type LevelData } from "tilewright";
import { type Picture, pictureOf } from "../generate/picture";

// As in the command: pixels a tile, halved until a picture's side is comfortable.
const SCALE = 16;
const COMFORTABLE_SIDE = 2560;

export function formatLevel(data: LevelData, format: Format, tileset: string): string {
  return new Level(data).format(format, { tileset, scale: SCALE });
}

function encodePng({ width, height, pixels }: Picture, scale: number): Promise<Blob> {
  const tiles = new OffscreenCanvas(width, height);
  tiles.getContext("2d")?.putImageData(new ImageData(pixels, width, height), 0, 0);
  const canvas = new OffscreenCanvas(width * scale, height * scale);
  const context = canvas.getContext("2d");
  if (!context) throw new Error("the level is too large for this browser to draw");
  context.imageSmoothingEnabled = false;
  context.drawImage(tiles, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/png" });
}

export function levelPng(level: LevelData): Promise<Blob> {
  let scale = SCALE;
  while (scale > 1 && Math.max(level.width, level.height) * scale > COMFORTABLE_SIDE) scale /= 2;
  return encodePng(pictureOf(level), scale);
}

export function tilesetPng(level: LevelData): Promise<Blob> {
  const tiles = Uint8Array.from(level.entities.keys());
  return encodePng(pictureOf({ ...level, width: tiles.length, height: 1, tiles }), SCALE);
}
