// Levels as pixels. Both the page and its workers use this.
import type { LevelData, Rect } from "tilewright";

export interface Picture {
  width: number;
  height: number;
  /** Red, green, blue and alpha. */
  pixels: Uint8ClampedArray<ArrayBuffer>;
}

/** The library's colour for a tile that nothing has written. */
export const UNKNOWN_COLOR = 0x7d7489;

function paletteOf({ entities }: LevelData): Uint32Array {
  const palette = new DataView(new ArrayBuffer(256 * 4));
  for (let tile = 0; tile < 256; tile++) {
    palette.setUint32(tile * 4, ((entities[tile]?.color ?? UNKNOWN_COLOR) << 8) | 0xff);
  }
  return new Uint32Array(palette.buffer);
}

/** One pixel for every `stride` tiles of `area`, so that the cost follows the pixels alone. */
export function pictureOf(
  level: LevelData,
  area: Rect = { x: 0, y: 0, width: level.width, height: level.height },
  stride = 1,
): Picture {
  const width = Math.ceil(area.width / stride);
  const height = Math.ceil(area.height / stride);
  const palette = paletteOf(level);
  const pixels = new Uint32Array(width * height);
  for (let y = 0; y < height; y++) {
    const row = (area.y + y * stride) * level.width + area.x;
    for (let x = 0; x < width; x++) pixels[y * width + x] = palette[level.tiles[row + x * stride]];
  }
  return { width, height, pixels: new Uint8ClampedArray(pixels.buffer) };
}

export function thumbnailOf(level: LevelData, side: number): Picture {
  return pictureOf(level, undefined, Math.ceil(Math.max(level.width, level.height) / side));
}
