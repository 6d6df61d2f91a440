// How the data and the values of a pool's meshes reach the wasm.
import {describeGeometry} from '../data/adapters.js';
import {isBytes, tagOf} from '../data/arrays.js';
import {arrowColumns} from '../data/arrow.js';
import {Description, type Fields, type Geometry} from '../data/description.js';
import {VertexError, expected, isObject, listOf, objectOf} from '../errors.js';
import {show} from '../show.js';
import {MeshValue, Role} from '../protocol.js';
import {numbersOf, stageList} from '../wasm/numbers.js';
import {push} from '../wasm/stage.js';
import {constantOf} from '../core/attributes.js';
import type {Layout} from '../layout/layout.js';
import type {GeometryOptions, MeshConstants, PlaceOptions} from './types.js';

/** What `pool_edit` takes. An option is undefined to leave it as it is, and null to take it away. */
interface EditData {
  /** The sources, in the order of the layout's parts, and by name. */
  listed: unknown[];
  named: Fields;
  /** If they are those of a whole geometry. */
  geometry: Geometry | undefined;
  /** In place of the sources. */
  packed: unknown;
  drawMode: unknown;
  indices: unknown;
  levels: {indices: unknown; error: unknown}[] | null | undefined;
  bounds: {min: number[]; max: number[]} | null | undefined;
  /** `[name, value, accessor]` for each. */
  constants: unknown[][];
}

export function constantList(constants: MeshConstants | undefined): unknown[][] {
  return Object.entries(objectOf('constants', constants)).map(([name, value]) => {
    const constant = constantOf(value);
    if (!constant) throw expected(`constant ${show(name)}`, 'an array of numbers', value);
    return [name, ...constant];
  });
}

function levelList(levels: GeometryOptions['levels']): EditData['levels'] {
  if (levels == null) return levels;
  if (!Array.isArray(levels)) throw expected('levels', 'an array of {indices, error}', levels);
  return listOf<unknown>('levels', levels).map((level, place) => {
    if (!isObject(level) || level.indices == null) throw expected(`levels[${place}]`, '{indices, error}', level);
    return {indices: level.indices, error: level.error};
  });
}

function cornersOf(bounds: GeometryOptions['bounds']): EditData['bounds'] {
  if (bounds == null) return bounds;
  if (bounds.min == null || bounds.max == null) throw expected('bounds', '{min, max}', bounds);
  return {min: numbersOf('bounds.min', bounds.min), max: numbersOf('bounds.max', bounds.max)};
}

/** Undefined if there is none, as for most placements. */
export function editDataOf(
  layout: Pick<Layout, '_has' | '_list'>,
  sources: object | null | undefined,
  {indices, drawMode, levels, bounds, constants}: GeometryOptions,
  needsSources: boolean
): EditData | undefined {
  const hasOptions =
    indices !== undefined || levels !== undefined || bounds !== undefined || (constants ?? drawMode) != null;
  if (sources == null && !hasOptions && !needsSources) return undefined;
  const packed = isBytes(sources) || tagOf(sources) === 'Uint8Array' ? sources : undefined;
  const given = packed ? {} : (arrowColumns(sources) ?? objectOf('the sources', sources as Fields));
  const geometry = sources && !packed ? describeGeometry(given) : undefined;
  const named = geometry?.attributes ?? given;
  const ownIndices = geometry ? (geometry.indices ?? null) : layout._has('indices') ? undefined : given.indices;
  const ownConstants: unknown[][] = [];
  for (const name in geometry?.attributes) {
    const value = named[name];
    if (value instanceof Description && value.role === Role.Constant) ownConstants.push([name, value]);
  }
  return {
    listed: layout._list(named),
    named,
    geometry,
    packed,
    drawMode,
    indices: indices === undefined ? ownIndices : indices,
    levels: levelList(levels),
    bounds: cornersOf(bounds),
    constants: constants == null ? ownConstants : [...ownConstants, ...constantList(constants)]
  };
}

function stageValue(which: number, what: string, value: unknown): void {
  push(which);
  stageList(what, value);
}

/** The number that the wasm knows a field by. `names` are those of all the pool's fields. */
export function fieldOf(names: readonly string[], name: string): number {
  if (!names.includes(name))
    throw new VertexError(
      'INVALID_ARGUMENT',
      `the pool has no field ${show(name)}. It has: ${names.join(', ') || 'none'}.`
    );
  return MeshValue.Matrix + 1 + names.indexOf(name);
}

export function stageValues(names: readonly string[], {matrix, fields, layers}: PlaceOptions): void {
  if (layers != null) {
    if (typeof layers !== 'number') throw expected('layers', 'a number', layers);
    stageValue(MeshValue.Layers, 'layers', layers);
  }
  if (matrix != null) stageValue(MeshValue.Matrix, 'matrix', matrix);
  for (const name in objectOf('fields', fields)) {
    const value = fields?.[name];
    if (value !== undefined) stageValue(fieldOf(names, name), `field "${name}"`, value);
  }
}
