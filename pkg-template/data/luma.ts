// luma.gl's buffers, textures and framebuffers.
import {GL} from '../constants.js';
import {isObject} from '../errors.js';
import {handleOf} from './arrays.js';
import {Description, type Fields} from './description.js';

/** A texture that may still be loading, or may show a video. */
export interface LiveTexture {
  readonly loaded?: boolean;
  update(): void;
}

/** What luma.gl 9's index buffers have as `indexType`. */
const INDEX_TYPES: Fields = {uint8: GL.UNSIGNED_BYTE, uint16: GL.UNSIGNED_SHORT, uint32: GL.UNSIGNED_INT};

export function lumaBuffer(value: Fields): Description | undefined {
  const buffer = handleOf(value, 'WebGLBuffer');
  if (!buffer) return undefined;
  const type = value.glTarget === GL.ELEMENT_ARRAY_BUFFER ? INDEX_TYPES[value.indexType as string] : undefined;
  return new Description({type, ...(value.accessor as Fields | undefined), buffer});
}

/** The texture of a framebuffer's first colour attachment or of luma.gl 9's view, or any other value as it is. */
export function textureIn(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (!handleOf(value, 'WebGLFramebuffer')) return value.handle === null ? (value.texture ?? value) : value;
  const attachment = value.texture ?? (value.colorAttachments as unknown[] | undefined)?.[0];
  return attachment ? textureIn(attachment) : value;
}

export const isLive = (texture: unknown): texture is LiveTexture =>
  isObject(texture) && typeof texture.update === 'function';

/** Takes a video's new frame, as luma.gl does before each draw, and tells whether the texture has an image. */
export function isReady(texture: LiveTexture): boolean {
  texture.update();
  return texture.loaded !== false;
}
