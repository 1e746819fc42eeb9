import { clamp, h } from "./dom";

const NARROWEST = 260;
const KEY_STEP = 24;

function setEditorWidth(width: number): void {
  const limited = clamp(width, NARROWEST, innerWidth * 0.6);
  document.body.style.setProperty("--editor-width", `${limited}px`);
}

/** The handle between the editor and the stage. */
export function splitter(): HTMLElement {
  const handle = h("div", { class: "splitter", role: "separator", tabIndex: 0 });
  handle.ariaLabel = "Editor width";
  handle.ariaOrientation = "vertical";
  handle.onpointerdown = (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  };
  handle.onpointermove = (event) => {
    if (handle.hasPointerCapture(event.pointerId)) setEditorWidth(event.clientX);
  };
  handle.onkeydown = ({ key }) => {
    const { left } = handle.getBoundingClientRect();
    if (key === "ArrowLeft") setEditorWidth(left - KEY_STEP);
    if (key === "ArrowRight") setEditorWidth(left + KEY_STEP);
  };
  return handle;
}
