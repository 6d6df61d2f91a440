// WebGL by hand. Like every contender, it returns its context and a function that draws a frame.
import {linkRaw} from '../../conformance/kit.js';
import {INDICES, newContext, shadersOf} from '../scene.js';

function upload(gl, target, data) {
  gl.bindBuffer(target, gl.createBuffer());
  gl.bufferData(target, data, gl.STATIC_DRAW);
}

export function vertexArrayOf(gl, indices, ...attributes) {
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
  const program = linkRaw(gl, shadersOf());
  const [matrixAt, colorAt] = ['matrix', 'color'].map(name => gl.getUniformLocation(program, name));
  const items = meshes.map(({position, matrix, color}) => ({
    array: vertexArrayOf(gl, INDICES, position),
    matrix,
    color
  }));
  const draw = () => {
    gl.useProgram(program);
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      gl.bindVertexArray(item.array);
      gl.uniformMatrix4fv(matrixAt, false, item.matrix);
      gl.uniform4fv(colorAt, item.color);
      gl.drawElements(gl.TRIANGLES, 6, gl.UNSIGNED_SHORT, 0);
    }
  };
  return {gl, draw};
}
