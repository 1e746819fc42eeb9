// A game names pictures that we do not have, so each sprite gets a shape by its class and name.
import type { VgdlSprite, VgdlType } from "tilewright";
import { type Context, cssColor } from "../ui/surface";
import { type Drawing, box, disc, draw } from "./shapes";

/** As in the command's pictures. */
const BACKDROP = "#f1eada";
const INK = "#14161f";
const SHADE = "#0000003d";
const SHINE = "#ffffff38";

/** On a 16 by 16 tile. Those that turn are drawn facing right. */
interface Look {
  classes?: RegExp;
  names?: RegExp;
  turns?: boolean;
  drawing: Drawing;
}

const BLOCK: Drawing = [
  ["own", box(2, 2, 12, 12, 3)],
  [SHINE, box(4, 4, 8, 2, 1)],
];

/** The first that matches is used. */
const LOOKS: Look[] = [
  {
    classes: /Avatar/,
    turns: true,
    drawing: [
      ["#ffffff", disc(8, 8, 7)],
      ["own", disc(8, 8, 6)],
      [INK, disc(10.5, 5.8, 1.2) + disc(10.5, 10.2, 1.2)],
    ],
  },
  {
    classes: /NPC|Chaser|Fleeing|Bomber/,
    drawing: [
      ["own", "M2 8a6 6 0 0 1 12 0v6.5l-3-2-3 2-3-2-3 2z"],
      ["#ffffff", disc(5.8, 7.5, 1.7) + disc(10.2, 7.5, 1.7)],
      [INK, disc(6.1, 7.8, 0.9) + disc(9.9, 7.8, 0.9)],
    ],
  },
  {
    names: /key/i,
    drawing: [
      ["own", disc(5, 8, 3.5) + disc(5, 8, 1.4)],
      ["own", "M8 7h6.5v5h-1.8v-3h-1v2h-1.7v-2h-2z"],
    ],
  },
  {
    names: /door|exit|gate/i,
    drawing: [
      ["own", "M2.5 15v-8a5.5 5.5 0 0 1 11 0v8z"],
      [SHADE, "M4.5 15v-8a3.5 3.5 0 0 1 7 0v8z"],
      [INK, disc(9.8, 10, 0.9)],
    ],
  },
  {
    names: /box|crate/i,
    drawing: [
      ["own", box(1.5, 1.5, 13, 13, 1.5)],
      [SHADE, "M4 4h6.5l-6.5 6.5zM12 12h-6.5l6.5-6.5z"],
    ],
  },
  {
    classes: /Immovable|Passive/,
    names: /wall/i,
    drawing: [
      ["own", box(0, 0, 16, 16)],
      ["#ffffff14", box(1, 1, 14, 14, 2)],
    ],
  },
  {
    classes: /Immovable/,
    names: /floor|ground|grass|dirt|land|sky|space/i,
    drawing: [
      ["own", box(0, 0, 16, 16)],
      [SHADE, disc(8, 8, 0.5)],
    ],
  },
  {
    classes: /Immovable/,
    names: /water|lava|sea/i,
    drawing: [
      ["own", box(0, 0, 16, 16)],
      [SHINE, box(2, 4, 6, 1, 0.5) + box(8, 11, 6, 1, 0.5)],
    ],
  },
  {
    names: /coin|gem|gold|diamond|treasure/i,
    drawing: [
      ["own", "M8 2l5 6-5 6-5-6z"],
      [SHINE, "M8 2v6h-5z"],
    ],
  },
  {
    classes: /Resource/,
    drawing: [
      ["own", disc(8, 8, 4.5)],
      [SHINE, disc(6.8, 6.8, 1.6)],
    ],
  },
  {
    names: /target|hole|goal/i,
    drawing: [["own", disc(8, 8, 6) + disc(8, 8, 4.2) + disc(8, 8, 2)]],
  },
  {
    classes: /Door|Portal|SpawnPoint/,
    drawing: [["own", disc(8, 8, 7) + disc(8, 8, 5) + disc(8, 8, 3)]],
  },
  {
    classes: /Missile|Conveyor|OrientedFlicker/,
    turns: true,
    drawing: [["own", "M14 8l-11 5 3-5-3-5z"]],
  },
  { classes: /Flicker|Spreader/, drawing: [["own", "M8 1l2 5 5 2-5 2-2 5-2-5-5-2 5-2z"]] },
];

function lookOf(type: VgdlType): Look {
  const matches = ({ classes, names }: Look): boolean =>
    (classes?.test(type.class) ?? true) && (names?.test(type.name) ?? true);
  return LOOKS.find(matches) ?? { drawing: BLOCK };
}

export interface Scene {
  width: number;
  height: number;
  types: readonly VgdlType[];
  sprites: VgdlSprite[];
}

/** Paints the scene as large as fits, in the middle of the canvas. */
export function paintScene(context: Context, scene: Scene, width: number, height: number): void {
  const fit = Math.min(width / scene.width, height / scene.height, 64);
  // Tiles that end on whole device pixels show no seams.
  const whole = (length: number): number =>
    Math.floor(length * devicePixelRatio) / devicePixelRatio;
  const tile = whole(fit) || fit;
  context.translate(
    whole((width - tile * scene.width) / 2),
    whole((height - tile * scene.height) / 2),
  );
  context.scale(tile / 16, tile / 16);
  context.beginPath();
  context.rect(0, 0, scene.width * 16, scene.height * 16);
  context.clip();
  context.fillStyle = BACKDROP;
  context.fill();

  const looks = scene.types.map(lookOf);
  for (const { type, x, y, facingX, facingY } of scene.sprites) {
    const { color, size, invisible } = scene.types[type];
    if (invisible) continue;
    context.save();
    context.translate(x * 16 + 8, y * 16 + 8);
    if (looks[type].turns)
      context.rotate(facingX || facingY ? Math.atan2(facingY, facingX) : -Math.PI / 2);
    context.scale(size, size);
    context.translate(-8, -8);
    draw(context, looks[type].drawing, cssColor(color));
    context.restore();
  }
}
