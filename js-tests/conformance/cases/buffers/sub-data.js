import {Buffer, GL} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {CLEAR, indexBuffer, probe} from '../../kit.js';

test('subData takes an offset, a source range, and plain numbers in the stored type', ALL, gl => {
  const {receive} = probe(gl, 'vec4');
  const buffer = new Buffer(gl, new Int16Array(4));
  buffer
    .subData({data: new Int16Array([9, 1, 2, 9]), offset: 2, srcOffset: 1, length: 2})
    .subData({data: [-3], offset: 6});
  equal(receive(buffer), [[0, 1, 2, -3]]);
  refuses('OUT_OF_RANGE', () => buffer.subData({data: new Int16Array([7, 7]), offset: 6}), 'holds 8');
  refuses('INVALID_DATA', () => buffer.subData([7, 0.5]), 'position 1');
  equal(receive(buffer), [[0, 1, 2, -3]]);
});

test('subData takes its offset as an argument, as byteOffset or as offset', ALL, gl => {
  const buffer = new Buffer(gl, new Float32Array(4));
  buffer
    .subData([1], 4)
    .subData({data: [2], byteOffset: 8})
    .subData({value: [3], size: 1}, 12);
  refuses('OUT_OF_RANGE', () => buffer.subData([9], 16));
  refuses('INVALID_ARGUMENT', () => buffer.subData([9], '4'), 'offset');
  refuses('INVALID_ARGUMENT', () => buffer.subData({data: [9], offset: 0}, 4), 'two offsets');
  equal(probe(gl, 'float').receive(buffer, 4).flat(), [0, 1, 2, 3]);
});

test('subData writes plain numbers as bytes into bytes, unless an array reads those as something else', ALL, gl => {
  const {receive} = probe(gl, 'vec4');
  const bytes = new Buffer(gl, new Uint8Array(16)).subData([255, 0, 0, 255]);
  equal(receive(bytes, 2), [[255, 0, 0, 255], CLEAR]);
  refuses('INVALID_DATA', () => bytes.subData([0.5]), 'UNSIGNED_BYTE');
  receive([bytes, {type: GL.FLOAT}]);
  equal(receive([bytes.subData([0.5, 1, 2, 3]), {type: GL.FLOAT}]), [[0.5, 1, 2, 3]]);
});

test('subData converts indices to the width that was chosen for them', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float');
  const indices = indexBuffer(gl, [0, 0, 0, 0]);
  vertexArray.setAttributes({value: new Buffer(gl, [10, 11, 12, 13])}).setElementBuffer(indices);
  indices.subData(Uint32Array.of(1, 2)).subData({data: Uint8Array.of(3, 3), offset: 4});
  equal(read(4).flat(), [0, 11, 12, 13]);
  refuses('INVALID_DATA', () => indices.subData(Uint32Array.of(0, 70000)), '70000');
  equal(read(4).flat(), [0, 11, 12, 13]);
});

test('subData keeps a restart one, and lets no vertex become one', WEBGL2, gl => {
  const indices = indexBuffer(gl, [0, 0]).subData(Uint32Array.of(1, 2 ** 32 - 1));
  refuses('INVALID_DATA', () => indices.subData(Uint32Array.of(65535)), '65535');
  equal(indices.getData(), [1, 65535]);
});
