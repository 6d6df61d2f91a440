// A buffer that feedback may write is neither read nor written by anything else.
import {Buffer, GL, Program, StreamBuffer, TransformFeedback} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {WEBGL2, test} from '../../harness.js';
import {CAPTURE, COVER, FLAT, GREEN, arrayOf, block, colored, computeProgram, doubler, shaders} from '../../kit.js';

test('paused feedback still holds its program and its buffers', WEBGL2, gl => {
  const {program, twice, vertexArray, transformFeedback} = doubler(gl);
  const reader = arrayOf(program, {value: twice});
  for (let frame = 0; frame < 3; frame++) program.draw({vertexArray: reader, ...CAPTURE});
  transformFeedback.begin().pause();
  refuses('FEEDBACK_STATE', () => program.initialize(shaders(gl, ...FLAT)));
  refuses('FEEDBACK_CONFLICT', () => program.draw({vertexArray: reader, ...CAPTURE}), '"value"');
  refuses('FEEDBACK_STATE', () => twice.bind({target: GL.ARRAY_BUFFER}));
  refuses('FEEDBACK_STATE', () => new TransformFeedback(gl, {program, buffers: {twice}}).begin());
  transformFeedback.resume();
  program.draw({vertexArray, ...CAPTURE});
  transformFeedback.end();
  equal(twice.getData(), GREEN);
});

test('an output that was left bound elsewhere is unbound for the capture', WEBGL2, gl => {
  const {program, twice, ...options} = doubler(gl);
  const reader = new Program(gl, {...colored(gl, block('A'), 'inA'), uniforms: {A: twice}});
  const targets = [GL.UNIFORM_BUFFER, GL.PIXEL_PACK_BUFFER, GL.PIXEL_UNPACK_BUFFER, GL.ARRAY_BUFFER];
  for (const leave of [() => reader.use(), ...targets.map(target => () => twice.bind({target, index: 7}))]) {
    twice.setData(16);
    leave();
    program.draw({...options, ...CAPTURE});
    equal(twice.getData(), GREEN, String(leave));
  }
});

test('a buffer that the user bound as an output is not read or written until it is unbound', WEBGL2, gl => {
  const {program, twice} = doubler(gl);
  const [vertexArray, target] = [arrayOf(program, {value: twice}), GL.TRANSFORM_FEEDBACK_BUFFER];
  twice.bind({target});
  refuses('FEEDBACK_CONFLICT', () => program.draw({vertexArray, ...CAPTURE}));
  refuses('FEEDBACK_STATE', () => twice.subData([1]), 'unbind()');
  twice.unbind({target});
  check(program.draw({vertexArray, ...CAPTURE}));
});

test('a ring is held while any of its GL buffers is bound to a feedback point', WEBGL2, gl => {
  const ring = new StreamBuffer(gl, {data: COVER, mode: 'ring', buffers: 2});
  ring.bind({target: GL.TRANSFORM_FEEDBACK_BUFFER, index: 0});
  // While another feedback object is bound, the ring is free to take its next turn.
  gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, gl.createTransformFeedback());
  ring.write(COVER);
  gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, null);
  refuses('FEEDBACK_STATE', () => ring.write(COVER), 'feedback point 0');
  ring.unbind({target: GL.TRANSFORM_FEEDBACK_BUFFER, index: 0});
  equal([...ring.write([1, 2]).getData()], [1, 2]);
});

test('a buffer on two feedback points is held until it has left both', WEBGL2, gl => {
  const [buffer, target] = [new Buffer(gl, COVER), GL.TRANSFORM_FEEDBACK_BUFFER];
  buffer.bind({target, index: 0}).bind({target, index: 1}).unbind({target, index: 0});
  refuses('FEEDBACK_STATE', () => buffer.setData(COVER), 'feedback point 1');
  buffer.unbind({target, index: 1});
  equal([...buffer.setData([1, 2]).getData()], [1, 2]);
});

test('a buffer that was bound for feedback is held on whichever point raw GL moves it to', WEBGL2, gl => {
  const [buffer, target] = [new Buffer(gl, COVER), GL.TRANSFORM_FEEDBACK_BUFFER];
  buffer.bind({target, index: 0});
  gl.bindBufferBase(target, 0, null);
  gl.bindBufferBase(target, 1, buffer.handle);
  refuses('FEEDBACK_STATE', () => buffer.setData(COVER), 'feedback point 1');
});

test('an output of feedback cannot be read through another object that wraps its handle', WEBGL2, gl => {
  const program = computeProgram(gl, 'in float value; out float next;', 'next = value + 1.0;', ['next']);
  const next = new Buffer(gl, new Float32Array(COVER));
  const transformFeedback = new TransformFeedback(gl, {program, buffers: {next}});
  const vertexArray = arrayOf(program, {value: new Buffer(gl, {handle: next.handle})});
  refuses('FEEDBACK_CONFLICT', () => program.draw({vertexArray, transformFeedback, ...CAPTURE}), 'value');
  equal([...next.getData()], COVER);
});
