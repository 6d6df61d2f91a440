// Reduces the many shapes in which people hold vertex data to a typed array and a few numbers.
import {isObject, show, unreadable} from './errors.js';
import {heap, hold} from './state.js';

/** One of the browser's opaque objects. Their DOM types are empty, and alone would accept any value. */
export type Opaque<T> = T & object & {readonly length?: never};

/** Any typed array, `Float16Array` included. */
export type TypedArray = ArrayBufferView & ArrayLike<number | bigint>;

/** One vertex: an array, a vector such as three.js's `Vector3`, a colour, or a matrix. */
export type VertexRow =
  | ArrayLike<number>
  | {readonly x: number; readonly y: number; readonly z?: number; readonly w?: number}
  | {readonly r: number; readonly g: number; readonly b: number; readonly a?: number}
  | {readonly elements: ArrayLike<number>};

/** Numbers, flat or a row for each vertex. */
export type Numbers = TypedArray | ArrayLike<number> | readonly VertexRow[];

/** An attribute as loaders.gl and luma.gl hold it.  */
export interface ValueAttribute {
  /** The numbers. */
  readonly value: Numbers;
  /** Components per vertex. */
  readonly size?: number;
  /** Whether its integers stand for fractions. */
  readonly normalized?: boolean;
  /** Bytes from vertex to vertex. */
  readonly stride?: number;
  /** Bytes before the first vertex. */
  readonly offset?: number;
}

/** A three.js `BufferAttribute` or `InterleavedBufferAttribute`. */
export interface ThreeAttribute {
  /** The numbers. */
  readonly array: Numbers;
  /** Components per vertex. */
  readonly itemSize: number;
  /** Whether its integers stand for fractions. */
  readonly normalized?: boolean;
}

/** An array as twgl holds it.  */
export interface TwglAttribute {
  /** The numbers. */
  readonly data: Numbers;
  /** Components per vertex. */
  readonly numComponents?: number;
  /** Whether its integers stand for fractions. */
  readonly normalize?: boolean;
  /** The class of typed array that plain numbers are meant for. */
  readonly type?: unknown;
}

/** Vertex data in any of the forms that `Layout`, `Buffer`, `Model` and `MeshPool` accept. */
export type VertexData = Numbers | ValueAttribute | ThreeAttribute | TwglAttribute;

type Writable = ArrayBufferView & Record<number, number> & {length: number};
type Constructor = new (length: number) => Writable;
type Fields = Record<string, unknown>;

const UNSIGNED_BYTE = 0x1401;
const DOUBLE = 0x140a;
const HALF_FLOAT = 0x140b;
const MAX_BYTES = 2 ** 31 - 1;

/** The arrays for each GL type. Halves and packed words are held as their bits. */
export const ARRAYS: Record<number, Constructor> = {
  0x1400: Int8Array,
  [UNSIGNED_BYTE]: Uint8Array,
  0x1402: Int16Array,
  0x1403: Uint16Array,
  0x1404: Int32Array,
  0x1405: Uint32Array,
  0x1406: Float32Array,
  [DOUBLE]: Float64Array,
  [HALF_FLOAT]: Uint16Array,
  0x8368: Uint32Array,
  0x8d9f: Int32Array
};

// By name rather than by class, so that other realms' arrays are found.
const TYPES = new Map<unknown, number>([
  ...[0x1400, UNSIGNED_BYTE, 0x1402, 0x1403, 0x1404, 0x1405, 0x1406, DOUBLE].map(
    type => [ARRAYS[type].name, type] as const
  ),
  ['Uint8ClampedArray', UNSIGNED_BYTE],
  ['Float16Array', HALF_FLOAT]
]);

/** The class name of a built-in object from any realm. */
export const tagOf = (value: unknown): unknown =>
  (value as {[Symbol.toStringTag]?: string} | undefined)?.[Symbol.toStringTag];

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

export const isBytes = (value: unknown): value is ArrayBuffer =>
  tagOf(value) === 'ArrayBuffer' || tagOf(value) === 'SharedArrayBuffer';

/** Whether it is another library's attribute object. One with `data` alone might instead be a buffer's props. */
export const isAttributeObject = (value: unknown): value is Fields =>
  isObject(value) && ('value' in value || 'array' in value || 'itemSize' in value || 'numComponents' in value);

/** The array inside an attribute object, or the value itself. */
export function arrayOf(value: unknown): unknown {
  return isObject(value) && !isList(value)
    ? (value.value ?? value.array ?? (value.data as Fields | undefined)?.array ?? value.data ?? value)
    : value;
}

/** Why a value is not data. With `bytes`, it is only too large. */
class Refusal extends Error {
  constructor(
    reason: string,
    readonly bytes = 0
  ) {
    super(reason);
  }
}

function allocate(type: number, count: number): Writable {
  const bytes = count * (ARRAYS[type] as unknown as Uint8Array).BYTES_PER_ELEMENT;
  if (bytes > MAX_BYTES)
    throw new Refusal(`${count} numbers need ${bytes} bytes, over the limit of ${MAX_BYTES}.`, bytes);
  return new ARRAYS[type](count);
}

function componentsOf(row: unknown): ArrayLike<unknown> | undefined {
  if (!isObject(row)) return undefined;
  if (typeof row.length === 'number') return row as unknown as ArrayLike<unknown>;
  if (isList(row.elements)) return row.elements;
  const components = 'x' in row ? [row.x, row.y, row.z, row.w] : [row.r, row.g, row.b, row.a];
  while (components.length && components.at(-1) === undefined) components.pop();
  return components;
}

/** Copies a plain array, flat or in rows, into a typed one. Returns that, its type, and the length of the rows. */
function flatten(list: ArrayLike<unknown>, meant: number | undefined): [Writable, number, number | undefined] {
  const count = list.length;
  const first = componentsOf(list[0]);
  const size = first?.length;
  if (size !== undefined && !(size >= 1 && size <= 16))
    throw new Refusal(`vertex 0 has ${size} components, but must have 1 to 16.`);
  // Rows that are all one kind of integer array give the same bytes as one array of that kind.
  let type = meant ?? TYPES.get(tagOf(first)) ?? DOUBLE;
  if (type === HALF_FLOAT) type = DOUBLE;
  const flat = allocate(type, count * (size ?? 1));
  const store = (value: unknown, position: number): void => {
    const number = typeof value === 'bigint' ? Number(value) : value;
    if (typeof number === 'number') flat[position] = number;
    if (typeof number !== 'number' || (type < 0x1406 && flat[position] !== number)) {
      const place = size
        ? `vertex ${Math.floor(position / size)}, component ${position % size},`
        : `position ${position}`;
      throw new Refusal(
        `${show(value)} at ${place} is not a number${typeof number === 'number' ? ' of its type' : ''}.`
      );
    }
  };
  for (let index = 0; index < count; index++) {
    if (!size) {
      store(list[index], index);
      continue;
    }
    const row = componentsOf(list[index]);
    if (row?.length !== size)
      throw new Refusal(`vertex ${index} has ${row?.length ?? 'no'} components, but vertex 0 has ${size}.`);
    if (!meant && type !== DOUBLE && tagOf(row) !== tagOf(first)) return flatten(list, DOUBLE);
    for (let component = 0; component < size; component++) store(row[component], index * size + component);
  }
  return [flat, type, size];
}

const NO_FIELDS: Fields = {};

/** An option as the core takes it: minus infinity if it was left out, and NaN if it is no number. */
export const numeric = (value: unknown): number =>
  value == null ? -Infinity : typeof value === 'number' && value !== -Infinity ? value : NaN;

function describe(value: unknown, address: number): ArrayBufferView {
  let array = arrayOf(value);
  const fields = array === value ? NO_FIELDS : (value as Fields);
  let size = fields.size ?? fields.itemSize ?? fields.numComponents;
  let type = ArrayBuffer.isView(array) ? TYPES.get(tagOf(array)) : undefined;
  let origin = 0;
  if (type === undefined && isList(array)) {
    const [flat, flatType, rowSize] = flatten(
      array,
      typeof fields.type === 'function' ? TYPES.get(fields.type.name) : undefined
    );
    if (size != null && rowSize && size !== rowSize)
      throw new Refusal(`size is ${show(size)}, but vertex 0 has ${rowSize} components.`);
    [array, type, size, origin] = [flat, flatType, size ?? rowSize, flatType === DOUBLE ? 1 : 0];
  } else if (type === undefined) {
    if (!isBytes(array) && !ArrayBuffer.isView(array)) {
      throw new Refusal(`${show(value)} is not data. Give an array of numbers, a typed array, or {value, size}.`);
    }
    [array, type, origin] = [isBytes(array) ? new Uint8Array(array) : array, UNSIGNED_BYTE, 2];
  }
  let view = array as ArrayBufferView & {BYTES_PER_ELEMENT: number};
  if (type === 0x1403 && (fields.isFloat16BufferAttribute || fields.type === HALF_FLOAT)) type = HALF_FLOAT;
  const normalized = fields.normalized ?? fields.normalize;
  // three.js counts in elements, and the others in bytes.
  const interleaved = fields.itemSize !== undefined && isObject(fields.data);
  const unit = interleaved ? view.BYTES_PER_ELEMENT : 1;
  const stride = numeric((interleaved ? (fields.data as Fields) : fields).stride ?? 0) * unit;
  const offset = numeric(fields.offset ?? 0) * unit;
  // A detached buffer looks empty, and only shows what it is by throwing when viewed.
  if (view.byteLength === 0) view = new Uint8Array(view.buffer, 0, 0);
  const {byteLength} = view;

  const {f64} = heap();
  const at = address >>> 3;
  f64[at] = type;
  f64[at + 1] = origin;
  f64[at + 2] = byteLength;
  f64[at + 3] = numeric(size);
  f64[at + 4] = stride;
  f64[at + 5] = offset;
  f64[at + 6] = normalized == null ? -1 : normalized ? 1 : 0;
  return view;
}

export function readData(value: unknown, address: number): ArrayBufferView | string | false {
  try {
    return describe(value, address);
  } catch (error) {
    if (!(error instanceof Refusal)) return hold(unreadable(error));
    heap().f64[(address >>> 3) + 2] = error.bytes;
    return error.message;
  }
}
