// The one instance of the module: its memory, its errors and its calls back into JavaScript.
import { type Diagnostic, ERROR_CODES, TilewrightError } from "./errors.js";
import type { Exports, Pointer, Status } from "./exports.js";
import { moduleBase64 } from "./module.generated.js";

/** Text, or a file's bytes in any encoding that the command reads. */
export type Source = string | Uint8Array;

export interface ReadOptions {
  /** The name that errors show. */
  file?: string;
}

/** @internal */
export interface Hooks {
  warning?: (warning: Diagnostic) => void;
  step?: (level: Pointer, explorer: number) => void;
  shouldCancel?: () => boolean;
}

const WASI_NOT_SUPPORTED = 52;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

function decodeModule(): Uint8Array<ArrayBuffer> {
  const binary = atob(moduleBase64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** @internal */
export class Runtime {
  readonly c: Exports;
  /** Where a function puts its error. */
  readonly error: Pointer;
  /** Where a function puts its result. */
  readonly output: Pointer;
  private hooks: Hooks = {};
  private thrown: { value: unknown } | undefined;
  private heap = new Uint8Array();
  private heapView = new DataView(this.heap.buffer);

  constructor() {
    const instance = new WebAssembly.Instance(new WebAssembly.Module(decodeModule()), {
      host: {
        warning: (warning: Pointer) =>
          this.guard(() => this.hooks.warning?.(this.describe(warning))),
        step: (level: Pointer, explorer: number) =>
          this.guard(() => this.hooks.step?.(level, explorer)),
        shouldCancel: () => this.guard(this.hooks.shouldCancel) || this.thrown !== undefined,
      },
      // The C library's formatting drags in its streams, which nothing uses.
      wasi_snapshot_preview1: new Proxy({}, { get: () => () => WASI_NOT_SUPPORTED }),
    });
    this.c = instance.exports as unknown as Exports;
    this.c._initialize();
    this.error = this.c.js_error() >>> 0;
    this.output = this.c.js_output() >>> 0;
  }

  /** All of memory. Any call may grow it, which empties earlier views, so do not keep this. */
  get bytes(): Uint8Array {
    this.renewViews();
    return this.heap;
  }

  int(address: Pointer): number {
    return this.view.getInt32(address >>> 0, true);
  }

  double(address: Pointer): number {
    return this.view.getFloat64(address >>> 0, true);
  }

  copy(address: Pointer, length: number): Uint8Array {
    return this.bytes.slice(address >>> 0, (address >>> 0) + length);
  }

  text(address: Pointer): string {
    const start = this.allocated(address);
    return decoder.decode(this.bytes.subarray(start, this.bytes.indexOf(0, start)));
  }

  json(address: Pointer): unknown {
    return JSON.parse(this.text(address));
  }

  check(status: Status): void {
    if (status !== 0) throw new TilewrightError(ERROR_CODES[status - 1], this.describe(this.error));
  }

  /** Checks a call that returns a handle through `output`, and gives that handle. */
  created(status: Status): Pointer {
    this.check(status);
    return this.int(this.output);
  }

  /** Lends `use` a terminated copy of `source` inside the module. */
  lend<T>(source: Source, use: (address: Pointer, length: number) => T): T {
    if (typeof source !== "string" && !ArrayBuffer.isView(source)) {
      throw new TilewrightError("argument", `expected text or a Uint8Array, not ${typeof source}`);
    }
    const bytes = typeof source === "string" ? encoder.encode(source) : source;
    const address = this.allocated(this.c.js_allocate(bytes.length + 1));
    try {
      this.bytes.set(bytes, address);
      this.bytes[address + bytes.length] = 0;
      return use(address, bytes.length);
    } finally {
      this.c.js_release(address);
    }
  }

  /** Runs one of the library's readers, and gives the handle that it makes. */
  read(
    source: Source,
    { file = "" }: ReadOptions,
    warnings: Diagnostic[],
    reader: (text: Pointer, length: number, options: Pointer) => Status,
  ): Pointer {
    return this.lend(file, (name) =>
      this.lend(source, (text, length) => {
        const options = this.c.js_read_options(file ? name : 0);
        const hooks = { warning: (warning: Diagnostic) => warnings.push(warning) };
        return this.created(this.withHooks(hooks, () => reader(text, length, options)));
      }),
    );
  }

  /** Makes a call that may call back. What a hook throws is thrown once C has cleaned up. */
  withHooks(hooks: Hooks, call: () => Status): Status {
    const outer = this.hooks;
    this.hooks = hooks;
    try {
      const status = call();
      if (this.thrown) throw this.thrown.value;
      return status;
    } finally {
      this.hooks = outer;
      this.thrown = undefined;
    }
  }

  private guard<T>(hook: (() => T) | undefined): T | undefined {
    try {
      return this.thrown ? undefined : hook?.();
    } catch (value) {
      this.thrown = { value };
      return undefined;
    }
  }

  private get view(): DataView {
    this.renewViews();
    return this.heapView;
  }

  private renewViews(): void {
    if (this.heap.length === 0) {
      this.heap = new Uint8Array(this.c.memory.buffer);
      this.heapView = new DataView(this.heap.buffer);
    }
  }

  allocated(address: Pointer): Pointer {
    if (address === 0) throw new TilewrightError("memory", "out of memory");
    return address >>> 0;
  }

  private describe(error: Pointer): Diagnostic {
    return this.json(this.c.js_describe_error(error)) as Diagnostic;
  }
}

let instance: Runtime | undefined;

/** @internal The module is compiled on first use, so importing the package costs little. */
export function runtime(): Runtime {
  return (instance ??= new Runtime());
}

/** A file's bytes as text, decoded as the command does: UTF-8, UTF-16, UTF-32 or Latin-1. */
export function decodeText(bytes: Uint8Array, options: ReadOptions = {}): string {
  const rt = runtime();
  return rt.text(
    rt.read(bytes, options, [], (text, length, settings) =>
      rt.c.js_decode(text, length, settings, rt.output, rt.error),
    ),
  );
}

/** The version of the library inside. */
export function version(): string {
  const rt = runtime();
  return rt.text(rt.c.tw_version());
}
