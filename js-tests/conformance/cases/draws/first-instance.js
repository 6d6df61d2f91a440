import {Buffer, DrawList, Model} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, BARE, test} from '../../harness.js';
import {BLUE, CLEAR, COVER, GREEN, RED, clear, cover, drawn, flatProgram, pixel, probe, rawArrays} from '../../kit.js';

test('firstInstance moves every instanced buffer on, whatever its divisor', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float', {declarations: 'in float one;', expression: 'vec4(value, one, 0, 0)'});
  const slot = [new Buffer(gl, [9, 0, 1, 2, 3]), {divisor: 1}];
  vertexArray.setAttributes({slot, one: new Buffer(gl, [1]), value: [new Buffer(gl, [10, 20, 30]), {divisor: 2}]});
  const values = options => read(4, options).map(([value]) => value);
  equal(values({firstInstance: 1}), [20, 20, 30, 30]);
  equal(values({firstInstance: 1, instanceCount: 3}), [20, 20, 30, 0]);
  equal(values(), [10, 20, 20, 30]);
  refuses('BUFFER_TOO_SHORT', () => values({firstInstance: 2, instanceCount: 3}), '"value"', 'firstInstance 2');
  refuses('OUT_OF_RANGE', () => values({firstInstance: 4}), 'firstInstance');
  refuses('INVALID_ARGUMENT', () => values({firstInstance: 0.5}), 'firstInstance');
});

test("firstInstance works in a list and a model, and leaves the user's VAO as it was", ALL, gl => {
  const program = flatProgram(gl);
  const color = [new Buffer(gl, [RED, GREEN, BLUE]), {divisor: 1}];
  const [vertexArray, list] = [cover(program, color), new DrawList(gl)];
  const {handle} = vertexArray;
  list.add({program, vertexArray, firstInstance: 1, instanceCount: 1});
  for (let frame = 0; frame < 3; frame++) equal((clear(gl), list.draw(), pixel(gl)), GREEN);
  if (handle) {
    rawArrays(gl).bind(handle);
    equal(gl.getVertexAttribOffset(1, gl.VERTEX_ATTRIB_ARRAY_POINTER), 0);
  }
  new Model(gl, {program, attributes: {position: {value: COVER, size: 2}, color}}).draw({firstInstance: 2});
  equal(pixel(gl), BLUE);
});

test('firstInstance needs instancing', BARE, gl => {
  const program = flatProgram(gl);
  refuses(
    'UNSUPPORTED',
    () => program.draw({vertexArray: cover(program, RED), firstInstance: 1}),
    'ANGLE_instanced_arrays'
  );
  equal([pixel(gl), drawn(program, cover(program, RED), {firstInstance: 0})], [CLEAR, RED]);
});
