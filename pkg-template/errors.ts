import {show} from './show.js';

/** The kinds of fault. docs/errors.md gives the cause and remedy of each. */
export type VertexErrorCode =
  | 'INVALID_ARGUMENT'
  | 'INVALID_CONTEXT'
  | 'INVALID_DATA'
  | 'INVALID_LAYOUT'
  | 'INVALID_UNIFORM'
  | 'INVALID_LOCATION'
  | 'INVALID_SIZE'
  | 'INVALID_STRIDE'
  | 'MISALIGNED'
  | 'TYPE_MISMATCH'
  | 'COUNT_MISMATCH'
  | 'COUNT_UNKNOWN'
  | 'SPARSE_ACCESSOR'
  | 'UNSET_ATTRIBUTE'
  | 'MISSING_BUFFER'
  | 'WRONG_BUFFER_KIND'
  | 'BUFFER_TOO_SHORT'
  | 'OUT_OF_RANGE'
  | 'INCOMPATIBLE_PROGRAM'
  | 'ALL_INSTANCED'
  | 'FEEDBACK_OVERFLOW'
  | 'FEEDBACK_CONFLICT'
  | 'FEEDBACK_STATE'
  | 'SHADER_COMPILE'
  | 'PROGRAM_LINK'
  | 'UNSUPPORTED'
  | 'LIMIT_EXCEEDED'
  | 'DELETED'
  | 'WRONG_CONTEXT'
  | 'DATA_LOST'
  | 'CONTEXT_LOST'
  | 'REENTRANT_CALL'
  | 'NOT_INITIALIZED'
  | 'INTERNAL_ERROR';

/**
 * A call that was refused. It changed nothing, and left no GL error.
 *
 * @example
 * try {
 *   program.draw({vertexArray});
 * } catch (error) {
 *   if (error instanceof VertexError && error.code === 'DATA_LOST') reload();
 * }
 */
export class VertexError extends Error {
  /** Always `'VertexError'`. */
  override readonly name = 'VertexError';

  /** The package makes these; you need only catch them. */
  constructor(
    /** The kind of fault. Codes are stable; messages may be reworded. */
    readonly code: VertexErrorCode,
    message: string,
    options?: {cause?: unknown}
  ) {
    super(message, options);
  }

  /** @internal Each entry has a class of its own, and an app that uses two has to catch the errors of both. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (
      super[Symbol.hasInstance](value) ||
      (this === VertexError && value instanceof Error && value.name === 'VertexError')
    );
  }
}

/** A symbol, since a proxy cannot stand in for one. */
const THIS_COPY = Symbol();

export const behindProxy = (what: string): VertexError =>
  new VertexError(
    'INVALID_ARGUMENT',
    `${what} is behind a Proxy, as in a state store, and cannot be used through one. Have the store keep it as it is, ` +
      "as Vue's markRaw and Valtio's ref do."
  );

/** An object that only the copy of the package which made it can use, since each copy has a wasm of its own. */
export abstract class Branded {
  /** A proxy has none of its target's private members. */
  readonly #isItself = true;

  /** @internal */
  get _stridegl(): symbol {
    return THIS_COPY;
  }

  /** @internal Vue, and the stores built on it, put no proxy around an object that has a tag. */
  get [Symbol.toStringTag](): string {
    return this.constructor.name;
  }

  /** @internal A public method starts from this or from `_call`, so that a proxy is refused by name, and in time. */
  get _unproxied(): this {
    if (!(#isItself in (this as object))) throw behindProxy(`the ${this.constructor.name}`);
    return this;
  }

  /** @internal */
  static _isProxy(value: unknown): boolean {
    return value instanceof Branded && !(#isItself in value);
  }
}

/** The error for an object of the package's that this copy cannot use: another copy's, or one behind a proxy. */
export function unusable(what: string, value: unknown): VertexError | undefined {
  if (!isObject(value) || value._stridegl === undefined) return undefined;
  if (value._stridegl === THIS_COPY) return Branded._isProxy(value) ? behindProxy(what) : undefined;
  return new VertexError(
    'INVALID_ARGUMENT',
    `${what} is from another entry or copy of stridegl, and only that one can use it. Import all of these classes from ` +
      "one entry, such as 'stridegl' or 'stridegl/core', and check that the package is installed once."
  );
}

export function checkUsable(what: string, value: unknown): void {
  const error = unusable(what, value);
  if (error) throw error;
}

export function expected(what: string, kind: string, value: unknown, shown = show(value)): VertexError {
  let error: VertexError | undefined;
  try {
    error = unusable(what, value);
  } catch {
    // It is a proxy that cannot be read.
  }
  return error ?? new VertexError('INVALID_ARGUMENT', `${what} must be ${kind}, but is ${shown}.`);
}

/**
 * An error is made deep in the package, and V8 keeps only ten frames of its stack. So each call that it leaves starts
 * the stack again from there.
 */
export function retraced(error: unknown): unknown {
  const engine: {captureStackTrace?(error: object, above: unknown): void} = Error as object;
  // JavaScriptCore writes out the first stack when that is first read, over any later one.
  if (error instanceof VertexError && error.stack) engine.captureStackTrace?.(error, retraced);
  return error;
}

/** Firefox throws an `InternalError`, and the other engines a `RangeError`. */
export const isStackOverflow = (error: unknown): error is Error =>
  error instanceof Error &&
  (error.name === 'InternalError' || (error.name === 'RangeError' && error.message.includes('call stack')));

/** For an exception from the user's side of an argument: a getter, a proxy, a detached buffer. */
export function unreadable(cause: unknown): Error {
  if (cause instanceof VertexError || isStackOverflow(cause)) return cause;
  const reason = cause instanceof Error ? cause.message : show(cause);
  return new VertexError('INVALID_ARGUMENT', `reading an argument threw: ${reason}`, {cause});
}

/** A new typed array, whose length comes from the user's data. */
export function allocate<T>(ArrayType: new (length: number) => T, length: number): T {
  try {
    return new ArrayType(length);
  } catch (cause) {
    if (isStackOverflow(cause)) throw cause;
    throw new VertexError('LIMIT_EXCEEDED', `there is not enough memory for ${length} numbers.`, {cause});
  }
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** An argument that is an object of options or of names. It may be left out. */
export function objectOf<T extends object>(what: string, value: T | null | undefined): Partial<T> {
  if (value != null && (!isObject(value) || Array.isArray(value) || ArrayBuffer.isView(value)))
    throw expected(what, 'an object', value);
  return value ?? {};
}

/** A copy of an argument that is a short list, which the wasm can then read without running the user's code. */
export function listOf<T>(what: string, value: ArrayLike<T>): T[] {
  if (!isObject(value) || !(value.length <= 4096)) throw expected(what, 'a short array', value);
  return Array.from(value);
}
