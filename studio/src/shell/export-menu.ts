import { button, launch, primary } from "../ui/controls";
import { div, h, span } from "../ui/dom";
import type { Export } from "./workspace";

/** Long enough for any browser to have started the download. */
const URL_MILLISECONDS = 60000;

async function download(file: Promise<File>): Promise<void> {
  const href = URL.createObjectURL(await file);
  h("a", { href, download: (await file).name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_MILLISECONDS);
}

export function exportMenu(currentExports: () => Export[]): HTMLElement {
  const menu = h("div", { class: "menu", popover: "auto" });
  const row = ({ label, hint, make }: Export): HTMLElement => {
    const onclick = (): void => {
      menu.hidePopover();
      if (make) launch(download(make()));
    };
    return h(
      "button",
      { disabled: !make, ariaLabel: label, onclick },
      span("", label),
      span("muted", hint),
    );
  };
  const opener = primary(
    button("Export", () => menu.replaceChildren(...currentExports().map(row)), "download"),
  );
  opener.popoverTargetElement = menu;
  return div("", opener, menu);
}
