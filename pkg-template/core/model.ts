import {GL} from '../constants.js';
import {geometryOf} from '../data/adapters.js';
import type {Fields, Geometry} from '../data/description.js';
import type {ArrowTable} from '../data/types.js';
import {Branded, VertexError, expected, objectOf} from '../errors.js';
import type {OwnersNames} from '../data/keys.js';
import {Keys} from '../protocol.js';
import {PROGRAM, idOf} from '../context/resource.js';
import {call, checkKeys, giveWarnings} from '../wasm/calls.js';
import {type GLContext, contextOf} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import type {AnyUniforms, Uniforms} from './uniform-types.js';
import {Overridden} from '../staging/parameters.js';
import {NO_OPTIONS} from '../staging/request.js';
import type {AttributeValue} from './attributes.js';
import {warnOfLocations} from './ignored.js';
import {ModelInputs} from './model-inputs.js';
import type {
  AnyGeometry,
  ModelAttributes,
  ModelDrawOptions,
  ModelIndices,
  ModelProps,
  ModelSettings,
  ModelTransformOptions,
  NewModelProps
} from './model-types.js';
import {ModelUniforms} from './model-uniforms.js';
import {Program} from './program.js';
import {type FeedbackBuffers, TransformFeedback} from './transform-feedback.js';
import {VertexArray} from './vertex-array.js';

const SHADER_TOOLS = ['modules', 'defines', 'inject'];

let count = 0;

/**
 * A program, its attributes and its uniforms in one object.
 *
 * @example
 * const model = new Model(gl, {vs, fs, attributes: {position: {value: [0, 1, -1, -1, 1, -1], size: 2}}});
 * model.draw();
 */
export class Model<Props extends keyof ModelProps = keyof ModelProps> extends Branded {
  /** Its context. */
  readonly gl: GLContext;
  /** Its name in errors. */
  readonly id: string;
  /** Anything of yours. */
  userData: Record<string, unknown>;
  /** Its program. */
  readonly program: Program;
  /** Its vertex array. */
  readonly vertexArray: VertexArray;
  /** Its uniforms, which it sets on every draw. */
  readonly uniforms: Uniforms = {};
  /** Its feedback, once it has `feedbackBuffers`. */
  transformFeedback: TransformFeedback | undefined;
  /** Its mode. */
  drawMode: number = GL.TRIANGLES;
  /** Undefined while it is inferred. */
  vertexCount: number | undefined;
  /** Undefined while it is inferred. */
  instanceCount: number | undefined;
  /** Undefined while it is inferred. */
  isInstanced: boolean | undefined;

  #hooks: Pick<ModelSettings, 'parameters' | 'onBeforeRender' | 'onAfterRender'> = {};
  readonly #merger = new ModelUniforms();
  readonly #ownsProgram: boolean;
  readonly #inputs: ModelInputs;
  /** The mode that its geometry gave it, and the one that it had before any did. */
  #geometryMode: unknown;
  #ownMode: number = GL.TRIANGLES;

  /** Links the shaders and uploads the data. On an error, nothing is left behind. */
  constructor(gl: GLContext, props: NewModelProps<Props>) {
    super();
    const all = contextOf(gl)._call(() => {
      const copy: Record<string, unknown> = {...objectOf('props', props)};
      // With no shaders there will be no inputs to judge its keys by, and a misspelt one may be why.
      if ((copy.program ?? (copy.vs && copy.fs)) == null) checkKeys(Keys.Model, copy);
      if (copy.program != null && copy.locations != null) warnOfLocations('program');
      const tool = SHADER_TOOLS.find(name => Object.keys(copy[name] ?? {}).length);
      if (tool)
        throw new VertexError(
          'UNSUPPORTED',
          `${tool} is not offered. Assemble the shaders first, and pass the result.`
        );
      return copy as ModelProps;
    });
    const {id = `Model-${++count}`, program, vs, fs, varyings, bufferMode, locations} = all;
    this.gl = gl;
    this.id = id;
    this.userData = all.userData ?? {};
    this.#ownsProgram = program == null;
    this.program = program ?? new Program(gl, {id, vs, fs, varyings, bufferMode, locations, _defaultPrecision: true});
    try {
      this.vertexArray = new VertexArray(gl, {id, program: this.program, _madeByModel: true});
      this.#inputs = new ModelInputs(this.vertexArray, this.program, all.retain !== false);
      this.#apply(Keys.Model, all);
    } catch (error) {
      this.delete();
      throw error;
    }
  }

  /** Applies the props that are given, and keeps the rest. */
  setProps(props: ModelSettings<AnyUniforms>): this {
    return this._unproxied.#apply(Keys.ModelSettings, props);
  }

  /** @internal */
  _ownersNames(): OwnersNames {
    const {inner = []} = this.program._ownersNames();
    return {inner: [...inner, ['attributes', this.program._deleted ? [] : Object.keys(this.program.getLocations())]]};
  }

  /** It is all one call, so that a warning's handler cannot stop it halfway. */
  #apply(kind: Keys, props: ModelSettings<AnyUniforms>): this {
    this.program._context._call(() => {
      checkKeys(kind, props, this);
      this.#setProps({...objectOf('props', props)});
    });
    return this;
  }

  #setProps({geometry, attributes, indices, uniforms, feedbackBuffers, ...rest}: ModelSettings<AnyUniforms>): void {
    const {drawMode, vertexCount, instanceCount, isInstanced, ...hooks} = rest;
    this.#check({drawMode, vertexCount, instanceCount});
    for (const hook of [hooks.onBeforeRender, hooks.onAfterRender]) {
      if (hook != null && typeof hook !== 'function') throw expected('a render callback', 'a function', hook);
    }
    const shape = geometry == null ? undefined : geometryOf(objectOf('geometry', geometry as Fields));
    if (shape) this.#check({drawMode: shape.mode, vertexCount: shape.vertexCount});
    // This only checks them: the program is given the model's own uniforms on every draw.
    this.program.setUniforms(uniforms);
    this.#setFeedbackBuffers(feedbackBuffers ?? (rest as {_feedbackBuffers?: FeedbackBuffers})._feedbackBuffers);
    this.#inputs.set(attributes, indices, shape);
    this.#merger.merge(this.uniforms, uniforms);
    if (shape) this.#takeMode(shape);
    this.drawMode = drawMode ?? this.drawMode;
    this.vertexCount = vertexCount ?? ((shape ?? this).vertexCount as number | undefined);
    this.instanceCount = instanceCount ?? this.instanceCount;
    this.isInstanced = isInstanced ?? this.isInstanced;
    this.#hooks = {...this.#hooks, ...hooks};
  }

  #check(settings: {drawMode?: unknown; vertexCount?: unknown; instanceCount?: unknown}): void {
    this.vertexArray._call(context => wasm.model_check(context, settings));
  }

  /** The mode that one geometry gave does not outlast it. */
  #takeMode({mode, isPartial}: Geometry): void {
    if (mode == null && isPartial) return;
    if (this.drawMode !== this.#geometryMode) this.#ownMode = this.drawMode;
    this.#geometryMode = mode;
    this.drawMode = (mode ?? this.#ownMode) as number;
  }

  #setFeedbackBuffers(buffers: FeedbackBuffers | undefined): void {
    if (buffers == null) return;
    if (this.transformFeedback) this.transformFeedback.setBuffers(buffers);
    else this.transformFeedback = new TransformFeedback(this.gl, {id: this.id, program: this.program, buffers});
  }

  /** Sets attributes, uploading those that are data: all of them, or on an error none. */
  setAttributes(attributes: ModelAttributes | ArrowTable = {}): this {
    this._unproxied.#inputs.set(attributes);
    return this;
  }

  /** Sets the index buffer, uploads indices, or with null removes them. */
  setIndices(indices: ModelIndices): this {
    this._unproxied.#inputs.set({}, indices);
    return this;
  }

  /** Takes its attributes, indices, mode and range from a geometry. */
  setGeometry(geometry: AnyGeometry): this {
    return this.setProps({geometry});
  }

  /** Adds to its uniforms: all of these, or on an error none. */
  setUniforms(uniforms: AnyUniforms = {}): this {
    this._unproxied.program.setUniforms(uniforms);
    call(() => this.#merger.merge(this.uniforms, uniforms));
    return this;
  }

  /** Sets `drawMode`. */
  setDrawMode(drawMode: number): this {
    this._unproxied.#check({drawMode: drawMode ?? NaN});
    this.drawMode = drawMode;
    return this;
  }

  /** Sets `vertexCount`. */
  setVertexCount(vertexCount: number): this {
    this._unproxied.#check({vertexCount: vertexCount ?? NaN});
    this.vertexCount = vertexCount;
    return this;
  }

  /** Sets `instanceCount`. */
  setInstanceCount(instanceCount: number): this {
    this._unproxied.#check({instanceCount: instanceCount ?? NaN});
    this.instanceCount = instanceCount;
    return this;
  }

  /** Its mode. */
  getDrawMode(): number {
    return this.drawMode;
  }

  /** The vertices or indices that it draws. */
  getVertexCount(): number {
    const params = this.vertexArray.getDrawParams();
    return this.vertexCount ?? params.elementCount ?? params.vertexCount;
  }

  /** The instances that it draws; 0 if it is not instanced. */
  getInstanceCount(): number {
    return this.instanceCount ?? this.vertexArray.getDrawParams().instanceCount;
  }

  /** The buffer or constant of each attribute. */
  getAttributes(): Record<string, AttributeValue> {
    return this.vertexArray.attributes;
  }

  /** Its uniforms. */
  getUniforms(): Uniforms {
    return this.uniforms;
  }

  /** Its program. */
  getProgram(): Program {
    return this.program;
  }

  /** Draws it. The options win over the model's own settings. Returns what `program.draw` does. */
  draw(options?: ModelDrawOptions<AnyUniforms>): boolean {
    const given = options ?? NO_OPTIONS;
    const context = this._unproxied.program._context;
    // The hook runs outside any call, so that what it throws is not taken for a fault in an argument.
    const hasHook = this.#hooks.onBeforeRender != null;
    if (hasHook) {
      context._callOften(Model.#prepare, this, given);
      this.#hooks.onBeforeRender?.();
    }
    const drew = context._callOften(hasHook ? Model.#draw : Model.#prepareAndDraw, this, given);
    this.#hooks.onAfterRender?.();
    return drew;
  }

  static #prepareAndDraw(model: Model, options: ModelDrawOptions<AnyUniforms>): boolean {
    Model.#prepare(model, options);
    giveWarnings();
    return Model.#draw(model, options);
  }

  static #prepare(model: Model, options: ModelDrawOptions<AnyUniforms>): void {
    const {attributes, program} = objectOf('options', options);
    checkKeys(Keys.ModelDraw, options, model);
    if (program != null) idOf(model.program._context, 'program', PROGRAM, program);
    if (attributes != null) model.setAttributes(attributes);
    model.#inputs.reroute();
  }

  static #draw(model: Model, options: ModelDrawOptions<AnyUniforms>): boolean {
    const {uniforms, parameters, program} = options;
    const own = model.#hooks.parameters;
    const merged = own && parameters != null ? new Overridden(own, parameters) : (parameters ?? own);
    const before = model.#merger.merge(model.uniforms, uniforms);
    try {
      return Program._draw(program ?? model.program, options, merged, model);
    } catch (error) {
      model.#merger.restore(model.uniforms, before);
      throw error;
    }
  }

  /** luma.gl's older spelling of `draw({uniforms})`. */
  render(uniforms?: AnyUniforms): boolean {
    return this.draw({uniforms});
  }

  /**
   * Runs the vertex shader into feedback buffers, drawing no pixels. WebGL 2.
   *
   * @example
   * model.transform({attributes: {position: current}, feedbackBuffers: {next}});
   */
  transform(options?: ModelTransformOptions<AnyUniforms>): this {
    const {
      feedbackBuffers,
      discard = true,
      ...rest
    } = call(() => {
      checkKeys(Keys.Transform, options);
      return {...objectOf('options', options)};
    });
    this._unproxied.#setFeedbackBuffers(feedbackBuffers);
    // A draw with another program leaves the model's feedback out, unless it is asked for.
    if (rest.transformFeedback === undefined && (feedbackBuffers || rest.program?.varyings?.length))
      rest.transformFeedback = this.transformFeedback;
    if (discard) rest.parameters = call(() => ({...objectOf('parameters', rest.parameters), rasterizerDiscard: true}));
    this.draw(rest);
    return this;
  }

  /** Frees what it made: its array, its feedback, the buffers that it uploaded, and its program unless that was given. */
  delete(): this {
    this._unproxied.transformFeedback?.delete();
    (this.vertexArray as VertexArray | undefined)?.delete();
    (this.#inputs as ModelInputs | undefined)?.delete();
    if (this.#ownsProgram) this.program.delete();
    return this;
  }
}
