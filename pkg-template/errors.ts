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

/** A value as a message shows it. Runs none of the user's code. */
export function show(value: unknown): string {
  if (typeof value === 'string') return `"${value.slice(0, 80)}"`;
  if (typeof value === 'function') return 'a function';
  return value && typeof value === 'object' ? 'an object' : String(value);
}

const THIS_COPY = {};

/** An object that only the copy of the package which made it can use, since each copy has a wasm of its own. */
export abstract class Branded {
  /** @internal */
  get _stridegl(): object {
    return THIS_COPY;
  }
}

/** Whether it is an object of another entry or copy of the package. */
export const isOfOtherCopy = (value: unknown): boolean =>
  isObject(value) && (value._stridegl ?? THIS_COPY) !== THIS_COPY;

export const otherCopy = (what: string): VertexError =>
  new VertexError(
    'INVALID_ARGUMENT',
    `${what} is from another entry or copy of stridegl, and only that one can use it. Import all of these classes from ` +
      "one entry, such as 'stridegl' or 'stridegl/core', and check that the package is installed once."
  );

export function expected(what: string, kind: string, value: unknown): VertexError {
  try {
    if (isOfOtherCopy(value)) return otherCopy(what);
  } catch {
    // It is a proxy that cannot be read.
  }
  return new VertexError('INVALID_ARGUMENT', `${what} must be ${kind}, but is ${show(value)}.`);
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
