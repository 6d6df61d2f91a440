import {Accessor, Buffer, GL, Program, TransformFeedback, VertexArray, configure, getCapabilities} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, BARE, WEBGL1, test} from '../../harness.js';
import {FLAT, RED, arrayOf, cover, drawn, flatProgram, indexBuffer, probe, shaders, spy} from '../../kit.js';

test('sizes past the limits are refused at once', ALL, gl => {
  const program = flatProgram(gl, {color: 0, position: 1});
  configure(gl, {constantAttributeZero: 'buffer'});
  const vertexArray = arrayOf(program, {position: [0, 0], color: RED});
  const calls = spy(gl, 'bufferData');
  refuses('LIMIT_EXCEEDED', () => new Buffer(gl, 2 ** 31), '2147483647');
  refuses('LIMIT_EXCEEDED', () => new Buffer(gl, new Array(2 ** 32 - 1)));
  refuses('LIMIT_EXCEEDED', () => program.draw({vertexArray, vertexCount: 2 ** 30}), 'location 0');
  refuses('LIMIT_EXCEEDED', () => program.draw({vertexArray, vertexCount: 2 ** 31 - 1, offset: 1}));
  equal(calls, []);
});

test('what WebGL 1 lacks is named, and can be asked about', WEBGL1, gl => {
  const {receive} = probe(gl, 'vec4');
  const buffer = new Buffer(gl, 16);
  const needsWebGL2 = [
    () => new TransformFeedback(gl),
    () => new Program(gl, {...shaders(gl, ...FLAT), varyings: ['v']}),
    () => buffer.getData(),
    () => buffer.copyData({sourceBuffer: new Buffer(gl, 4)}),
    () => buffer.bind({target: GL.UNIFORM_BUFFER}),
    () => new Buffer(gl, {usage: GL.STATIC_READ}),
    () => new VertexArray(gl).setBuffer(0, buffer, {type: GL.SHORT, integer: true}),
    () => receive([1], 1, {parameters: {rasterizerDiscard: true}}),
    ...[GL.INT, GL.HALF_FLOAT, GL.INT_2_10_10_10_REV].map(type => () => receive([buffer, new Accessor({type})]))
  ];
  for (const work of needsWebGL2) refuses('UNSUPPORTED', work, 'Requires WebGL2');
  const {transformFeedback, integerAttributes, readback, instancing} = getCapabilities(gl);
  equal(
    [transformFeedback, integerAttributes, readback, instancing, TransformFeedback.isSupported(gl)],
    [false, false, false, true, false]
  );
});

test('a missing extension is named, and plain draws work without any', BARE, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, RED);
  refuses('UNSUPPORTED', () => vertexArray.setDivisor('position', 1), 'ANGLE_instanced_arrays');
  refuses('UNSUPPORTED', () => program.draw({vertexArray, instanceCount: 2}), 'ANGLE_instanced_arrays');
  refuses(
    'UNSUPPORTED',
    () => program.draw({vertexArray: cover(program, RED).setElementBuffer(indexBuffer(gl, new Uint32Array(3)))}),
    'OES_element_index_uint'
  );
  const {instancing, uint32Indices, vertexArrayObjects, multiDraw} = getCapabilities(gl);
  equal([instancing, uint32Indices, vertexArrayObjects, multiDraw], [false, false, false, false]);
  equal([drawn(program, vertexArray), indexBuffer(gl, [65535]).accessor.type], [RED, GL.UNSIGNED_SHORT]);
});
