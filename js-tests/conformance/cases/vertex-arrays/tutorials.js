// The ways of feeding geometry that WebGL courses teach.
import {Accessor, Buffer, GL, Program} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, near} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {
  CLEAR,
  GREEN,
  RED,
  arrayOf,
  clear,
  column,
  flatProgram,
  indexBuffer,
  pixel,
  pixels,
  probe,
  row,
  shaders
} from '../../kit.js';

function picture(program, vertexArray, options) {
  clear(program.gl);
  program.draw({vertexArray, ...options});
  return pixels(program.gl);
}

test('a quad is the same from separate buffers, an interleaved one, and views of one', ALL, gl => {
  const program = flatProgram(gl);
  const positions = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1]
  ];
  const colors = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1]
  ];
  const woven = new Buffer(
    gl,
    positions.flatMap((position, index) => [...position, ...colors[index]])
  );
  const joined = new Buffer(gl, [...positions.flat(), ...colors.flat()]);
  const draw = attributes => picture(program, arrayOf(program, attributes), {drawMode: GL.TRIANGLE_FAN});
  const separate = draw({
    position: new Buffer(gl, {data: positions, usage: GL.STATIC_DRAW}),
    color: new Buffer(gl, {data: colors, usage: GL.DYNAMIC_DRAW})
  });
  near(
    [pixel(gl, 7, 0), pixel(gl, 0, 7)],
    [
      [0.875, 0.0625, 0, 1],
      [0, 0.0625, 0.875, 1]
    ],
    0.01
  );
  equal(draw({position: [woven, {size: 2, stride: 20}], color: [woven, {size: 3, stride: 20, offset: 8}]}), separate);
  equal(
    draw({position: [joined, new Accessor({offset: 0})], color: [joined, new Accessor({size: 3, offset: 32})]}),
    separate
  );
});

test('position, colour and texture coordinates interleave at stride 32', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'vec3', {
    declarations: 'in vec3 color; in vec2 uv;',
    expression: 'vec4(value.z, color.r, uv)'
  });
  const buffer = new Buffer(
    gl,
    times(16, index => index)
  );
  vertexArray.setAttributes({
    value: {buffer, stride: 32},
    color: {buffer, stride: 32, offset: 12},
    uv: {buffer, stride: 32, offset: 24}
  });
  equal(read(3), [[2, 3, 6, 7], [10, 11, 14, 15], CLEAR]);
});

test('a bowl is the same indexed, unindexed and instanced', ALL, gl => {
  const body = 'gl_Position = vec4(position.xy * 0.9 + instanceShift, 0, 1); v = vec4(normal * 0.5 + 0.5, 1);';
  const program = new Program(gl, shaders(gl, 'in vec3 position; in vec3 normal; in vec2 instanceShift;', body));
  const position = [0, 0, -1, 0.5, -1, 0, 0.5, 1, 0, -1, 0, 0];
  const normal = [0, 0, 1, -1 / 3, 2 / 3, 2 / 3, -1 / 3, -2 / 3, 2 / 3, Math.sqrt(5) / 3, 0, 2 / 3];
  const indices = [0, 1, 2, 0, 2, 3, 0, 3, 1];
  const indexed = arrayOf(program, {
    position: new Buffer(gl, position),
    normal: new Buffer(gl, normal),
    instanceShift: [0, 0],
    indices: indexBuffer(gl, indices)
  });
  const expanded = values =>
    new Buffer(
      gl,
      indices.flatMap(index => values.slice(3 * index, 3 * index + 3))
    );
  const flat = arrayOf(program, {position: expanded(position), normal: expanded(normal), instanceShift: [0, 0]});
  const one = picture(program, indexed);
  check(pixel(gl, 4, 4)[2] > 0.9 && pixel(gl)[3] === 0, 'the bowl is not where it should be');
  equal(picture(program, flat), one);
  program.draw({vertexArray: flat.setConstant('instanceShift', [0.5, 0])});
  const two = pixels(gl);
  for (const array of [indexed, flat])
    equal(picture(program, array.setBuffer('instanceShift', new Buffer(gl, [0, 0, 0.5, 0]))), two);
});

test('several objects draw as ranges of one buffer', ALL, gl => {
  const program = flatProgram(gl);
  // A 12-vertex object of 60 indices, then a 30-vertex one of 150, whose indices have 12 added.
  const position = new Buffer(gl, [...times(2, () => column(0)), ...times(5, () => column(1))].flat());
  const indices = indexBuffer(gl, [...times(60, index => index % 12), ...times(150, index => 12 + (index % 30))]);
  const vertexArray = arrayOf(program, {
    position,
    color: new Buffer(
      gl,
      times(42, index => (index < 12 ? RED : GREEN))
    ),
    indices
  });
  const shown = options => (picture(program, vertexArray, options), row(gl, 2));
  equal(shown({vertexCount: 60}), [RED, CLEAR]);
  for (const range of [
    {offset: 120, vertexCount: 150},
    {firstIndex: 60},
    {isIndexed: false, offset: 12},
    {offset: 120, instanceCount: 2}
  ])
    equal(shown(range), [CLEAR, GREEN]);
});

test('Uint8Array [1, 0, 0, 1] as a colour is raw, so red', ALL, gl => {
  const program = flatProgram(gl);
  picture(program, arrayOf(program, {position: new Buffer(gl, column(0)), color: new Uint8Array([1, 0, 0, 1])}));
  equal(pixel(gl), RED);
});
