// Sorts the forms that an attribute's value can take into the changes that the core reads.
import type {AccessorProps} from './accessor.js';
import {Buffer} from './buffer.js';
import {GL} from './constants.js';
import type {Context} from './context.js';
import {type Opaque, type TypedArray, isList, tagOf} from './data.js';
import {expected, isObject, objectOf, show} from './errors.js';
import {Kind, keyOf} from './resource.js';

/** A shader input's name, or its location. */
export type AttributeKey = string | number;

/** The numbers of one vertex, which every vertex then reads. */
export type ConstantValue = TypedArray | readonly number[];

/** A buffer with the fields of an accessor, flat or under `layout` or `accessor`. */
export interface BufferDescriptor extends Omit<AccessorProps, 'buffer'> {
  /** The buffer, which may be a raw one. */
  readonly buffer: Buffer | Opaque<WebGLBuffer>;
  /** The older place for accessor fields. */
  readonly layout?: AccessorProps;
  /** Another place for accessor fields. */
  readonly accessor?: AccessorProps;
  /** For a raw buffer, `GL.ELEMENT_ARRAY_BUFFER` if it holds indices. */
  readonly target?: number;
}

/** A constant, alone or with an accessor that says how to read it. */
export type ConstantAttribute = ConstantValue | readonly [ConstantValue, AccessorProps];

/** A buffer, a buffer with an accessor, a constant, or null to unset. */
export type AttributeValue =
  Buffer | readonly [Buffer, AccessorProps?] | BufferDescriptor | AccessorProps | ConstantAttribute | null | undefined;

/** Attribute values by name or location. */
export type Attributes = Readonly<Record<AttributeKey, AttributeValue>>;

/** The numbers must match `setting` in src/bindings/vertex_array.rs. */
export const enum ChangeKind {
  Unset,
  Buffer,
  Constant,
  Enable,
  Divisor
}

/** An undefined key is the element buffer. The core reads the first four items. */
export type Change = [key: unknown, kind: ChangeKind, value?: unknown, accessor?: unknown, buffer?: Buffer];

/** Keeps a key that was left out from being taken for the element buffer's. */
export const named = (key: unknown): unknown => key ?? null;

export function bufferChange(context: Context, key: unknown, value: unknown, accessor?: unknown): Change {
  if (value == null) return [key, ChangeKind.Unset];
  const target = key === undefined ? GL.ELEMENT_ARRAY_BUFFER : (accessor as BufferDescriptor | undefined)?.target;
  const buffer = tagOf(value) === 'WebGLBuffer' ? new Buffer(context._gl, {handle: value, target}) : value;
  const what = key === undefined ? 'indices' : `attribute ${show(key)}`;
  return [key, ChangeKind.Buffer, keyOf(context, what, Kind.Buffer, buffer), accessor, buffer as Buffer];
}

const isBuffer = (value: unknown): boolean => value instanceof Buffer || tagOf(value) === 'WebGLBuffer';

/** The value and the accessor of a constant, or undefined if it is none. */
export function constantOf(value: unknown): [unknown, unknown] | undefined {
  if (Array.isArray(value) && isList(value[0]) && isObject(value[1]) && !isList(value[1])) return [value[0], value[1]];
  if (isList(value)) return [value, undefined];
  return isObject(value) && value.constant && isList(value.value) ? [value.value, value] : undefined;
}

/** The buffer and the accessor of an attribute, or undefined if it has no buffer. */
export function bufferOf(value: unknown): [unknown, unknown] | undefined {
  if (value == null || isBuffer(value)) return [value, undefined];
  if (Array.isArray(value) && isBuffer(value[0])) return [value[0], value[1]];
  return isObject(value) && isBuffer(value.buffer) ? [value.buffer, value] : undefined;
}

export function attributeChanges(context: Context, attributes: Attributes | null | undefined): Change[] {
  return Object.entries(objectOf('attributes', attributes)).map(([key, value]) => {
    const buffer = bufferOf(value);
    if (buffer) return bufferChange(context, key, ...buffer);
    const constant = constantOf(value);
    if (constant) return [key, ChangeKind.Constant, ...constant];
    throw expected(
      `attribute ${show(key)}`,
      'a Buffer, [buffer, accessor], an array of numbers for a constant, or null',
      value
    );
  });
}
