import {Buffer, GL, StreamBuffer} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL1, WEBGL2, test} from '../../harness.js';
import {
  CAPTURE,
  COVER,
  GREEN,
  arrayOf,
  doubler,
  drawn,
  flatProgram,
  loseAndRestore,
  probe,
  spy,
  watchUploads
} from '../../kit.js';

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

test('the room that a stream was made with counts for nothing until it is filled', ALL, gl => {
  const {program, vertexArray, read} = probe(gl, 'float');
  const room = () => new StreamBuffer(gl, {byteLength: 16, retain: true});
  for (const [fill, values] of [
    [stream => stream.append([7]), [7, 0]],
    [stream => stream.write([7, 8]), [7, 8]],
    [stream => stream.subData([8], 4), [0, 8]]
  ]) {
    const value = room();
    vertexArray.setAttributes({value});
    equal(
      [program.draw({vertexArray}), value.getVertexCount(), vertexArray.getDrawParams().vertexCount],
      [false, 0, 0]
    );
    check(program.draw({vertexArray, vertexCount: 4}), 'a count that is given is drawn');
    fill(value);
    equal(read(2).flat(), values);
  }
  equal(program.draw({vertexArray: vertexArray.setAttributes({value: [room(), {divisor: 1}]})}), false);
  const indices = new StreamBuffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, byteLength: 12});
  equal(program.draw({vertexArray: vertexArray.setAttributes({value: [1], indices})}), false);
});

test('a stream that feedback has filled is counted', WEBGL2, gl => {
  const {program, vertexArray, transformFeedback} = doubler(gl);
  const [twice, shown] = [new StreamBuffer(gl, {byteLength: 16}), probe(gl, 'float')];
  equal(shown.program.draw({vertexArray: shown.vertexArray.setAttributes({value: twice})}), false);
  program.draw({vertexArray, transformFeedback: transformFeedback.setBuffers({twice}), ...CAPTURE});
  equal(shown.read(4).flat(), [0, 1, 0, 1]);
});

test('plain indices that are appended are widened when they need to be', ALL, gl => {
  const program = flatProgram(gl);
  const data = new Float32Array(2 * 65537);
  data.set(COVER.slice(0, 2));
  data.set(COVER.slice(2), 2 * 65535);
  const indices = new StreamBuffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER}).append([0]);
  const vertexArray = arrayOf(program, {position: new Buffer(gl, data), color: GREEN, indices});
  indices.append([65535]).append([65536]);
  equal([drawn(program, vertexArray), indices.accessor.type], [GREEN, GL.UNSIGNED_INT]);
});
