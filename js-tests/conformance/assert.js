import {VertexError} from 'stridegl';

const plain = (_, value) => (ArrayBuffer.isView(value) ? [...value] : Number.isNaN(value) ? 'NaN' : value);
const text = value => JSON.stringify(value, plain);

export function check(condition, message) {
  if (!condition) throw new Error(message ?? 'check failed');
}

/** Compares as JSON, with typed arrays as plain ones. */
export function equal(actual, expected, note = '') {
  check(text(actual) === text(expected), `${note} expected ${text(expected)}, got ${text(actual)}`);
}

export function near(actual, expected, tolerance = 1e-6, note = '') {
  const [got, wanted] = [actual, expected].map(value => [...value].flat());
  const close =
    got.length === wanted.length &&
    got.every((value, index) => Math.abs(value - wanted[index]) <= tolerance * Math.max(1, Math.abs(value)));
  check(close, `${note} expected about ${text(expected)}, got ${text(actual)}`);
}

export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error(`nothing was thrown by ${work}`);
}

/** Checks for a VertexError with this code, whose message has each of the fragments. */
export function refuses(code, work, ...fragments) {
  const error = thrownBy(work);
  check(
    error instanceof VertexError && error.code === code,
    `expected ${code}, got ${error.code}: ${error.message} from ${work}`
  );
  for (const fragment of fragments)
    check(error.message.includes(fragment), `"${fragment}" is not in: ${error.message}`);
}
