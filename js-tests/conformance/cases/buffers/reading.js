import {Buffer} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {WEBGL2, test} from '../../harness.js';
import {growMemory, indexBuffer, spy} from '../../kit.js';

test('getData and copyData take ranges', WEBGL2, gl => {
  const [source, buffer] = [new Buffer(gl, new Int16Array([1, 2, 3, 4])), new Buffer(gl, new Int16Array(4))];
  buffer.copyData({sourceBuffer: source, readOffset: 2, writeOffset: 4, size: 4});
  check(buffer.getData() instanceof Int16Array);
  equal(
    [buffer.getData(), source.getData({srcByteOffset: 2, length: 2}), source.getData({dstOffset: 1, length: 1})],
    [
      [0, 0, 2, 3],
      [2, 3],
      [0, 1]
    ]
  );
  const dstData = new Int16Array([9, 9, 9]);
  check(source.getData({dstData, dstOffset: 1}) === dstData);
  equal([dstData, source.getData({srcByteOffset: 8})], [[9, 1, 2], []]);
  refuses('OUT_OF_RANGE', () => source.getData({length: 5}));
  refuses('OUT_OF_RANGE', () => source.copyData({sourceBuffer: source, writeOffset: 2, size: 4}), 'overlap');
  refuses('WRONG_BUFFER_KIND', () => buffer.copyData({sourceBuffer: indexBuffer(gl, [1])}));
});

test('getDataAsync waits on a fence, and gives the data as it was when asked', WEBGL2, async gl => {
  const [buffer, indices] = [new Buffer(gl, [1, 2, 3]), indexBuffer(gl, [4, 5])];
  const calls = spy(gl, 'fenceSync', 'getBufferSubData', 'deleteSync');
  const pending = [buffer.getDataAsync({srcByteOffset: 4}), indices.getDataAsync()];
  equal(
    calls.map(([name]) => name),
    ['fenceSync', 'fenceSync']
  );
  buffer.setData([0]).delete();
  equal(await Promise.all(pending), [
    [2, 3],
    [4, 5]
  ]);
  equal(calls.filter(([name]) => name === 'deleteSync').length, 2);
  equal(await buffer.getDataAsync().catch(error => error.code), 'DELETED');
});

test('arrays that the package returned are intact after wasm memory has grown', WEBGL2, gl => {
  const returned = new Buffer(gl, Uint8Array.of(1, 2, 3, 4)).getData();
  growMemory(gl);
  equal(returned, [1, 2, 3, 4]);
});

test('getData reads into a view of a buffer that can be resized', WEBGL2, gl => {
  const dstData = new Float32Array(new ArrayBuffer(12, {maxByteLength: 24}));
  equal(new Buffer(gl, [1, 2]).getData({dstData, dstOffset: 1}), [0, 1, 2]);
});
