import {Buffer, DrawList, GL, Layout, MeshPool, Program, VertexArray} from 'stridegl';
import {INDICES, newContext, shadersOf} from '../scene.js';

function separately(meshes) {
  const gl = newContext();
  const program = new Program(gl, shadersOf('in'));
  const arrays = meshes.map(({position, color}) => {
    const elements = new Buffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, data: INDICES});
    return new VertexArray(gl, {program, elements, attributes: {position: new Buffer(gl, position), color}});
  });
  return {gl, program, arrays};
}

export function programDraw(meshes) {
  const {gl, program, arrays} = separately(meshes);
  const draw = visible => {
    for (let index = 0; index < arrays.length; index++)
      if (!visible || visible[index]) program.draw({vertexArray: arrays[index]});
  };
  return {gl, draw};
}

/** Follows `visible` on things that have a property of that name. */
export function shower(things) {
  let last;
  return visible => {
    if (visible !== last)
      for (let index = 0; index < things.length; index++) things[index].visible = !visible || visible[index] === 1;
    last = visible;
  };
}

export function drawList(meshes) {
  const {gl, program, arrays} = separately(meshes);
  const list = new DrawList(gl);
  const show = shower(arrays.map(vertexArray => list.add({program, vertexArray})));
  return {gl, draw: visible => (show(visible), list.draw())};
}

export function meshPool(meshes, gl = newContext(), program = new Program(gl, shadersOf('in'))) {
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x3'})});
  const show = shower(meshes.map(({position, color}) => pool.add({position}, {indices: INDICES, constants: {color}})));
  return {gl, pool, draw: visible => (show(visible), pool.draw())};
}
