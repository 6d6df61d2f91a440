import {Buffer, GL, Layout, StreamBuffer, wasmMemoryBytes} from 'stridegl';
import {check, equal, refuses} from '../assert.js';
import {ALL, WEBGL2, test} from '../harness.js';
import {COVER, GREEN, RED, arrayOf, cover, drawn, flatProgram, indexBuffer, pixel, probe, spy} from '../kit.js';

test('data in any form reaches the shader unchanged', ALL, gl => {
  const {receive} = probe(gl, 'vec2');
  const frame = document.body.appendChild(document.createElement('iframe'));
  const flat = [1, 2, 3, 4];
  const shared = new Float32Array(new WebAssembly.Memory({initial: 1, maximum: 1, shared: true}).buffer, 0, 4);
  const resizable = new Float32Array(new ArrayBuffer(16, {maxByteLength: 64}));
  [shared, resizable].forEach(array => array.set(flat));
  const interleaved = {array: new Float32Array([9, 1, 2, 9, 3, 4]), stride: 3};
  const forms = [
    flat,
    [
      [1, 2],
      [3, 4]
    ],
    [
      {x: 1, y: 2},
      {x: 3, y: 4}
    ],
    [new Float32Array([1, 2]), new Float32Array([3, 4])],
    new Float64Array(flat),
    new BigInt64Array(flat.map(BigInt)),
    new Float32Array([9, ...flat, 9]).subarray(1, 5),
    new Float32Array(flat).buffer,
    new DataView(new Float32Array(flat).buffer),
    new frame.contentWindow.Float32Array(flat),
    frame.contentWindow.Array.from(flat),
    shared,
    resizable,
    {value: new Float32Array(flat), size: 2},
    {array: new Float32Array(flat), itemSize: 2},
    {isInterleavedBufferAttribute: true, data: interleaved, array: interleaved.array, itemSize: 2, offset: 1},
    {data: flat, numComponents: 2}
  ];
  forms.forEach((data, index) => {
    for (const buffer of [new Buffer(gl, data), new Buffer(gl, {data}), new Buffer(gl, 16).subData(data)]) {
      equal(
        [buffer.byteLength, receive(buffer, 2)],
        [
          16,
          [
            [1, 2],
            [3, 4]
          ]
        ],
        `form ${index}`
      );
    }
  });
  equal(receive(new Buffer(gl, {array: new Uint8Array([255, 0]), itemSize: 2, normalized: true})), [[1, 0]]);
  for (const other of [new Set(flat), Promise.resolve(flat), {...flat}, new Buffer(gl, flat)])
    refuses('INVALID_DATA', () => new Buffer(gl, other));
  frame.remove();
});

test('a typed array goes to GL as it is, and never through wasm memory', ALL, gl => {
  const [data, before, uploads] = [new Float32Array(4_000_000), wasmMemoryBytes(), spy(gl, 'bufferData')];
  const buffer = new Buffer(gl, data);
  check(uploads[0][2] === data);
  buffer.setData(new Float64Array(4_000_000));
  check(wasmMemoryBytes() - before < 2 ** 20, 'wasm memory grew');
});

test('an empty buffer is a GL buffer of no bytes, with its usage', ALL, gl => {
  for (const usage of [undefined, GL.DYNAMIC_DRAW]) {
    const buffer = new Buffer(gl, {usage});
    check(gl.isBuffer(buffer.handle));
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer.handle);
    const inGl = [gl.BUFFER_SIZE, gl.BUFFER_USAGE].map(name => gl.getBufferParameter(gl.ARRAY_BUFFER, name));
    equal(inGl, [0, usage ?? GL.STATIC_DRAW]);
  }
});

test('setData keeps the accessor and the usage, and the inferred count follows it', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float');
  const vertices = count => Float32Array.from({length: 2 * count}, (_, index) => (index % 2 ? (index + 1) / 2 : -1));
  const buffer = new Buffer(gl, {data: vertices(4), usage: GL.DYNAMIC_DRAW, accessor: {stride: 8, offset: 4}});
  vertexArray.setAttributes({value: buffer});
  equal(read(7).flat(), [1, 2, 3, 4, 0, 0, 0]);
  buffer.setData(vertices(6));
  equal(read(7).flat(), [1, 2, 3, 4, 5, 6, 0]);
  buffer.bind();
  equal(
    [gl.getBufferParameter(gl.ARRAY_BUFFER, gl.BUFFER_USAGE), buffer.usage, buffer.accessor],
    [GL.DYNAMIC_DRAW, GL.DYNAMIC_DRAW, {type: GL.FLOAT, offset: 4, stride: 8}]
  );
});

test('arrays follow a new type of data, but not setAccessor', ALL, gl => {
  const {receive, read} = probe(gl, 'float');
  const buffer = new Buffer(gl, [1, 2]);
  receive(buffer);
  buffer.setData(new Int16Array([-5, 6])).setAccessor({offset: 2});
  equal([read(2), receive(buffer)], [[[-5], [6]], [[6]]]);
});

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

test("luma.gl's forms of a buffer work", ALL, gl => {
  const userData = {note: 1};
  const buffer = new Buffer(gl, {
    id: 'named',
    userData,
    data: new Float32Array([1, 2]),
    offset: 8,
    byteLength: 32,
    size: 2
  });
  equal(probe(gl, 'vec2').receive(buffer, 2), [
    [1, 2],
    [0, 0]
  ]);
  check(buffer.userData === userData && buffer.gl === gl && gl.isBuffer(buffer.handle));
  equal(
    [`${buffer}`, buffer.getElementCount(), buffer.getVertexCount(), buffer.target],
    ['Buffer(named)', 8, 3, GL.ARRAY_BUFFER]
  );
  equal(
    [buffer.reallocate(16), buffer.byteLength, buffer.reallocate(64), buffer.getParameter('BUFFER_SIZE')],
    [false, 32, true, 64]
  );
  equal(
    [
      new Buffer(gl).byteLength,
      new Buffer(gl, 12).byteLength,
      new Buffer(gl, {bytes: 5}).byteLength,
      buffer.initialize().byteLength
    ],
    [0, 12, 5, 0]
  );
});

test('plain indices are 16-bit until the largest is 65535', ALL, gl => {
  equal(
    [[0, 1], [65534], [65535]].map(data => indexBuffer(gl, data).accessor.type),
    [GL.UNSIGNED_SHORT, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT]
  );
  const program = flatProgram(gl);
  const positions = new Float32Array(65536 * 2);
  positions.set(COVER, 65533 * 2);
  equal(
    drawn(
      program,
      arrayOf(program, {position: new Buffer(gl, positions), color: RED}).setElementBuffer(
        indexBuffer(gl, [[65533, 65534, 65535]])
      )
    ),
    RED
  );
  refuses('INVALID_DATA', () => indexBuffer(gl, [0, -1]), 'position 1');
});

test("a bound array keeps its indices while another's are made and updated", ALL, gl => {
  const program = flatProgram(gl).use();
  const own = indexBuffer(gl, [0, 1, 2]);
  cover(program, RED).setElementBuffer(own).bind();
  const other = indexBuffer(gl, [0, 0, 0]);
  cover(program, GREEN).setElementBuffer(other);
  other.setData([1, 1, 1]).subData([2]);
  gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0);
  check(gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING) === own.handle);
  equal(pixel(gl), RED);
});

test('a raw WebGLBuffer is an attribute, even after its owner refills it', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float');
  const raw = gl.createBuffer();
  const fill = values => (
    gl.bindBuffer(gl.ARRAY_BUFFER, raw),
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(values), gl.STATIC_DRAW)
  );
  fill([4]);
  vertexArray.setBuffer('value', raw);
  equal(read(1), [[4]]);
  refuses('BUFFER_TOO_SHORT', () => read(2, {vertexCount: 2}));
  fill([5, 6]);
  equal(read(2, {vertexCount: 2}), [[5], [6]]);
});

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
  const layout = new Layout({value: 'uint8x4'});
  const bytes = layout.pack({value: [1, 2, 3, 4]});
  const returned = [bytes, layout.unpack(bytes).value, new Buffer(gl, bytes).getData()];
  const program = flatProgram(gl);
  const [before, arrays] = [wasmMemoryBytes(), []];
  while (wasmMemoryBytes() === before) arrays.push(arrayOf(program, {['x'.repeat(100_000)]: [1]}));
  arrays.forEach(array => array.delete());
  equal(returned, [
    [1, 2, 3, 4],
    [1, 2, 3, 4],
    [1, 2, 3, 4]
  ]);
});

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
