import {describe, describeGeometry} from '../data/adapters.js';
import {isBytes} from '../data/arrays.js';
import {arrowColumns} from '../data/arrow.js';
import type {Fields} from '../data/description.js';
import type {Geometry} from '../data/types.js';
import {Branded, VertexError, expected, isObject, objectOf} from '../errors.js';
import {Keys} from '../protocol.js';
import {call, checkKeys, ok} from '../wasm/calls.js';
import * as wasm from '../wasm/exports.js';
import {Accessor, type AccessorProps} from '../accessor.js';
import type {Buffer} from '../core/buffer.js';
import {LATEST_VERSION, jsonOf, parsed} from './json.js';
import type {
  AnyNames,
  CheckedSpec,
  Decoding,
  Fitted,
  LayoutAttribute,
  LayoutJSON,
  LayoutSources,
  LayoutSpec,
  NewBytes,
  Unpacked,
  VertexFormat
} from './types.js';
import type {Program} from '../core/program.js';

/** The options of `pack`. */
export interface PackOptions {
  /** Where to pack to, from its start. It may be longer than needed, and an error leaves it as it was. */
  out?: ArrayBufferView | ArrayBufferLike | undefined;
}

/**
 * Declares `vec3 decodeOct16(vec2)`, which gives the unit vector that an `oct16` attribute holds. For GLSL 100 and 300.
 *
 * @example
 * const vs = `${OCT16_GLSL} attribute vec2 normal; … decodeOct16(normal) …`;
 */
export const OCT16_GLSL: string = `
highp vec3 decodeOct16(highp vec2 point) {
  highp float z = 1. - abs(point.x) - abs(point.y);
  return normalize(vec3(point + min(z, 0.) * (2. * step(0., point) - 1.), z));
}
`;

let serials = 0;

/** A layout takes the buffers and programs of any entry. */
const kindOf = (value: unknown): unknown => (value as Partial<Buffer> | undefined)?._kind?.name;

function bytesOf(what: string, value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (isBytes(value)) return new Uint8Array(value);
  throw expected(what, 'a Uint8Array', value);
}

function overlaps(out: Uint8Array, array: unknown): boolean {
  if (!ArrayBuffer.isView(array) || array.buffer !== out.buffer) return false;
  return array.byteOffset < out.byteOffset + out.length && out.byteOffset < array.byteOffset + array.byteLength;
}

/**
 * An interleaved vertex format, and the way to pack data into it. It needs no GL, so it runs in Node and in workers.
 *
 * @example
 * const layout = new Layout({position: 'float32x3', normal: 'snorm8x3', uv: 'float16x2'});
 * const buffer = new Buffer(gl, layout.pack({position, normal, uv}));
 * vertexArray.setAttributes(layout.attributes(buffer));
 */
export class Layout<const Spec extends LayoutSpec = LayoutSpec> extends Branded {
  /** The bytes of a vertex: the attributes in order, each on a 4-byte boundary. */
  readonly stride: number;
  /** The accessor of each attribute. */
  readonly accessors: {readonly [Name in keyof Spec]: Accessor};
  /** For each attribute, how a shader gets its value: `origin + scale * input`. Zeros and ones where it has neither. */
  readonly decoding: {readonly [Name in keyof Spec]: Decoding};
  /** @internal */
  readonly _serial = ++serials;
  /** @internal */
  readonly _json: LayoutJSON;
  /** @internal */
  readonly _sourceNames: string[];

  /** Takes the attributes in the order that they are to be stored. */
  constructor(spec: CheckedSpec<Spec>) {
    super();
    const {json, accessors} = call(
      () => wasm.layout_describe(this._serial, jsonOf(spec)) as {json: LayoutJSON; accessors: AccessorProps[]}
    );
    this._json = json;
    this.stride = json.stride;
    const byName = (make: (attribute: LayoutJSON['attributes'][number], accessor: AccessorProps) => object): never =>
      Object.freeze(
        Object.fromEntries(json.attributes.map((item, index) => [item.name, make(item, accessors[index])]))
      ) as never;
    this.accessors = byName((_, accessor) => new Accessor(accessor));
    this.decoding = byName(({origin, scale}, {size: length = 0}) => ({
      origin: Array.from({length}, (_, at) => origin?.[at] ?? 0),
      scale: Array.from({length}, (_, at) => scale?.[at] ?? 1)
    }));
    this._sourceNames = json.attributes.flatMap(({name, from}) => from?.map(part => part.name) ?? name);
  }

  /** Reads what `toJSON` or `JSON.stringify` gave, in this release or any earlier one. */
  static fromJSON<Spec extends LayoutSpec = LayoutSpec>(json: LayoutJSON | string): Layout<Spec> {
    return new Layout<Spec>(call(() => (typeof json === 'string' ? parsed(json) : json) as Spec));
  }

  /**
   * A layout of a program's inputs, in order of location and stored at full width.
   * `overrides` gives some another format, or with null leaves them out.
   *
   * @example
   * const layout = Layout.fromProgram(program, {normal: 'snorm8x3', color: null});
   */
  static fromProgram(
    program: Program,
    overrides?: Readonly<Record<string, VertexFormat | LayoutAttribute | null>>
  ): Layout {
    return call(() => {
      if (kindOf(program) !== 'Program') throw expected('program', 'a Program', program);
      const given = new Map(Object.entries(objectOf('overrides', overrides)));
      checkKeys(Keys.Overrides, overrides, {_ownersNames: () => ({keys: Object.keys(program.getLocations())})});
      const kept = program.configuration.attributeInfos.filter(({name}) => given.get(name) !== null);
      return new Layout(
        Object.fromEntries(kept.map(({name, format}) => [name, given.get(name) ?? format])) as LayoutSpec
      );
    });
  }

  /** @internal The sources in the order that the wasm takes them. */
  _list(sources: object | null | undefined): unknown[] {
    const given = objectOf('the sources', sources as Record<string, unknown>);
    // Its `position` is where it stands, which would pass for a constant.
    if (given.isObject3D)
      throw new VertexError('INVALID_ARGUMENT', 'a three.js object has no vertices. Give its geometry.');
    return this._sourceNames.map(name => given[name]);
  }

  /** The sources as a list and by name. A whole geometry stands for its attributes. */
  #read(given: object): [unknown[], object] {
    const sources = arrowColumns(given) ?? given;
    const list = this._list(sources);
    const named = list.some(isObject)
      ? undefined
      : describeGeometry(objectOf('the sources', sources as Fields))?.attributes;
    return named ? [this._list(named), named] : [list, sources];
  }

  /** @internal */
  _has(source: string): boolean {
    return this._sourceNames.includes(source);
  }

  /**
   * A new layout whose origins and scales span these sources: their box for a normalised format, and their centre for
   * a float one. Integers, matrices, `oct16` and attributes that are left out stay as they are.
   *
   * @example
   * const fitted = new Layout({position: 'unorm16x3', normal: 'oct16'}).fit({position});
   * const {origin, scale} = fitted.decoding.position;
   */
  fit<Sources extends Partial<LayoutSources<Spec>>>(sources: Sources): Layout<Fitted<Spec, Sources>>;
  /** The same, for a whole geometry, or data under names that are not known to the compiler. */
  fit<Sources extends object>(sources: AnyNames<Sources> | Geometry): Layout<Fitted<Spec, unknown>>;
  fit(sources: object): Layout {
    const attributes = call(
      () => wasm.layout_fit(this._serial, this._json, ...this._unproxied.#read(sources)) as unknown
    );
    return new Layout({version: LATEST_VERSION, attributes} as never);
  }

  /** Interleaves and quantises, into new bytes. Extra sources are ignored. */
  pack<Sources extends object>(sources: LayoutSources<Spec> | AnyNames<Sources> | Geometry): NewBytes;
  /** The same, and with `out` it returns the part of that which was written. */
  pack<Sources extends object>(
    sources: LayoutSources<Spec> | AnyNames<Sources> | Geometry,
    options?: PackOptions
  ): Uint8Array;
  pack<Sources extends object>(
    sources: LayoutSources<Spec> | AnyNames<Sources> | Geometry,
    options?: PackOptions
  ): Uint8Array {
    return call(() => {
      checkKeys(Keys.Pack, options);
      const [list, named] = this._unproxied.#read(sources);
      const given = objectOf('options', options).out;
      if (given == null) return wasm.layout_pack(this._serial, this._json, list, named, undefined) as Uint8Array;
      const out = bytesOf('out', given);
      const shared = list.findIndex(source => overlaps(out, describe(source)?.array ?? source));
      if (shared >= 0)
        throw new VertexError(
          'INVALID_ARGUMENT',
          `attribute "${this._sourceNames[shared]}" shares its bytes with out.`
        );
      const length = ok(wasm.layout_pack(this._serial, this._json, list, named, out) as number);
      return length === out.length ? out : out.subarray(0, length);
    });
  }

  /** Reads packed bytes back into one flat array for each source, with the values that a shader would decode. */
  unpack(bytes: ArrayBufferView | ArrayBufferLike): Unpacked<Spec> {
    const arrays = call(() => wasm.layout_unpack(this._serial, this._json, bytesOf('bytes', bytes)) as unknown[]);
    return Object.fromEntries(this._sourceNames.map((name, index) => [name, arrays[index]])) as Unpacked<Spec>;
  }

  /** What to give `setAttributes` for a buffer of packed vertices. A `divisor` makes them all instanced. */
  attributes(buffer: Buffer, options?: {divisor?: number}): {[Name in keyof Spec]: [Buffer, Accessor]} {
    return call(() => {
      if (kindOf(buffer) !== 'Buffer') throw expected('buffer', 'a Buffer', buffer);
      checkKeys(Keys.LayoutAttributes, options);
      const {divisor} = objectOf('options', options);
      const pairs = Object.entries<Accessor>(this.accessors).map(([name, own]) => [
        name,
        [buffer, divisor == null ? own : new Accessor(own, {divisor})]
      ]);
      return Object.fromEntries(pairs) as never;
    });
  }

  /** The layout, to store beside its packed bytes. */
  toJSON(): LayoutJSON {
    return JSON.parse(JSON.stringify(this._json)) as LayoutJSON;
  }
}
