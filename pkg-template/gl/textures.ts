// The commands for a pool's texture. They put back the user's state that they touch, unless reading it would wait.
import {FixedSlot} from '../protocol.js';
import type {GlObjects} from './objects.js';
import {heap} from '../memory/state.js';

export const TEXTURE0 = 0x84c0;

export function swapTexture(
  {_gl: gl, _objects: objects, _webgl2: webgl2}: GlObjects,
  unit: number,
  slot: FixedSlot
): void {
  const texture = objects[slot];
  gl.activeTexture(TEXTURE0 + unit);
  objects[FixedSlot.SavedTexture] = gl.getParameter(gl.TEXTURE_BINDING_2D) as object | null;
  gl.bindTexture(gl.TEXTURE_2D, texture);
  // A sampler that filters would make a float texture incomplete.
  if (webgl2) {
    const sampler = slot === FixedSlot.SavedTexture ? objects[FixedSlot.SavedSampler] : null;
    objects[FixedSlot.SavedSampler] = gl.getParameter(gl.SAMPLER_BINDING) as object | null;
    if (sampler !== objects[FixedSlot.SavedSampler]) gl.bindSampler(unit, sampler);
  }
  // Reading which unit was active would make Firefox wait for every draw before it.
  gl.activeTexture(TEXTURE0);
}

let spare = /* @__PURE__ */ new Float32Array();

/** The floats in some of the wasm's memory. Copying a record costs less than making a view of it. */
function floatsAt(start: number, length: number): Float32Array {
  const {f32} = heap();
  if (length > 64) return f32.subarray(start, start + length);
  if (spare.length !== length) spare = new Float32Array(length);
  for (let index = 0; index < length; index++) spare[index] = f32[start + index];
  return spare;
}

export function writeTexels({_gl: gl, _objects: objects, _webgl2: webgl2}: GlObjects, operands: Int32Array): void {
  const [slot, address, width, height] = operands;
  const {TEXTURE_2D, RGBA, FLOAT} = gl;
  // Each of these would change how the texels are read.
  const names: number[] = [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL];
  if (webgl2) names.push(gl.UNPACK_SKIP_ROWS, gl.UNPACK_SKIP_PIXELS);
  const settings = names.map(name => [name, Number(gl.getParameter(name))]).filter(([, value]) => value);
  // Reading this one makes Chromium wait for the GPU, which would be most of a frame's cost. So while meshes only move,
  // and the others are at their defaults, it is left at its own.
  if (webgl2)
    settings.push([
      gl.UNPACK_ROW_LENGTH,
      height || settings.length ? Number(gl.getParameter(gl.UNPACK_ROW_LENGTH)) : 0
    ]);
  const source = webgl2 && (gl.getParameter(gl.PIXEL_UNPACK_BUFFER_BINDING) as object | null);
  const bound = gl.getParameter(gl.TEXTURE_BINDING_2D) as object | null;
  try {
    for (const [name] of settings) gl.pixelStorei(name, 0);
    // Chromium reports none for a deleted buffer that a VAO keeps alive, and yet reads from it.
    if (webgl2) gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null);
    gl.bindTexture(TEXTURE_2D, objects[slot]);
    if (height) {
      for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(TEXTURE_2D, name, gl.NEAREST);
      for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(TEXTURE_2D, name, gl.CLAMP_TO_EDGE);
      gl.texImage2D(TEXTURE_2D, 0, webgl2 ? gl.RGBA32F : RGBA, width, height, 0, RGBA, FLOAT, null);
    }
    for (let at = 4; at < operands.length; at += 3) {
      const first = operands[at];
      const columns = operands[at + 1];
      const rows = operands[at + 2];
      const texels = floatsAt(address + 4 * first, 4 * columns * rows);
      gl.texSubImage2D(TEXTURE_2D, 0, first % width, (first / width) | 0, columns, rows, RGBA, FLOAT, texels);
    }
  } finally {
    gl.bindTexture(TEXTURE_2D, bound);
    if (source) gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, source);
    for (const [name, value] of settings) gl.pixelStorei(name, value);
  }
}
