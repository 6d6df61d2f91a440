import type {Opaque} from '../data/types.js';
import type {Uniforms} from './uniform-types.js';
import type {TransformFeedback} from './transform-feedback.js';
import type {VertexArray} from './vertex-array.js';

/** A framebuffer, or a wrapper such as luma.gl's that has one as its `handle`. Null is the canvas. */
export type FramebufferValue = Opaque<WebGLFramebuffer> | {readonly handle: Opaque<WebGLFramebuffer> | null} | null;

/** GL state for one draw, put back afterwards. Keys are luma.gl's names or GL enums, as in `[GL.BLEND]: true`. */
export interface DrawParameters {
  /** Enables blending. */
  blend?: boolean | undefined;
  /** Red, green, blue and alpha. */
  blendColor?: ArrayLike<number> | undefined;
  /** One equation, or one for colour and one for alpha. */
  blendEquation?: number | ArrayLike<number> | undefined;
  /** Source and destination factors, or a pair for colour and a pair for alpha. */
  blendFunc?: ArrayLike<number> | undefined;
  /** Whether red, green, blue and alpha are written. */
  colorMask?: ArrayLike<boolean> | undefined;
  /** Enables face culling. */
  cull?: boolean | undefined;
  /** Which faces are culled. */
  cullFace?: number | undefined;
  /** `GL.CW` or `GL.CCW`. */
  frontFace?: number | undefined;
  /** Enables the depth test. */
  depthTest?: boolean | undefined;
  /** The depth comparison. */
  depthFunc?: number | undefined;
  /** Whether depth is written. */
  depthMask?: boolean | undefined;
  /** The same as `depthMask`. */
  depthWrite?: boolean | undefined;
  /** Near and far. */
  depthRange?: ArrayLike<number> | undefined;
  /** Enables dithering. */
  dither?: boolean | undefined;
  /** The width of lines. */
  lineWidth?: number | undefined;
  /** Enables `polygonOffset`. */
  polygonOffsetFill?: boolean | undefined;
  /** Factor and units. */
  polygonOffset?: ArrayLike<number> | undefined;
  /** Stops after the vertex shader. WebGL 2. */
  rasterizerDiscard?: boolean | undefined;
  /** Has alpha decide how much of a pixel is covered, where there is multisampling. */
  sampleAlphaToCoverage?: boolean | undefined;
  /** Enables `scissor`. */
  scissorTest?: boolean | undefined;
  /** X, y, width and height. */
  scissor?: ArrayLike<number> | undefined;
  /** Enables the stencil test. */
  stencilTest?: boolean | undefined;
  /** A comparison, a reference and a mask; or three for front faces and three for back faces. */
  stencilFunc?: ArrayLike<number> | undefined;
  /** What is done if the stencil test fails, if the depth test fails, and if both pass; or three for each face. */
  stencilOp?: ArrayLike<number> | undefined;
  /** The stencil bits that are written; or a mask for each face. */
  stencilMask?: number | ArrayLike<number> | undefined;
  /** X, y, width and height. */
  viewport?: ArrayLike<number> | undefined;
  /** The same as the draw's `framebuffer`. */
  framebuffer?: FramebufferValue | undefined;
  [name: number]: number | boolean | ArrayLike<number | boolean>;
}

/** Parts of a vertex array, counted in indices if it has them, and otherwise in vertices. They are read on each draw. */
export interface DrawRanges {
  /** Where each range starts. */
  starts: ArrayLike<number>;
  /** How long each is. */
  counts: ArrayLike<number>;
  /** The instances of each, in place of the draw's `instanceCount`. */
  instanceCounts?: ArrayLike<number> | undefined;
}

/** The options that every kind of draw takes. */
export interface CommonDrawOptions<Values = Uniforms> {
  /** Set before the draw. They stay set on the program afterwards. */
  uniforms?: Values | null | undefined;
  /** `GL.TRIANGLES` by default. */
  drawMode?: number | undefined;
  /** By default, as many as the instanced buffers hold. */
  instanceCount?: number | undefined;
  /** GL state for this draw alone. */
  parameters?: DrawParameters | null | undefined;
  /** Where to draw. By default, whatever is bound. The viewport is not changed. */
  framebuffer?: FramebufferValue | undefined;
}

/** The options of `program.draw`. Whatever is left out is inferred from the vertex array. */
export interface DrawOptions<Values = Uniforms> extends CommonDrawOptions<Values> {
  /** The attributes. A shader that has none needs no array. */
  vertexArray?: VertexArray | null | undefined;
  /** Captures the varyings of this draw. */
  transformFeedback?: TransformFeedback | null | undefined;
  /** The vertices or indices to draw. By default, all from `offset` on. */
  vertexCount?: number | undefined;
  /** The first vertex; or for an indexed draw, the byte of the first index. */
  offset?: number | undefined;
  /** The first index, counted in indices, in place of `offset`. */
  firstIndex?: number | undefined;
  /** Several ranges to draw in order, in place of `vertexCount` and `offset`. They take one GL call where they can. */
  ranges?: DrawRanges | null | undefined;
  /** Added to each index. `gl_VertexID` does not include it. */
  baseVertex?: number | undefined;
  /** The element of each instanced buffer that the first instance reads. `gl_InstanceID` still starts at 0. */
  firstInstance?: number | undefined;
  /** By default, whether the array has an element buffer. */
  isIndexed?: boolean | undefined;
  /** By default, the type of the element buffer's data. */
  indexType?: number | undefined;
  /** By default, whether there is an `instanceCount` or a buffer with a divisor. */
  isInstanced?: boolean | undefined;
  /** With `end`, the smallest index drawn: a hint for `drawRangeElements`. */
  start?: number | undefined;
  /** With `start`, the largest index drawn. */
  end?: number | undefined;
}
