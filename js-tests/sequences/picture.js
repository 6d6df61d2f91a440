// The pixels that the model expects, and the `parameters` that bear on them.
import {GL} from 'stridegl';
import {check} from '../conformance/assert.js';
import {SIDE} from './shaders.js';

/** `given` is what the package is given. The rest is what the model makes of it. */
export const PARAMETERS = {
  add: {
    given: {blend: true, blendEquation: GL.FUNC_ADD, blendFunc: [GL.ONE, GL.ONE]},
    blend: (old, value) => Math.min(255, old + value)
  },
  max: {given: {blend: true, blendEquation: GL.MAX, blendFunc: [GL.ONE, GL.ONE]}, blend: Math.max},
  noRed: {given: {colorMask: [false, true, true, true]}, keepsRed: true},
  left: {given: {scissorTest: true, scissor: [0, 0, SIDE / 2, SIDE]}, width: SIDE / 2},
  offscreen: {given: {}, offscreen: true},
  discard: {given: {rasterizerDiscard: true}, discards: true, webgl2: true},
  // Only the framebuffer has a stencil.
  never: {
    given: {
      stencilTest: true,
      stencilFunc: [GL.NEVER, 1, 0xff],
      stencilOp: [GL.INCR, GL.KEEP, GL.KEEP],
      stencilMask: 3
    },
    failsStencil: true
  },
  twoMasks: {given: {stencilMask: [1, 2]}, wrong: true},
  wideViewport: {given: {viewport: [0, 0, 2 ** 31, 1]}, wrong: true},
  twoConstants: {given: {blendFunc: [GL.CONSTANT_COLOR, GL.CONSTANT_ALPHA]}, wrong: true},
  thinLine: {given: {lineWidth: 1e-60}, wrong: true}
};

export class Picture {
  /** The canvas's bytes and then the framebuffer's. NaN is one that the model cannot know. */
  bytes = new Float64Array(2 * SIDE * SIDE * 4);
  /** The parameters of the passes that are open, merged. */
  ambient = {};

  paint(points, own) {
    const parameters = {...this.ambient, ...own};
    const {blend = (_, value) => value, keepsRed, width = SIDE, offscreen, failsStencil} = parameters;
    const discards = parameters.discards || (failsStencil && offscreen);
    this.bytes = this.bytes.slice();
    for (const {x, y, color, unknown} of discards ? [] : points.filter(point => point.x < width)) {
      const at = 4 * ((offscreen ? SIDE * SIDE : 0) + y * SIDE + x);
      for (let channel = keepsRed ? 1 : 0; channel < 4; channel++)
        this.bytes[at + channel] = unknown && channel === 2 ? NaN : blend(this.bytes[at + channel], color[channel]);
    }
  }

  /** Compares both targets with what is expected, and clears them. */
  compare(gl, framebuffer) {
    const read = new Uint8Array(this.bytes.length);
    for (const [index, target] of [null, framebuffer].entries()) {
      gl.bindFramebuffer(gl.FRAMEBUFFER, target);
      gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, read.subarray(index * SIDE * SIDE * 4));
      gl.clear(gl.COLOR_BUFFER_BIT);
    }
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    const wrong = this.bytes.findIndex((byte, index) => !Number.isNaN(byte) && byte !== read[index]) & ~3;
    const show = bytes => bytes.slice(wrong, wrong + 4).join();
    check(wrong < 0, `wrong picture: pixel ${wrong / 4} is ${show(read)}, not ${show(this.bytes)}`);
    this.bytes = new Float64Array(this.bytes.length);
  }
}
