import {Buffer, GL, StreamBuffer, TransformFeedback} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL1, WEBGL2, test} from '../../harness.js';
import {CAPTURE, arrayOf, computeProgram, indexBuffer, loseAndRestore, probe} from '../../kit.js';

test('resize keeps the contents, zeroes the rest, and outlasts a loss', ALL, async gl => {
  const props = {data: [1, 2, 3], retain: true};
  const buffers = [new Buffer(gl, props), new StreamBuffer(gl, props), new StreamBuffer(gl, {...props, mode: 'ring'})];
  const {vertexArray, read} = probe(gl, 'float');
  for (const value of buffers) {
    vertexArray.setAttributes({value});
    value.resize(8).resize(16);
    equal([value.byteLength, vertexArray.getDrawParams().vertexCount, read(4).flat()], [16, 4, [1, 2, 0, 0]]);
  }
  await loseAndRestore(gl);
  for (const value of buffers) equal(probe(gl, 'float').receive(value, 4).flat(), [1, 2, 0, 0]);
});

test('resized indices are checked as they now are', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float');
  const indices = indexBuffer(gl, [1, 9]);
  vertexArray.setAttributes({value: new Buffer(gl, [5, 6])}).setElementBuffer(indices);
  refuses('BUFFER_TOO_SHORT', () => read(2));
  indices.resize(2).resize(4);
  equal(read(2).flat(), [5, 6]);
});

test('resize keeps what feedback wrote, and its handle', WEBGL2, gl => {
  const program = computeProgram(gl, 'in float value; out float copy;', 'copy = value;', ['copy']);
  const copy = new Buffer(gl, {data: [0], retain: true});
  const [transformFeedback, {handle}] = [new TransformFeedback(gl, {program, buffers: {copy}}), copy];
  program.draw({vertexArray: arrayOf(program, {value: [7]}), transformFeedback, vertexCount: 1, ...CAPTURE});
  equal([copy.resize(8).getData(), copy.handle === handle], [[7, 0], true]);
  transformFeedback.begin(GL.POINTS);
  refuses('FEEDBACK_STATE', () => copy.resize(4));
  transformFeedback.end();
});

test('resize asks for retain where it cannot read, and refuses what is no size', WEBGL1, gl => {
  const buffer = new Buffer(gl, [1, 2]);
  refuses('UNSUPPORTED', () => buffer.resize(16), 'retain');
  for (const size of [-4, 1.5, '8', undefined]) refuses('INVALID_ARGUMENT', () => buffer.resize(size), 'byteLength');
  equal([buffer.byteLength, new Buffer(gl, 4).resize(8).byteLength], [8, 8]);
});
