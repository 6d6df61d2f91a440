// The options and results of a pool's queries.
import type {Mesh} from './mesh.js';
import type {FieldTypes, VectorValue} from './types.js';

/** A point or a direction that a query returns. */
export type Vector = [number, number, number];

/** A ray in your own coordinates, such as three.js's. */
export interface RayValue {
  /** Where it starts. */
  origin: VectorValue;
  /** Of any length but 0. */
  direction: VectorValue;
}

/** `[a, b, c, d]`, or three.js's `Plane`, in your own coordinates. What has `ax + by + cz + d < 0` is cut away. */
export type PlaneValue = VectorValue | {readonly normal: VectorValue; readonly constant: number};

/** The options of every query. */
export interface QueryOptions {
  /** A mesh is found if it shares a bit with this. All by default. */
  layers?: number | undefined;
  /** Section planes. What any of them cuts away is not found. */
  planes?: readonly PlaneValue[] | null | undefined;
}

/** What a camera's matrix does not say of itself. */
export interface CameraOptions {
  /** Whether depth falls with distance. Only an orthographic camera needs to say. */
  reversedDepth?: boolean | undefined;
  /** Whether its clip depth runs from 0 to 1, as with `EXT_clip_control`. */
  zeroToOneDepth?: boolean | undefined;
}

/** The options of `raycast`. */
export interface RaycastOptions extends QueryOptions {
  /** The least distance at which a hit counts. */
  near?: number | undefined;
  /** The greatest. */
  far?: number | undefined;
  /** `'both'` by default. The front is counter-clockwise in the geometry, whatever the mesh's matrix. */
  side?: 'both' | 'front' | 'back' | undefined;
}

/** The options of a `pick` that hits only triangles. */
export interface PickOptions extends RaycastOptions, CameraOptions {
  /** See `RadiusOptions`. */
  radius?: undefined;
}

/** The options of a `pick` that hits points and lines too. */
export interface RadiusOptions extends RaycastOptions, CameraOptions {
  /** How near to the point they must be, in pixels. */
  radius?: number | undefined;
  /** In those pixels. The drawing buffer's width by default. */
  viewportWidth?: number | undefined;
  /** The same for the height. If only one is given, the viewport has the shape of the drawing buffer. */
  viewportHeight?: number | undefined;
}

/** The options of `select`. */
export interface SelectOptions extends QueryOptions, CameraOptions {
  /** Whether a mesh must be wholly in the rectangle, apart from what is cut away. */
  inside?: boolean | undefined;
}

/** The options of a pool's `getBounds`. */
export interface BoundsOptions {
  /** These, whether or not they are visible, in place of all the visible ones. */
  meshes?: Iterable<Mesh> | null | undefined;
  /** Only those that share a bit with this. */
  layers?: number | undefined;
}

/** What every hit has. */
export interface AnyHit<Fields extends FieldTypes = FieldTypes> {
  /** The mesh that was hit. */
  mesh: Mesh<Fields>;
  /** From the start of the ray, in your own units. */
  distance: number;
  /** In your own coordinates. */
  point: Vector;
}

/** Where a ray has crossed a triangle. */
export interface Hit<Fields extends FieldTypes = FieldTypes> extends AnyHit<Fields> {
  /** The triangle's number within its geometry. */
  triangle: number;
  /** The unit normal of its front. */
  normal: Vector;
  /** Its three points, in your own coordinates. */
  corners: [Vector, Vector, Vector];
  /** The weight of each corner at `point`. */
  barycentric: Vector;
  /** Only a point or a line has one. */
  vertex?: undefined;
}

/** Where a point or a line is nearest to the point that was picked. */
export interface VertexHit<Fields extends FieldTypes = FieldTypes> extends AnyHit<Fields> {
  /** The number within its geometry of the point, or of the segment's nearer end. */
  vertex: number;
  /** Only a triangle has one. */
  triangle?: undefined;
}
