import {Buffer, GL, TransformFeedback} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {WEBGL2, test} from '../../harness.js';
import {CAPTURE, RED, arrayOf, computeProgram, cover, drawn, flatProgram, indexBuffer} from '../../kit.js';

const doubler = gl => computeProgram(gl, 'in float value; out float twice;', 'twice = value * 2.0;', ['twice']);

const splitter = (gl, mode) =>
  computeProgram(
    gl,
    'in float value; out float a; out vec2 b;',
    'a = value; b = vec2(value, -value) * 10.0;',
    ['a', 'b'],
    mode
  );

test('ping-pong doubles [1, 2, 3] three times', WEBGL2, gl => {
  const program = doubler(gl);
  let [from, to] = [new Buffer(gl, [1, 2, 3]), new Buffer(gl, 12)];
  const [vertexArray, transformFeedback] = [arrayOf(program), new TransformFeedback(gl, {program})];
  for (let round = 0; round < 3; round++) {
    to.bind();
    program.draw({
      vertexArray: vertexArray.setAttributes({value: from}),
      transformFeedback: transformFeedback.setBuffers({twice: to}),
      ...CAPTURE
    });
    [from, to] = [to, from];
  }
  equal([from.getData(), gl.isEnabled(gl.RASTERIZER_DISCARD)], [[8, 16, 24], false]);
});

test('an output may sit in the array at a location that the program ignores', WEBGL2, gl => {
  const [program, twice] = [doubler(gl), new Buffer(gl, 4)];
  const vertexArray = arrayOf(program, {value: new Buffer(gl, [4]), 7: twice});
  program.draw({vertexArray, ...CAPTURE});
  program.draw({vertexArray, transformFeedback: new TransformFeedback(gl, {program, buffers: {twice}}), ...CAPTURE});
  equal(twice.getData(), [8]);
});

test('separate varyings go to buffers by name or index, and to ranges of them', WEBGL2, gl => {
  const [program, a, b] = [splitter(gl), new Buffer(gl, [9, 9, 9, 9]), new Buffer(gl, 16)];
  const transformFeedback = new TransformFeedback(gl, {program})
    .setBuffer('a', {buffer: a, byteOffset: 4, byteSize: 8})
    .setBuffers({1: b, other: b});
  program.draw({vertexArray: arrayOf(program, {value: new Buffer(gl, [1, 2])}), transformFeedback, ...CAPTURE});
  equal(
    [a.getData(), b.getData()],
    [
      [9, 1, 2, 9],
      [10, -10, 20, -20]
    ]
  );
  check(
    transformFeedback.buffers[1] === b &&
      transformFeedback.unused.other === b &&
      gl.isTransformFeedback(transformFeedback.handle)
  );
});

test('interleaved varyings share one buffer, for every instance', WEBGL2, gl => {
  const [program, both] = [splitter(gl, GL.INTERLEAVED_ATTRIBS), new Buffer(gl, 24)];
  const options = {
    vertexArray: arrayOf(program, {value: new Buffer(gl, [3])}),
    transformFeedback: new TransformFeedback(gl, {program, buffers: {a: both}}),
    ...CAPTURE
  };
  program.draw({...options, instanceCount: 2});
  equal(both.getData(), [3, 30, -30, 3, 30, -30]);
  refuses('FEEDBACK_OVERFLOW', () => program.draw({...options, instanceCount: 3}), '"a"', '36 bytes', 'enough for 2');
});

test('draws between begin and end append, except while paused', WEBGL2, gl => {
  const [program, twice, flat] = [doubler(gl), new Buffer(gl, 12), flatProgram(gl)];
  const draw = value => program.draw({vertexArray: arrayOf(program, {value: new Buffer(gl, [value])}), ...CAPTURE});
  const feedback = new TransformFeedback(gl, {program, buffers: {twice}}).begin(GL.POINTS);
  draw(1);
  refuses('FEEDBACK_STATE', () => twice.getData());
  refuses('FEEDBACK_STATE', () => drawn(flat, cover(flat, RED)));
  feedback.pause();
  draw(2);
  equal(drawn(flat, cover(flat, RED)), RED);
  refuses('FEEDBACK_STATE', () => twice.getData());
  refuses('FEEDBACK_STATE', () => twice.delete());
  feedback.resume();
  draw(3);
  arrayOf(program, {value: [4]}).bindForDraw(1, 0, () => gl.drawArrays(gl.POINTS, 0, 1));
  feedback.end();
  equal(twice.getData(), [2, 6, 8]);
  refuses('FEEDBACK_STATE', () => feedback.end());
});

test(
  'feedback with no program of its own begins on the current one, and overflow across draws is refused',
  WEBGL2,
  gl => {
    const [program, twice] = [doubler(gl).use(), new Buffer(gl, 4)];
    const [feedback, vertexArray] = [
      new TransformFeedback(gl).setBuffer(0, twice).begin(),
      arrayOf(program, {value: new Buffer(gl, [5])})
    ];
    program.draw({vertexArray, ...CAPTURE});
    refuses('FEEDBACK_OVERFLOW', () => program.draw({vertexArray, ...CAPTURE}), '2 vertices');
    feedback.pause().delete();
    equal(twice.getData(), [10]);
  }
);

test('what GL would refuse of a capture is refused by name first', WEBGL2, gl => {
  const [program, value] = [splitter(gl), new Buffer(gl, [1, 2])];
  const [a, b] = [new Buffer(gl, 8), new Buffer(gl, 16)];
  const draw = (buffers, options, attributes) => () =>
    program.draw({
      vertexArray: arrayOf(program, {value, ...attributes}),
      transformFeedback: new TransformFeedback(gl, {program, buffers}),
      ...CAPTURE,
      ...options
    });
  refuses('MISSING_BUFFER', draw({a}), '"b"');
  refuses('FEEDBACK_CONFLICT', draw({a: b, b}), '"b"');
  refuses('FEEDBACK_CONFLICT', draw({a: value, b}), '"value"');
  refuses('FEEDBACK_OVERFLOW', draw({a: b, b: a}), '"b"', '16 bytes');
  refuses('MISALIGNED', draw({a: {buffer: a, byteOffset: 2}, b}), '"a"');
  refuses('OUT_OF_RANGE', draw({a: {buffer: a, byteSize: 12}, b}), '"a"');
  refuses('WRONG_BUFFER_KIND', draw({a: indexBuffer(gl, [0, 0, 0, 0]), b}), '"a"');
  refuses('FEEDBACK_STATE', draw({a, b}, {drawMode: GL.LINE_STRIP}));
  refuses('FEEDBACK_STATE', draw({a, b}, {}, {indices: indexBuffer(gl, [0])}), 'indexed');
  const flat = flatProgram(gl);
  refuses(
    'INCOMPATIBLE_PROGRAM',
    () => flat.draw({vertexArray: cover(flat, RED), transformFeedback: new TransformFeedback(gl)}),
    'varyings'
  );
  equal(
    [a.getData(), b.getData()],
    [
      [0, 0],
      [0, 0, 0, 0]
    ]
  );
});

test('captured integers are read back as integers, unless the buffer declares a type', WEBGL2, gl => {
  for (const [type, props, expected] of [
    ['int', {}, Int32Array.of(1)],
    ['uint', {}, Uint32Array.of(1)],
    ['int', {type: GL.FLOAT}, new Float32Array(Int32Array.of(1).buffer)]
  ]) {
    const program = computeProgram(gl, `flat out ${type} one;`, `one = ${type}(1);`, ['one']);
    const one = new Buffer(gl, {byteLength: 4, ...props});
    program.draw({transformFeedback: new TransformFeedback(gl, {program, buffers: {one}}), vertexCount: 1, ...CAPTURE});
    equal([one.getData(), one.getData().constructor], [expected, expected.constructor]);
    equal(one.setData([0.5]).getData(), [0.5]);
  }
});
