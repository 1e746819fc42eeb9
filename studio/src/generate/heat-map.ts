// Counting samples into the cells of an expressive range plot.
import type { Sample } from "../worker/script-jobs";

const MAX_BINS = 24;
const MIN_WHOLE_BINS = 7;

/** `count` bins of equal `size`, starting at `low`. */
export interface Bins {
  low: number;
  size: number;
  count: number;
  /** The values to label. */
  ticks: number[];
}

export interface Cell {
  column: number;
  /** From the bottom. */
  row: number;
  samples: Sample[];
}

export interface HeatMap {
  x: Bins;
  y: Bins;
  cells: Cell[];
}

function roundTicks(low: number, high: number, smallestStep: number): number[] {
  const rough = (high - low) / 4.5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(smallestStep, power * ([1, 2, 5].find((m) => power * m >= rough) ?? 10));
  const ticks: number[] = [];
  for (let i = Math.ceil(low / step); i * step <= high; i++) {
    ticks.push(Number((i * step).toPrecision(8)));
  }
  return ticks;
}

/** Whole numbers get bins that each hold equally many of them, or the plot would show stripes. */
function binsFor(values: number[]): Bins {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (values.every(Number.isInteger)) {
    const size = Math.ceil((most - least + 1) / MAX_BINS);
    const needed = Math.ceil((most - least + 1) / size);
    const count = Math.max(needed, MIN_WHOLE_BINS);
    const low = Math.max(0, least - Math.floor((count - needed) / 2)) - 0.5;
    return { low, size, count, ticks: roundTicks(low + 0.5, low + size * count, 1) };
  }
  const size = (most - least || 0.1) / (MAX_BINS - 1);
  const low = (least + most - size * MAX_BINS) / 2;
  return { low, size, count: MAX_BINS, ticks: roundTicks(low, low + size * MAX_BINS, 0) };
}

/** Where a value lies, from 0 at the start of the first bin to 1 at the end of the last. */
export function fractionOf({ low, size, count }: Bins, value: number): number {
  return (value - low) / (size * count);
}

/** The axes also span `marked`, which is not counted. */
export function heatMapOf(samples: Sample[], marked: number[] | undefined): HeatMap {
  const points = samples.map(({ values }) => values).concat(marked ? [marked] : []);
  const [x, y] = [0, 1].map((axis) => binsFor(points.map((values) => values[axis])));
  const cells = new Map<number, Cell>();
  for (const sample of samples) {
    const column = Math.floor(fractionOf(x, sample.values[0]) * x.count);
    const row = Math.floor(fractionOf(y, sample.values[1]) * y.count);
    const cell = cells.get(row * x.count + column) ?? { column, row, samples: [] };
    cell.samples.push(sample);
    cells.set(row * x.count + column, cell);
  }
  return { x, y, cells: [...cells.values()].sort((a, b) => a.column - b.column || a.row - b.row) };
}
