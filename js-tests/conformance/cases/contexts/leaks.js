import {Buffer, DrawList, Layout, MeshPool, wasmMemoryBytes} from 'stridegl';
import {equal} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {COVER, RED, arrayOf, flatProgram, indexBuffer, pixel} from '../../kit.js';

/** Counts the buffers and VAOs that are made and not deleted. */
function countObjects(gl) {
  const counter = {live: 0};
  for (const owner of [gl, gl.getExtension('OES_vertex_array_object') ?? {}]) {
    for (const name in owner) {
      const [method, step] = [owner[name], name.startsWith('create') ? 1 : -1];
      if (/^(create|delete)(Buffer|VertexArray)/.test(name))
        owner[name] = (...args) => ((counter.live += step), method.apply(owner, args));
    }
  }
  return counter;
}

test('10,000 cycles of create, draw and delete leave GL objects and wasm memory flat', ALL, gl => {
  const [counter, program] = [countObjects(gl), flatProgram(gl, {color: 0, position: 1})];
  const cycle = round => {
    const [position, indices] = [new Buffer(gl, COVER), indexBuffer(gl, [0, 1, 2])];
    const made = [position, indices, arrayOf(program, {position, color: RED, indices})];
    program.draw({vertexArray: made[2]});
    if (round % 20 === 0) {
      const [list, pool] = [new DrawList(gl), new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})})];
      list.add({program, vertexArray: made[2]});
      pool.add({position: COVER}, {constants: {color: RED}});
      made.push(...[list, pool].filter(drawable => drawable.draw()));
    }
    made.forEach(object => object.delete());
  };
  for (let round = 0; round < 500; round++) cycle(round);
  const before = wasmMemoryBytes();
  for (let round = 0; round < 10_000; round++) cycle(round);
  equal([counter.live, wasmMemoryBytes(), pixel(gl)], [0, before, RED]);
});
