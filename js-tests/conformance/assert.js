import {VertexError} from 'stridegl';

const isObject = value => typeof value === 'object' && value !== null;
const isList = value => Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
// Not a comparison with Object.prototype, which each realm has its own of.
const isPlain = object => !Object.getPrototypeOf(Object.getPrototypeOf(object) ?? Object.prototype);
const isOpaque = object => !isPlain(object) && Object.keys(object).length === 0;

function areSame(a, b) {
  if (a === b || Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || isList(a) !== isList(b)) return false;
  if (isList(a)) return a.length === b.length && a.findIndex((item, at) => !areSame(item, b[at])) < 0;
  if (isOpaque(a) || isOpaque(b) || !(isPlain(a) || isPlain(b))) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every(key => Object.hasOwn(b, key) && areSame(a[key], b[key]));
}

function text(value, isInInstance = false) {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (!isObject(value)) return String(value);
  if (isList(value)) return `[${Array.from(value, item => text(item, isInInstance))}]`;
  const name = isPlain(value) ? '' : value.constructor.name;
  // The package's objects refer to each other in cycles.
  if (name && (isInInstance || isOpaque(value))) return name;
  const fields = Object.entries(value).map(([key, field]) => `${key}:${text(field, isInInstance || name !== '')}`);
  return `${name}{${fields}}`;
}

export function check(condition, message) {
  if (!condition) throw new Error(message ?? 'check failed');
}

/**
 * Compares lists by their items, whatever their types, and plain objects by their fields, in any order. An instance of
 * a class equals only itself, or a plain object with the same fields if it has any. NaN equals NaN, and 0 equals -0.
 */
export function equal(actual, expected, note = '') {
  if (!areSame(actual, expected)) throw new Error(`${note} expected ${text(expected)}, got ${text(actual)}`);
}

export function near(actual, expected, tolerance = 1e-6, note = '') {
  const [got, wanted] = [actual, expected].map(value => [...value].flat());
  const close =
    got.length === wanted.length &&
    got.every(Number.isFinite) &&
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
