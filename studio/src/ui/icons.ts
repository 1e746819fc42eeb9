/** Strokes on a 16 by 16 grid. */
const PATHS = {
  gallery: "M2.5 2.5h4.5v6h-4.5zM9.5 2.5h4v3h-4zM9.5 8h4v5.5h-4zM2.5 11h4.5v2.5h-4.5z",
  open: "M2 12.5v-9h4l1.5 2h6.5v7z",
  link: "M6.5 9.5l3-3M7.5 4.5l1-1a2.8 2.8 0 0 1 4 4l-1 1M8.5 11.5l-1 1a2.8 2.8 0 0 1-4-4l1-1",
  download: "M8 2.5v8M4.5 7.5l3.5 3.5 3.5-3.5M3 13.5h10",
  previous: "M10 3.5l-4.5 4.5 4.5 4.5",
  next: "M6 3.5l4.5 4.5-4.5 4.5",
  dice: "M4 2.5h8a1.5 1.5 0 0 1 1.5 1.5v8a1.5 1.5 0 0 1-1.5 1.5h-8a1.5 1.5 0 0 1-1.5-1.5v-8a1.5 1.5 0 0 1 1.5-1.5zM5.5 5.5h.1M8 8h.1M10.5 10.5h.1",
  regions: "M2.5 2.5h6v5h-6zM7.5 10h6v3.5h-6zM11 2.5h2.5v5h-2.5z",
  plus: "M8 3.5v9M3.5 8h9",
  minus: "M3.5 8h9",
  play: "M5 3l8 5-8 5z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  restart: "M3 8a5 5 0 1 0 1.6-3.7M4 1.8v2.9h2.9",
  agent: "M3.5 5.5h9v7.5h-9zM8 5.5v-3M6.2 8.5v1M9.8 8.5v1M1.5 8.5v2M14.5 8.5v2",
  close: "M4 4l8 8M12 4l-8 8",
  check: "M3 8.5l3.5 3.5 6.5-7.5",
  alert: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1",
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGSVGElement {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("class", "icon");
  svg.ariaHidden = "true";
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", PATHS[name]);
  return svg;
}
