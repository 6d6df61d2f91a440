// Warnings wait here until the call that gave them is over, so that a handler may throw, or call the package.
import {expected} from './errors.js';

/** The kinds of warning. docs/errors.md gives the cause and remedy of each. */
export type WarningCode =
  | 'UNKNOWN_OPTION'
  | 'UNKNOWN_UNIFORM'
  | 'UNSET_UNIFORM'
  | 'NAN_UNIFORM'
  | 'UNSET_ATTRIBUTE'
  | 'COUNT_MISMATCH'
  | 'MISSING_DIVISOR'
  | 'MISALIGNED'
  | 'RESTART_INDEX'
  | 'ROUNDED_COUNT'
  | 'NOT_NORMALIZED'
  | 'CLAMPED'
  | 'NOTHING_TO_FIT'
  | 'ASYNC_PASS'
  | 'PRECISION_LOST'
  | 'ALL_CULLED'
  | 'OFF_SCREEN';

/** Something that is allowed, but is most likely a mistake. */
export interface Warning {
  /** The kind of mistake. Codes are stable; messages may be reworded. */
  readonly code: WarningCode;
  /** What was given, and what to do about it. */
  readonly message: string;
}

/** What `setWarningHandler` takes. */
export type WarningHandler = (warning: Warning) => void;

export const pendingWarnings: Warning[] = [];

let handler: WarningHandler | null = null;

/**
 * Sends warnings to a function of yours, in place of the console. Null puts the console back.
 * An exception from your function comes out of the call that gave the warning.
 *
 * @example
 * setWarningHandler(({code, message}) => {
 *   throw new Error(`${code}: ${message}`);
 * });
 */
export function setWarningHandler(given: WarningHandler | null): void {
  if (given != null && typeof given !== 'function') throw expected('the warning handler', 'a function or null', given);
  handler = given ?? null;
}

function toConsole({code, message}: {code: string; message: string}): void {
  try {
    console.warn(`stridegl: ${message} (${code})`);
  } catch {
    // Only a handler that the user has set may make a call fail.
  }
}

/** Says something once that depends on timing. It never goes to a handler, which may throw. */
export function advise(said: Set<string>, code: string, message: string): void {
  if (!handler && said.size < said.add(code).size) toConsole({code, message});
}

/** Hands over every warning, and then throws the first exception of the handler's, if it had any. */
export function deliverWarnings(): void {
  const thrown: unknown[] = [];
  for (const warning of pendingWarnings.splice(0)) {
    try {
      (handler ?? toConsole)(warning);
    } catch (error) {
      thrown.push(error);
    }
  }
  if (thrown.length) throw thrown[0];
}
