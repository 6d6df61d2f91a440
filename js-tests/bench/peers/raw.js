// WebGL by hand. Like every contender, each returns its context and a function that draws the meshes that
// `visible` marks, or all of them if it is left out.
import {linkRaw} from '../../conformance/kit.js';
import {INDICES, newContext, shadersOf} from '../scene.js';

function upload(gl, target, data) {
  gl.bindBuffer(target, gl.createBuffer());
  gl.bufferData(target, data, gl.STATIC_DRAW);
}

function vertexArrayOf(gl, indices, ...attributes) {
  const array = gl.createVertexArray();
  gl.bindVertexArray(array);
  upload(gl, gl.ELEMENT_ARRAY_BUFFER, indices);
  attributes.forEach((data, location) => {
    upload(gl, gl.ARRAY_BUFFER, data);
    gl.vertexAttribPointer(location, 3 + location, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(location);
  });
  return array;
}

export function rawLoop(meshes) {
  const gl = newContext();
  const program = linkRaw(gl, shadersOf('in'));
  const items = meshes.map(({position, color: [r, g, b, a]}) => ({
    array: vertexArrayOf(gl, INDICES, position),
    r,
    g,
    b,
    a
  }));
  const draw = visible => {
    gl.useProgram(program);
    for (let index = 0; index < items.length; index++) {
      if (visible && !visible[index]) continue;
      const item = items[index];
      gl.bindVertexArray(item.array);
      gl.vertexAttrib4f(1, item.r, item.g, item.b, item.a);
      gl.drawElements(gl.TRIANGLES, 6, gl.UNSIGNED_SHORT, 0);
    }
  };
  return {gl, draw};
}

export function multiDraw(meshes) {
  const gl = newContext();
  const extension = gl.getExtension('WEBGL_multi_draw');
  gl.useProgram(linkRaw(gl, shadersOf('in')));
  vertexArrayOf(
    gl,
    Uint32Array.from(meshes.flatMap((_, mesh) => [...INDICES].map(index => index + 4 * mesh))),
    Float32Array.from(meshes.flatMap(({position}) => [...position])),
    Float32Array.from(meshes.flatMap(({color}) => [...color, ...color, ...color, ...color]))
  );
  const [counts, offsets] = [new Int32Array(meshes.length).fill(6), new Int32Array(meshes.length)];
  const draw = visible => {
    let count = 0;
    for (let index = 0; index < meshes.length; index++) if (!visible || visible[index]) offsets[count++] = 24 * index;
    extension.multiDrawElementsWEBGL(gl.TRIANGLES, counts, 0, gl.UNSIGNED_INT, offsets, 0, count);
  };
  return {gl, draw};
}
