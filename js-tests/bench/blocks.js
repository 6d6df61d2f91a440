// A thousand meshes, each drawn after its matrix and colour have been set in one uniform block.
import {Buffer, GL, Program, UniformBlock, VertexArray, withPass} from 'stridegl';
import * as twgl from 'twgl.js';
import {INDICES, animate, checkPixels, discard, frame, meshesOf, newContext, shadersOf} from './scene.js';
import {TARGET_COLUMNS, compare, figure, target} from './timing.js';

const {fs, vs: plain} = shadersOf();
const vs = plain.replace(/uniform (mat4 matrix;)\s*uniform (vec4 color;)/, 'layout(std140) uniform Part { $1 $2 };');

function withStridegl(meshes) {
  const gl = newContext();
  const program = new Program(gl, {vs, fs});
  const Part = new UniformBlock(gl, {program, name: 'Part'});
  const parts = meshes.map(({position, matrix, color}) => ({
    uniforms: {matrix, color},
    vertexArray: new VertexArray(gl, {
      program,
      attributes: {position: new Buffer(gl, position)},
      elements: new Buffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, data: INDICES})
    })
  }));
  program.setUniforms({Part});
  const drawAll = () => {
    for (const {uniforms, vertexArray} of parts) {
      Part.setUniforms(uniforms);
      program.draw({vertexArray});
    }
  };
  return {gl, draw: () => withPass(gl, {}, drawAll)};
}

function withTwgl(meshes) {
  const gl = newContext();
  const programInfo = twgl.createProgramInfo(gl, [vs, fs]);
  const block = twgl.createUniformBlockInfo(gl, programInfo, 'Part');
  const parts = meshes.map(({position, matrix, color}) => {
    const buffers = twgl.createBufferInfoFromArrays(gl, {
      position: {data: position, numComponents: 3},
      indices: INDICES
    });
    return {uniforms: {matrix, color}, array: twgl.createVertexArrayInfo(gl, programInfo, buffers)};
  });
  const draw = () => {
    gl.useProgram(programInfo.program);
    for (const {uniforms, array} of parts) {
      twgl.setBlockUniforms(block, uniforms);
      twgl.setUniformBlock(gl, programInfo, block);
      twgl.setBuffersAndAttributes(gl, programInfo, array);
      twgl.drawBufferInfo(gl, array);
    }
  };
  return {gl, draw};
}

export async function run() {
  const meshes = meshesOf(1000);
  const contenders = {twgl: withTwgl(meshes), '`UniformBlock`': withStridegl(meshes)};
  let frames = 0;
  const timers = Object.entries(contenders).map(([name, one]) => [name, () => (animate(meshes, ++frames), frame(one))]);
  const found = await compare(Object.fromEntries(timers), {rounds: 41, warmUp: 20});
  checkPixels(contenders);
  Object.values(contenders).forEach(discard);
  const [theirs, ours] = Object.values(found);
  return [
    {
      title: 'A new mat4 and vec4 in a block, for each of 1,000 draws in a pass (ms)',
      columns: ['', 'CPU', 'whole frame'],
      rows: Object.entries(found).map(([name, timings]) => [name, ...timings.map(time => figure(time))])
    },
    {title: 'CPU time', columns: TARGET_COLUMNS, rows: [target("over twgl's", ours[0] / theirs[0], 'at most', 1.5)]}
  ];
}
