// The built-in arrays and GL objects, told apart in a way that holds across realms.
import {GL} from '../constants.js';
import {isObject} from '../errors.js';
import {state} from '../memory/state.js';
import {ABSENT} from '../protocol.js';

export type Writable = ArrayBufferView & Record<number, number> & {length: number};

export const DOUBLE = 0x140a;

type ArrayClass = new (length: number) => Writable;

/** Each GL type and its arrays. The last three are held as their bits. */
const arrayTypes = (): [number, ArrayClass][] => [
  [GL.BYTE, Int8Array],
  [GL.UNSIGNED_BYTE, Uint8Array],
  [GL.SHORT, Int16Array],
  [GL.UNSIGNED_SHORT, Uint16Array],
  [GL.INT, Int32Array],
  [GL.UNSIGNED_INT, Uint32Array],
  [GL.FLOAT, Float32Array],
  [DOUBLE, Float64Array],
  [GL.HALF_FLOAT, Uint16Array],
  [GL.UNSIGNED_INT_2_10_10_10_REV, Uint32Array],
  [GL.INT_2_10_10_10_REV, Int32Array]
];

function typesByName(): Map<unknown, number> {
  const own = arrayTypes()
    .slice(0, -3)
    .map(([type, {name}]) => [name, type] as const);
  return new Map([...own, ['Uint8ClampedArray', GL.UNSIGNED_BYTE], ['Float16Array', GL.HALF_FLOAT]]);
}

/** The arrays for each GL type. */
export const ARRAYS = /* @__PURE__ */ Object.fromEntries(/* @__PURE__ */ arrayTypes());

/** The GL type of each class of array, by name. */
export const TYPES = /* @__PURE__ */ typesByName();

/** Stands for a plain array of zeros, which is made only once its length has been checked. */
export class Zeros {
  constructor(readonly length: number) {}
}

/** The class name of a built-in object. */
export const tagOf = (value: unknown): unknown =>
  (value as {[Symbol.toStringTag]?: string} | undefined)?.[Symbol.toStringTag];

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

export function isBytes(value: unknown): value is ArrayBuffer {
  const tag = tagOf(value);
  return tag === 'ArrayBuffer' || tag === 'SharedArrayBuffer';
}

export const bytesOf = (view: ArrayBufferView, offset: number, length: number): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset + offset, length);

/** Whether it is an object with fields to read, rather than an array or bytes. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && !Array.isArray(value) && !ArrayBuffer.isView(value) && !isBytes(value);

/** A mock makes the same empty object for every class. */
const isMocked = (value: unknown): boolean =>
  state.context?._isMock === true && isRecord(value) && tagOf(value) === undefined && !Object.keys(value).length;

/** Whether it is a GL object of the class that `tag` names. */
export const isGl = (value: unknown, tag: string): boolean => tagOf(value) === tag || isMocked(value);

/** The GL object itself, or the one that a wrapper holds. */
export function handleOf(value: unknown, tag: string): object | null | undefined {
  if (value === null || isGl(value, tag)) return value as object | null;
  return isObject(value) && isGl(value.handle, tag) ? (value.handle as object) : undefined;
}

/** An option as the wasm takes it: `ABSENT` if it was left out, and NaN if it is no number. */
export const numeric = (value: unknown): number =>
  value == null ? ABSENT : typeof value === 'number' && value !== ABSENT ? value : NaN;
