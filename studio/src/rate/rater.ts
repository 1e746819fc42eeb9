import { PlatformerGame } from "../play/platformer-game";
import { askSession } from "../shell/session";
import { brand, button, launch, primary, section } from "../ui/controls";
import { div, h, span } from "../ui/dom";

/** As src/cli/browser_rater.c sends it. */
interface Session {
  state: "working" | "rating" | "over";
  number: number;
  total: number;
  level: string | null;
  farewell: string | null;
}

const POLL_MILLISECONDS = 300;

/** The scale of Mott, Nandi and Zeller (2019). */
const BANDS = [
  { ratings: [1, 2, 3, 4], title: "Boring or unplayable", hint: "would not play again" },
  { ratings: [5, 6, 7, 8, 9], title: "Decent", hint: "would play again" },
  { ratings: [10, 11, 12, 13, 14, 15], title: "Excellent", hint: "would play repeatedly" },
];

/** Plays the levels of `tilewright platformer tune --browser`, and sends back their ratings. */
export class Rater {
  private readonly game = new PlatformerGame();
  private readonly heading = span("name");
  private readonly progress = h("progress", { value: 0, ariaLabel: "Levels rated" });
  private readonly submit = primary(button("Save rating", () => this.rate(), "check"));
  private readonly form = h("form", { class: "rating" });
  private readonly curtain = h("div", { class: "curtain", role: "status" });
  private readonly main: HTMLElement;
  /** The number of the level that is being played; 0 if there is none. */
  private shown = 0;
  private outbox: object | undefined;

  constructor(private readonly key: string) {
    const stop = button("Stop for now", () => this.send({ stop: true }), "pause");
    this.form.append(...BANDS.map(band), this.submit);
    this.form.onchange = () => (this.submit.disabled = false);
    this.form.onsubmit = (event) => {
      event.preventDefault();
      this.rate();
    };
    const inspector = h(
      "aside",
      { class: "inspector" },
      section("How much did you enjoy it?", this.form),
    );
    this.main = h("main", { class: "workspace rater" }, this.game.stage, inspector);
    const header = h("header", {}, brand(), this.heading, this.progress, div("actions", stop));
    document.body.append(header, this.main, this.curtain);
    this.drawCurtain("Connecting…");
    this.poll()
      .catch(() => {
        this.drawCurtain(
          "The session has ended",
          "Run the same command again to go on. Saved ratings are kept.",
        );
      })
      .finally(() => (stop.hidden = true));
  }

  private rate(): void {
    const rating = Number(new FormData(this.form).get("rating"));
    if (rating > 0 && !this.main.hidden) this.send({ number: this.shown, rating });
  }

  private send(message: object): void {
    this.outbox = message;
    this.drawCurtain("Saving…");
  }

  /** Messages go out from here too, so that no older answer can overtake theirs. */
  private async poll(): Promise<void> {
    for (;;) {
      const message = this.outbox;
      this.outbox = undefined;
      // Another tab may have rated this level first. The state then says how things stand.
      if (message) await askSession(this.key, message).catch(() => (this.shown = 0));
      const session = (await askSession(this.key)) as Session;
      if (session.state === "over") return this.drawCurtain("Thank you", session.farewell ?? "");
      if (!this.outbox) this.show(session);
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    }
  }

  private show({ level, number, total }: Session): void {
    if (level === null) return this.drawCurtain("Making the next level…");
    if (number === this.shown) return;
    this.shown = number;
    this.heading.textContent = `Level ${number} of ${total}`;
    this.progress.value = (number - 1) / total;
    this.form.reset();
    this.submit.disabled = true;
    this.curtain.hidden = true;
    this.main.hidden = false;
    this.game.focus();
    launch(this.game.load(level));
  }

  private drawCurtain(title: string, detail = ""): void {
    this.game.stop();
    this.main.hidden = true;
    this.curtain.hidden = false;
    if (this.curtain.textContent === title + detail) return;
    this.curtain.replaceChildren(h("h2", {}, title), h("p", { class: "muted" }, detail));
  }
}

function band({ ratings, title, hint }: (typeof BANDS)[number]): HTMLElement {
  const choices = ratings
    .map(String)
    .map((value) => h("label", {}, h("input", { type: "radio", name: "rating", value }), value));
  return h("fieldset", {}, h("legend", {}, title, span("muted", ` · ${hint}`)), ...choices);
}
