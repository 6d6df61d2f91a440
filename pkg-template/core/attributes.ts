// Sorts the forms that an attribute's value can take into the changes that the wasm reads.
import {GL} from '../constants.js';
import {describe, describeObject} from '../data/adapters.js';
import {isGl, isList, isRecord} from '../data/arrays.js';
import type {Description, Fields} from '../data/description.js';
import type {Luma9Buffer, MathsObject, Opaque, ThreeGLAttribute, TwglAttribute, TypedArray} from '../data/types.js';
import {checkUsable, expected, isObject, objectOf} from '../errors.js';
import {show} from '../show.js';
import {ChangeKind, Role} from '../protocol.js';
import type {Context} from '../context/context.js';
import type {AccessorProps} from '../accessor.js';
import {Buffer} from './buffer.js';
import type {Change} from '../staging/changes.js';
import {BUFFER, isOwn, idOf} from '../context/resource.js';

/** A shader input's name, or its location. */
export type AttributeKey = string | number;

/** The numbers of one vertex, which every vertex then reads. */
export type ConstantValue = TypedArray | readonly number[] | MathsObject;

/** A buffer with the fields of an accessor, flat or under `layout` or `accessor`. */
export interface BufferDescriptor extends Omit<AccessorProps, 'buffer'> {
  /** The buffer, which may be a raw one. */
  readonly buffer: Buffer | Opaque<WebGLBuffer>;
  /** The older place for accessor fields. */
  readonly layout?: AccessorProps | undefined;
  /** Another place for accessor fields. */
  readonly accessor?: AccessorProps | undefined;
  /** For a raw buffer, `GL.ELEMENT_ARRAY_BUFFER` if it holds indices. */
  readonly target?: number | undefined;
}

/** A constant, alone or with an accessor that says how to read it. */
export type ConstantAttribute = ConstantValue | readonly [ConstantValue, AccessorProps];

/** Another library's attribute whose data is on the GPU already: three.js's, twgl's, or a luma.gl `Buffer`. */
export type ForeignBuffer =
  | ThreeGLAttribute
  | Luma9Buffer
  | (TwglAttribute & {readonly buffer: Opaque<WebGLBuffer>; readonly byteLength?: never})
  | {readonly handle: Opaque<WebGLBuffer> | null; readonly byteLength: number};

/** Anything but `{value, size}`, which is data that only a `Model` or a `Buffer` uploads. */
export type NoData =
  {readonly value?: never} | {readonly size?: never} | {readonly constant: true} | {readonly buffer: Buffer};

/** A buffer, a buffer with an accessor, a constant, or null to unset. */
export type AttributeValue =
  | Buffer
  | readonly [Buffer, AccessorProps?]
  | BufferDescriptor
  | (AccessorProps & NoData)
  | ConstantAttribute
  | ForeignBuffer
  | null
  | undefined;

/** Attribute values by name or location. */
export type Attributes = Readonly<Record<AttributeKey, AttributeValue>>;

export const change = (key: unknown, kind: ChangeKind, value?: unknown, option?: unknown): Change => ({
  key,
  kind,
  value,
  option
});

/** Keeps a key that was left out from being taken for the element buffer's. */
export const named = (key: unknown): unknown => key ?? null;

function isBuffer(value: unknown): boolean {
  if (value instanceof Buffer || isGl(value, 'WebGLBuffer')) return true;
  // It would otherwise pass for luma.gl's, and the array would not follow its changes.
  checkUsable("an attribute's buffer", value);
  return false;
}

/** A buffer and its accessor, out of a buffer or another library's attribute that has one. */
export function unwrapped(value: unknown, accessor: unknown, described?: Description): [unknown, unknown] | undefined {
  if (isBuffer(value)) return [value, accessor];
  if (!isRecord(value)) return undefined;
  const foreign = described ?? describe(value);
  if (!isBuffer(foreign?.buffer)) return isBuffer(value.buffer) ? [value.buffer, accessor ?? value] : undefined;
  const {buffer, count, ...fields} = foreign ?? {};
  const {layout, accessor: inner} = value;
  const target = value.target ?? (value.glTarget === GL.ELEMENT_ARRAY_BUFFER ? value.glTarget : undefined);
  const elementLimit = Number.isFinite(count) ? Math.floor(count as number) : undefined;
  return [buffer, {...fields, target, layout, accessor: inner, elementLimit, ...(accessor as object)}];
}

export function bufferChange(context: Context, key: unknown, given: unknown, givenAccessor?: unknown): Change {
  if (given == null) return change(key, ChangeKind.Unset);
  if (isOwn(context, BUFFER, given)) return change(key, ChangeKind.Buffer, given, givenAccessor);
  const [value, accessor] = unwrapped(given, givenAccessor) ?? [given];
  const target = key === undefined ? GL.ELEMENT_ARRAY_BUFFER : (accessor as BufferDescriptor | undefined)?.target;
  const buffer = isGl(value, 'WebGLBuffer') ? new Buffer(context._gl, {handle: value as WebGLBuffer, target}) : value;
  idOf(context, key === undefined ? 'indices' : `attribute ${show(key)}`, BUFFER, buffer);
  return change(key, ChangeKind.Buffer, buffer, accessor);
}

/** Numbers and their accessor, if it is `[numbers, accessor]` rather than two rows. */
export function pairOf(value: unknown): [unknown, unknown] | undefined {
  const isPair =
    Array.isArray(value) &&
    isObject(value[0]) &&
    isRecord(value[1]) &&
    describeObject(value[1])?.role !== Role.Constant;
  return isPair ? [value[0], value[1]] : undefined;
}

/** The value and the accessor of a constant, or undefined if it is none. */
export function constantOf(value: unknown): [unknown, unknown] | undefined {
  if (isList(value)) return pairOf(value) ?? [value, undefined];
  const role = describeObject(value)?.role;
  return role === Role.Constant || role === Role.Value ? [value, undefined] : undefined;
}

/** The buffer and the accessor of an attribute, or undefined if it has no buffer. */
export function bufferOf(value: unknown): [unknown, unknown] | undefined {
  if (value == null) return [value, undefined];
  if (ArrayBuffer.isView(value)) return undefined;
  return Array.isArray(value) ? unwrapped(value[0], value[1]) : unwrapped(value, undefined);
}

/** Under this key, `vertexArray.attributes` carries each value's accessor, so that it can be set again. */
export const ACCESSORS = Symbol('accessors');

/** Attributes, with those that came from `vertexArray.attributes` paired with their accessors. */
export function withAccessors(attributes: object | null | undefined): Fields {
  const given = objectOf('attributes', attributes as Fields & {[ACCESSORS]?: Map<string, [unknown, unknown]>});
  const accessors = given[ACCESSORS];
  if (!accessors) return given;
  const paired = [...accessors].filter(([key, [value, accessor]]) => accessor && given[key] === value);
  return paired.length ? {...given, ...Object.fromEntries(paired)} : given;
}

function attributeChange(context: Context, key: string, value: unknown): Change {
  if (value instanceof Buffer) return bufferChange(context, key, value);
  const buffer = bufferOf(value);
  if (buffer) return bufferChange(context, key, buffer[0], buffer[1]);
  const constant = constantOf(value);
  if (constant) return change(key, ChangeKind.Constant, constant[0], constant[1]);
  throw expected(
    `attribute ${show(key)}`,
    'a Buffer, [buffer, accessor], an array of numbers for a constant, or null',
    value
  );
}

/** Adds a change for each attribute, and returns the list. */
export function attributeChanges(
  context: Context,
  attributes: object | null | undefined,
  changes: Change[] = []
): Change[] {
  const given = withAccessors(attributes);
  for (const key in given)
    if (Object.prototype.hasOwnProperty.call(given, key)) changes.push(attributeChange(context, key, given[key]));
  return changes;
}
