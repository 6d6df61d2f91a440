import {isRecord} from '../data/arrays.js';
import type {Fields as Given} from '../data/description.js';
import {type OwnersNames, noteKey} from '../data/keys.js';
import type {VertexData} from '../data/types.js';
import {VertexError, checkUsable, expected, isObject, objectOf} from '../errors.js';
import {ABSENT, Keys, MeshValue, PoolEdit} from '../protocol.js';
import {checkKeys, ok} from '../wasm/calls.js';
import type {GLContext} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import {NO_OPTIONS, stageRequest} from '../staging/request.js';
import {heap, state} from '../memory/state.js';
import {numbersOf, stageList, stageNumbers} from '../wasm/numbers.js';
import type {AnyNames, LayoutSpec} from '../layout/types.js';
import {Layout} from '../layout/layout.js';
import {constantList, editDataOf, fieldOf, stageValues} from './mesh-data.js';
import type {
  Bounds,
  FieldTypes,
  GeometryOptions,
  MatrixValue,
  MeshOptions,
  MeshPoolProps,
  MeshPoolStats,
  MeshSources,
  PlaceOptions,
  PoolDrawOptions,
  PoolProgram,
  PoolPropName,
  VectorValue
} from './types.js';
import {Mesh, SharedGeometry, boundsIn, idIn, matrixAt, stageMeshes} from './mesh.js';
import {type Cast, HIT_LENGTH, hitAt, screenSizeOf, stagePlanes} from './queries.js';
import type {
  BoundsOptions,
  Hit,
  PickOptions,
  RadiusOptions,
  RayValue,
  RaycastOptions,
  SelectOptions,
  VertexHit
} from './query-types.js';
import type {AnyUniforms} from '../core/uniform-types.js';
import {type Kind, PROGRAM, Resource, idOf} from '../context/resource.js';
import type {AttributeDescription} from '../core/vertex-array-types.js';

const MESH_POOL: Kind = {name: 'MeshPool', dispose: (...given) => wasm.pool_dispose(...given)};

/**
 * Many meshes of one layout in shared buffers, each with a matrix and fields: culled, ordered and drawn in few calls.
 *
 * @example
 * const pool = new MeshPool(gl, {layout, fields: {color: 'vec4'}});
 * const mesh = pool.add({position, normal}, {indices, matrix, fields: {color: [1, 0, 0, 1]}});
 * pool.draw({program, uniforms, cull: viewProjection, order: 'any'});
 */
export class MeshPool<
  Spec extends LayoutSpec = LayoutSpec,
  const Fields extends FieldTypes = FieldTypes,
  Props extends PoolPropName = PoolPropName
> extends Resource {
  /** The program that it was given. Undefined if that was left to `draw`. */
  readonly program: PoolProgram<Props>;
  /** Its layout. */
  readonly layout: Layout<Spec>;
  /** @internal */
  readonly _fields: readonly string[];
  /** By id. */
  #meshes: (Mesh<Fields> | undefined)[] = [];

  /** Makes an empty pool. Its buffers grow as meshes are added. */
  constructor(gl: GLContext, props: MeshPoolProps<Spec, Fields> & {[Name in Props]?: unknown}) {
    super(gl, MESH_POOL, props);
    const context = this._context;
    [this.program, this.layout, this._fields] = context._call(() => {
      checkKeys(Keys.Pool, props);
      const {program, layout} = objectOf<MeshPoolProps<Spec, Fields>>('props', props);
      const key = program == null ? 0 : idOf(context, 'program', PROGRAM, program);
      if (!(layout instanceof Layout)) throw expected('layout', 'a Layout', layout);
      const [fields, constants] = [Object.entries(objectOf('fields', props.fields)), constantList(props.constants)];
      const origin = props.origin == null ? undefined : numbersOf('origin', props.origin);
      const lists = {origin, fields, constants};
      this._own(ok(wasm.pool_create(context._id, this.id, key, layout._serial, layout._json, props, lists)));
      return [program as PoolProgram<Props>, layout, fields.map(([name]) => name)];
    });
  }

  /**
   * Declares `meshId`, `meshMatrix()` and `mesh_<field>()`, for a vertex shader of GLSL 100 or 300.
   * A program that has it can draw any pool with the same fields.
   */
  get glsl(): string {
    return this._call((context, id) => wasm.pool_glsl(context, id) as string);
  }

  /** @internal */
  _ownersNames(kind: Keys): OwnersNames {
    return {keys: kind === Keys.MeshSources ? this.layout._sourceNames : [], inner: [['fields', this._fields]]};
  }

  /** One object may be both. The fields of a whole geometry or a table are its own affair. */
  #checkKeys(sources: object | null | undefined, options: MeshOptions): void {
    if (sources === options) return;
    const given = sources as Given | undefined;
    if (isRecord(given) && !given.attributes && !given.schema)
      for (const name in given) if (!(name in options)) noteKey(Keys.MeshSources, given, name, this);
    checkKeys(Keys.Mesh, options, this);
  }

  /** Returns the id of the mesh or geometry. */
  #edit(edit: PoolEdit, key: number, sources: object | null | undefined, options: MeshOptions): number {
    checkUsable('the geometry', sources);
    if (sources instanceof SharedGeometry)
      throw new VertexError('INVALID_ARGUMENT', `geometry ${sources.id} is stored already. Give it to place().`);
    const data = editDataOf(this.layout, sources, options, edit !== PoolEdit.Place && edit !== PoolEdit.Update);
    const start = state.top;
    stageValues(this._fields, options);
    return ok(wasm.pool_edit(this._context._id, this._wasmId, edit, key, data, start, state.top));
  }

  #editMesh(edit: PoolEdit, subject: unknown, sources: object | null | undefined, options: unknown): Mesh<Fields> {
    return this._call(() => {
      const given = objectOf('options', options as MeshOptions);
      const {indices, drawMode, levels, bounds, constants, matrix, fields, layers, visible, userData} = given;
      const known = edit === PoolEdit.Add ? 0 : idIn(this, subject, edit === PoolEdit.Place ? SharedGeometry : Mesh);
      this.#checkKeys(sources, given);
      const key = this.#edit(edit, known, sources, {
        indices,
        drawMode,
        levels,
        bounds,
        constants,
        matrix,
        fields,
        layers
      });
      const mesh = edit === PoolEdit.Update ? (subject as Mesh<Fields>) : new Mesh<Fields>(this, key);
      if (visible != null) mesh.visible = visible;
      if (layers != null) mesh._layers = layers >>> 0;
      if (userData !== undefined) mesh.userData = userData;
      return (this.#meshes[mesh.id] = mesh);
    });
  }

  #editGeometry(subject: SharedGeometry | undefined, sources: object | null | undefined, options: unknown): number {
    return this._call(() => {
      const given = objectOf('options', options as MeshOptions);
      const stray = (['matrix', 'fields', 'layers', 'visible'] as const).find(name => given[name] != null);
      if (stray) throw new VertexError('INVALID_ARGUMENT', `a geometry has no ${stray}. Give that to place().`);
      const key = subject ? idIn(this, subject, SharedGeometry) : 0;
      this.#checkKeys(sources, given);
      return this.#edit(subject ? PoolEdit.UpdateGeometry : PoolEdit.AddGeometry, key, sources, given);
    });
  }

  /**
   * Adds a mesh after the others, from data by name, a whole geometry, or the bytes that its layout has packed.
   * An attribute of the layout may come from `constants` instead.
   */
  add<Sources extends object>(
    sources: MeshSources<Spec> | AnyNames<Sources>,
    options?: MeshOptions<Fields>
  ): Mesh<Fields> {
    return this._unproxied.#editMesh(PoolEdit.Add, undefined, sources, options);
  }

  /** Stores what `add` takes, for `place` to use. It is not drawn by itself. */
  addGeometry<Sources extends object>(
    sources: MeshSources<Spec> | AnyNames<Sources>,
    options?: GeometryOptions
  ): SharedGeometry {
    return new SharedGeometry(this, this._unproxied.#editGeometry(undefined, sources, options));
  }

  /** Adds a mesh after the others, which draws a shared geometry. */
  place(geometry: SharedGeometry, options?: PlaceOptions<Fields>): Mesh<Fields> {
    return this._unproxied.#editMesh(PoolEdit.Place, geometry, undefined, options);
  }

  /** The mesh that has this id now, such as one that a picking pass has drawn. */
  get(id: number): Mesh<Fields> | undefined {
    return typeof id === 'number' && !this._deleted ? this._unproxied.#meshes[id] : undefined;
  }

  /** Its meshes, in the order of adding. You may add and remove meshes on the way; new ones are not visited. */
  *[Symbol.iterator](): IterableIterator<Mesh<Fields>> {
    const ids = this._call((context, id) => wasm.pool_order(context, id) as Uint32Array);
    for (const mesh of Array.from(ids, id => this.#meshes[id])) if (mesh && this.get(mesh.id) === mesh) yield mesh;
  }

  /** The box around its visible meshes, or around some of its meshes, in your own coordinates. Null if there are none. */
  getBounds(options?: BoundsOptions): Bounds | null {
    return this._call(() => {
      if (options instanceof Mesh || (isObject(options) && Symbol.iterator in options))
        throw expected('options', 'an object such as {meshes: [mesh]}', options);
      checkKeys(Keys.Bounds, options);
      return boundsIn(this, objectOf('options', options));
    });
  }

  /** A camera's matrix times the translation to the pool's `origin`, in doubles. Give it to the shader, `cull` and `pick`. */
  relative(matrix: MatrixValue): number[] {
    return this._call((context, id) => matrixAt(wasm.pool_relative(context, id, numbersOf('the matrix', matrix))));
  }

  /**
   * The nearest triangle of a visible mesh that a ray crosses, at full detail, or null. Points and lines are never hit.
   * No query makes a GL call.
   */
  raycast(ray: RayValue, options?: RaycastOptions): Hit<Fields> | null {
    return this._call(() => this.#nearest(this.#alongRay(wasm.pool_hit, ray, options))) as Hit<Fields> | null;
  }

  /** Every triangle that a ray crosses, the nearest first. */
  raycastAll(ray: RayValue, options?: RaycastOptions): Hit<Fields>[] {
    return this._call(() => this.#all(this.#alongRay(wasm.pool_hits, ray, options))) as Hit<Fields>[];
  }

  /**
   * `raycast`, through a point of the screen, under the matrix that `cull` takes. The point goes from (-1, -1) at the
   * bottom left to (1, 1) at the top right. What the camera clips is not hit.
   */
  pick(point: VectorValue, camera: MatrixValue, options?: PickOptions): Hit<Fields> | null;
  /** With a `radius`, points and lines that near are hit too, and whatever is nearest the eye wins. */
  pick(point: VectorValue, camera: MatrixValue, options?: RadiusOptions): Hit<Fields> | VertexHit<Fields> | null;
  pick(point: VectorValue, camera: MatrixValue, options?: RadiusOptions): Hit<Fields> | VertexHit<Fields> | null {
    return this._call(() => this.#nearest(this.#throughScreen(wasm.pool_hit, point, camera, options)));
  }

  /** `raycastAll`, through a point of the screen. */
  pickAll(point: VectorValue, camera: MatrixValue, options?: PickOptions): Hit<Fields>[];
  /** With a `radius`, it has each point and each segment that is that near too. */
  pickAll(point: VectorValue, camera: MatrixValue, options?: RadiusOptions): (Hit<Fields> | VertexHit<Fields>)[];
  pickAll(point: VectorValue, camera: MatrixValue, options?: RadiusOptions): (Hit<Fields> | VertexHit<Fields>)[] {
    return this._call(() => this.#all(this.#throughScreen(wasm.pool_hits, point, camera, options)));
  }

  #alongRay<T>(cast: Cast<T>, ray: RayValue, options: RaycastOptions | undefined): T {
    checkKeys(Keys.Ray, options);
    const {origin, direction} = objectOf('the ray', ray);
    const start = state.top;
    stageList("the ray's origin", origin);
    stageList("the ray's direction", direction);
    stagePlanes(options);
    return ok(cast(this._context._id, this._wasmId, options, ABSENT, ABSENT, start, state.top));
  }

  #throughScreen<T>(cast: Cast<T>, point: VectorValue, camera: MatrixValue, options: RadiusOptions | undefined): T {
    checkKeys(Keys.Pick, options);
    const start = state.top;
    stageList('the point to pick', point);
    stageList('the camera', camera);
    stagePlanes(options);
    const [width, height] = options?.radius == null ? [0, 0] : screenSizeOf(this.gl);
    return ok(cast(this._context._id, this._wasmId, options, width, height, start, state.top));
  }

  #nearest(address: number): Hit<Fields> | VertexHit<Fields> | null {
    return address ? hitAt(this.#meshes, heap().f64, address >>> 3) : null;
  }

  #all(records: unknown): (Hit<Fields> | VertexHit<Fields>)[] {
    const numbers = records as Float64Array;
    return Array.from({length: numbers.length / HIT_LENGTH}, (_, at) => hitAt(this.#meshes, numbers, at * HIT_LENGTH));
  }

  /**
   * The visible meshes that have a primitive in a rectangle of the screen, hidden behind others or not, in the order of
   * adding. The rectangle is two opposite corners, as `pick` takes points.
   */
  select(rectangle: readonly VectorValue[], camera: MatrixValue, options?: SelectOptions): Mesh<Fields>[] {
    return this._call((context, id) => {
      checkKeys(Keys.Select, options);
      const start = state.top;
      stageList('the rectangle', rectangle);
      stageList('the camera', camera);
      stagePlanes(options);
      const ids = ok(wasm.pool_select(context, id, options, start, state.top) as Uint32Array);
      const meshes: Mesh<Fields>[] = [];
      for (let at = 0; at < ids.length; at++) meshes.push(this.#meshes[ids[at]] as Mesh<Fields>);
      return meshes;
    });
  }

  /**
   * Changes a mesh, which keeps its place in the order, or a shared geometry. What is left out stays as it was,
   * but a new count of vertices needs every attribute.
   */
  update<Sources extends object>(
    subject: Mesh<Fields> | SharedGeometry,
    sources?: MeshSources<Spec> | AnyNames<Sources> | null,
    options?: MeshOptions<Fields>
  ): this {
    this._call(() => {
      if (subject instanceof SharedGeometry) this.#editGeometry(subject, sources, options);
      else this.#editMesh(PoolEdit.Update, subject, sources, options);
    });
    return this;
  }

  /** Moves many meshes, from one array that has 16 numbers for each. */
  setMatrices(meshes: Iterable<Mesh<Fields>>, matrices: VertexData): this {
    return this._unproxied.#setMany(meshes, undefined, matrices);
  }

  /** Sets one field of many meshes, from one array that has its numbers for each. */
  setField(meshes: Iterable<Mesh<Fields>>, name: keyof Fields & string, values: VertexData): this {
    return this._unproxied.#setMany(meshes, name ?? '', values);
  }

  #setMany(meshes: Iterable<unknown>, field: string | undefined, values: VertexData): this {
    this._call((context, id) => {
      const [which, start] = [field === undefined ? MeshValue.Matrix : fieldOf(this._fields, field), state.top];
      stageMeshes(this, meshes);
      wasm.pool_set_many(context, id, which, values, start, state.top);
    });
    return this;
  }

  /** Removes a mesh, or a geometry that no mesh places. Its space is used again. Removing twice is harmless. */
  remove(subject: Mesh<Fields> | SharedGeometry): this {
    this._call((context, id) => {
      const isGeometry = subject instanceof SharedGeometry;
      const key = idIn(this, subject, isGeometry ? SharedGeometry : Mesh);
      wasm.pool_remove(context, id, key, isGeometry);
    });
    if (this.#meshes[subject.id] === subject) this.#meshes[subject.id] = undefined;
    return this;
  }

  /** Removes every mesh and every geometry. */
  clear(): this {
    this._call((context, id) => wasm.pool_clear(context, id));
    this.#meshes = [];
    return this;
  }

  /** Draws the visible meshes. Returns false if there are none to draw, or the context is lost. */
  draw(options: PoolDrawOptions<AnyUniforms> = NO_OPTIONS): boolean {
    return this._call(() => this.#draw(options));
  }

  #draw(options: PoolDrawOptions<AnyUniforms>): boolean {
    const {cull, parameters} = objectOf("a draw's options", options);
    const [context, program, start] = [this._context, options?.program ?? this.program, state.top];
    idOf(context, 'program', PROGRAM, program);
    checkKeys(Keys.PoolDraw, options, program);
    if (typeof cull === 'boolean')
      throw expected('cull', 'the view-projection matrix (faces are culled by parameters: {cull: true})', cull);
    const count = cull == null ? undefined : stageNumbers('cull', cull);
    const isWaiting = stageRequest(program, options, parameters) || context._isLost();
    const height = context._isMock ? 0 : context._gl.drawingBufferHeight;
    const drew = ok(wasm.pool_draw(context._id, this._wasmId, options, count, height, isWaiting, start, state.top));
    program._uniforms.commit();
    return drew;
  }

  /** Its present size, and the calls of its last draw. */
  get stats(): MeshPoolStats {
    return this._call((context, id) => wasm.pool_stats(context, id) as MeshPoolStats);
  }

  /** What feeds each location, as `vertexArray.describe()` gives it. `vertices` is the pool's capacity. */
  describe(): AttributeDescription[] {
    return this._call(wasm.pool_describe) as AttributeDescription[];
  }
}
