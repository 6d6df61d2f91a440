// A draw fetches nothing from beyond its buffers.
import {Buffer, GL} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL1, WEBGL2, test} from '../../harness.js';
import {CLEAR, GREEN, RED, arrayOf, counting, cover, drawn, flatProgram, indexBuffer, pixel, spy} from '../../kit.js';

test('a draw that would fetch out of range is refused with its numbers, before any GL call', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, [new Buffer(gl, {id: 'tints', data: [RED, RED]}), {divisor: 2}], {id: 'corners'});
  const indexed = cover(program, RED).setElementBuffer(indexBuffer(gl, [0, 1, 2]));
  const calls = spy(gl);
  const draw = options => () => program.draw({vertexArray, ...options});
  refuses(
    'BUFFER_TOO_SHORT',
    draw({vertexCount: 300}),
    'attribute "position" (location 0): drawing 300 vertices needs 2400 bytes, but buffer "corners" holds 24, enough for 3'
  );
  refuses('BUFFER_TOO_SHORT', draw({offset: 1, vertexCount: 3}), '4 vertices');
  refuses('BUFFER_TOO_SHORT', draw({instanceCount: 5}), '"color"', '5 instances', '48 bytes', '"tints"');
  refuses('OUT_OF_RANGE', draw({offset: 4}));
  refuses('MISSING_BUFFER', draw({isIndexed: true}));
  refuses('INVALID_ARGUMENT', draw({drawMode: 7}), 'drawMode');
  refuses('INVALID_ARGUMENT', draw({firstIndex: 1}), 'firstIndex');
  refuses('OUT_OF_RANGE', draw({vertexArray: indexed, vertexCount: 4}), '8 bytes', 'holds 6');
  refuses('MISALIGNED', draw({vertexArray: indexed, offset: 1}), 'firstIndex');
  refuses('COUNT_UNKNOWN', draw({vertexArray: indexed, isInstanced: true}), 'instanceCount');
  equal(
    calls.filter(([name]) => name !== 'isContextLost'),
    []
  );
  refuses('COUNT_UNKNOWN', draw({vertexArray: arrayOf(program, {position: [0, 0], color: RED})}), 'vertexCount');
  equal(pixel(gl), CLEAR);
});

test('only the indices that are drawn must fit, as subData changes them', ALL, gl => {
  const {values, vertexArray} = counting(gl);
  const indices = indexBuffer(gl, [0, 1, 9]);
  vertexArray.setElementBuffer(indices);
  equal(values({vertexCount: 2}), [1, 2, 0, 0]);
  refuses('BUFFER_TOO_SHORT', values, '"value"', 'index 9', 'enough for 4');
  indices.subData({data: [3], offset: 4});
  equal(values(), [1, 2, 0, 4]);
  indices.subData([4]);
  refuses('BUFFER_TOO_SHORT', values, 'index 4');
});

test('indices that copyData wrote are checked too', WEBGL2, gl => {
  const {values, vertexArray} = counting(gl);
  const [indices, sourceBuffer] = [indexBuffer(gl, [9]), indexBuffer(gl, [2, 8])];
  vertexArray.setElementBuffer(indices.copyData({sourceBuffer, size: 2}));
  equal(values(), [0, 0, 3, 0]);
  indices.copyData({sourceBuffer, readOffset: 2});
  refuses('BUFFER_TOO_SHORT', values, 'index 8');
});

test('the top index restarts the primitive', WEBGL2, gl => {
  const {values, vertexArray} = counting(gl);
  for (const Type of [Uint8Array, Uint16Array, Uint32Array]) {
    vertexArray.setElementBuffer(indexBuffer(gl, new Type([0, -1, 3])));
    equal(values(), [1, 0, 0, 4]);
  }
});

test('the top index is a vertex', WEBGL1, gl => {
  const {values, vertexArray} = counting(gl);
  vertexArray.setElementBuffer(indexBuffer(gl, new Uint8Array([0, 255])));
  refuses('BUFFER_TOO_SHORT', values, 'index 255');
});

test('a short or deleted buffer that the program ignores does not matter', ALL, gl => {
  const program = flatProgram(gl);
  const [short, deleted] = [new Buffer(gl, 4), new Buffer(gl, 4)];
  const vertexArray = cover(program, RED).setAttributes({4: short, 5: deleted, 6: [short, {divisor: 1}]});
  equal(drawn(program, vertexArray), RED);
  deleted.delete();
  equal(drawn(program, vertexArray), RED);
});

test('a draw of more than 30 million indices is made, or refused by name', WEBGL2, gl => {
  const program = flatProgram(gl);
  const data = new Uint8Array(30_000_003);
  data.set([0, 1, 2], data.length - 3);
  const vertexArray = cover(program, GREEN).setElementBuffer(new Buffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, data}));
  if (navigator.userAgent.includes('Firefox')) refuses('LIMIT_EXCEEDED', () => program.draw({vertexArray}), 'in parts');
  else equal(drawn(program, vertexArray), GREEN);
  equal(drawn(program, vertexArray, {firstIndex: 30_000_000}), GREEN);
});
