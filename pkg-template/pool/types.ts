// The props and options of a pool.
import type {Geometry, MathsObject, VertexData} from '../data/types.js';
import type {ConstantAttribute} from '../core/attributes.js';
import type {CommonDrawOptions} from '../core/draw-options.js';
import type {LayoutSources, LayoutSpec} from '../layout/types.js';
import type {Layout} from '../layout/layout.js';
import type {Uniforms} from '../core/uniform-types.js';
import type {Program} from '../core/program.js';
import type {ResourceProps} from '../context/resource.js';

/** The GLSL type of each field, by name. */
export type FieldTypes = Readonly<Record<string, 'float' | 'int' | `${'vec' | 'ivec' | 'mat'}${2 | 3 | 4}`>>;

/** Values for some of a mesh's fields. */
export type FieldValues<Fields extends FieldTypes = FieldTypes> = {
  readonly [Name in keyof Fields]?: FieldValue<Fields[Name]> | undefined;
};

/** A value for a field of this GLSL type. */
export type FieldValue<Type> = (Type extends 'float' | 'int' ? number : never) | ArrayLike<number> | MathsObject;

/** All of a mesh's fields, as `getFields` returns them. */
export type StoredFields<Fields extends FieldTypes = FieldTypes> = {
  -readonly [Name in keyof Fields]: StoredField<Fields[Name]>;
};

/** A field of this GLSL type, as `getFields` returns it. */
export type StoredField<Type> = Type extends 'float' | 'int' ? number : number[];

/** A point or a direction: its numbers, or a library's vector. */
export type VectorValue = ArrayLike<number> | MathsObject;

/** A box along the axes, by its least and its greatest corner. */
export interface Bounds {
  /** The least x, y and z. */
  min: [number, number, number];
  /** The greatest. */
  max: [number, number, number];
}

/** A coarser list of indices over a geometry's vertices. */
export interface DetailLevel {
  /** In the same mode as the geometry's own. */
  indices: VertexData;
  /** How far it strays from the full geometry, in the geometry's own units. */
  error: number;
}

/** The 16 numbers of a column-major matrix, or a library's matrix. */
export type MatrixValue = ArrayLike<number> | MathsObject;

/** Constant attributes by name. */
export type MeshConstants = Readonly<Record<string, ConstantAttribute>>;

/** A pool's props. */
export interface MeshPoolProps<Spec extends LayoutSpec, Fields extends FieldTypes = FieldTypes> extends ResourceProps {
  /** For draws that name no program. */
  program?: Program | undefined;
  /** The vertex format of every mesh. */
  layout: Layout<Spec>;
  /** By default each geometry's own, and otherwise `GL.TRIANGLES`. */
  drawMode?: number | undefined;
  /** The shader input that receives each mesh's `id`, if the shader has it. `'meshId'` by default. */
  idAttribute?: string | undefined;
  /** For meshes that have no constant of their own. */
  constants?: MeshConstants | undefined;
  /** The values that are stored once for each mesh, which `glsl` reads as `mesh_<name>()`. */
  fields?: Fields | undefined;
  /** The attribute that bounds come from. `'position'` by default. */
  positionAttribute?: string | undefined;
  /**
   * Fits each geometry's positions to their format, such as `snorm16x3`. `meshMatrix()` then decodes them too,
   * with one scale for all axes, so normalise the normals that it turns.
   */
  fit?: boolean | undefined;
  /**
   * A point near the meshes, for coordinates that are too large for 32-bit floats, such as a map's. It is subtracted
   * from each mesh's place in doubles, so shaders see it as zero. Give them `pool.relative(camera)`.
   */
  origin?: VectorValue | undefined;
  /** Whether a mesh whose matrix mirrors keeps its front faces, as glTF requires. */
  keepWinding?: boolean | undefined;
}

/** The name of one of a pool's props. */
export type PoolPropName = keyof MeshPoolProps<LayoutSpec>;

/** The `program` of a pool that was given these props. One that has none is still a `MeshPool`, so it is `never`. */
export type PoolProgram<Props> = [Props] extends [Exclude<PoolPropName, 'program'>] ? never : Program;

/** A mesh's data by name, with any `indices` among it; a whole geometry; or the bytes that the pool's layout has packed. */
export type MeshSources<Spec extends LayoutSpec> =
  (Partial<LayoutSources<Spec>> & {readonly indices?: VertexData | null}) | Geometry | Uint8Array | ArrayBufferLike;

/** What a geometry has besides its vertices. */
export interface GeometryOptions {
  /** Counted from its own first vertex. In `update`, null takes them away. */
  indices?: VertexData | null | undefined;
  /** Its kind of primitive. By default a whole geometry's own, and otherwise the pool's. */
  drawMode?: number | undefined;
  /** Its levels of detail. In `update`, null takes them away, and so do other indices or another count of vertices. */
  levels?: readonly DetailLevel[] | null | undefined;
  /** Its box, for a shader that moves its vertices. In `update`, null goes back to the box around the vertices. */
  bounds?: {readonly min: VectorValue; readonly max: VectorValue} | null | undefined;
  /** Attributes that have one value for all of its vertices. */
  constants?: MeshConstants | undefined;
}

/** What a placed mesh has of its own. */
export interface PlaceOptions<Fields extends FieldTypes = FieldTypes> {
  /** Column-major. The identity by default. */
  matrix?: MatrixValue | undefined;
  /** Zeros by default. */
  fields?: FieldValues<Fields> | undefined;
  /** A bit mask, 1 by default. */
  layers?: number | undefined;
  /** Attributes that have one value for the whole mesh. */
  constants?: MeshConstants | undefined;
  /** True by default. */
  visible?: boolean | undefined;
  /** Anything of yours. */
  userData?: unknown;
}

/** What a mesh has besides its vertices. */
export interface MeshOptions<Fields extends FieldTypes = FieldTypes> extends GeometryOptions, PlaceOptions<Fields> {}

/** The options of a pool's `draw`. */
export interface PoolDrawOptions<Values = Uniforms> extends CommonDrawOptions<Values> {
  /** The pool's own by default. */
  program?: Program | undefined;
  /** A view-projection matrix. Meshes that it puts off screen need not be drawn. */
  cull?: MatrixValue | null | undefined;
  /** A mesh is drawn if it shares a bit with this. All by default. */
  layers?: number | undefined;
  /** `'added'` by default, and `'any'` is quickest. The last two go by the depth of each mesh's centre under `cull`. */
  order?: 'added' | 'any' | 'front-to-back' | 'back-to-front' | undefined;
  /** Whether depth falls with distance under `cull`, as it does for a reversed depth buffer. */
  reversedDepth?: boolean | undefined;
  /** Whether clip depth under `cull` runs from 0 to 1, as with `EXT_clip_control`. */
  zeroToOneDepth?: boolean | undefined;
  /** Each mesh takes its coarsest level whose error under `cull` is within this many pixels. 1 by default; 0 is full detail. */
  maxError?: number | undefined;
  /** In pixels, for `maxError`. The drawing buffer's height by default. */
  viewportHeight?: number | undefined;
}

/** A pool's present size. */
export interface MeshPoolStats {
  /** The meshes, hidden ones too. */
  meshes: number;
  /** The vertices that are stored, counting a shared geometry's once. */
  vertices: number;
  /** The vertices that there is room for. */
  capacity: number;
  /** The bytes in its GL buffers and its texture. */
  byteLength: number;
  /** The GL draw calls that the last `draw()` made. */
  drawCalls: number;
  /** The meshes that the last `draw()` took to be on screen. */
  drawn: number;
  /** Those that it found to be off screen. */
  culled: number;
  /** The triangles that it sent to GL. */
  triangles: number;
}
