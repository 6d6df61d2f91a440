import {Layout, MeshPool, wasmMemoryBytes} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {COVER, RED, countObjects, flatProgram, pixel} from '../../kit.js';

test('500 pools that are made, drawn and deleted leave GL objects and wasm memory flat', ALL, gl => {
  const [counter, program] = [countObjects(gl), flatProgram(gl, {color: 0, position: 1})];
  const cycle = () => {
    const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
    pool.add({position: COVER}, {constants: {color: RED}});
    check(pool.draw());
    pool.delete();
  };
  times(25, cycle);
  const before = wasmMemoryBytes();
  times(500, cycle);
  equal([counter.live, wasmMemoryBytes(), pixel(gl)], [0, before, RED]);
});
