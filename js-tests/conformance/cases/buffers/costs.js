import {Buffer, GL, StreamBuffer, VertexArray} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {meter} from '../../costs.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {COVER, RED, arrayOf, cover, drawn, flatProgram, indexBuffer} from '../../kit.js';

/** Runs some work, and returns the bytes that were copied out of or into typed arrays meanwhile. */
function bytesCopiedBy(work) {
  const prototype = Object.getPrototypeOf(Uint8Array.prototype);
  const {set} = prototype;
  let bytes = 0;
  prototype.set = function (from, offset) {
    bytes += from.byteLength ?? 0;
    return set.call(this, from, offset);
  };
  try {
    work();
  } finally {
    prototype.set = set;
  }
  return bytes;
}

const INDICES = 600_000;
const manyIndices = () => new Uint16Array(INDICES).fill(1, 1).fill(2, 2);

test('an edit of a few indices has only those near it read again, and each edit is still checked', ALL, gl => {
  const program = flatProgram(gl);
  const indices = new StreamBuffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, data: manyIndices()}).append([0, 0, 0]);
  const vertexArray = cover(program, RED).setElementBuffer(indices);
  equal(drawn(program, vertexArray), RED);
  const draw = () => program.draw({vertexArray});
  for (const edit of [() => indices.subData({data: [2, 2, 2], offset: 6000}), () => indices.append([1, 1, 1])])
    check(bytesCopiedBy(() => (edit(), draw())) < 20_000, 'every index was read again');
  for (const at of [3, 4095, 4096, INDICES - 1, INDICES + 5]) {
    indices.subData({data: [3], offset: 2 * at});
    refuses('BUFFER_TOO_SHORT', draw, 'index 3');
    check(program.draw({vertexArray, vertexCount: at}));
    indices.subData({data: [2], offset: 2 * at});
    check(draw());
  }
  indices.append([0, 0, 7]);
  refuses('BUFFER_TOO_SHORT', draw, 'index 7');
});

test("the indices of a user's own buffer are read back only once", WEBGL2, gl => {
  const [program, measure] = [flatProgram(gl), meter(gl)];
  const {handle} = indexBuffer(gl, manyIndices());
  const indices = new Buffer(gl, {handle, target: GL.ELEMENT_ARRAY_BUFFER, type: GL.UNSIGNED_SHORT});
  const vertexArray = cover(program, RED).setElementBuffer(indices);
  equal(drawn(program, vertexArray), RED);
  const {waits} = measure(() => {
    indices.subData({data: [9], offset: 600});
    times(80, range => check(program.draw({vertexArray, firstIndex: 3 * range, vertexCount: 3})));
  });
  check(waits.every(({method}) => method !== 'getBufferSubData'));
  refuses('BUFFER_TOO_SHORT', () => program.draw({vertexArray}), 'index 9');
});

test('a stream that was given its room allocates nothing as it is filled', ALL, gl => {
  for (const mode of ['orphan', 'ring']) {
    const [stream, part] = [new StreamBuffer(gl, {byteLength: 2 ** 20, retain: true, mode}), new Float32Array(256)];
    const {allocations, bytes} = meter(gl)(() => times(1024, () => stream.append(part)));
    equal([allocations, bytes, stream.byteLength], [0, 2 ** 20, 2 ** 20], mode);
  }
});

test('an array whose handle was read follows the buffers that it has now', WEBGL2, gl => {
  const program = flatProgram(gl);
  const [first, second] = times(2, () => new StreamBuffer(gl, {data: COVER, mode: 'ring'}));
  const [stays, changes, goes] = times(3, () => arrayOf(program, {position: first}));
  const handles = [stays, changes, goes].map(array => array.handle);
  changes.setAttributes({position: second});
  goes.delete();
  new VertexArray(gl);
  [first, second].forEach(stream => stream.write(COVER));
  const pointedAt = handle => (
    gl.bindVertexArray(handle),
    gl.getVertexAttrib(0, gl.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING)
  );
  equal(handles.slice(0, 2).map(pointedAt), [first.handle, second.handle]);
});
