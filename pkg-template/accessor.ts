import {writeAccessor} from './data/accessor.js';
import type {Fields} from './data/description.js';
import {call, ok} from './wasm/calls.js';
import * as wasm from './wasm/exports.js';
import type {Buffer} from './core/buffer.js';

/** How to read an attribute out of a buffer. Any field may be left out. */
export interface AccessorProps {
  /** The component type, such as `GL.FLOAT`. Taken from the data if left out. */
  readonly type?: number | undefined;
  /** Components per vertex: 1 to 4, or all of a matrix's. Taken from the shader if left out. */
  readonly size?: number | undefined;
  /** Bytes before the first vertex. */
  readonly offset?: number | undefined;
  /** Bytes from the start of one vertex to the start of the next; 0 for tightly packed. */
  readonly stride?: number | undefined;
  /** Instances that share each value; 0 for one value per vertex. It is 1 for an input named like `/instance/i`. */
  readonly divisor?: number | undefined;
  /** Whether integers map to 0 to 1, or -1 to 1 if signed. */
  readonly normalized?: boolean | undefined;
  /** Whether integers reach the shader as integers. Only needed without a program, since the shader decides. */
  readonly integer?: boolean | undefined;
  /** Bytes from one matrix column to the next, where columns are padded as in glTF. */
  readonly columnStride?: number | undefined;
  /** The binding point that `Buffer.bind` uses for an indexed target. */
  readonly index?: number | undefined;
  /** The buffer to read, which lets an accessor stand as an attribute's whole value. */
  readonly buffer?: Buffer | undefined;
  /** luma.gl's older spelling of `divisor: 1`. */
  readonly instanced?: boolean | 0 | 1 | undefined;
  /** luma.gl's older spelling of `divisor: 1`. */
  readonly isInstanced?: boolean | undefined;
}

/** The fields of a glTF accessor that say how to read it. */
export interface GLTFAccessor {
  /** A GL type. */
  readonly componentType: number;
  /** `SCALAR`, `VEC2` to `VEC4`, or `MAT2` to `MAT4`. */
  readonly type: string;
  /** From the start of the buffer view. */
  readonly byteOffset?: number | undefined;
  /** Whether its integers stand for fractions. */
  readonly normalized?: boolean | undefined;
  /** An accessor out of a file is refused if it has no buffer view. */
  readonly bufferView?: unknown;
  /** How many elements it has. */
  readonly count?: number | undefined;
  /** A sparse accessor is refused. */
  readonly sparse?: unknown;
}

/** The fields of a glTF buffer view that say how to read it. */
export interface GLTFBufferView {
  /** From the start of the glTF buffer. */
  readonly byteOffset?: number | undefined;
  /** Bytes from vertex to vertex. */
  readonly byteStride?: number | undefined;
}

/**
 * An immutable description of an attribute. Its own fields are just those that were given,
 * so it spreads, compares and serialises as a plain object.
 *
 * @example
 * vertexArray.setAttributes({uv: [interleaved, new Accessor({size: 2, stride: 32, offset: 24})]});
 */
export class Accessor implements AccessorProps {
  /** The component type, such as `GL.FLOAT`. */
  declare readonly type?: number | undefined;
  /** Components per vertex. */
  declare readonly size?: number | undefined;
  /** Bytes before the first vertex. */
  declare readonly offset?: number | undefined;
  /** Bytes from the start of one vertex to the start of the next. */
  declare readonly stride?: number | undefined;
  /** Instances that share each value. */
  declare readonly divisor?: number | undefined;
  /** Whether integers map to 0 to 1, or -1 to 1. */
  declare readonly normalized?: boolean | undefined;
  /** Whether integers reach the shader as integers. */
  declare readonly integer?: boolean | undefined;
  /** Bytes from one matrix column to the next. */
  declare readonly columnStride?: number | undefined;
  /** The binding point for an indexed target. */
  declare readonly index?: number | undefined;
  /** The buffer to read. */
  declare readonly buffer?: Buffer | undefined;

  /** Merges accessors; later ones win. */
  constructor(...accessors: (AccessorProps | null | undefined)[]) {
    call(() => {
      writeAccessor(this as Fields, ok(wasm.accessor_merge(accessors, false)));
      const buffer = accessors.reduce<Buffer | undefined>((found, accessor) => accessor?.buffer ?? found, undefined);
      if (buffer) Object.assign(this, {buffer});
    });
    Object.freeze(this);
  }

  /** Merges accessors over the defaults, so that every field has a value. */
  static resolve(...accessors: (AccessorProps | null | undefined)[]): Accessor {
    return new Accessor(
      call(() => accessorAt(ok(wasm.accessor_merge(accessors, true)))),
      ...accessors
    );
  }

  /** The same as `resolve`. */
  static merge(...accessors: (AccessorProps | null | undefined)[]): Accessor {
    return Accessor.resolve(...accessors);
  }

  /**
   * The accessor for a glTF accessor and its buffer view. Its offset counts from the start of the glTF buffer,
   * so upload that once for all of them. If you upload only the view's bytes, pass `{byteStride}` as the view.
   *
   * @example
   * const accessor = json.accessors[primitive.attributes.POSITION];
   * const position = [buffer, Accessor.fromGLTF(accessor, json.bufferViews[accessor.bufferView])];
   */
  static fromGLTF(accessor: GLTFAccessor, bufferView?: GLTFBufferView): Accessor {
    return call(() => accessorAt(ok(wasm.accessor_from_gltf(accessor, bufferView))));
  }

  /** The bytes of one component. */
  static getBytesPerElement(accessor: AccessorProps): number {
    return call(() => wasm.accessor_bytes(accessor, false));
  }

  /** The bytes of one vertex's components. */
  static getBytesPerVertex(accessor: AccessorProps): number {
    return call(() => wasm.accessor_bytes(accessor, true));
  }

  /** The bytes of one component. */
  get BYTES_PER_ELEMENT(): number {
    return Accessor.getBytesPerElement(this);
  }

  /** The bytes of one vertex's components. */
  get BYTES_PER_VERTEX(): number {
    return Accessor.getBytesPerVertex(this);
  }

  /** Its fields as JSON. */
  toString(): string {
    return JSON.stringify({...this, buffer: this.buffer?.id});
  }
}

/** The accessor that the wasm has just answered with. It has been checked, so it does not go through the constructor. */
export function accessorAt(address: number): Accessor {
  const accessor = Object.create(Accessor.prototype) as Accessor;
  writeAccessor(accessor as unknown as Fields, address);
  return Object.freeze(accessor);
}
