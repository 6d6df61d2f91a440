// The commands for a pool's texture. They put back the user's state that they touch, unless reading it would wait.
import {FixedSlot} from '../protocol.js';
import {ask, note} from './answers.js';
import type {GlObjects} from './objects.js';
import {heap} from '../memory/state.js';

export const TEXTURE0 = 0x84c0;

export function swapTexture(context: GlObjects, unit: number, slot: FixedSlot): void {
  const {_gl: gl, _objects: objects} = context;
  const texture = objects[slot];
  const isPutBack = slot === FixedSlot.SavedTexture;
  gl.activeTexture(TEXTURE0 + unit);
  if (!isPutBack) objects[FixedSlot.SavedTexture] = ask(context, gl.TEXTURE_BINDING_2D, unit) as object | null;
  gl.bindTexture(gl.TEXTURE_2D, texture);
  // A sampler that filters would make a float texture incomplete.
  if (context._webgl2) {
    if (!isPutBack) objects[FixedSlot.SavedSampler] = ask(context, gl.SAMPLER_BINDING, unit) as object | null;
    if (objects[FixedSlot.SavedSampler]) gl.bindSampler(unit, isPutBack ? objects[FixedSlot.SavedSampler] : null);
  }
  // Reading which unit was active would make Firefox wait for every draw before it.
  gl.activeTexture(TEXTURE0);
}

/** Binds a texture for some work, with none of the state that would change how its texels are read. */
function withTexture(context: GlObjects, unit: number, slot: number, isNew: boolean, work: () => void): void {
  const {_gl: gl, _webgl2: webgl2} = context;
  const names: number[] = [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL];
  if (webgl2) names.push(gl.UNPACK_SKIP_ROWS, gl.UNPACK_SKIP_PIXELS);
  const settings = names.map(name => [name, Number(ask(context, name))]).filter(([, value]) => value);
  // Reading this one makes Chromium wait for the GPU, which would be most of a frame's cost. So while meshes only move,
  // and the others are at their defaults, it is left at its own.
  if (webgl2)
    settings.push([gl.UNPACK_ROW_LENGTH, isNew || settings.length ? Number(ask(context, gl.UNPACK_ROW_LENGTH)) : 0]);
  const source = webgl2 && (ask(context, gl.PIXEL_UNPACK_BUFFER_BINDING) as object | null);
  gl.activeTexture(TEXTURE0 + unit);
  const bound = ask(context, gl.TEXTURE_BINDING_2D, unit) as object | null;
  try {
    for (const [name] of settings) gl.pixelStorei(name, 0);
    // Chromium reports none for a deleted buffer that a VAO keeps alive, and yet reads from it.
    if (webgl2) gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null);
    gl.bindTexture(gl.TEXTURE_2D, context._objects[slot]);
    work();
  } finally {
    gl.bindTexture(gl.TEXTURE_2D, bound);
    gl.activeTexture(TEXTURE0);
    if (source) gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, source);
    for (const [name, value] of settings) {
      gl.pixelStorei(name, value);
      note(context, name, value);
    }
  }
}

/** Copies the first rows of another texture into the bound one. */
function copyRows(context: GlObjects, from: object | null, width: number, rows: number): void {
  const gl = context._gl;
  const [before, framebuffer] = [ask(context, gl.READ_FRAMEBUFFER_BINDING) as object | null, gl.createFramebuffer()];
  try {
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
    gl.framebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, from, 0);
    gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 0, 0, width, rows);
  } finally {
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, before);
    gl.deleteFramebuffer(framebuffer);
  }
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

export function writeTexels(context: GlObjects, operands: Int32Array): void {
  const [unit, slot, width, address, height, old, oldRows] = operands;
  const gl = context._gl;
  const {TEXTURE_2D, RGBA, FLOAT} = gl;
  withTexture(context, unit, slot, height > 0, () => {
    if (height) {
      for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(TEXTURE_2D, name, gl.NEAREST);
      for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(TEXTURE_2D, name, gl.CLAMP_TO_EDGE);
      gl.texImage2D(TEXTURE_2D, 0, context._webgl2 ? gl.RGBA32F : RGBA, width, height, 0, RGBA, FLOAT, null);
    }
    if (oldRows) copyRows(context, context._objects[old], width, oldRows);
    for (let at = 7; at < operands.length; at += 3) {
      const first = operands[at];
      const columns = operands[at + 1];
      const rows = operands[at + 2];
      const texels = floatsAt(address + 4 * first, 4 * columns * rows);
      gl.texSubImage2D(TEXTURE_2D, 0, first % width, (first / width) | 0, columns, rows, RGBA, FLOAT, texels);
    }
  });
}
