import type {AccessorProps} from './accessor.js';
import {type AttributeValue, bufferOf, constantOf} from './attributes.js';
import {Buffer} from './buffer.js';
import {GL} from './constants.js';
import {type GLContext, contextOf} from './context.js';
import {call} from './core.js';
import {type VertexData, arrayOf, isList} from './data.js';
import {VertexError, expected, isObject, objectOf} from './errors.js';
import type {
  ModelAttributes,
  ModelDrawOptions,
  ModelGeometry,
  ModelProps,
  ModelSettings,
  ModelTransformOptions
} from './model-types.js';
import {Program} from './program.js';
import type {DrawOptions} from './request.js';
import {type FeedbackBuffers, TransformFeedback} from './transform-feedback.js';
import type {Uniforms} from './uniforms.js';
import {VertexArray} from './vertex-array.js';

const GEOMETRY_NAMES: Record<string, string | undefined> = {
  POSITION: 'positions',
  NORMAL: 'normals',
  COLOR_0: 'colors',
  TEXCOORD_0: 'texCoords',
  TEXCOORD_1: 'texCoords1',
  TEXCOORD_2: 'texCoords2'
};

const SHADER_TOOLS = ['modules', 'defines', 'inject'];

let count = 0;

/**
 * A program, its attributes and its uniforms in one object.
 *
 * @example
 * const model = new Model(gl, {vs, fs, attributes: {position: {value: [0, 1, -1, -1, 1, -1], size: 2}}});
 * model.draw();
 */
export class Model {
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
  readonly #retain: boolean;
  readonly #ownsProgram: boolean;
  /** The buffers that it uploaded, by key. */
  readonly #owned = new Map<string, Buffer>();

  /** Links the shaders and uploads the data. On an error, nothing is left behind. */
  constructor(gl: GLContext, props: ModelProps) {
    const all = contextOf(gl)._call(() => {
      const copy: Record<string, unknown> = {...objectOf('props', props)};
      const tool = SHADER_TOOLS.find(name => Object.keys(copy[name] ?? {}).length);
      if (tool)
        throw new VertexError(
          'UNSUPPORTED',
          `${tool} is not offered. Assemble the shaders first, and pass the result.`
        );
      return copy as ModelProps;
    });
    const {id = `Model-${++count}`, program, vs, fs, varyings, bufferMode} = all;
    this.gl = gl;
    this.id = id;
    this.userData = all.userData ?? {};
    this.#retain = all.retain !== false;
    this.#ownsProgram = program == null;
    this.program = program ?? new Program(gl, {id, vs, fs, varyings, bufferMode});
    try {
      this.vertexArray = new VertexArray(gl, {id, program: this.program});
      this.setProps(all);
    } catch (error) {
      this.delete();
      throw error;
    }
  }

  /** Applies the props that are given, and keeps the rest. */
  setProps(props: ModelSettings): this {
    const {geometry, attributes, indices, uniforms, feedbackBuffers, ...rest} = call(() => ({
      ...objectOf('props', props)
    }));
    const {drawMode, vertexCount, instanceCount, isInstanced, ...hooks} = rest;
    for (const [name, value] of Object.entries({drawMode, vertexCount, instanceCount}))
      if (value != null) checkCount(name, value);
    for (const hook of [hooks.onBeforeRender, hooks.onAfterRender]) {
      if (hook != null && typeof hook !== 'function') throw expected('a render callback', 'a function', hook);
    }
    const shape = geometry == null ? undefined : this.#settingsOf(geometry);
    const all = call(() => ({...shape?.attributes, ...objectOf('attributes', attributes)}));
    // This only checks them: the program is given the model's own uniforms on every draw.
    this.program.setUniforms(uniforms);
    this.#setFeedbackBuffers(feedbackBuffers ?? (rest as {_feedbackBuffers?: FeedbackBuffers})._feedbackBuffers);
    this.#set(all, indices === undefined ? shape?.indices : indices);
    call(() => Object.assign(this.uniforms, uniforms));
    this.drawMode = drawMode ?? shape?.drawMode ?? this.drawMode;
    this.vertexCount = vertexCount ?? (shape ?? this).vertexCount;
    this.instanceCount = instanceCount ?? this.instanceCount;
    this.isInstanced = isInstanced ?? this.isInstanced;
    this.#hooks = {...this.#hooks, ...hooks};
    return this;
  }

  /** A value as the vertex array takes it, uploading it first if it is data. */
  #upload(name: string, given: unknown, uploaded: Map<string, Buffer | undefined>): AttributeValue {
    // deck.gl's attributes hand over their value.
    const value = isObject(given) && typeof given.getValue === 'function' ? (given.getValue as () => unknown)() : given;
    const input = this.program.configuration.getAttributeInfo(name)?.accessor;
    const isIndices = name === 'indices' && !input;
    const constant = isIndices ? undefined : (constantOf(value)?.[0] as ArrayLike<unknown> | undefined);
    const isData = constant ? isObject(constant[0]) || constant.length > (input?.size ?? 16) : !bufferOf(value);
    uploaded.set(name, undefined);
    if (!isData) return value as AttributeValue;
    const {type, divisor, instanced, isInstanced, integer} = (isList(value) ? {} : value) as AccessorProps;
    const buffer = new Buffer(this.gl, {
      id: `${this.id}-${name}`,
      data: value as VertexData,
      target: isIndices ? GL.ELEMENT_ARRAY_BUFFER : GL.ARRAY_BUFFER,
      retain: this.#retain,
      accessor: {
        type: typeof type === 'number' ? type : plainType(value, input),
        divisor,
        instanced,
        isInstanced,
        integer
      }
    });
    uploaded.set(name, buffer);
    return buffer;
  }

  #set(attributes: ModelAttributes | undefined, indices: unknown): this {
    const uploaded = new Map<string, Buffer | undefined>();
    try {
      this.vertexArray._context._call(() => {
        const given = {...objectOf('attributes', attributes), ...(indices === undefined ? {} : {indices})};
        const values = Object.fromEntries(
          Object.entries(given).map(([name, value]) => [name, this.#upload(name, value, uploaded)])
        );
        this.vertexArray.setProps({attributes: values, ...(values.indices === null && {elements: null})});
      });
    } catch (error) {
      for (const buffer of uploaded.values()) buffer?.delete();
      throw error;
    }
    for (const [name, buffer] of uploaded) {
      const old = this.#owned.get(name);
      if (old && !buffer && this.vertexArray.attributes[name] === old) continue;
      old?.delete();
      if (buffer) this.#owned.set(name, buffer);
      else this.#owned.delete(name);
    }
    return this;
  }

  #setFeedbackBuffers(buffers: FeedbackBuffers | undefined): void {
    if (buffers == null) return;
    if (this.transformFeedback) this.transformFeedback.setBuffers(buffers);
    else this.transformFeedback = new TransformFeedback(this.gl, {id: this.id, program: this.program, buffers});
  }

  /** Sets attributes, uploading those that are data: all of them, or on an error none. */
  setAttributes(attributes: ModelAttributes = {}): this {
    return this.#set(attributes, undefined);
  }

  /** Sets the index buffer, uploads indices, or with null removes them. */
  setIndices(indices: Buffer | VertexData | null): this {
    return this.#set(undefined, indices);
  }

  #settingsOf(geometry: ModelGeometry): ModelSettings {
    return call(() => {
      const {attributes: given, indices: own, drawMode, vertexCount} = objectOf('geometry', geometry);
      const {indices, ...rest} = objectOf('attributes', given);
      const rename = (name: string): string =>
        this.program.configuration.getAttributeInfo(name) ? name : (GEOMETRY_NAMES[name] ?? name);
      const attributes = Object.fromEntries(Object.entries(rest).map(([name, value]) => [rename(name), value]));
      return {attributes, indices: own ?? (indices as VertexData | undefined) ?? null, drawMode, vertexCount};
    });
  }

  /** Takes its attributes, indices, mode and count from a geometry. */
  setGeometry(geometry: ModelGeometry): this {
    return this.setProps({geometry});
  }

  /** Adds to its uniforms: all of these, or on an error none. */
  setUniforms(uniforms: Uniforms = {}): this {
    this.program.setUniforms(uniforms);
    call(() => Object.assign(this.uniforms, uniforms));
    return this;
  }

  /** Sets `drawMode`. */
  setDrawMode(drawMode: number): this {
    this.drawMode = checkCount('drawMode', drawMode);
    return this;
  }

  /** Sets `vertexCount`. */
  setVertexCount(vertexCount: number): this {
    this.vertexCount = checkCount('vertexCount', vertexCount);
    return this;
  }

  /** Sets `instanceCount`. */
  setInstanceCount(instanceCount: number): this {
    this.instanceCount = checkCount('instanceCount', instanceCount);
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
  draw(options?: ModelDrawOptions): boolean {
    const {attributes, uniforms, parameters, ...rest} = call(() => ({...objectOf('options', options)}));
    if (attributes != null) this.setAttributes(attributes);
    this.#hooks.onBeforeRender?.();
    const merged = call(() => ({
      ...rest,
      vertexArray: rest.vertexArray ?? this.vertexArray,
      transformFeedback: rest.transformFeedback === undefined ? this.transformFeedback : rest.transformFeedback,
      drawMode: rest.drawMode ?? this.drawMode,
      vertexCount: rest.vertexCount ?? this.vertexCount,
      instanceCount: rest.instanceCount ?? this.instanceCount,
      isInstanced: rest.isInstanced ?? this.isInstanced,
      uniforms: uniforms == null ? this.uniforms : {...this.uniforms, ...objectOf('uniforms', uniforms)},
      parameters: this.#hooks.parameters
        ? {...this.#hooks.parameters, ...objectOf('parameters', parameters)}
        : parameters
    }));
    const drew = this.program.draw(merged as DrawOptions);
    if (uniforms != null) Object.assign(this.uniforms, merged.uniforms);
    this.#hooks.onAfterRender?.();
    return drew;
  }

  /**
   * Runs the vertex shader into feedback buffers, drawing no pixels. WebGL 2.
   *
   * @example
   * model.transform({attributes: {position: current}, feedbackBuffers: {next}});
   */
  transform(options?: ModelTransformOptions): this {
    const {feedbackBuffers, discard = true, ...rest} = call(() => ({...objectOf('options', options)}));
    this.#setFeedbackBuffers(feedbackBuffers);
    if (discard) rest.parameters = call(() => ({...objectOf('parameters', rest.parameters), rasterizerDiscard: true}));
    this.draw(rest);
    return this;
  }

  /** Frees what it made: its array, its feedback, the buffers that it uploaded, and its program unless that was given. */
  delete(): this {
    this.transformFeedback?.delete();
    (this.vertexArray as VertexArray | undefined)?.delete();
    for (const buffer of this.#owned.values()) buffer.delete();
    this.#owned.clear();
    if (this.#ownsProgram) this.program.delete();
    return this;
  }
}

function checkCount(name: string, value: number): number {
  if (!Number.isInteger(value) || value < 0) throw expected(name, 'a whole number, 0 or more', value);
  return value;
}

/** Plain numbers are stored as the shader takes them, so that they can feed an integer input. */
function plainType(value: unknown, input: AccessorProps | undefined): number | undefined {
  const array = arrayOf(value);
  return Array.isArray(array) && !ArrayBuffer.isView(array[0]) && typeof (value as {type?: unknown}).type !== 'function'
    ? input?.type
    : undefined;
}
