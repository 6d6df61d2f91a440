import {Buffer, DrawList, Layout, MeshPool, Model, Program} from 'stridegl';
import {arrayOf, indexBuffer, shaders} from '../conformance/kit.js';

const SOURCE = [
  'in vec2 position; in vec4 color; uniform sampler2D map;',
  'gl_Position = vec4(position, 0, 1); v = color * texture(map, vec2(0));'
];
const INDICES = [0, 1, 2, 3, 4, 5];
const WHITE = [1, 1, 1, 1];

const programOf = (gl, map) => new Program(gl, {...shaders(gl, ...SOURCE), uniforms: {map}});

function drawOptions(gl, position, map) {
  const program = programOf(gl, map);
  const vertexArray = arrayOf(program, {position: new Buffer(gl, position), color: WHITE});
  return {program, vertexArray: vertexArray.setElementBuffer(indexBuffer(gl, INDICES))};
}

/**
 * Each way to draw six vertices in the colour of a texture, with indices and a constant.
 * Each returns an object with a `draw` method, and keeps nothing else.
 */
export const DRAWABLES = {
  Program(gl, position, map) {
    const {program, vertexArray} = drawOptions(gl, position, map);
    return {draw: program.draw.bind(program, {vertexArray})};
  },
  Model: (gl, position, map) =>
    new Model(gl, {
      ...shaders(gl, ...SOURCE),
      attributes: {position: {value: position, size: 2}, color: WHITE},
      indices: INDICES,
      uniforms: {map}
    }),
  DrawList(gl, position, map) {
    const list = new DrawList(gl);
    list.add(drawOptions(gl, position, map));
    return list;
  },
  MeshPool(gl, position, map) {
    const pool = new MeshPool(gl, {program: programOf(gl, map), layout: new Layout({position: 'float32x2'})});
    pool.add({position}, {indices: INDICES, constants: {color: WHITE}});
    return pool;
  }
};
