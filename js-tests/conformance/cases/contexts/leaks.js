import {Buffer, DrawList, wasmMemoryBytes} from 'stridegl';
import {check, equal} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {COVER, RED, arrayOf, countObjects, flatProgram, indexBuffer, pixel} from '../../kit.js';

test('10,000 cycles of create, draw and delete leave GL objects and wasm memory flat', ALL, gl => {
  const [counter, program] = [countObjects(gl), flatProgram(gl, {color: 0, position: 1})];
  const cycle = round => {
    const [position, indices] = [new Buffer(gl, COVER), indexBuffer(gl, [0, 1, 2])];
    const made = [position, indices, arrayOf(program, {position, color: RED, indices})];
    program.draw({vertexArray: made[2]});
    if (round % 20 === 0) {
      const list = new DrawList(gl);
      list.add({program, vertexArray: made[2]});
      check(list.draw());
      made.push(list);
    }
    made.forEach(object => object.delete());
  };
  for (let round = 0; round < 500; round++) cycle(round);
  const before = wasmMemoryBytes();
  for (let round = 0; round < 10_000; round++) cycle(round);
  equal([counter.live, wasmMemoryBytes(), pixel(gl)], [0, before, RED]);
});
