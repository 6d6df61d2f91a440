import {Buffer, GL, Model} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {BLUE, CLEAR, COVER, FLAT, GREEN, RED, clear, column, flatProgram, pixel, row, shaders, spy} from '../../kit.js';

const shown = (model, options) => (clear(model.gl), model.draw(options), pixel(model.gl));

test('a model takes buffers, constants, and data that it uploads', ALL, gl => {
  const model = new Model(gl, {
    ...shaders(gl, ...FLAT),
    attributes: {position: {value: new Float32Array(COVER), size: 2}, color: RED}
  });
  equal([shown(model), model.getVertexCount()], [RED, 3]);
  const colors = [
    new Buffer(gl, [GREEN, GREEN, GREEN]),
    [GREEN, GREEN, GREEN],
    [GREEN, GREEN, GREEN].flat(),
    {array: new Uint8Array([0, 255, 0, 0, 255, 0, 0, 255, 0]), itemSize: 3, normalized: true},
    {value: GREEN, size: 4, divisor: 1},
    {value: GREEN, constant: true},
    [new Uint8Array([0, 255, 0, 255]), {normalized: true}]
  ];
  colors.forEach((color, index) =>
    equal(
      [shown(model, {attributes: {color: BLUE}}), shown(model.setAttributes({color}))],
      [BLUE, GREEN],
      `form ${index}`
    )
  );
});

test('a model takes indices, counts and a geometry', ALL, gl => {
  const model = new Model(gl, {
    program: flatProgram(gl),
    attributes: {position: [...column(0), ...column(1)], color: RED},
    indices: [6, 7, 8, 9, 10, 11]
  });
  const columns = () => (shown(model), row(gl, 2));
  equal(columns(), [CLEAR, RED]);
  model.setIndices(null);
  equal(columns(), [RED, RED]);
  model.setVertexCount(6);
  equal(columns(), [RED, CLEAR]);
  model.setGeometry({
    drawMode: GL.TRIANGLE_STRIP,
    attributes: {position: {value: column(1), size: 2}},
    indices: {value: new Uint16Array([0, 1, 2, 5])}
  });
  equal([columns(), model.getDrawMode()], [[CLEAR, RED], GL.TRIANGLE_STRIP]);
});

test('models that share a program keep their own uniforms', ALL, gl => {
  const attributes = {position: COVER};
  const red = new Model(gl, {
    ...shaders(gl, 'in vec2 position; uniform vec4 tint;', 'gl_Position = vec4(position, 0, 1); v = tint;'),
    attributes,
    uniforms: {tint: RED}
  });
  const green = new Model(gl, {program: red.program, attributes}).setUniforms({tint: GREEN});
  equal(
    [red, green, red].map(model => shown(model)),
    [RED, GREEN, RED]
  );
  equal([shown(green, {uniforms: {tint: BLUE}}), green.delete().getUniforms(), shown(red)], [BLUE, {tint: BLUE}, RED]);
});

test('a model frees what it made, even when it fails, and nothing that it was given', ALL, gl => {
  const color = new Buffer(gl, [RED, RED, RED]);
  const calls = spy(gl, 'createBuffer', 'deleteBuffer', 'createProgram', 'deleteProgram');
  const props = {...shaders(gl, ...FLAT), attributes: {position: COVER, color}, indices: [0, 1, 2]};
  refuses('INVALID_DATA', () => new Model(gl, {...props, indices: [0, 'one']}), 'position 1');
  const model = new Model(gl, props).setAttributes({position: COVER});
  refuses(
    'INVALID_DATA',
    () => model.setAttributes({position: [0, 0, 0, 0, 0, 0], color: [[1, 0], [1]]}),
    'color',
    'vertex 1'
  );
  equal(shown(model), RED);
  model.delete().delete();
  equal(calls.filter(([name]) => name.startsWith('create')).length, calls.length / 2);
  check(gl.isBuffer(color.handle));
});

test('transform() runs the vertex shader into buffers, and plain numbers can feed an integer input', WEBGL2, gl => {
  const sources = shaders(
    gl,
    'in float value; in int step; out float next;',
    'next = value + float(step); gl_Position = vec4(-0.9, -0.9, 0, 1);'
  );
  const model = new Model(gl, {
    ...sources,
    varyings: ['next'],
    drawMode: GL.POINTS,
    attributes: {step: {value: [1, -1], size: 1}}
  });
  let [value, next] = [new Buffer(gl, [10, 20]), new Buffer(gl, 8)];
  for (let round = 0; round < 3; round++, [value, next] = [next, value])
    model.transform({attributes: {value}, feedbackBuffers: {next}});
  equal([value.getData(), pixel(gl)], [[13, 17], CLEAR]);
});
