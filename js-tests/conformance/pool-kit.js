// A pool whose meshes have a matrix and a colour, and the matrices that move and view them.
import {Layout, MeshPool, Program} from 'stridegl';
import {ALL, BARE, SIZE} from './harness.js';
import {IDENTITY, clear, column, row, shaders} from './kit.js';

export const EVERY = [...ALL, ...BARE];

/** Moves column 0 to column `x`, at depth `z`. */
export const at = (x, z = 0) => [...IDENTITY.slice(0, 12), (2 * x) / SIZE, 0, z, 1];

/** Column 0, with a z. */
export const BAR = {position: column(0).flatMap((value, index) => (index % 2 ? [value, 0] : value))};

/** A right angle of view down -z, from 1 to infinity. */
export const PERSPECTIVE = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, -2, 0];
export const SQUARE = {position: [-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0], indices: [0, 1, 2, 2, 1, 3]};

/** `color` is an expression, which may read what `declarations` declare. */
export function programFor(pool, color = 'mesh_color()', declarations = '') {
  const body = `gl_Position = camera * meshMatrix() * vec4(position, 1); v = ${color};`;
  const {vs, fs} = shaders(pool.gl, `${declarations} in vec3 position; uniform mat4 camera; GLSL`, body);
  return new Program(pool.gl, {vs: vs.replace('GLSL', pool.glsl), fs}).setUniforms({camera: IDENTITY});
}

/** `shown` clears, draws, and returns the first pixels of the bottom row. */
export function stage(gl, props) {
  const pool = new MeshPool(gl, {layout: new Layout({position: 'float32x3'}), fields: {color: 'vec4'}, ...props});
  const program = programFor(pool);
  const shown = (count, options) => (clear(gl), pool.draw({program, ...options}), row(gl, count));
  return {pool, program, shown};
}
