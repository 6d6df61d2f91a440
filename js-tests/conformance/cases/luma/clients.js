// What luma.gl's engine and deck.gl rely on. js-tests/peers/deck runs them.
import {Buffer, GL, Model, Program, VertexArray, configure} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {
  BLUE,
  CLEAR,
  COVER,
  FLAT,
  GREEN,
  RED,
  arrayOf,
  clear,
  column,
  cover,
  drawn,
  flatProgram,
  isWebGL2,
  pixel,
  probe,
  row,
  shaders,
  warningsOf
} from '../../kit.js';

test('a program keeps its hash', ALL, gl => {
  equal([new Program(gl, {...shaders(gl, ...FLAT), hash: 'k'}).hash, flatProgram(gl).hash], ['k', '']);
});

test("an accessor's foreign keys are ignored", ALL, gl => {
  const buffer = new Buffer(gl, [1, 2, 3]);
  for (const accessor of ['getColor', () => {}, ['getX', 'getY']])
    equal(probe(gl, 'vec4').receive([buffer, {size: 3, accessor, count: 0, id: 'x'}]), [[1, 2, 3, 1]]);
});

test("an array's attributes can be set again, with their accessors", ALL, gl => {
  const bytes = Uint8Array.of(0, 51, 0, 255);
  for (const color of [bytes, new Buffer(gl, Uint8Array.of(...bytes, ...bytes, ...bytes))]) {
    const array = cover(flatProgram(gl), [color, {normalized: true}]);
    const program = flatProgram(gl, {position: 1, color: 2});
    array.setProps({program, attributes: array.attributes});
    const copy = new VertexArray(gl, {program, attributes: {...array.attributes}});
    equal(
      [drawn(program, array), drawn(program, copy), array.attributes.color === color],
      [[0, 0.2, 0, 1], [0, 0.2, 0, 1], true]
    );
  }
});

test('once its accessor is cleared, a buffer takes the type of the next data', ALL, gl => {
  const buffer = new Buffer(gl, 16).subData(Uint8Array.of(1, 2, 3, 4));
  buffer.setAccessor(null).subData(Float32Array.of(5, 6, 7, 8));
  equal([buffer.accessor.type, probe(gl, 'vec4').receive(buffer)], [GL.FLOAT, [[5, 6, 7, 8]]]);
});

test('counts lose their fractions and negative ones draw nothing, with one warning, unless strict', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = arrayOf(program, {position: new Buffer(gl, [...column(0), ...column(1)]), color: RED});
  const model = new Model(gl, {program, attributes: {position: COVER, color: RED}});
  const warnings = warningsOf(() => {
    for (const vertexCount of [8.67, 6.5]) {
      drawn(program, vertexArray, {vertexCount});
      equal(row(gl, 2), [RED, CLEAR]);
    }
    clear(gl);
    for (const counts of [{instanceCount: -1}, {instanceCount: 0.5}, {vertexCount: -3}])
      equal([program.draw({vertexArray, ...counts}), pixel(gl)], [false, CLEAR]);
    equal([model.setVertexCount(3.5).draw(), model.setInstanceCount(-1).draw()], [true, false]);
  });
  equal(
    warnings.map(warning => /\w+Count is \S+/.exec(warning)[0]),
    ['vertexCount is 8.67,', 'instanceCount is -1,']
  );
  refuses('INVALID_ARGUMENT', () => program.draw({vertexArray, vertexCount: NaN}), 'vertexCount');
  configure(gl, {strict: true});
  refuses('INVALID_ARGUMENT', () => program.draw({vertexArray, vertexCount: 8.67}), 'vertexCount', '8.67');
  refuses('INVALID_ARGUMENT', () => model.setInstanceCount(-1), 'instanceCount');
});

test("a model's fragment shader needs no precision, and its errors keep their lines", ALL, gl => {
  const {vs, fs} = shaders(gl, ...FLAT);
  const directive = isWebGL2(gl) ? '' : '#ifdef GL_ES\n#extension GL_OES_standard_derivatives : warn\n#endif\n';
  const bare = directive + fs.replace('precision highp float;', '');
  const model = new Model(gl, {vs, fs: bare, attributes: {position: COVER, color: GREEN}});
  equal([model.draw(), pixel(gl)], [true, GREEN]);
  const line = bare.split('\n').length + 1;
  refuses('SHADER_COMPILE', () => new Model(gl, {vs, fs: `${bare}\nfloat x = oops;`}), `${line} | float x = oops;`);
});

test('render() sets uniforms and draws', ALL, gl => {
  const sources = shaders(gl, 'in vec2 position; uniform vec4 tint;', 'gl_Position = vec4(position, 0, 1); v = tint;');
  const model = new Model(gl, {...sources, attributes: {position: COVER}});
  equal([model.render({tint: BLUE}), model.render(), pixel(gl)], [true, true, BLUE]);
});

test("deck.gl's depthWrite is depthMask, and clear values pass", ALL, gl => {
  const program = flatProgram(gl);
  gl.enable(gl.DEPTH_TEST);
  drawn(program, cover(program, RED), {parameters: {depthWrite: false, clearColor: BLUE}});
  program.draw({vertexArray: cover(program, GREEN)});
  equal(pixel(gl), GREEN);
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
