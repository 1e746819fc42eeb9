import type { Context } from "../ui/surface";

/** Flat shapes, painted in order: each is a fill colour and SVG path data. */
export type Drawing = [color: string, path: string][];

const paths = new Map<string, Path2D>();

export function box(x: number, y: number, width: number, height: number, radius = 0): string {
  const corner = (dx: number, dy: number): string =>
    `a${radius} ${radius} 0 0 1 ${dx * radius} ${dy * radius}`;
  const [across, down] = [width - 2 * radius, height - 2 * radius];
  return (
    `M${x + radius} ${y}h${across}${corner(1, 1)}v${down}${corner(-1, 1)}` +
    `h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}z`
  );
}

export function disc(x: number, y: number, radius: number): string {
  return box(x - radius, y - radius, 2 * radius, 2 * radius, radius);
}

/** The colour "own" stands for `ownColor`. */
export function draw(context: Context, drawing: Drawing, ownColor = ""): void {
  for (const [color, data] of drawing) {
    const path = paths.get(data) ?? new Path2D(data);
    paths.set(data, path);
    context.fillStyle = color === "own" ? ownColor : color;
    context.fill(path, "evenodd");
  }
}
