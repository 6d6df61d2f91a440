// The scene that every contender draws: small indexed quads, each with its own vertices and colour.
import {times} from '../random.js';

export const SIZE = 400;
export const INDICES = new Uint16Array([0, 1, 2, 2, 1, 3]);

/** Two pixels square, on pixel edges, so that every contender covers exactly the same ones. */
export function meshesOf(count) {
  const edge = pixel => (2 * pixel) / SIZE - 1;
  return times(count, index => {
    const [x, y] = [2 * (index % (SIZE / 2)), 2 * Math.floor(index / (SIZE / 2))];
    const [left, right, bottom, top] = [x, x + 2, y, y + 2].map(edge);
    const color = [index % 256, (index >> 8) * 3, 255 - (index % 199), 255].map(byte => byte / 255);
    return {
      position: new Float32Array([left, bottom, 0, right, bottom, 0, left, top, 0, right, top, 0]),
      color: new Float32Array(color)
    };
  });
}

/** `colorAs` is `in` for a constant attribute, or `uniform`. */
export const shadersOf = colorAs => ({
  vs: `#version 300 es
    layout(location = 0) in vec3 position;
    ${colorAs === 'in' ? 'layout(location = 1) in' : colorAs} vec4 color;
    out vec4 tint;
    void main() { gl_Position = vec4(position, 1); tint = color; }`,
  fs: `#version 300 es
    precision highp float;
    in vec4 tint;
    out vec4 result;
    void main() { result = tint; }`
});

export const CONTEXT_OPTIONS = {antialias: false, depth: false, preserveDrawingBuffer: true};

export function newCanvas() {
  return Object.assign(document.createElement('canvas'), {width: SIZE, height: SIZE});
}

export const newContext = () => newCanvas().getContext('webgl2', CONTEXT_OPTIONS);

const onePixel = new Uint8Array(4);

/** Waits for the frame to be drawn. */
export const finish = gl => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, onePixel);
