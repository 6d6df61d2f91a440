// Shows what a shader receives for `value` at each vertex of each instance, whichever library draws.
import {framebufferOf, isWebGL2, shaders} from '../../conformance/kit.js';
import {times} from '../../random.js';

export const VERTICES = 4;
export const INSTANCES = 4;
export const SLOTS = Float32Array.from(times(VERTICES, index => index));

/** `slot` and `instanceRow` choose the pixel. A matrix is summed by column, each with a weight of its own. */
export function probeShaders(gl, type) {
  const value = {mat4: 'value * vec4(1, 10, 100, 1000)', uvec4: 'vec4(value)'}[type] ?? 'value';
  const place = `vec2(slot, instanceRow) * 0.5 - 0.75`;
  return shaders(
    gl,
    `in float slot; in float instanceRow; in ${type} value;`,
    `gl_Position = vec4(${place}, 0, 1); v = ${value};`
  );
}

const targets = new WeakMap();

/** Runs `draw` into a float framebuffer, and returns four numbers for each vertex of the first `instances`. */
export function received(gl, draw, instances = INSTANCES) {
  if (!targets.has(gl)) {
    for (const name of ['EXT_color_buffer_float', 'OES_texture_float', 'WEBGL_color_buffer_float'])
      gl.getExtension(name);
    targets.set(gl, framebufferOf(gl, isWebGL2(gl) ? gl.RGBA32F : gl.RGBA, gl.FLOAT, VERTICES, INSTANCES));
  }
  const values = new Float32Array(4 * VERTICES * instances);
  gl.bindFramebuffer(gl.FRAMEBUFFER, targets.get(gl));
  gl.viewport(0, 0, VERTICES, INSTANCES);
  gl.clear(gl.COLOR_BUFFER_BIT);
  draw();
  gl.readPixels(0, 0, VERTICES, instances, gl.RGBA, gl.FLOAT, values);
  return [...values];
}

/** What `received` gives if element `index` of the data reads as `element(index)`. */
export function expectedOf(element, divisor = 0) {
  const asShown = numbers =>
    numbers.length === 16
      ? times(4, row => [1, 10, 100, 1000].reduce((sum, weight, column) => sum + weight * numbers[4 * column + row], 0))
      : [0, 0, 0, 1].map((unset, component) => numbers[component] ?? unset);
  return times(INSTANCES, instance =>
    times(VERTICES, vertex => asShown(element(divisor ? Math.floor(instance / divisor) : vertex)))
  ).flat(2);
}
