import type {MathsObject, Opaque} from '../data/types.js';
import type {Buffer} from './buffer.js';

/** Any object but those that are most often given by mistake: a promise, an element such as an `<img>`, or a bitmap. */
export type NoMistake = object & {
  readonly then?: never;
  readonly nodeType?: never;
  readonly close?: never;
  readonly colorSpace?: never;
};

/** A texture, or a wrapper such as luma.gl's that has one as its `handle`. A luma.gl framebuffer stands for its texture. */
export type TextureValue = (Opaque<WebGLTexture> & NoMistake) | {readonly handle: Opaque<WebGLTexture> | null};

/** A texture, with a sampler object that says how it is read in place of its own parameters. WebGL 2. */
export interface SampledTexture {
  /** The texture. */
  texture: TextureValue | null;
  /** A `WebGLSampler`, or a wrapper that has one as its `handle`. It is bound only for the draws that read this value. */
  sampler?: Opaque<WebGLSampler> | null | undefined;
}

/** The part of a buffer that a uniform block reads. */
export interface UniformBufferRange {
  /** The buffer. */
  buffer: Buffer;
  /** A multiple of `UNIFORM_BUFFER_OFFSET_ALIGNMENT`. */
  offset?: number | undefined;
  /** The rest of the buffer by default. */
  size?: number | undefined;
}

/** Numbers for most types, a texture for a sampler, a buffer for a block, and objects and arrays for structs. */
export type UniformValue =
  | number
  | boolean
  | null
  | undefined
  | ArrayLike<number | boolean>
  | (MathsObject & NoMistake)
  | TextureValue
  | SampledTexture
  | Buffer
  | UniformBufferRange
  | readonly UniformValue[]
  | Uniforms;

/** Uniform values by name. Names that the program lacks are ignored. */
export interface Uniforms {
  [name: string]: UniformValue;
}

/** Uniforms, or an object whose type is an `interface`, which to the compiler has no index signature. */
export type AnyUniforms = Uniforms | Opaque<NoMistake>;
