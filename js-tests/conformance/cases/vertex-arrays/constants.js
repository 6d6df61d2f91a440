import {Buffer, GL, VertexArray, VertexArrayObject, configure} from 'stridegl';
import {check, equal, near, refuses, thrownBy} from '../../assert.js';
import {ALL, WEBGL1, WEBGL2, test} from '../../harness.js';
import {
  BLUE,
  COVER,
  GREEN,
  RED,
  arrayOf,
  captured,
  clear,
  cover,
  drawn,
  flatProgram,
  indexBuffer,
  isWebGL2,
  pixel,
  probe,
  rawArrays,
  spy
} from '../../kit.js';

const COLOR_AT_ZERO = {color: 0, position: 1};

for (const mode of ['buffer', 'native']) {
  test(`constants at location 0 are restored after another array draws, in ${mode} mode`, ALL, gl => {
    configure(gl, {constantAttributeZero: mode});
    const program = flatProgram(gl, COLOR_AT_ZERO);
    const [a, b] = [cover(program, RED), cover(program, GREEN)];
    equal(
      [a, b, a].map(array => drawn(program, array)),
      [RED, GREEN, RED]
    );
    equal(
      a.bind(() => gl.getVertexAttrib(0, gl.VERTEX_ATTRIB_ARRAY_ENABLED)),
      mode === 'buffer'
    );
  });
}

test('a constant is restored after another array draws', ALL, gl => {
  const program = flatProgram(gl);
  const [a, b] = [cover(program, RED), cover(program, GREEN)];
  equal(
    [a, b, a].map(array => drawn(program, array)),
    [RED, GREEN, RED]
  );
});

test('bind() and bindForDraw() restore constants for raw draws', ALL, gl => {
  for (const program of [flatProgram(gl), flatProgram(gl, COLOR_AT_ZERO)]) {
    const [a, b] = [cover(program, RED), cover(program, GREEN)];
    const draw = () => (gl.drawArrays(gl.TRIANGLES, 0, 3), pixel(gl));
    program.use();
    equal(a.bindForDraw(3, 0, draw), RED);
    b.bind();
    equal(draw(), GREEN);
    b.setConstant('color', BLUE);
    equal(draw(), BLUE, 'an edit while bound');
    equal([a.bind(draw), draw()], [RED, BLUE], 'a nested bind');
    equal([drawn(program, a), draw()], [RED, BLUE], 'a draw while bound');
    b.unbind();
    equal(rawArrays(gl)?.bound() ?? null, null);
  }
});

test('auto is the buffer on WebGL 1 and native on WebGL 2', ALL, gl => {
  equal(VertexArrayObject.isSupported(gl, {constantAttributeZero: true}), isWebGL2(gl));
  equal(
    cover(flatProgram(gl, COLOR_AT_ZERO), RED).bind(() => gl.getVertexAttrib(0, gl.VERTEX_ATTRIB_ARRAY_ENABLED)),
    !isWebGL2(gl)
  );
});

test('the location-0 buffer reaches every vertex that any offset, index or instance count fetches', ALL, gl => {
  configure(gl, {constantAttributeZero: 'buffer'});
  const {vertexArray, read} = probe(gl, 'vec2', {locations: {value: 0, slot: 1}});
  vertexArray.setConstant('value', [7, 8]);
  equal(read(2, {vertexCount: 2}), [
    [7, 8],
    [7, 8]
  ]);
  equal(read(22, {offset: 20, vertexCount: 2}).slice(19), [
    [0, 0],
    [7, 8],
    [7, 8]
  ]);
  equal(read(1, {vertexCount: 1, instanceCount: 500}), [[7, 8]]);
  vertexArray.setElementBuffer(indexBuffer(gl, [63]));
  equal(read(64)[63], [7, 8]);
});

test('the location-0 buffer is rewritten only when it must be, and freed by delete()', ALL, gl => {
  configure(gl, {constantAttributeZero: 'buffer'});
  const program = flatProgram(gl, COLOR_AT_ZERO);
  const vertexArray = cover(program, RED);
  drawn(program, vertexArray);
  const handle = vertexArray.bind(() => gl.getVertexAttrib(0, gl.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING));
  const uploads = spy(gl, 'bufferData', 'bufferSubData');
  equal([drawn(program, vertexArray.setConstant('color', RED)), uploads.length], [RED, 0]);
  equal([drawn(program, vertexArray.setConstant('color', GREEN)), uploads.length], [GREEN, 1]);
  check(gl.isBuffer(handle));
  vertexArray.delete();
  check(!gl.isBuffer(handle));
});

test('a matrix constant fills its columns, the first through the location-0 buffer', ALL, gl => {
  configure(gl, {constantAttributeZero: 'buffer'});
  const {receive} = probe(gl, 'mat3', {
    expression: 'vec4(value[0].xz, value[1].y, value[2].z)',
    locations: {value: 0, slot: 3}
  });
  equal(receive([1, 2, 3, 4, 5, 6, 7, 8, 9], 2), [
    [1, 3, 5, 9],
    [1, 3, 5, 9]
  ]);
  refuses('INVALID_SIZE', () => receive([1, 2, 3, 4]), '"value"', 'mat3');
});

test('an integer constant goes through the location-0 buffer too', WEBGL2, gl => {
  configure(gl, {constantAttributeZero: 'buffer'});
  equal(probe(gl, 'ivec2', {locations: {value: 0, slot: 1}}).receive([7, -3], 2), [
    [7, -3],
    [7, -3]
  ]);
});

test('a constant of any array type is raw, unless normalised as its bytes in a buffer would be', ALL, gl => {
  const {receive, vertexArray, read} = probe(gl, 'vec4');
  for (const Type of [
    Int8Array,
    Uint8Array,
    Uint8ClampedArray,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    Float32Array,
    Float64Array,
    Array
  ]) {
    equal(receive(Type.from([3, 0, 100])), [[3, 0, 100, 1]], Type.name);
  }
  const bytes = new Uint8Array([255, 0, 51, 255]);
  vertexArray.setConstant('value', bytes, {normalized: true});
  near(read(1), [[1, 0, 0.2, 1]]);
  near(read(1), receive([new Buffer(gl, bytes), {normalized: true}]));
  equal(receive([new Int8Array([-128, 127]), {normalized: true}]), [[-1, 1, 0, 1]]);
  equal(receive([new Uint16Array([0x3c00, 0xc000]), {type: GL.HALF_FLOAT}]), [[1, -2, 0, 1]]);
});

test('a constant is copied when it is set', ALL, gl => {
  const program = flatProgram(gl);
  const color = new Float32Array(RED);
  const vertexArray = cover(program, color);
  color.set(GREEN);
  equal(drawn(program, vertexArray), RED);
});

test('an integer constant does not upset a program that then reads a float there', WEBGL2, gl => {
  const locations = {slot: 0, value: 1};
  equal(probe(gl, 'ivec2', {locations}).receive([7, -3]), [[7, -3]]);
  equal(probe(gl, 'vec2', {locations}).receive([0.5, 2]), [[0.5, 2]]);
});

test('Int8Array feeds both a vec3 and an ivec3', WEBGL2, gl => {
  const values = new Int8Array([-1, 0, 1]);
  for (const type of ['vec3', 'ivec3'])
    for (const value of [values, new Buffer(gl, values)]) equal(probe(gl, type).receive(value), [[-1, 0, 1]]);
});

test('large integers arrive exactly', WEBGL2, gl => {
  const values = new Uint32Array([16777217, 4294967295]);
  for (const value of [values, [...values], new Buffer(gl, values)])
    equal(captured(gl, 'uvec2', value, 1, Uint32Array), values);
  equal(captured(gl, 'uint', new Uint32Array([16777217]), 1, Uint32Array), [16777217]);
});

test('the static setConstant replaces what unset inputs read, on its own context', ALL, (gl, another) => {
  const program = flatProgram(gl);
  const unset = arrayOf(program, {position: new Buffer(gl, COVER)});
  VertexArray.setConstant(gl, 1, BLUE);
  VertexArray.setConstant(another(), 1, GREEN);
  equal(
    [unset, cover(program, RED), unset].map(array => drawn(program, array)),
    [BLUE, RED, BLUE]
  );
});

test('an error in a bind() callback passes through, and the next draw is right', ALL, gl => {
  const program = flatProgram(gl);
  const [a, b] = [cover(program, RED), cover(program, GREEN)];
  const error = new Error('from the callback');
  const fail = () => {
    clear(gl);
    throw error;
  };
  check(thrownBy(() => a.bind(fail)) === error && thrownBy(() => a.bindForDraw(3, 0, fail)) === error);
  equal([rawArrays(gl)?.bound() ?? null, drawn(program, b)], [null, GREEN]);
});

test('a constant at location 0 reaches every vertex of raw indices', WEBGL1, gl => {
  const {vertexArray, read} = probe(gl, 'float', {locations: {value: 0, slot: 1}});
  const handle = gl.createBuffer();
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, handle);
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint16Array([0, 1, 2, 3]), gl.STATIC_DRAW);
  vertexArray.setAttributes({value: [7]}).setElementBuffer(handle);
  equal(read(4).flat(), [7, 7, 7, 7]);
});
