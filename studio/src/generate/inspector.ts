import type { LevelData, Metric } from "tilewright";
import { figures, formatNumber, formatPercent } from "../ui/controls";
import { div, h, span } from "../ui/dom";
import { cssColor } from "../ui/surface";
import { UNKNOWN_COLOR } from "./picture";

const UNKNOWN_TILE = 255;

export const METRIC_LABELS: Record<Metric, string> = {
  open_share: "Open share",
  open_areas: "Open areas",
  largest_area: "Largest area",
  isolated_elements: "Isolated elements",
  entropy: "Entropy",
  longest_path: "Longest path",
  dead_ends: "Dead ends",
};

export function swatch(color: number): HTMLElement {
  const element = span("swatch");
  element.style.background = cssColor(color);
  return element;
}

/** Each entity's colour and number of tiles, and whether the metrics may walk on it. */
export function legend(
  level: LevelData,
  { counts, open }: { counts: Uint32Array; open: string[] },
  onWalkable: (name: string, walkable: boolean) => void,
): HTMLElement {
  const row = (name: string, color: number, count: number, last?: Node): HTMLElement => {
    const share = span("muted", formatPercent(count / level.tiles.length));
    return div(
      "entity",
      swatch(color),
      span("name", name),
      span("", formatNumber(count)),
      share,
      last,
    );
  };
  const rows = level.entities.map(({ name, color }, index) => {
    const box = h("input", { type: "checkbox", checked: open.includes(name), title: "Walkable" });
    box.ariaLabel = `${name} is walkable`;
    box.onchange = () => onWalkable(name, box.checked);
    return row(name, color, counts[index], box);
  });
  if (counts[UNKNOWN_TILE] > 0) rows.push(row("unknown", UNKNOWN_COLOR, counts[UNKNOWN_TILE]));
  return div("legend", span("column-title", "Walkable"), ...rows);
}

export function metricFigures(metrics: Record<Metric, number>): HTMLElement {
  return figures(
    (Object.keys(METRIC_LABELS) as Metric[]).map((metric) => [
      METRIC_LABELS[metric],
      (metric === "open_share" ? formatPercent : formatNumber)(metrics[metric]),
    ]),
  );
}
