// The other names and argument orders that luma.gl has had for `VertexArray`'s methods.
import type {Opaque} from '../data/types.js';
import {isObject} from '../errors.js';
import {call} from '../wasm/calls.js';
import type {GLContext} from '../context/context.js';
import type {AccessorProps} from '../accessor.js';
import {type AttributeKey, type Attributes, type ConstantValue, type ForeignBuffer, named} from './attributes.js';
import type {Buffer} from './buffer.js';
import {Resource} from '../context/resource.js';
import type {LocationProps} from './vertex-array-types.js';
import {VertexArray, type VertexArrayObject} from './vertex-array.js';

/** The older methods take `({location, array})` as well as `(location, array)` and `(location, x, y, z, w)`. */
export function locationAndValue(first: unknown, rest: unknown[], field: 'array' | 'divisor'): [unknown, unknown] {
  if (isObject(first)) return [named(first.location), first[field] ?? first.array];
  return [named(first), field === 'divisor' || isObject(rest[0]) ? rest[0] : rest];
}

/** The static ones also take the context, first or in the object. */
function withContext(first: unknown, rest: unknown[]): [GLContext, unknown, unknown[]] {
  return call(() =>
    rest.length || !isObject(first) ? [first as GLContext, rest[0], rest.slice(1)] : [first.gl as GLContext, first, []]
  );
}

/** The methods of `VertexArray` that only stand in for others. */
export abstract class OlderSpellings extends Resource {
  /** Sets attributes by name or location. */
  abstract setAttributes(attributes: Attributes): this;
  /** Gives every vertex the same value. */
  abstract setConstant(locationOrName: AttributeKey, array: ConstantValue): this;
  /** Sets the index buffer. */
  abstract setElementBuffer(
    buffer: Buffer | Opaque<WebGLBuffer> | ForeignBuffer | null,
    accessor?: AccessorProps
  ): this;
  /** Binds no array. */
  abstract unbind(): this;

  /** The same as `getDefaultArray`. */
  static global(gl: GLContext): VertexArrayObject {
    return VertexArray.getDefaultArray(gl);
  }

  /** The older name of the static `setConstant`. */
  static setGeneric(props: LocationProps): void;
  static setGeneric(gl: GLContext, location: number, ...values: [ConstantValue] | number[]): void;
  static setGeneric(first: unknown, ...rest: unknown[]): void {
    const [gl, key, values] = withContext(first, rest);
    VertexArray.setConstant(gl, ...(call(() => locationAndValue(key, values, 'array')) as [number, ConstantValue]));
  }

  /** The same as the static `setGeneric`. */
  static setGenericValues(props: LocationProps): void;
  static setGenericValues(gl: GLContext, location: number, ...values: [ConstantValue] | number[]): void;
  static setGenericValues(...given: unknown[]): void {
    OlderSpellings.setGeneric(...(given as [LocationProps]));
  }

  /** Sets a divisor on the default array. */
  static setDivisor(props: LocationProps): void;
  static setDivisor(gl: GLContext, location: number, divisor: number): void;
  static setDivisor(first: unknown, ...rest: unknown[]): void {
    const [gl, key, values] = withContext(first, rest);
    VertexArray.getDefaultArray(gl).setDivisor(key as number, values[0] as number);
  }

  /** The older name of `setAttributes`. */
  setBuffers(buffers: Attributes): this {
    return this.setAttributes(buffers);
  }

  /** The older name of `setConstant`. */
  setGeneric(props: LocationProps): this;
  setGeneric(locationOrName: AttributeKey, ...values: [ConstantValue] | number[]): this;
  setGeneric(first: unknown, ...rest: unknown[]): this {
    return this.setConstant(...(call(() => locationAndValue(first, rest, 'array')) as [AttributeKey, ConstantValue]));
  }

  /** The same as `setGeneric`. */
  setGenericValues(props: LocationProps): this;
  setGenericValues(locationOrName: AttributeKey, ...values: [ConstantValue] | number[]): this;
  setGenericValues(first: unknown, ...rest: unknown[]): this {
    return this.setGeneric(first as AttributeKey, ...(rest as number[]));
  }

  /** The older name of `setElementBuffer`. */
  setElements(buffer: Buffer | Opaque<WebGLBuffer> | ForeignBuffer | null = null, accessor?: AccessorProps): this {
    return this.setElementBuffer(buffer, accessor);
  }

  /** Unbinds the array, so that feedback can write to its buffers. Only needed after `bind()`. */
  unbindBuffers(): this {
    return this.unbind();
  }

  /** Does nothing, since `unbindBuffers` detaches nothing. For luma.gl programs. */
  bindBuffers(): this {
    return this;
  }

  /** Does nothing, since `getDrawParams` is never stale. For luma.gl programs. */
  clearDrawParams(): this {
    return this;
  }

  /** Itself: luma.gl's two classes are one here. */
  get vertexArrayObject(): this {
    return this;
  }
}
