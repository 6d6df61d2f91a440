// The options of a draw, and how they reach the core: as numbers in a fixed place, with no allocation.
import type {Context} from './context.js';
import {core} from './core.js';
import {handleOf, numeric} from './data/arrays.js';
import type {Opaque} from './data/types.js';
import {expected, isObject, listOf, objectOf} from './errors.js';
import {Kind, keyOf} from './resource.js';
import {heap} from './state.js';
import type {TransformFeedback} from './transform-feedback.js';
import type {UniformTable, Uniforms} from './uniforms.js';
import type {VertexArray} from './vertex-array.js';

/** A framebuffer, or a wrapper such as luma.gl's that has one as its `handle`. Null is the canvas. */
export type FramebufferValue = Opaque<WebGLFramebuffer> | {readonly handle: Opaque<WebGLFramebuffer> | null} | null;

/** GL state for one draw, put back afterwards. Keys are luma.gl's names or GL enums, as in `[GL.BLEND]: true`. */
export interface DrawParameters {
  /** Enables blending. */
  blend?: boolean;
  /** Red, green, blue and alpha. */
  blendColor?: ArrayLike<number>;
  /** One equation, or one for colour and one for alpha. */
  blendEquation?: number | ArrayLike<number>;
  /** Source and destination factors, or a pair for colour and a pair for alpha. */
  blendFunc?: ArrayLike<number>;
  /** Whether red, green, blue and alpha are written. */
  colorMask?: ArrayLike<boolean>;
  /** Enables face culling. */
  cull?: boolean;
  /** Which faces are culled. */
  cullFace?: number;
  /** `GL.CW` or `GL.CCW`. */
  frontFace?: number;
  /** Enables the depth test. */
  depthTest?: boolean;
  /** The depth comparison. */
  depthFunc?: number;
  /** Whether depth is written. */
  depthMask?: boolean;
  /** The same as `depthMask`. */
  depthWrite?: boolean;
  /** Near and far. */
  depthRange?: ArrayLike<number>;
  /** Enables dithering. */
  dither?: boolean;
  /** The width of lines. */
  lineWidth?: number;
  /** Enables `polygonOffset`. */
  polygonOffsetFill?: boolean;
  /** Factor and units. */
  polygonOffset?: ArrayLike<number>;
  /** Stops after the vertex shader. WebGL 2. */
  rasterizerDiscard?: boolean;
  /** Enables `scissor`. */
  scissorTest?: boolean;
  /** X, y, width and height. */
  scissor?: ArrayLike<number>;
  /** Enables the stencil test. */
  stencilTest?: boolean;
  /** X, y, width and height. */
  viewport?: ArrayLike<number>;
  /** The same as the draw's `framebuffer`. */
  framebuffer?: FramebufferValue;
  [name: number]: number | boolean | ArrayLike<number | boolean>;
}

/** The options that every kind of draw takes. */
export interface CommonDrawOptions {
  /** Set before the draw. They stay set on the program afterwards. */
  uniforms?: Uniforms | null;
  /** `GL.TRIANGLES` by default. */
  drawMode?: number;
  /** By default, as many as the instanced buffers hold. */
  instanceCount?: number;
  /** GL state for this draw alone. */
  parameters?: DrawParameters | null;
  /** Where to draw. By default, whatever is bound. The viewport is not changed. */
  framebuffer?: FramebufferValue;
}

/** The options of `program.draw`. Whatever is left out is inferred from the vertex array. */
export interface DrawOptions extends CommonDrawOptions {
  /** The attributes. A shader that has none needs no array. */
  vertexArray?: VertexArray | null;
  /** Captures the varyings of this draw. */
  transformFeedback?: TransformFeedback | null;
  /** The vertices or indices to draw. By default, all from `offset` on. */
  vertexCount?: number;
  /** The first vertex; or for an indexed draw, the byte of the first index. */
  offset?: number;
  /** The first index, counted in indices, in place of `offset`. */
  firstIndex?: number;
  /** By default, whether the array has an element buffer. */
  isIndexed?: boolean;
  /** By default, the type of the element buffer's data. */
  indexType?: number;
  /** By default, whether there is an `instanceCount` or a buffer with a divisor. */
  isInstanced?: boolean;
  /** With `end`, the smallest index drawn: a hint for `drawRangeElements`. */
  start?: number;
  /** With `start`, the largest index drawn. */
  end?: number;
}

export const NO_OPTIONS = {};

let address = 0;

const flag = (what: string, value: unknown): number => {
  if (value != null && typeof value !== 'boolean' && value !== 0 && value !== 1)
    throw expected(what, 'true or false', value);
  return value == null ? -1 : +value;
};

function parameterList(
  context: Context,
  parameters: DrawParameters | null | undefined,
  target: unknown
): unknown[][] | undefined {
  const {framebuffer: inner, ...rest} = objectOf('parameters', parameters);
  const list: unknown[][] = [];
  for (const [key, value] of Object.entries(rest)) {
    if (value == null) continue;
    const values = isObject(value) ? listOf(key, value as ArrayLike<unknown>) : [value];
    list.push([key, ...values.map(item => (typeof item === 'boolean' ? +item : numeric(item)))]);
  }
  if (target === undefined) target = inner;
  if (target !== undefined) {
    const framebuffer = isObject(target) && target.handle === null ? null : handleOf(target, 'WebGLFramebuffer');
    if (framebuffer === undefined) throw expected('framebuffer', 'a WebGLFramebuffer or null', target);
    list.push(['framebuffer', context._borrow(framebuffer)]);
  }
  return list.length ? list : undefined;
}

/**
 * Stages a draw's uniforms and writes its other options, in the order that src/bindings/draw.rs reads them.
 * Returns its parameters, if it has any.
 */
export function writeRequest(
  context: Context,
  program: number,
  uniforms: UniformTable,
  options: DrawOptions
): unknown[][] | undefined {
  if (typeof options !== 'object' || !options) throw expected("a draw's options", 'an object', options);
  // A getter may make a draw of its own, so all are run before anything is written.
  const {vertexArray, transformFeedback, drawMode, vertexCount, offset, firstIndex, instanceCount} = options;
  const {indexType, start, end, isIndexed, isInstanced, parameters, framebuffer} = options;
  const list =
    parameters == null && framebuffer === undefined ? undefined : parameterList(context, parameters, framebuffer);
  uniforms.stage(options.uniforms);
  uniforms.poll();

  const at = (address ||= core.request_address() >>> 3);
  const {f64} = heap();
  f64[at] = program;
  f64[at + 1] = vertexArray == null ? 0 : keyOf(context, 'vertexArray', Kind.VertexArray, vertexArray);
  f64[at + 2] =
    transformFeedback == null ? 0 : keyOf(context, 'transformFeedback', Kind.TransformFeedback, transformFeedback);
  const counts = vertexCount ?? offset ?? firstIndex ?? instanceCount ?? start ?? end;
  // Most draws leave all the rest to be inferred, and the core then need not read it.
  const inferred = (counts ?? drawMode ?? indexType ?? isIndexed ?? isInstanced) == null;
  f64[at + 13] = inferred ? 1 : 0;
  if (inferred) return list;
  f64[at + 3] = numeric(drawMode);
  f64[at + 4] = numeric(vertexCount);
  f64[at + 5] = numeric(offset);
  f64[at + 6] = numeric(firstIndex);
  f64[at + 7] = numeric(instanceCount);
  f64[at + 8] = numeric(indexType);
  f64[at + 9] = numeric(start);
  f64[at + 10] = numeric(end);
  f64[at + 11] = flag('isIndexed', isIndexed);
  f64[at + 12] = flag('isInstanced', isInstanced);
  return list;
}
