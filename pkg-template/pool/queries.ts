// How a pool's queries reach the wasm, and their hits come back. src/bindings/pool/queries.rs gives the formats.
import {isRecord} from '../data/arrays.js';
import {expected, listOf, objectOf} from '../errors.js';
import {ABSENT, HitField, HitVector} from '../protocol.js';
import {stageList} from '../wasm/numbers.js';
import type {GLContext} from '../context/context.js';
import type {Mesh} from './mesh.js';
import type {Hit, QueryOptions, Vector, VertexHit} from './query-types.js';
import type {FieldTypes} from './types.js';

/** The numbers in the record of a hit. */
export const HIT_LENGTH = HitField.Length + 3 * (HitVector.ThirdCorner + 1);

/** `pool_hit` or `pool_hits`. */
export type Cast<T> = (
  context: number,
  pool: number,
  options: unknown,
  width: number,
  height: number,
  start: number,
  end: number
) => T;

/** A lost context has no drawing buffer, but its canvas keeps its size. */
export const screenSizeOf = (gl: GLContext): number[] => [
  gl.drawingBufferWidth || (gl.canvas?.width ?? 0),
  gl.drawingBufferHeight || (gl.canvas?.height ?? 0)
];

export function stagePlanes(options: QueryOptions | undefined): void {
  const {planes} = objectOf('options', options);
  if (planes == null) return;
  if (!Array.isArray(planes) || typeof planes[0] === 'number')
    throw expected('planes', 'an array of planes, such as [[a, b, c, d]]', planes);
  listOf<unknown>('planes', planes).forEach((plane, place) =>
    stageList(`planes[${place}]`, isRecord(plane) && 'normal' in plane ? [plane.normal, plane.constant] : plane)
  );
}

function vectorAt(numbers: Float64Array, start: number, which: HitVector): Vector {
  const at = start + HitField.Length + 3 * which;
  return [numbers[at], numbers[at + 1], numbers[at + 2]];
}

/** Reads the record at `start`. `meshes` are the pool's, by id. */
export function hitAt<Fields extends FieldTypes>(
  meshes: readonly (Mesh<Fields> | undefined)[],
  numbers: Float64Array,
  start: number
): Hit<Fields> | VertexHit<Fields> {
  const mesh = meshes[numbers[start + HitField.Mesh]] as Mesh<Fields>;
  const distance = numbers[start + HitField.Distance];
  const triangle = numbers[start + HitField.Triangle];
  const point = vectorAt(numbers, start, HitVector.Point);
  if (triangle === ABSENT) return {mesh, distance, point, vertex: numbers[start + HitField.Vertex]};
  return {
    mesh,
    distance,
    point,
    triangle,
    normal: vectorAt(numbers, start, HitVector.Normal),
    corners: [
      vectorAt(numbers, start, HitVector.FirstCorner),
      vectorAt(numbers, start, HitVector.SecondCorner),
      vectorAt(numbers, start, HitVector.ThirdCorner)
    ],
    barycentric: vectorAt(numbers, start, HitVector.Barycentric)
  };
}
