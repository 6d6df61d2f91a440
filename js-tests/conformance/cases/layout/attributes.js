import {Buffer, GL, Layout, Model, expandIndexed} from 'stridegl';
import {equal, near, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {COVER, GREEN, flatProgram, pixel, probe} from '../../kit.js';

test('a layout from a program feeds it, merged attributes included', ALL, gl => {
  const {program, vertexArray, read} = probe(gl, 'vec3');
  const layout = Layout.fromProgram(program, {slot: 'uint8', value: {format: 'unorm16x3', from: {uv: 2, shine: 1}}});
  vertexArray.setAttributes(
    layout.attributes(new Buffer(gl, layout.pack({slot: [1, 0], uv: [0, 1, 0.25, 0.5], shine: [1, 0.75]})))
  );
  near(
    read(2),
    [
      [0.25, 0.5, 0.75],
      [0, 1, 1]
    ],
    1e-4
  );
  equal(Layout.fromProgram(program, {slot: null}).toJSON().attributes, [
    {name: 'value', format: 'float32x3', offset: 0}
  ]);
});

test('three floats and three bytes need stride 16, which a layout gives', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'vec3', {declarations: 'in vec3 color;', expression: 'vec4(value.z, color)'});
  const layout = new Layout({value: 'float32x3', color: 'unorm8x3'});
  const buffer = new Buffer(gl, layout.pack({value: [0, 0, 5, 0, 0, 6], color: [1, 0, 0, 0, 0, 1]}));
  refuses('MISALIGNED', () => vertexArray.setAttributes({value: [buffer, {type: GL.FLOAT, stride: 15}]}), '16');
  vertexArray.setAttributes(layout.attributes(buffer));
  equal(
    [layout.stride, read(2)],
    [
      16,
      [
        [5, 1, 0, 0],
        [6, 0, 0, 1]
      ]
    ]
  );
});

test("a model takes a layout's attributes", ALL, gl => {
  const layout = new Layout({position: 'float32x2', color: 'unorm8x4'});
  const buffer = new Buffer(gl, layout.pack({position: COVER, color: [GREEN, GREEN, GREEN]}));
  new Model(gl, {program: flatProgram(gl), attributes: layout.attributes(buffer)}).draw();
  equal(pixel(gl), GREEN);
});

test('what expandIndexed returns draws without indices', ALL, gl => {
  const [a, b, c] = [
    [0, 0, 1],
    [-1 / 3, 2 / 3, 2 / 3],
    [Math.sqrt(5) / 3, 0, 2 / 3]
  ];
  const expanded = expandIndexed([...a, ...b, ...c], [0, 1, 2, 0, 2, 1], 3);
  equal(
    probe(gl, 'vec3').receive(new Buffer(gl, expanded), 6),
    [a, b, c, a, c, b].map(row => row.map(Math.fround))
  );
});
