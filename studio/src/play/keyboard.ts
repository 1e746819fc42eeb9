export type Control = "left" | "right" | "up" | "down" | "action" | "run";

/** By the key's place, so that WASD is the same cluster on every layout. */
const CONTROLS: Partial<Record<string, Control>> = {
  ArrowLeft: "left",
  KeyA: "left",
  ArrowRight: "right",
  KeyD: "right",
  ArrowUp: "up",
  KeyW: "up",
  ArrowDown: "down",
  KeyS: "down",
  Space: "action",
  KeyZ: "action",
  ShiftLeft: "run",
  ShiftRight: "run",
  KeyX: "run",
};

/** A held key starts to repeat after this long, so that one tap is one move. */
const REPEAT_MILLISECONDS = 160;
const MAX_WAITING_TAPS = 4;

/** The keys pressed on an element. A tap that falls between two frames still counts. */
export class Keyboard {
  private readonly down = new Map<string, { control: Control; since: number }>();
  private taps: Control[] = [];

  constructor(target: HTMLElement, onPress: () => void) {
    target.addEventListener("keydown", (event) => {
      const control = CONTROLS[event.code];
      if (!control || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      if (event.repeat) return;
      onPress();
      this.down.set(event.code, { control, since: performance.now() });
      if (this.taps.length < MAX_WAITING_TAPS) this.taps.push(control);
    });
    target.addEventListener("keyup", ({ code }) => this.down.delete(code));
    target.addEventListener("blur", () => this.clear());
  }

  /** For games that read all keys at once. */
  takeAll(): Set<Control> {
    const held = [...this.down.values()].map(({ control }) => control);
    return new Set([...this.taps.splice(0), ...held]);
  }

  /** For games that take one action a tick: the oldest tap, or else the newest held key. */
  takeOne(): Control | undefined {
    const newest = [...this.down.values()].at(-1);
    const repeats = newest && performance.now() - newest.since >= REPEAT_MILLISECONDS;
    return this.taps.shift() ?? (repeats ? newest.control : undefined);
  }

  clear(): void {
    this.down.clear();
    this.taps = [];
  }
}
