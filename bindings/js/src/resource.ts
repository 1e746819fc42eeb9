import { TilewrightError } from "./errors.js";
import type { Pointer } from "./exports.js";

/** @internal Memory that several objects need. The last to let go frees it. */
export class Shared {
  private holders = 0;

  constructor(private readonly free: () => void) {}

  /** Returns the function that lets go. */
  hold(): () => void {
    this.holders++;
    return () => {
      if (--this.holders === 0) this.free();
    };
  }
}

/** @internal The function that destroys `handle`, until when `needed` is held. */
export function freeing(
  destroy: (handle: Pointer) => void,
  handle: Pointer,
  needed?: Shared,
): () => void {
  const letGo = needed?.hold();
  return () => {
    destroy(handle);
    letGo?.();
  };
}

const abandoned = new FinalizationRegistry<() => void>((release) => release());

/** Holds memory in the module, until `dispose` or else until it is garbage collected. */
export abstract class Resource {
  #release: (() => void) | undefined;
  #busy = false;

  /** @internal `release` must not refer to this object, which could then never be collected. */
  protected constructor(release: () => void) {
    this.#release = release;
    abandoned.register(this, release, this);
  }

  /** Frees the memory now. Any later use is an error, but disposing again is not. */
  dispose(): void {
    if (!this.#release) return;
    this.checkUsable();
    abandoned.unregister(this);
    this.#release();
    this.#release = undefined;
  }

  /** @internal */
  protected checkUsable(): void {
    if (!this.#release) throw new TilewrightError("argument", "this object has been disposed of");
    if (this.#busy) {
      throw new TilewrightError("argument", "an object cannot be used from its own callback");
    }
  }

  /** @internal Runs work whose callbacks must not reach this object's memory. */
  protected exclusively<T>(work: () => T): T {
    this.checkUsable();
    this.#busy = true;
    try {
      return work();
    } finally {
      this.#busy = false;
    }
  }
}
