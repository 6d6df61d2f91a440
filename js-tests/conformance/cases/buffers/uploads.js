import {Buffer, GL, wasmMemoryBytes} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {probe, spy} from '../../kit.js';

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
