import type {Opaque} from '../data/types.js';
import type {OwnersNames} from '../data/keys.js';
import {expected, isObject, listOf, objectOf} from '../errors.js';
import {Keys, Query} from '../protocol.js';
import {call, checkKeys, ok} from '../wasm/calls.js';
import {type GLContext, contextOf} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import {type ModelSettings, NO_OPTIONS, stageRequest} from '../staging/request.js';
import {state} from '../memory/state.js';
import {UniformTable} from '../staging/uniforms.js';
import type {AnyUniforms, Uniforms} from './uniform-types.js';
import {Buffer} from './buffer.js';
import {warnOfLocations} from './ignored.js';
import {ProgramConfiguration} from './configuration.js';
import type {DrawOptions} from './draw-options.js';
import {PROGRAM, Resource, type ResourceProps, checkId, enumOf, slotFor} from '../context/resource.js';

/** GLSL, or an object such as luma.gl's shaders that has it as `source`. */
export type ShaderSource = string | {readonly source: string};

/** A program's props: `vs` and `fs`, or `handle`. */
export interface ProgramProps<Values = Uniforms> extends ResourceProps {
  /** The vertex shader. */
  vs?: ShaderSource | undefined;
  /** The fragment shader. */
  fs?: ShaderSource | undefined;
  /** A program linked elsewhere, to wrap. */
  handle?: Opaque<WebGLProgram> | undefined;
  /** The outputs that transform feedback captures. */
  varyings?: readonly string[] | undefined;
  /** `GL.SEPARATE_ATTRIBS`, the default, or `GL.INTERLEAVED_ATTRIBS`. */
  bufferMode?: number | undefined;
  /** Locations for inputs, by name, as `getLocations()` returns them. Later shaders keep them unless given others. */
  locations?: Readonly<Record<string, number>> | undefined;
  /** Kept as `hash`, by which luma.gl's `ProgramManager` knows its programs. */
  hash?: string | undefined;
  /** @internal Whether the fragment shader may leave out the precision of floats, now and in later shaders. */
  _defaultPrecision?: boolean | undefined;
  /** @internal The slot of the GL program that `create` has linked these shaders in. */
  _started?: number | undefined;
  /** First values. */
  uniforms?: Values | undefined;
}

/** `ProgramProps`, where `Names` are those that are given. They have to include both shaders, or a handle. */
export type NewProgramProps<Names extends keyof ProgramProps> = ProgramProps<AnyUniforms> & {
  [Name in Names]?: unknown;
} & ShadersUnless<'handle', Names>;

/** Requires both shaders, unless `Names` has them or what takes their place. */
export type ShadersUnless<Other, Names> = [Other] extends [Names]
  ? unknown
  : ['vs' | 'fs'] extends [Names]
    ? unknown
    : {vs: ShaderSource; fs: ShaderSource};

const sourceOf = (shader: unknown): unknown => (isObject(shader) ? (shader.source ?? shader) : shader);

/** A copy, which later changes to the props do not reach. */
const sourcesOf = ({vs, fs, varyings, bufferMode, locations}: ProgramProps<AnyUniforms>): ProgramProps =>
  ({
    vs: sourceOf(vs),
    fs: sourceOf(fs),
    varyings: listOf('varyings', varyings ?? []),
    bufferMode,
    locations: locations == null ? undefined : {...objectOf('locations', locations)}
  }) as ProgramProps;

const forWasm = (props: ProgramProps<AnyUniforms>): object => {
  const sources = sourcesOf(props);
  return {...sources, locations: sources.locations && Object.entries(sources.locations)};
};

/**
 * A linked pair of shaders, and the way to draw with them.
 *
 * @example
 * const program = new Program(gl, {vs, fs});
 * program.draw({vertexArray, uniforms: {time: 1.5}});
 */
export class Program<Props extends keyof ProgramProps = keyof ProgramProps> extends Resource {
  /** The `hash` that it was given, or `''`. */
  hash = '';
  /** @internal */
  readonly _uniforms: UniformTable;
  #configuration: ProgramConfiguration | undefined;
  #generation = 0;
  #defaultPrecision = false;

  /** Compiles and links shaders, or wraps a linked program. A compile error shows the offending line. */
  constructor(gl: GLContext, props: NewProgramProps<Props>) {
    super(gl, PROGRAM, props);
    this._own(this.#link(props));
    this._uniforms = new UniformTable(
      this._context,
      this._wasmId,
      wasm.program_uniform_slot,
      handle => new Buffer(gl, {handle})
    );
    try {
      this.#setUniformsOf(props);
    } catch (error) {
      if (!props.handle) this.delete();
      throw error;
    }
  }

  /**
   * The same as `new Program`, but links without blocking where the context has `KHR_parallel_shader_compile`.
   *
   * @example
   * const [sky, ground] = await Promise.all([Program.create(gl, skyShaders), Program.create(gl, groundShaders)]);
   */
  static async create<Names extends keyof ProgramProps = keyof ProgramProps>(
    gl: GLContext,
    props: NewProgramProps<Names>
  ): Promise<Program> {
    const context = contextOf(gl);
    const given = context._call((): ProgramProps<AnyUniforms> => {
      checkKeys(Keys.Program, props);
      return {...objectOf('props', props), ...sourcesOf(props)};
    });
    checkId(given.id);
    if (given.handle || context._isLost()) return new this(gl, given);
    const started = context._call(() => wasm.program_start(context._id, forWasm(given)));
    const generation = context._generation;
    const wasLost = (): boolean => context._isLost() || context._generation !== generation;
    do await new Promise(resolve => setTimeout(resolve));
    while (!context._call(() => wasLost() || wasm.program_is_ready(context._id, started)));
    if (!wasLost()) return new this(gl, {...given, _started: started});
    context._release(started);
    return new this(gl, given);
  }

  #link(props: ProgramProps<AnyUniforms>): number {
    const context = this._context;
    return context._call(() => {
      checkKeys(Keys.Program, props);
      const {handle, hash, locations, _defaultPrecision, _started = 0} = objectOf('props', props);
      if (handle != null && locations != null) warnOfLocations('handle');
      const defaultPrecision = (this.#defaultPrecision ||= _defaultPrecision === true);
      const sources = handle == null ? {...forWasm(props ?? {}), defaultPrecision, isAssembled: !!hash} : undefined;
      // Its own handle may have been linked again, so that is reflected like any other.
      const slot =
        handle && handle === this.#handle ? this._slot : slotFor(context, 'WebGLProgram', handle) || _started;
      const key = ok(wasm.program_link(context._id, this._wasmId, this.id, sources, slot));
      this._slot = wasm.program_slot(context._id, key);
      this.hash = hash ?? '';
      return key;
    });
  }

  /** Links new shaders. Vertex arrays and uniform values carry over by name; on an error, the old shaders stay. */
  initialize<Names extends keyof ProgramProps = keyof ProgramProps>(props: NewProgramProps<Names>): this {
    this._unproxied.#link(props);
    this.#configuration = undefined;
    this._uniforms.forget();
    return this.#setUniformsOf(props);
  }

  /** Sets `uniforms`, if they are given. */
  setProps(props: {uniforms?: AnyUniforms | undefined}): this {
    this._call(() => checkKeys(Keys.ProgramSettings, props, this));
    return this.#setUniformsOf(props);
  }

  #setUniformsOf(props: {uniforms?: AnyUniforms | undefined}): this {
    const uniforms = call(() => objectOf('props', props).uniforms);
    return uniforms == null ? this : this.setUniforms(uniforms);
  }

  /**
   * The GL program, or null once deleted. It is a new one after a context loss.
   * Once you have read this, a draw sends every uniform that it is given, in case you have set them yourself.
   */
  get handle(): WebGLProgram | null {
    this._uniforms.expose();
    return this._unproxied.#handle;
  }

  get #handle(): WebGLProgram | null {
    return this._context._objects[this._slot];
  }

  /** Its attributes and varyings. */
  get configuration(): ProgramConfiguration {
    if (this._unproxied.#generation !== this._context._generation) this.#configuration = undefined;
    this.#generation = this._context._generation;
    return (this.#configuration ??= new ProgramConfiguration(this));
  }

  /** The names of the captured varyings. */
  get varyings(): string[] {
    return this.configuration.varyingInfos.map(info => info.name);
  }

  /** A copy of the values last set, under their names in the shader. Booleans read as 0 and 1. */
  get uniforms(): Uniforms {
    const rows = this._call((context, id) => wasm.program_uniform_values(context, id) as [string, number[]][]);
    const valueOf = (name: string, numbers: number[]): unknown =>
      numbers.length > 1 ? numbers : (numbers[0] ?? this._uniforms.keptAt(name));
    return Object.fromEntries(rows.map(([name, numbers]) => [name, valueOf(name, numbers)])) as Uniforms;
  }

  /** The location of each attribute, by name. */
  getLocations(): Record<string, number> {
    return Object.fromEntries(this.configuration.attributeInfos.map(info => [info.name, info.location]));
  }

  /**
   * Sets uniforms, samplers and uniform blocks by name: all of them, or on an error none.
   *
   * @example
   * program.setUniforms({tint: [1, 0, 0], lights: [{color: [1, 1, 1]}], map: texture, Camera: buffer});
   */
  setUniforms(uniforms?: AnyUniforms): this {
    this._context._callOften(Program.#setUniforms, this, uniforms);
    return this;
  }

  static #setUniforms(program: Program, uniforms: AnyUniforms | undefined): void {
    const start = state.top;
    program._uniforms.begin();
    program._uniforms.stage(uniforms);
    ok(wasm.program_set_uniforms(program._context._id, program._wasmId, start, state.top));
    program._uniforms.commit();
  }

  /** Draws, or throws a `VertexError` that says why not. Returns false for a count of zero, a lost context or a loading texture. */
  draw(options: DrawOptions<AnyUniforms> = NO_OPTIONS): boolean {
    return this._context._callOften(Program.#checkAndDraw, this, options);
  }

  static #checkAndDraw(program: Program, options: DrawOptions<AnyUniforms>): boolean {
    checkKeys(Keys.Draw, options, program);
    return Program._draw(program, options, options?.parameters);
  }

  #uniformNames(onlyUnset: boolean): string[] {
    return this._deleted ? [] : this._call((...ids) => wasm.program_uniform_names(...ids, onlyUnset) as string[]);
  }

  /** @internal */
  _ownersNames(): OwnersNames {
    return {inner: [['uniforms', this._unproxied.#uniformNames(true)]]};
  }

  /** @internal An object with a key for each uniform, which luma.gl's `Model` logs from `log.level = 2` up. */
  get _uniformSetters(): object {
    return Object.fromEntries(this.#uniformNames(false).map(name => [name, true]));
  }

  /** @internal The one way that a program or a model draws. It runs within a call on the context. */
  static _draw(
    program: Program,
    options: DrawOptions<AnyUniforms>,
    parameters: unknown,
    model?: ModelSettings
  ): boolean {
    const {_context: context} = program;
    const start = state.top;
    const isWaiting = stageRequest(program, options, parameters, model) || context._isLost();
    const drew = ok(wasm.draw(context._id, isWaiting, start, state.top));
    program._uniforms.commit();
    return drew;
  }

  /** Makes it the current program, with its textures and blocks bound, for your own GL calls. */
  use(): this {
    this._call((context, id) => wasm.program_use(context, id));
    return this;
  }

  /** Checks a query in the wasm, and returns the context to put it to. */
  #query(about: Query, indices: ArrayLike<number>, pname: unknown): [WebGL2RenderingContext, WebGLProgram, number] {
    const name = enumOf(pname);
    this._call((context, id) => wasm.program_check_query(context, id, about, listOf('indices', indices), name));
    return [this._context._gl, this.#handle as WebGLProgram, name as number];
  }

  /** `gl.getProgramParameter`. */
  getParameter(pname: number | string): number | boolean {
    const [gl, handle, name] = this._unproxied.#query(Query.Program, [], pname);
    return gl.getProgramParameter(handle, name) as number | boolean;
  }

  /** `gl.getActiveUniformBlockParameter`. WebGL 2. */
  getActiveUniformBlockParameter(blockIndex: number, pname: number): number | boolean | Uint32Array {
    const [gl, handle, name] = this._unproxied.#query(Query.Block, [blockIndex], pname);
    return gl.getActiveUniformBlockParameter(handle, blockIndex, name) as number | boolean | Uint32Array;
  }

  /** `gl.getActiveUniforms`. WebGL 2. */
  getActiveUniforms(uniformIndices: ArrayLike<number>, pname: number): number[] | boolean[] {
    const [gl, handle, name] = this._unproxied.#query(Query.Uniforms, uniformIndices, pname);
    return gl.getActiveUniforms(handle, Array.from(uniformIndices), name) as number[] | boolean[];
  }

  /** `gl.getUniformBlockIndex`. WebGL 2. */
  getUniformBlockIndex(blockName: string): number {
    if (typeof blockName !== 'string' || !/^[\w[\]]+$/.test(blockName))
      throw expected('blockName', 'a GLSL name', blockName);
    const [gl, handle] = this._unproxied.#query(Query.BlockIndex, [], 0);
    return Number(gl.getUniformBlockIndex(handle, blockName));
  }

  /** Ties a block to a binding point, for `buffer.bind({target: GL.UNIFORM_BUFFER, index})`. WebGL 2. */
  uniformBlockBinding(blockIndex: number, blockBinding: number): this {
    this._call((context, id) => wasm.program_block_binding(context, id, blockIndex, blockBinding));
    return this;
  }
}
