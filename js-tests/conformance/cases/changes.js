// A change between two draws is seen, is checked, and costs only the GL calls that it needs.
import {Buffer, GL, StreamBuffer, TransformFeedback} from 'stridegl';
import {equal, refuses} from '../assert.js';
import {ALL, WEBGL2, test} from '../harness.js';
import {BLUE, CAPTURE, COVER, GREEN, RED, arrayOf, computeProgram, cover, drawn, flatProgram, spy} from '../kit.js';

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

test('an output of feedback cannot be read through another object that wraps its handle', WEBGL2, gl => {
  const program = computeProgram(gl, 'in float value; out float next;', 'next = value + 1.0;', ['next']);
  const next = new Buffer(gl, new Float32Array(COVER));
  const transformFeedback = new TransformFeedback(gl, {program, buffers: {next}});
  const vertexArray = arrayOf(program, {value: new Buffer(gl, {handle: next.handle})});
  refuses('FEEDBACK_CONFLICT', () => program.draw({vertexArray, transformFeedback, ...CAPTURE}), 'value');
  equal([...next.getData()], COVER);
});

test('a draw of more than 30 million indices is made, or refused by name', WEBGL2, gl => {
  const program = flatProgram(gl);
  const data = new Uint8Array(30_000_003);
  data.set([0, 1, 2], data.length - 3);
  const vertexArray = cover(program, GREEN).setElementBuffer(new Buffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, data}));
  if (navigator.userAgent.includes('Firefox')) refuses('LIMIT_EXCEEDED', () => program.draw({vertexArray}), 'in parts');
  else equal(drawn(program, vertexArray), GREEN);
  equal(drawn(program, vertexArray, {firstIndex: 30_000_000}), GREEN);
});
