// A change between two draws is seen, is checked, and costs only the GL calls that it needs.
import {Buffer, StreamBuffer} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {BLUE, FLAT, GREEN, RED, clear, cover, drawn, flatProgram, linkRaw, pixel, shaders, spy} from '../../kit.js';

const WITH_VAOS = [...WEBGL2, 'webgl1'];
const POINTING = ['bindBuffer', 'vertexAttribPointer', 'enableVertexAttribArray', 'disableVertexAttribArray'];

const colors = (gl, color, vertices = 3) => new Buffer(gl, new Float32Array(Array(vertices).fill(color).flat()));
const namesOf = calls => calls.splice(0).map(([name]) => name);

test('a new constant points nothing again', WITH_VAOS, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, RED);
  equal(drawn(program, vertexArray), RED);
  const calls = spy(gl, ...POINTING);
  for (const color of [GREEN, new Float32Array(BLUE), RED])
    equal(drawn(program, vertexArray.setAttributes({color})), [...color]);
  equal(calls, []);
});

test('another buffer moves one pointer, and is checked for its length', WITH_VAOS, gl => {
  const program = flatProgram(gl);
  const [red, green, short] = [colors(gl, RED), colors(gl, GREEN), colors(gl, BLUE, 2)];
  const vertexArray = cover(program, red);
  equal(drawn(program, vertexArray), RED);
  const calls = spy(gl, ...POINTING);
  equal(drawn(program, vertexArray.setAttributes({color: green})), GREEN);
  equal(namesOf(calls), ['bindBuffer', 'vertexAttribPointer', 'bindBuffer']);
  vertexArray.setAttributes({color: short});
  refuses('BUFFER_TOO_SHORT', () => program.draw({vertexArray, vertexCount: 3}), 'color');
  short.delete();
  green.delete();
  equal(drawn(program, vertexArray.setAttributes({color: red})), RED);
});

test('new data of another length points nothing again, in its own array or in another', WITH_VAOS, gl => {
  const program = flatProgram(gl);
  const [color, stream] = [colors(gl, RED), new StreamBuffer(gl)];
  const [vertexArray, bystander] = [cover(program, color), cover(program, BLUE)];
  equal([drawn(program, vertexArray), drawn(program, bystander)], [RED, BLUE]);
  const calls = spy(gl, 'vertexAttribPointer');
  color.setData(new Float32Array(Array(5).fill(GREEN).flat()));
  stream.write([1, 2]);
  equal([drawn(program, vertexArray), drawn(program, bystander), calls], [GREEN, BLUE, []]);
});

test('new data of another type is read as that type', ALL, gl => {
  const program = flatProgram(gl);
  const color = colors(gl, RED);
  const vertexArray = cover(program, color);
  equal(drawn(program, vertexArray), RED);
  color.setData(new Uint8Array(Array(3).fill(GREEN).flat()));
  equal(drawn(program, vertexArray), GREEN);
});

test('attributes that were read before a replacement keep their own accessors', ALL, gl => {
  const program = flatProgram(gl);
  const bytes = color => new Buffer(gl, new Uint8Array([color, color, color].flat().map(value => 51 * value)));
  const [first, second] = [bytes(GREEN), bytes(RED)];
  const vertexArray = cover(program, [first, {normalized: true}]);
  const before = vertexArray.attributes;
  drawn(program, vertexArray);
  vertexArray.setAttributes({color: [second, {normalized: true}]}).setAttributes(before);
  equal(vertexArray.describe().find(row => row.name === 'color').format, 'unorm8x4');
  equal(vertexArray.attributes.color === first, true);
});

test('a bound array follows its ring, and a relink', ALL, gl => {
  const [program, color] = [flatProgram(gl), new StreamBuffer(gl, {mode: 'ring', data: [RED, RED, RED]})];
  const ownDraw = () => (program.use(), gl.drawArrays(gl.TRIANGLES, 0, 3), pixel(gl));
  cover(program, color).bind();
  color.write([GREEN, GREEN, GREEN]);
  equal(ownDraw(), GREEN);
  program.initialize({handle: linkRaw(gl, shaders(gl, ...FLAT), {position: 1, color: 0})});
  clear(gl);
  equal(ownDraw(), GREEN);
});
