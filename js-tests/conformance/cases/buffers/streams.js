import {Buffer, GL, StreamBuffer} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL1, WEBGL2, test} from '../../harness.js';
import {loseAndRestore, probe, spy, watchUploads} from '../../kit.js';

for (const [props, handles] of [
  [{mode: 'orphan'}, 1],
  [{mode: 'ring', buffers: 2}, 2],
  [{mode: 'ring'}, 3]
]) {
  test(`arrays follow a stream of ${JSON.stringify(props)}, which makes no GL objects once warm`, ALL, gl => {
    const [a, b] = [probe(gl, 'float'), probe(gl, 'float')];
    const [stream, seen] = [new StreamBuffer(gl, props), new Set()];
    [a, b].forEach(({vertexArray}) => vertexArray.setAttributes({value: stream}));
    const creations = spy(gl, 'createBuffer');
    [3, 1, 4, 2, 4, 1, 3].forEach((count, frame) => {
      if (frame === 3) creations.length = 0;
      seen.add(stream.write(new Float32Array(count).fill(frame + 1)).handle);
      const expected = [0, 1, 2, 3, 4].map(slot => [slot < count ? frame + 1 : 0]);
      equal([a.read(5), b.read(5), stream.byteLength], [expected, expected, 4 * count]);
    });
    equal([seen.size, creations.length], [handles, 0]);
    stream.delete();
    check([...seen].every(handle => !gl.isBuffer(handle)));
  });
}

test('indices can be streamed', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float');
  const indices = new StreamBuffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER});
  vertexArray.setAttributes({value: new Buffer(gl, [1, 2, 3])}).setElementBuffer(indices);
  for (const index of [2, 0, 1, 2]) {
    indices.write(new Uint16Array([index]));
    equal(
      read(3).flat(),
      [1, 2, 3].map(value => (value === index + 1 ? value : 0))
    );
  }
  indices.write(new Uint16Array([3]));
  refuses('BUFFER_TOO_SHORT', () => read(1), 'index 3');
});

for (const mode of ['orphan', 'ring'])
  test(`a stream that is appended to grows, and draws count what it has [${mode}]`, ALL, async gl => {
    const {vertexArray, read} = probe(gl, 'float');
    const stream = new StreamBuffer(gl, {mode, retain: true, byteLength: 8});
    vertexArray.setAttributes({value: stream});
    const all = [];
    for (const count of [1, 0, 3, 9, 2, 30]) {
      const more = times(count, index => all.length + index + 1);
      all.push(...more);
      stream.append(count % 2 ? more : new Float32Array(more));
      equal([stream.byteLength, read(all.length + 1).flat()], [4 * all.length, [...all, 0]]);
    }
    await loseAndRestore(gl, () => stream.append([46]));
    equal(
      probe(gl, 'float')
        .receive(stream.append([47]), 47)
        .flat(),
      [...all, 46, 47]
    );
    equal(
      probe(gl, 'float')
        .receive(stream.write([5]).append([6]), 2)
        .flat(),
      [5, 6]
    );
  });

test('appending uploads what is appended, and on WebGL 1 at most three times that', ALL, gl => {
  const stream = new StreamBuffer(gl, {retain: !gl.copyBufferSubData});
  const uploads = watchUploads(gl);
  times(500, () => stream.append(new Float32Array(100)));
  const share = uploads().reduce((sum, bytes) => sum + bytes) / stream.byteLength;
  check(gl.copyBufferSubData ? share === 1 : share <= 3, `${share}`);
});

test('a stream keeps nothing that it was not told to, and says so after a loss', WEBGL2, async gl => {
  const stream = new StreamBuffer(gl).append([1]).append([2, 3]);
  equal(stream.getData(), [1, 2, 3]);
  await loseAndRestore(gl, () => stream.append([4]));
  refuses('DATA_LOST', () => stream.append([5]));
  equal(stream.write([6]).append([7]).getData(), [6, 7]);
});

test('data of another kind is refused, and changes nothing', WEBGL2, gl => {
  const stream = new StreamBuffer(gl).append([[1, 2]]);
  refuses('TYPE_MISMATCH', () => stream.append(new Int16Array(2)), 'write()');
  refuses('INVALID_SIZE', () => stream.append([[1, 2, 3]]), '2 components');
  refuses('INVALID_DATA', () => stream.append([1, 'two']));
  equal(stream.getData(), [1, 2]);
});

test('on WebGL 1 append needs retain, except for indices', WEBGL1, gl => {
  refuses('UNSUPPORTED', () => new StreamBuffer(gl).append([1]), 'retain');
  const {vertexArray, read} = probe(gl, 'float');
  const indices = new StreamBuffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER}).append([0]).append([2]);
  vertexArray.setAttributes({value: new Buffer(gl, [7, 8, 9])}).setElementBuffer(indices);
  equal(read(3).flat(), [7, 0, 9]);
});
