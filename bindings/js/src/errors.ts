/** An error or a warning, and where it is. */
export interface Diagnostic {
  /** The name given to the reader; "" if there is none. */
  readonly file: string;
  /** From 1; 0 if there is no place. */
  readonly line: number;
  /** From 1, in characters. */
  readonly column: number;
  /** The cause, and what to do. */
  readonly reason: string;
  /** All of that as the command shows it, with the line and a caret. */
  readonly text: string;
}

/** @internal In the order of tw_status, from 1. */
export const ERROR_CODES: readonly ErrorCode[] = [
  "input",
  "argument",
  "limit",
  "memory",
  "cancelled",
  "no_result",
  "system",
];

export type ErrorCode =
  "input" | "argument" | "limit" | "memory" | "cancelled" | "no_result" | "system";

/** Everything that this package throws of its own. */
export class TilewrightError extends Error {
  override readonly name = "TilewrightError";
  readonly code: ErrorCode;
  readonly diagnostic: Diagnostic;

  constructor(code: ErrorCode, cause: Diagnostic | string) {
    const diagnostic =
      typeof cause === "string"
        ? { file: "", line: 0, column: 0, reason: cause, text: cause }
        : cause;
    super(diagnostic.text);
    this.code = code;
    this.diagnostic = diagnostic;
  }
}
