// The platformer's look. All of it is in the game's own pixels, 16 to a tile.
import type { PlatformerBody } from "tilewright";
import type { Context } from "../ui/surface";
import { type Drawing, box, disc, draw } from "./shapes";

export const TILE = 16;

const INK = "#232637";
const SHADE = "#00000030";
const SHINE = "#ffffff40";
const GOLD = "#f5b544";
const PIPE = "#2fa8a0";
const WHOLE = box(0, 0, 16, 16);

const WALKER: Drawing = [
  [INK, box(-6, -3, 5, 3, 1.5) + box(1, -3, 5, 3, 1.5)],
  ["#db4357", "M-7 -2v-4a7 7 0 0 1 14 0v4z"],
  ["#ffffff", disc(-1, -7, 2) + disc(4, -7, 2)],
  [INK, disc(-0.4, -7, 1) + disc(4.6, -7, 1)],
];

const TILES: Partial<Record<string, Drawing>> = {
  X: [
    ["#8a5a3c", WHOLE],
    [SHADE, box(2, 7, 4, 2, 1) + box(10, 12, 4, 2, 1)],
  ],
  S: [
    ["#8f4632", WHOLE],
    ["#d0704a", box(0.5, 0.5, 15, 7, 1) + box(0.5, 8.5, 7, 7, 1) + box(8.5, 8.5, 7, 7, 1)],
  ],
  Q: [
    [GOLD, box(0, 0, 16, 16, 2)],
    [SHADE, disc(8, 8, 4) + disc(8, 8, 2.2)],
  ],
  "?": [
    [GOLD, box(0, 0, 16, 16, 2)],
    ["#ffffff", "M8 2.5l1.6 3.9 3.9 1.6-3.9 1.6-1.6 3.9-1.6-3.9-3.9-1.6 3.9-1.6z"],
  ],
  U: [
    ["#8d7f74", box(0, 0, 16, 16, 2)],
    [SHADE, box(3, 3, 10, 10, 1)],
  ],
  "<": [
    [PIPE, WHOLE],
    [SHINE, box(3, 0, 3, 14)],
    [SHADE, box(0, 14, 16, 2)],
  ],
  ">": [
    [PIPE, WHOLE],
    [SHADE, "M11 0h5v16h-16v-2h11z"],
  ],
  "[": [
    [PIPE, box(2, 0, 14, 16)],
    [SHINE, box(5, 0, 3, 16)],
  ],
  "]": [
    [PIPE, box(0, 0, 14, 16)],
    [SHADE, box(9, 0, 5, 16)],
  ],
  o: [
    [GOLD, box(4, 2.5, 8, 11, 4)],
    ["#ffffffa0", box(7.2, 5, 1.6, 6, 0.8)],
  ],
  B: [
    [INK, box(3, 11, 10, 5)],
    ["#3d435c", box(0, 1, 16, 11, 2)],
    [SHINE, box(3, 3, 10, 2, 1)],
  ],
  b: [
    ["#3d435c", box(2, 0, 12, 16)],
    [SHADE, box(6, 0, 4, 16)],
  ],
  "|": [["#ffffff", box(7, 0, 2, 16)]],
};

const GRASS: Drawing = [["#6fb950", "M0 0h16v4q-2 2-4 0t-4 0-4 0-4 0z"]];
const FLAG: Drawing = [
  ["#db4357", "M7 1l-13 5 13 5z"],
  [GOLD, disc(8, 0, 2.2)],
];

/** Facing right, with the origin under the middle of the feet. */
const BODIES: Record<Exclude<PlatformerBody["kind"], "player">, Drawing> = {
  walker: WALKER,
  bullet: [
    [INK, "M-8 -13h9a6 6 0 0 1 0 12h-9z"],
    ["#ffffff", disc(2, -9, 1.6)],
  ],
  mushroom: [
    ["#fff3dc", box(-3, -6, 6, 6, 1.5)],
    ["#8957d6", "M-7 -5a7 7 0 0 1 14 0z"],
    [SHINE, disc(-2, -8.5, 1.8)],
  ],
  flower: [
    ["#4c9a45", box(-1, -7, 2, 7)],
    ["#f0592b", disc(0, -10, 5)],
    [GOLD, disc(0, -10, 2.3)],
  ],
  fireball: [
    ["#f0592b", disc(0, -4, 4)],
    [GOLD, disc(0, -4, 2)],
  ],
};

/** By power: small, large, throwing fireballs. */
const PLAYER_COLORS = ["#3b5bdb", "#3b5bdb", "#f0592b"];

/** The tile at a column and row; undefined off the level. */
export type Tiles = (column: number, row: number) => string | undefined;

export interface Window {
  left: number;
  top: number;
  width: number;
  height: number;
}

export function paintSky(
  context: Context,
  { left, top, width, height }: Window,
  floor: number,
): void {
  const sky = context.createLinearGradient(0, top, 0, top + height);
  sky.addColorStop(0, "#7fbdf0");
  sky.addColorStop(1, "#e3f3f7");
  context.fillStyle = sky;
  context.fillRect(left, top, width, height);
  // The farther range of hills slides by more slowly.
  for (const [color, rise, pace] of [
    ["#b9dbe6", 95, 0.2],
    ["#a3d2cc", 58, 0.45],
  ] as const) {
    context.beginPath();
    context.moveTo(left, floor);
    for (let x = 0; x <= width + 4; x += 4) {
      const along = x + left * pace + rise * 7;
      context.lineTo(left + x, floor - rise - 13 * Math.sin(along / 37) - 7 * Math.sin(along / 17));
    }
    context.lineTo(left + width + 4, floor);
    context.fillStyle = color;
    context.fill();
  }
}

export function paintTiles(
  context: Context,
  tiles: Tiles,
  { left, top, width, height }: Window,
): void {
  for (let row = Math.floor(top / TILE); row * TILE < top + height; row++) {
    for (let column = Math.floor(left / TILE); column * TILE < left + width; column++) {
      const glyph = tiles(column, row) ?? "-";
      if (glyph === "-") continue;
      context.save();
      context.translate(column * TILE, row * TILE);
      draw(context, TILES[glyph] ?? []);
      const isTopmost = (tiles(column, row - 1) ?? glyph) !== glyph;
      if (isTopmost && glyph === "X") draw(context, GRASS);
      if (isTopmost && glyph === "|") draw(context, FLAG);
      if (glyph === "E") {
        context.transform(-1, 0, 0, 1, TILE / 2, TILE);
        draw(context, WALKER);
      }
      context.restore();
    }
  }
}

function playerDrawing({ height, x, vx }: PlatformerBody): Drawing {
  const top = -height - 3;
  const stride = vx === 0 ? 0 : Math.round(1.5 * Math.sin(x / 5));
  return [
    [INK, box(-4.5 + stride, -3, 4, 3, 1.2)],
    [INK, box(0.5 - stride, -3, 4, 3, 1.2)],
    ["own", box(-5.5, top, 11, height + 1, 4)],
    ["#ffffff", box(-2, top + 3, 7.5, 5, 2)],
    [INK, disc(0.8, top + 5.5, 0.9) + disc(3.6, top + 5.5, 0.9)],
  ];
}

export function paintBody(context: Context, body: PlatformerBody, power = 0): void {
  context.save();
  context.transform(body.facing, 0, 0, 1, body.x, body.y + 1);
  draw(
    context,
    body.kind === "player" ? playerDrawing(body) : BODIES[body.kind],
    PLAYER_COLORS[power],
  );
  context.restore();
}

/** One colour for a tile, for the overview. */
export function tileColor(glyph: string): string | undefined {
  return glyph === "E" ? WALKER[1][0] : TILES[glyph]?.[0][0];
}
