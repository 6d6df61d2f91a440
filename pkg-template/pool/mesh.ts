// What a pool hands out.
import {Branded, VertexError, expected, unusable} from '../errors.js';
import {heap, state} from '../memory/state.js';
import {copyOf} from '../wasm/numbers.js';
import {push} from '../wasm/stage.js';
import {ok} from '../wasm/calls.js';
import * as wasm from '../wasm/exports.js';
import type {Resource} from '../context/resource.js';
import {stageValues} from './mesh-data.js';
import type {Bounds, FieldTypes, FieldValues, MatrixValue, PlaceOptions, StoredFields} from './types.js';

/** What a mesh needs of its pool. */
export interface Pool extends Resource {
  /** @internal */
  readonly _fields: readonly string[];
}

/** The wasm's id for an argument, which must be of this kind and in this pool. */
export function idIn(pool: Pool, subject: unknown, kind: typeof Mesh | typeof SharedGeometry): number {
  const noun = kind === Mesh ? 'mesh' : 'geometry';
  if (!(subject instanceof kind))
    throw expected(noun, `what a pool's ${kind === Mesh ? 'add() or place()' : 'addGeometry()'} returned`, subject);
  if (subject._pool !== pool)
    throw (
      unusable(noun, subject) ??
      new VertexError('INVALID_ARGUMENT', `${noun} ${subject.id} belongs to another pool, "${subject._pool.id}".`)
    );
  return subject._wasmId;
}

/** The matrix that the wasm has answered with. */
export const matrixAt = (address: number): number[] => copyOf(heap().f64, ok(address) >>> 3, 16);

/** Stages the wasm's id for each. */
export function stageMeshes(pool: Pool, meshes: Iterable<unknown>): void {
  if (!meshes?.[Symbol.iterator]) throw expected('meshes', 'an array', meshes);
  for (const mesh of meshes) push(mesh instanceof Mesh && mesh._pool === pool ? mesh._wasmId : idIn(pool, mesh, Mesh));
}

export function boundsIn(pool: Pool, options: {meshes?: Iterable<unknown> | null | undefined}): Bounds | null {
  return pool._call((context, id) => {
    const [{meshes}, start] = [options, state.top];
    if (meshes != null) stageMeshes(pool, meshes);
    return (wasm.pool_bounds(context, id, options, meshes != null, start, state.top) as Bounds | undefined) ?? null;
  });
}

/** A mesh or a geometry. */
export abstract class PoolItem extends Branded {
  /** Its number in errors. A mesh's is what the pool's id attribute gives the shader. Ids are small, and are used again. */
  readonly id: number;
  /** @internal */
  readonly _pool: Pool;
  /** @internal */
  readonly _wasmId: number;

  /** @internal */
  constructor(pool: Pool, wasmId: number) {
    super();
    this._pool = pool;
    this._wasmId = wasmId;
    this.id = wasm.pool_mesh_number(wasmId);
  }
}

/** Vertices and indices that are stored once in a pool, however many meshes place them. */
export class SharedGeometry extends PoolItem {
  /** Keeps a mesh from passing for one. */
  declare private readonly shared: never;
}

/** A mesh in a pool. */
export class Mesh<Fields extends FieldTypes = FieldTypes> extends PoolItem {
  /** @internal */
  _layers = 1;
  #visible = true;
  #userData: unknown;

  /** Whether it is drawn. Changing this uploads no vertices. */
  get visible(): boolean {
    return this._unproxied.#visible;
  }

  set visible(visible: boolean) {
    if (!!visible !== this._unproxied.#visible) this._pool._context._callOften(Mesh.#show, this, !!visible);
  }

  static #show(mesh: Pick<Mesh, '_pool' | '_wasmId'>, visible: boolean): void {
    wasm.pool_set_visible(mesh._pool._context._id, mesh._pool._wasmId, mesh._wasmId, visible);
    // With no call between them, the stack cannot overflow after one half has changed and before the other has.
    if (!state.failure) (mesh as Mesh).#visible = visible;
  }

  /** A bit mask. It is drawn by the draws whose `layers` share a bit with it. */
  get layers(): number {
    return this._layers;
  }

  set layers(layers: number) {
    this._pool._context._callOften(Mesh.#set, this, {layers: layers ?? NaN});
    this._layers = layers >>> 0;
  }

  /** Anything of yours. It is an empty object unless you have given another. */
  get userData(): Record<string, unknown> {
    if (this._unproxied.#userData === undefined) this.#userData = {};
    return this.#userData as Record<string, unknown>;
  }

  set userData(userData: unknown) {
    this._unproxied.#userData = userData;
  }

  /** A copy of its matrix, in your own coordinates, as precise as the pool has stored it. */
  getMatrix(): number[] {
    return this._pool._call((context, pool) => matrixAt(wasm.pool_matrix(context, pool, this._wasmId)));
  }

  /** A copy of each of its fields, as the pool has stored them: in 32-bit floats. */
  getFields<Own extends FieldTypes>(this: Mesh<Own>): StoredFields<Own> {
    const lists = this._pool._call((context, pool) => wasm.pool_fields(context, pool, this._wasmId) as number[][]);
    const fields = lists.map((list, place) => [this._pool._fields[place], list.length === 1 ? list[0] : list]);
    return Object.fromEntries(fields) as StoredFields<Own>;
  }

  /** The box around its geometry's box under its matrix, in your own coordinates. Null if it has no vertices. */
  getBounds(): Bounds | null {
    return boundsIn(this._pool, {meshes: [this]});
  }

  /** Has a placed mesh draw another shared geometry. It keeps its id, its place in the order and its values. */
  setGeometry(geometry: SharedGeometry): this {
    this._pool._call((context, pool) =>
      wasm.pool_set_geometry(context, pool, this._wasmId, idIn(this._pool, geometry, SharedGeometry))
    );
    return this;
  }

  /** Moves it. The numbers are copied. */
  setMatrix(matrix: MatrixValue): this {
    this._pool._context._callOften(Mesh.#set, this, {matrix: matrix ?? []});
    return this;
  }

  /** Sets the fields that are given: all of them, or on an error none. */
  setFields(fields: FieldValues<Fields>): this {
    this._pool._context._callOften(Mesh.#set, this, {fields});
    return this;
  }

  static #set({_pool: pool, _wasmId: id}: Pick<Mesh, '_pool' | '_wasmId'>, values: PlaceOptions): void {
    const start = state.top;
    stageValues(pool._fields, values);
    wasm.pool_set_values(pool._context._id, pool._wasmId, id, start, state.top);
  }
}
