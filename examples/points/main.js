// A point cloud that grows as a worker packs it. Each batch is uploaded once.
import {GL, Model, StreamBuffer} from 'stridegl';
import {m4} from 'twgl.js';
import {layout} from './layout.js';

const gl = document.querySelector('canvas').getContext('webgl2');
const projection = m4.perspective(0.6, gl.canvas.width / gl.canvas.height, 100, 5000);
const view = m4.inverse(m4.lookAt([-300, -900, 900], [470, 420, 0], [0, 0, 1]));

const points = new StreamBuffer(gl, {id: 'points'});
const cloud = new Model(gl, {
  vs: `#version 300 es
    in vec3 position, color;
    uniform vec3 scale;
    uniform mat4 camera;
    out vec3 tint;
    void main() {
      // The layout's origin is left out, so the camera works in metres from the survey's corner.
      gl_Position = camera * vec4(scale * position, 1);
      gl_PointSize = 2.0;
      tint = color;
    }`,
  fs: `#version 300 es
    in vec3 tint;
    out vec4 result;
    void main() { result = vec4(tint, 1); }`,
  drawMode: GL.POINTS,
  attributes: layout.attributes(points),
  uniforms: {scale: layout.decoding.position.scale, camera: m4.multiply(projection, view)},
  parameters: {depthTest: true}
});

const worker = new Worker(new URL('worker.js', import.meta.url), {type: 'module'});
worker.onerror = ({message}) => reportError(new Error(message ?? 'worker.js did not load'));
worker.onmessage = ({data: bytes}) => {
  if (!bytes) return worker.terminate();
  points.append(bytes);
  requestAnimationFrame(() => {
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    cloud.draw(); // It counts all that has been appended.
    const count = points.byteLength / layout.stride;
    document.querySelector('[role=status]').textContent = `${count.toLocaleString('en')} points`;
    worker.postMessage('next');
  });
};
worker.postMessage('next');
