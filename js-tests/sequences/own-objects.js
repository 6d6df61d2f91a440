// The GL objects that are the user's to make.
import {framebufferOf, isWebGL2} from '../conformance/kit.js';
import {SIDE} from './shaders.js';

/** How much more red a texture's second level has, which only `secondLevelSampler` reads. */
export const SECOND_LEVEL = 10;

export function textureOf(gl, target, red) {
  const [handle, isCube] = [gl.createTexture(), target === gl.TEXTURE_CUBE_MAP];
  gl.bindTexture(target, handle);
  for (let face = 0; face < (isCube ? 6 : 1); face++)
    for (const [level, side] of [2, 1].entries()) {
      const texels = new Uint8Array(4 * side * side).fill(red + level * SECOND_LEVEL);
      const image = isCube ? gl.TEXTURE_CUBE_MAP_POSITIVE_X + face : target;
      gl.texImage2D(image, level, gl.RGBA, side, side, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
    }
  return handle;
}

export function secondLevelSampler(gl) {
  if (!isWebGL2(gl)) return undefined;
  const sampler = gl.createSampler();
  gl.samplerParameterf(sampler, gl.TEXTURE_MIN_LOD, 1);
  return sampler;
}

export function framebufferWithStencil(gl) {
  const [framebuffer, stencil] = [framebufferOf(gl, gl.RGBA, gl.UNSIGNED_BYTE, SIDE, SIDE), gl.createRenderbuffer()];
  gl.bindRenderbuffer(gl.RENDERBUFFER, stencil);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_STENCIL, SIDE, SIDE);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_STENCIL_ATTACHMENT, gl.RENDERBUFFER, stencil);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  return framebuffer;
}
