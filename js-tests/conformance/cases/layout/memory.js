// Layouts, while the wasm memory grows and the stack runs out.
import {Layout, Model} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {BLUE, COVER, GREEN, RED, cover, drawn, flatProgram, growMemory, pixel} from '../../kit.js';
import {overflowAtEveryDepth} from '../../recovery-kit.js';

test('arrays that a layout returned are intact after wasm memory has grown', WEBGL2, gl => {
  const layout = new Layout({value: 'uint8x4'});
  const bytes = layout.pack({value: [1, 2, 3, 4]});
  const {value} = layout.unpack(bytes);
  growMemory(gl);
  equal(bytes, [1, 2, 3, 4]);
  equal(value, [1, 2, 3, 4]);
});

test('a layout can be made from inside a GL call, and the draw in progress is right', WEBGL2, gl => {
  const program = flatProgram(gl);
  const [red, green] = [cover(program, RED), cover(program, GREEN)];
  equal([drawn(program, green), drawn(program, red)], [GREEN, RED]);
  const {useProgram} = gl;
  gl.useProgram = handle => {
    refuses('REENTRANT_CALL', () => program.draw({vertexArray: red}));
    // This needs no context, and makes the wasm memory grow under the draw in progress.
    new Layout({['x'.repeat(8_000_000)]: 'float32'});
    useProgram.call(gl, handle);
  };
  equal(drawn(program, green), GREEN);
});

test('packing outlasts a stack overflow at any point, and so does a draw', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, GREEN);
  const model = new Model(gl, {program, attributes: {position: COVER, color: BLUE}});
  equal(drawn(program, vertexArray), GREEN);
  const pack = () => new Layout({a: 'float32'}).pack({a: [1]});
  overflowAtEveryDepth(pack);
  equal(new Float32Array(pack().buffer), [1]);
  equal([drawn(program, vertexArray), model.draw(), pixel(gl)], [GREEN, true, BLUE]);
});
