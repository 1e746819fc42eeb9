import type { Result } from "tilewright";
import { button, iconButton, launch, primary } from "../ui/controls";
import { div, h, span } from "../ui/dom";
import { type Painter, Surface } from "../ui/surface";
import { Keyboard } from "./keyboard";

/** What an arena needs of a kind of game. */
export interface Game {
  readonly tickMilliseconds: number;
  /** Keys, and what they do. */
  readonly help: [keys: string, effect: string][];
  /** Goes back to the start of the level. */
  restart(): Promise<void>;
  stepPlayer(keyboard: Keyboard): Promise<Result>;
  stepAgent(): Promise<Result>;
  status(): string;
  paint: Painter;
}

type Driver = "player" | "agent";

const ENDINGS: Record<Driver, Record<"win" | "loss", string>> = {
  player: { win: "You won", loss: "You lost" },
  agent: { win: "The agent won", loss: "The agent lost" },
};

/** So that a key pressed just too late does not restart the game at once. */
const ENDING_MILLISECONDS = 600;

/** A game's canvas and controls, and the clock that drives it. */
export class Arena {
  readonly toolbar: HTMLElement;
  readonly viewport: HTMLElement;
  private readonly surface: Surface;
  private readonly keyboard: Keyboard;
  private readonly banner = h("div", { class: "banner", role: "status" });
  private readonly status = span("status muted");
  private driver: Driver | undefined;
  /** Rises whenever a run must stop. */
  private run = 0;
  private enabled = false;
  private endedAt: number | undefined;

  constructor(
    private readonly game: Game,
    ...controls: HTMLElement[]
  ) {
    this.surface = new Surface("The game", (...canvas) => game.paint(...canvas));
    this.toolbar = div(
      "toolbar",
      primary(button("Play", () => this.resume("player"), "play")),
      button("Watch the agent", () => this.startOver("agent"), "agent"),
      iconButton("Restart", () => this.startOver(undefined), "restart"),
      ...controls,
      this.status,
    );
    const keys = game.help.map(([name, effect]) => span("", h("kbd", {}, name), effect));
    this.viewport = div("viewport arena", this.surface.canvas, this.banner, div("keys", ...keys));
    this.viewport.tabIndex = 0;
    this.viewport.role = "application";
    this.viewport.ariaLabel = "Play with the keyboard";
    this.keyboard = new Keyboard(this.viewport, () => this.takeOver());
    this.viewport.onblur = () => {
      if (this.driver === "player") this.halt("Paused");
    };
    this.viewport.onkeydown = ({ code, ctrlKey, metaKey }) => {
      if (code === "Escape" && this.driver) this.halt("Paused");
      if (code === "KeyR" && !ctrlKey && !metaKey) this.startOver("player");
    };
  }

  get isIdle(): boolean {
    return this.driver === undefined;
  }

  /** Stops play until the game has a level again. */
  disable(): void {
    this.enabled = false;
    this.halt("");
  }

  /** Call when the game is at the start of a new level. */
  enable(): void {
    this.enabled = true;
    this.endedAt = undefined;
    this.refresh();
  }

  refresh(): void {
    this.status.textContent = this.game.status();
    this.surface.invalidate();
  }

  private halt(message: string): void {
    this.run++;
    this.driver = undefined;
    this.banner.textContent = message;
  }

  private takeOver(): void {
    const justEnded = performance.now() - (this.endedAt ?? -Infinity) < ENDING_MILLISECONDS;
    if (this.driver !== "player" && !justEnded) this.resume("player");
  }

  private resume(driver: Driver): void {
    if (this.endedAt !== undefined) this.startOver(driver);
    else if (this.enabled) launch(this.drive(driver, Promise.resolve()));
  }

  private startOver(driver: Driver | undefined): void {
    if (!this.enabled) return;
    this.endedAt = undefined;
    launch(this.drive(driver, this.game.restart()));
  }

  private async drive(driver: Driver | undefined, ready: Promise<void>): Promise<void> {
    this.halt("");
    const { run, game } = this;
    this.driver = driver;
    this.keyboard.clear();
    this.viewport.focus();
    await ready;
    this.refresh();
    for (let due = performance.now(); driver && run === this.run;) {
      const result = await (driver === "agent" ? game.stepAgent() : game.stepPlayer(this.keyboard));
      this.refresh();
      if (run === this.run && result !== "running") {
        this.endedAt = performance.now();
        this.halt(ENDINGS[driver][result]);
      }
      // After a delay the game goes on at its usual pace, and does not race to catch up.
      due = Math.max(due + game.tickMilliseconds, performance.now());
      await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
    }
  }
}
