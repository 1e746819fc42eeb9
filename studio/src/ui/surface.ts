import { h } from "./dom";

export type Context = CanvasRenderingContext2D;
export type Painter = (context: Context, width: number, height: number) => void;

export function cssColor(color: number): string {
  return `#${color.toString(16).padStart(6, "0")}`;
}

export function contextOf(canvas: HTMLCanvasElement): Context {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  return context;
}

/** A canvas that takes its size from the style sheet, and is painted in CSS pixels. */
export class Surface {
  readonly canvas: HTMLCanvasElement;
  private scheduled = false;

  constructor(
    label: string,
    private readonly paint: Painter,
  ) {
    this.canvas = h("canvas", { class: "surface", role: "img", ariaLabel: label });
    new ResizeObserver(() => this.repaint()).observe(this.canvas);
  }

  /** Paints once before the next frame, however often it is asked. */
  invalidate(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    requestAnimationFrame(() => {
      this.scheduled = false;
      this.repaint();
    });
  }

  private repaint(): void {
    const { clientWidth, clientHeight } = this.canvas;
    if (clientWidth === 0 || clientHeight === 0) return;
    this.canvas.width = Math.round(clientWidth * devicePixelRatio);
    this.canvas.height = Math.round(clientHeight * devicePixelRatio);
    const context = contextOf(this.canvas);
    context.scale(devicePixelRatio, devicePixelRatio);
    this.paint(context, clientWidth, clientHeight);
  }
}
