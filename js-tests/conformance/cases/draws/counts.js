import {Buffer, GL} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {CLEAR, RED, counting, cover, drawn, flatProgram, indexBuffer, isWebGL2, pixel, probe, spy} from '../../kit.js';

test('offset and vertexCount choose the vertices of a plain draw', ALL, gl => {
  const {values} = counting(gl);
  equal(
    [values(), values({offset: 1}), values({offset: 1, vertexCount: 2})],
    [
      [1, 2, 3, 4],
      [0, 2, 3, 4],
      [0, 2, 3, 0]
    ]
  );
});

test('indices of every type draw, with offset in bytes or firstIndex in indices', ALL, gl => {
  const {values, vertexArray} = counting(gl);
  for (const Type of [Uint8Array, Uint16Array, Uint32Array, Int32Array]) {
    const indices = indexBuffer(gl, new Type([3, 0, 2]));
    const bytes = indices.accessor.BYTES_PER_ELEMENT;
    vertexArray.setElementBuffer(indices);
    equal(
      [values(), values({offset: bytes}), values({firstIndex: 1, vertexCount: 1})],
      [
        [1, 0, 3, 4],
        [1, 0, 3, 0],
        [1, 0, 0, 0]
      ],
      Type.name
    );
    equal(
      [values({isIndexed: false}), values({start: 0, end: 3}), values({start: 1, end: 1})],
      [
        [1, 2, 3, 4],
        [1, 0, 3, 4],
        [1, 0, 3, 4]
      ]
    );
    vertexArray.setElementBuffer(indices, {offset: bytes});
    equal(
      [values(), values({firstIndex: 1})],
      [
        [1, 0, 3, 0],
        [0, 0, 3, 0]
      ]
    );
  }
  vertexArray.setElementBuffer(indexBuffer(gl, new Uint8Array([1, 2]).buffer));
  equal(values({indexType: GL.UNSIGNED_BYTE}), [0, 2, 3, 0]);
});

test('start and end become drawRangeElements', WEBGL2, gl => {
  const {values, vertexArray} = counting(gl);
  vertexArray.setElementBuffer(indexBuffer(gl, [1, 2]));
  const calls = spy(gl, 'drawRangeElements');
  equal(
    [values({start: 1, end: 2}), calls],
    [[0, 2, 3, 0], [['drawRangeElements', GL.POINTS, 1, 2, 2, GL.UNSIGNED_SHORT, 0]]]
  );
});

test('the count of instances is inferred from the buffers and their divisors', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float', {declarations: 'in float one;', expression: 'vec4(value * one)'});
  vertexArray.setAttributes({
    slot: [new Buffer(gl, [0, 1, 2, 3, 4, 5]), {divisor: 1}],
    value: [new Buffer(gl, [7, 8]), {divisor: 2}],
    one: new Buffer(gl, [1])
  });
  const values = options => read(5, options).map(([value]) => value);
  equal(
    [values(), values({instanceCount: 3}), values({isInstanced: false})],
    [
      [7, 7, 8, 8, 0],
      [7, 7, 8, 0, 0],
      [7, 0, 0, 0, 0]
    ]
  );
  vertexArray.setElementBuffer(indexBuffer(gl, [0]));
  equal(values(), [7, 7, 8, 8, 0]);
  equal(vertexArray.getDrawParams(), {
    isIndexed: true,
    isInstanced: true,
    vertexCount: 1,
    instanceCount: 4,
    indexCount: 1,
    elementCount: 1,
    indexType: GL.UNSIGNED_SHORT,
    indexOffset: 0
  });
});

test('a count of zero returns false, but instanceCount 0 on a plain draw is as in luma.gl', ALL, gl => {
  const program = flatProgram(gl);
  const [plain, instanced] = [cover(program, RED), cover(program, [new Buffer(gl, RED), {divisor: 1}])];
  const empty = [
    {vertexArray: plain, vertexCount: 0},
    {vertexArray: instanced, instanceCount: 0},
    {vertexArray: plain, isInstanced: true, instanceCount: 0},
    {vertexArray: cover(program, RED, {data: []})}
  ];
  equal([empty.map(options => program.draw(options)), pixel(gl)], [[false, false, false, false], CLEAR]);
  equal(drawn(program, plain, {instanceCount: 0}), RED);
});

test('an instanced draw with no per-vertex buffer is refused only where GL would', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float');
  vertexArray.setAttributes({slot: [new Buffer(gl, [0, 1]), {divisor: 1}], value: [5]});
  if (isWebGL2(gl)) equal(read(2, {vertexCount: 1}), [[5], [5]]);
  else refuses('ALL_INSTANCED', () => read(2, {vertexCount: 1}), 'divisor 0');
});
