// What a vertex array takes and reports.
import type {Opaque} from '../data/types.js';
import type {GLContext} from '../context/context.js';
import type {AttributeKey, Attributes, ConstantValue} from './attributes.js';
import type {Buffer} from './buffer.js';
import type {ProgramConfiguration} from './configuration.js';
import type {Program} from './program.js';
import type {ResourceProps} from '../context/resource.js';

/** A vertex array's props. */
export interface VertexArrayProps extends ResourceProps {
  /** Gives the array its names, and each input's type and size. */
  program?: Program | null | undefined;
  /** A program's `configuration`, in place of the program. */
  configuration?: ProgramConfiguration | null | undefined;
  /** Names for locations, in place of a program. */
  locations?: Readonly<Record<string, number>> | undefined;
  /** Another spelling of `locations`. */
  location?: Readonly<Record<string, number>> | undefined;
  /** As for `setAttributes`. */
  attributes?: Attributes | undefined;
  /** The older name of `attributes`. */
  buffers?: Attributes | null | undefined;
  /** The index buffer. */
  elements?: Buffer | null | undefined;
  /** A VAO made elsewhere, to take over. Null is the context's default one. */
  handle?: Opaque<WebGLVertexArrayObject> | null | undefined;
  /** Accepted from luma.gl programs, and without effect there too. */
  bindOnUse?: boolean | undefined;
  /** Keeps a program or a model from passing for props. */
  draw?: never;
  /** @internal Whether a model is making it. */
  _madeByModel?: boolean | undefined;
}

/** What a draw would infer from an array. */
export interface DrawParams {
  /** Whether it has an element buffer. */
  isIndexed: boolean;
  /** Whether any buffer has a divisor. */
  isInstanced: boolean;
  /** The vertices in the shortest per-vertex buffer. */
  vertexCount: number;
  /** The instances that the instanced buffers serve. */
  instanceCount: number;
  /** The indices, or 0. */
  indexCount: number;
  /** luma.gl's name for `indexCount`; absent without indices. */
  elementCount?: number;
  /** The type of the indices. */
  indexType?: number;
  /** The byte of the first index. */
  indexOffset?: number;
}

/** A row of `describe()`. Fields that do not apply are undefined. */
export interface AttributeDescription {
  /** The input's name. */
  name: string | undefined;
  /** Its location. A matrix has a row for each. */
  location: number | undefined;
  /** Its GLSL type. */
  type: string | undefined;
  /** The buffer's id, the constant's values, `'unset'`, `'unused'`, or what is wrong. */
  source: string;
  /** The stored format, spelled as in `Layout`. */
  format: string | undefined;
  /** Bytes before the first vertex. */
  offset: number | undefined;
  /** Bytes from vertex to vertex. */
  stride: number | undefined;
  /** Instances that share each value. */
  divisor: number | undefined;
  /** How many values the buffer holds. */
  vertices: number | undefined;
  /** Only where a constant goes through the location-0 buffer: the vertices that it is repeated for, at 16 bytes each. */
  repeatedFor?: number;
}

/** The older methods' arguments as one object. */
export interface LocationProps {
  /** For the static methods. */
  gl?: GLContext | undefined;
  /** The attribute. */
  location: AttributeKey;
  /** The constant. */
  array?: ConstantValue | undefined;
  /** The divisor. */
  divisor?: number | undefined;
}

/** The value of a vertex attribute parameter. */
export type AttributeParameter =
  number | boolean | Opaque<WebGLBuffer> | Float32Array | Int32Array | Uint32Array | null;
