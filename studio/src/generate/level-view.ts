import type { LevelData, Rect } from "tilewright";
import { button, iconButton } from "../ui/controls";
import { clamp, div } from "../ui/dom";
import { type Context, Surface } from "../ui/surface";
import { pictureOf } from "./picture";
import { canvasOf } from "./picture-canvas";

/** `scale` is in pixels a tile, and (left, top) is where the level's corner is on the canvas. */
interface Camera {
  scale: number;
  left: number;
  top: number;
}

const MARGIN = 28;
const MAX_SCALE = 96;
const ZOOM_STEP = 1.5;
const WHEEL_PIXELS_TO_DOUBLE = 300;
const GRID_FROM_SCALE = 10;
const REGION_COLOR = "#ff4fa3";

/** The level, with zooming, panning, region outlines and the name of the tile pointed at. */
export class LevelView {
  readonly element: HTMLElement;
  private readonly surface = new Surface("The level", (context) => this.paint(context));
  private readonly fitButton = button("Fit", () => this.moveTo(undefined));
  private readonly pointed = div("pointed");
  private level: LevelData | undefined;
  /** Undefined while the level is fitted to the canvas. */
  private chosenCamera: Camera | undefined;
  private outlinesRegions = false;

  constructor() {
    const zoomOut = iconButton("Zoom out", () => this.zoom(1 / ZOOM_STEP), "minus");
    const zoomIn = iconButton("Zoom in", () => this.zoom(ZOOM_STEP), "plus");
    const zoom = div("zoom group", zoomOut, this.fitButton, zoomIn);
    this.element = div("level-view", this.surface.canvas, this.pointed, zoom);
    this.listen(this.surface.canvas);
  }

  show(level: LevelData): void {
    this.level = level;
    this.surface.invalidate();
  }

  outlineRegions(on: boolean): void {
    this.outlinesRegions = on;
    this.surface.invalidate();
  }

  moveTo(camera: Camera | undefined): void {
    this.chosenCamera = camera;
    this.surface.invalidate();
  }

  private listen(canvas: HTMLCanvasElement): void {
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      this.zoom(2 ** (-event.deltaY / WHEEL_PIXELS_TO_DOUBLE), event.offsetX, event.offsetY);
    };
    canvas.addEventListener("wheel", onWheel, { passive: false });
    canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (event) => {
      if (canvas.hasPointerCapture(event.pointerId)) this.pan(event.movementX, event.movementY);
      this.pointed.textContent = this.describeTile(event.offsetX, event.offsetY);
    };
    canvas.onpointerleave = () => (this.pointed.textContent = "");
    canvas.ondblclick = () => this.moveTo(undefined);
  }

  private fittedCamera({ width, height }: LevelData): Camera {
    const { clientWidth, clientHeight } = this.surface.canvas;
    const room = Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height);
    // Tiles of whole pixels are all the same size.
    const scale = clamp(room >= 3 ? Math.floor(room) : room, 0.001, MAX_SCALE);
    const left = Math.round((clientWidth - width * scale) / 2);
    return { scale, left, top: Math.round((clientHeight - height * scale) / 2) };
  }

  private camera(level: LevelData): Camera {
    return this.chosenCamera ?? this.fittedCamera(level);
  }

  /** Keeps the point (x, y) of the canvas where it is. */
  private zoom(
    factor: number,
    x = this.surface.canvas.clientWidth / 2,
    y = this.surface.canvas.clientHeight / 2,
  ): void {
    if (!this.level) return;
    const before = this.camera(this.level);
    const scale = clamp(before.scale * factor, this.fittedCamera(this.level).scale / 4, MAX_SCALE);
    const growth = scale / before.scale;
    this.moveTo({
      scale,
      left: x - (x - before.left) * growth,
      top: y - (y - before.top) * growth,
    });
  }

  private pan(dx: number, dy: number): void {
    if (!this.level) return;
    const { scale, left, top } = this.camera(this.level);
    this.moveTo({ scale, left: left + dx, top: top + dy });
  }

  private describeTile(canvasX: number, canvasY: number): string {
    if (!this.level) return "";
    const { width, height, tiles, entities } = this.level;
    const { scale, left, top } = this.camera(this.level);
    const x = Math.floor((canvasX - left) / scale);
    const y = Math.floor((canvasY - top) / scale);
    if (x < 0 || y < 0 || x >= width || y >= height) return "";
    return `${x}, ${y}  ${entities[tiles[y * width + x]]?.name ?? "unknown"}`;
  }

  private visibleArea(level: LevelData, { scale, left, top }: Camera): Rect {
    const { clientWidth, clientHeight } = this.surface.canvas;
    const x = clamp(Math.floor(-left / scale), 0, level.width);
    const y = clamp(Math.floor(-top / scale), 0, level.height);
    const width = clamp(Math.ceil((clientWidth - left) / scale), 0, level.width) - x;
    const height = clamp(Math.ceil((clientHeight - top) / scale), 0, level.height) - y;
    return { x, y, width, height };
  }

  private paint(context: Context): void {
    const { level } = this;
    if (!level) return;
    const camera = this.camera(level);
    const { scale } = camera;
    const area = this.visibleArea(level, camera);
    const zoom = `${Math.round((100 * scale) / this.fittedCamera(level).scale)}%`;
    this.fitButton.textContent = this.chosenCamera ? zoom : "Fit";
    if (area.width === 0 || area.height === 0) return;

    context.translate(Math.round(camera.left), Math.round(camera.top));
    context.strokeStyle = "#ffffff22";
    context.strokeRect(-0.5, -0.5, level.width * scale + 1, level.height * scale + 1);
    const tiles = canvasOf(pictureOf(level, area, Math.max(1, Math.floor(1 / scale))));
    context.imageSmoothingEnabled = false;
    context.drawImage(
      tiles,
      area.x * scale,
      area.y * scale,
      area.width * scale,
      area.height * scale,
    );
    if (scale >= GRID_FROM_SCALE) paintGrid(context, area, scale);
    if (this.outlinesRegions) paintRegions(context, level.regions, scale);
  }
}

function paintGrid(context: Context, { x, y, width, height }: Rect, scale: number): void {
  context.fillStyle = "#7d84a01c";
  for (let column = x + 1; column < x + width; column++) {
    context.fillRect(Math.round(column * scale), y * scale, 1, height * scale);
  }
  for (let row = y + 1; row < y + height; row++) {
    context.fillRect(x * scale, Math.round(row * scale), width * scale, 1);
  }
}

function paintRegions(context: Context, regions: readonly Rect[], scale: number): void {
  context.strokeStyle = REGION_COLOR;
  context.lineWidth = 2;
  context.font = "600 10px Inter, sans-serif";
  regions.forEach(({ x, y, width, height }, index) => {
    const [left, top] = [Math.round(x * scale), Math.round(y * scale)];
    context.strokeRect(left + 1, top + 1, width * scale - 2, height * scale - 2);
    if (Math.min(width, height) * scale < 32) return;
    context.fillStyle = REGION_COLOR;
    context.fillRect(left, top, context.measureText(String(index)).width + 8, 14);
    context.fillStyle = "#ffffff";
    context.fillText(String(index), left + 4, top + 11);
  });
}
