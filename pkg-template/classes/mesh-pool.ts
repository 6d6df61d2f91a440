import {describeGeometry} from '../data/adapters.js';
import {Description, type Fields} from '../data/description.js';
import type {Geometry, VertexData} from '../data/types.js';
import {VertexError, expected, objectOf, show} from '../errors.js';
import {ObjectKind, Role} from '../protocol.js';
import {ok} from '../runtime/calls.js';
import type {GLContext} from '../runtime/context.js';
import * as core from '../runtime/core.js';
import {isLost} from '../runtime/host.js';
import {NO_OPTIONS, writeRequest} from '../runtime/request.js';
import {state} from '../runtime/state.js';
import {type ConstantAttribute, constantOf} from './attributes.js';
import type {CommonDrawOptions} from './draw-options.js';
import type {AnyNames, LayoutSources, LayoutSpec} from './layout-types.js';
import {Layout} from './layout.js';
import type {Program} from './program.js';
import {Resource, type ResourceProps, keyOf} from './resource.js';
import type {AttributeDescription} from './vertex-array-types.js';

/** Constant attributes by name. */
export type MeshConstants = Readonly<Record<string, ConstantAttribute>>;

/** A pool's props. */
export interface MeshPoolProps<Spec extends LayoutSpec> extends ResourceProps {
  /** Draws every mesh. */
  program: Program;
  /** The vertex format of every mesh. */
  layout: Layout<Spec>;
  /** By default each geometry's own, and otherwise `GL.TRIANGLES`. */
  drawMode?: number;
  /** The shader input that receives each mesh's `id`, if the shader has it. `'meshId'` by default. */
  idAttribute?: string;
  /** For meshes that have no constant of their own. */
  constants?: MeshConstants;
}

/** A mesh's data by name, with any `indices` among it, or a whole geometry. */
export type MeshSources<Spec extends LayoutSpec> =
  (Partial<LayoutSources<Spec>> & {readonly indices?: VertexData | null}) | Geometry;

/** What a mesh has besides its vertices. */
export interface MeshOptions {
  /** Counted from the mesh's own first vertex. In `update`, null takes them away. */
  indices?: VertexData | null;
  /** Attributes that have one value for the whole mesh. */
  constants?: MeshConstants;
  /** True by default. */
  visible?: boolean;
}

/** A pool's present size. */
export interface MeshPoolStats {
  /** The meshes, hidden ones too. */
  meshes: number;
  /** Their vertices. */
  vertices: number;
  /** The vertices that there is room for. */
  capacity: number;
  /** The bytes in its GL buffers. */
  byteLength: number;
  /** The GL draw calls that the last `draw()` made. */
  drawCalls: number;
}

function constantList(constants: MeshConstants | undefined): unknown[][] {
  return Object.entries(objectOf('constants', constants)).map(([name, value]) => {
    const constant = constantOf(value);
    if (!constant) throw expected(`constant ${show(name)}`, 'an array of numbers', value);
    return [name, ...constant];
  });
}

/** A mesh in a pool. */
export class Mesh {
  /** What the pool's id attribute gives the shader. Ids are small, and a removed mesh's is used again. */
  readonly id: number;
  /** @internal */
  readonly _pool: Resource;
  /** @internal */
  readonly _key: number;
  #visible = true;

  /** @internal */
  constructor(pool: Resource, key: number) {
    this._pool = pool;
    this._key = key;
    this.id = core.pool_mesh_number(key);
  }

  /** Whether it is drawn. Changing this uploads no vertices. */
  get visible(): boolean {
    return this.#visible;
  }

  set visible(visible: boolean) {
    visible = !!visible;
    if (visible === this.#visible) return;
    ok(core.pool_set_visible(this._pool._context._id, this._pool._key, this._key, visible));
    this.#visible = visible;
  }
}

/**
 * Many meshes of one program and layout in shared buffers, drawn in one call.
 *
 * @example
 * const pool = new MeshPool(gl, {program, layout});
 * const mesh = pool.add({position, normal}, {indices, constants: {color: [1, 0, 0, 1]}});
 * pool.draw({uniforms});
 */
export class MeshPool<Spec extends LayoutSpec = LayoutSpec> extends Resource {
  /** Its program. */
  readonly program: Program;
  /** Its layout. */
  readonly layout: Layout<Spec>;

  /** Makes an empty pool. Its buffers grow as meshes are added. */
  constructor(gl: GLContext, props: MeshPoolProps<Spec>) {
    super(gl, ObjectKind.MeshPool, props);
    const context = this._context;
    [this.program, this.layout] = context._call(() => {
      const {program, layout, drawMode, idAttribute = 'meshId', constants} = objectOf('props', props);
      const key = keyOf(context, 'program', ObjectKind.Program, program);
      if (!(layout instanceof Layout)) throw expected('layout', 'a Layout', layout);
      this._own(
        ok(
          core.pool_create(
            context._id,
            this.id,
            key,
            layout._serial,
            layout._json,
            {drawMode, idAttribute},
            constantList(constants)
          )
        )
      );
      return [program as Program, layout];
    });
  }

  #keyOf(mesh: Mesh): number {
    if (!(mesh instanceof Mesh)) throw expected('mesh', "what a pool's add() returned", mesh);
    if (mesh._pool !== this)
      throw new VertexError('INVALID_ARGUMENT', `mesh ${mesh.id} belongs to another pool, "${mesh._pool.id}".`);
    return mesh._key;
  }

  #set(
    mesh: Mesh | undefined,
    key: number,
    sources: object | null | undefined,
    options: MeshOptions | undefined
  ): Mesh {
    const {indices, constants, visible} = objectOf('options', options);
    const given = objectOf('the sources', sources as Fields);
    const geometry = describeGeometry(given);
    const named = geometry?.attributes ?? given;
    const ownIndices = geometry ? (geometry.indices ?? null) : this.layout._has('indices') ? undefined : given.indices;
    const ownConstants = Object.entries(geometry?.attributes ?? {}).filter(
      ([, value]) => value instanceof Description && value.role === Role.Constant
    );
    key = ok(
      core.pool_set(
        this._context._id,
        this._key,
        key,
        [this.layout._list(named), named, geometry],
        indices === undefined ? ownIndices : indices,
        [...ownConstants, ...constantList(constants)]
      )
    );
    mesh ??= new Mesh(this, key);
    if (visible != null) mesh.visible = visible;
    return mesh;
  }

  /**
   * Adds a mesh after the others, from data by name or from a whole geometry.
   * An attribute of the layout may come from `constants` instead.
   */
  add<Sources extends object>(sources: MeshSources<Spec> | AnyNames<Sources>, options?: MeshOptions): Mesh {
    return this._context._call(() => this.#set(undefined, 0, sources, options));
  }

  /**
   * Changes a mesh, which keeps its place in the order. What is left out stays as it was,
   * but a new count of vertices needs every attribute.
   */
  update<Sources extends object>(
    mesh: Mesh,
    sources?: MeshSources<Spec> | AnyNames<Sources> | null,
    options?: MeshOptions
  ): this {
    this._context._call(() => this.#set(mesh, this.#keyOf(mesh), sources, options));
    return this;
  }

  /** Removes a mesh; its space is used again. Removing twice is harmless. */
  remove(mesh: Mesh): this {
    this._context._call(() => core.pool_remove(this._context._id, this._key, this.#keyOf(mesh)));
    return this;
  }

  /** Draws the visible meshes in the order of adding. Returns false if there are none, or the context is lost. */
  draw(options: CommonDrawOptions = NO_OPTIONS): boolean {
    return this._context._call(MeshPool.#draw, this, options);
  }

  static #draw(pool: Pick<MeshPool, '_context' | '_key' | 'program'>, options: CommonDrawOptions): boolean {
    const start = state.top;
    const parameters = writeRequest(pool._context, 0, pool.program._uniforms, options);
    const drew = ok(
      core.pool_draw(
        pool._context._id,
        pool._key,
        isLost() || pool.program._uniforms.waiting,
        start,
        state.top,
        parameters
      )
    );
    pool.program._uniforms.commit();
    return drew;
  }

  /** Its present size, and the calls of its last draw. */
  get stats(): MeshPoolStats {
    return this._context._call(() => core.pool_stats(this._context._id, this._key) as MeshPoolStats);
  }

  /** What feeds each location, as `vertexArray.describe()` gives it. `vertices` is the pool's capacity. */
  describe(): AttributeDescription[] {
    const {_id} = this._context;
    return this._context._call(
      () => core.array_describe(_id, ok(core.pool_array(_id, this._key))) as AttributeDescription[]
    );
  }
}
