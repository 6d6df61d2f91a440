import {
  Accessor,
  Buffer,
  DrawList,
  GL,
  Layout,
  MeshPool,
  Model,
  Program,
  TransformFeedback,
  VertexArray,
  configure,
  getCapabilities
} from 'stridegl';
import {equal, refuses} from '../assert.js';
import {ALL, BARE, WEBGL1, WEBGL2, test} from '../harness.js';
import {
  CLEAR,
  COVER,
  FLAT,
  GREEN,
  RED,
  arrayOf,
  cover,
  drawn,
  flatProgram,
  indexBuffer,
  isWebGL2,
  pixel,
  probe,
  shaders,
  spy
} from '../kit.js';

test('a bad pointer is refused by name, and what was set with it is not applied', ALL, gl => {
  const program = flatProgram(gl);
  const [vertexArray, buffer] = [cover(program, RED), new Buffer(gl, 1024)];
  const rows = [
    ['MISALIGNED', {stride: 13}, '16'],
    ['MISALIGNED', {stride: 15}, '16'],
    ['MISALIGNED', {offset: 2}, 'offset 2'],
    ['MISALIGNED', {type: GL.SHORT, offset: 1}, 'SHORT'],
    ['INVALID_STRIDE', {stride: 256}, '255'],
    ['INVALID_SIZE', {size: 0}, 'size 0'],
    ['INVALID_SIZE', {size: 5}, 'size 5'],
    ['INVALID_ARGUMENT', {type: GL.FIXED}, 'FIXED'],
    ['INVALID_ARGUMENT', {divisor: -1}, 'divisor'],
    ['TYPE_MISMATCH', {integer: true, type: GL.SHORT}, 'integer']
  ];
  for (const [code, accessor, fragment] of rows)
    refuses(
      code,
      () => vertexArray.setAttributes({color: GREEN, position: [buffer, accessor]}),
      '"position"',
      fragment
    );
  refuses('WRONG_BUFFER_KIND', () => vertexArray.setAttributes({position: indexBuffer(gl, [0])}), '"position"');
  refuses('WRONG_BUFFER_KIND', () => vertexArray.setElementBuffer(buffer), 'ELEMENT_ARRAY_BUFFER');
  refuses('TYPE_MISMATCH', () => vertexArray.setElementBuffer(indexBuffer(gl, [0]), {type: GL.FLOAT}));
  for (const location of [gl.getParameter(gl.MAX_VERTEX_ATTRIBS), -1, 0.5])
    refuses('INVALID_LOCATION', () => vertexArray.setBuffer(location, buffer));
  refuses('INVALID_SIZE', () => vertexArray.setConstant('color', [1, 2, 3, 4, 5]), '"color"');
  equal(drawn(program, vertexArray), RED);
});

test('base type and signedness must match the shader', WEBGL2, gl => {
  const rows = [
    ['ivec2', new Uint8Array(4)],
    ['uvec2', new Int8Array(4)],
    ['ivec2', new Float32Array(2)],
    ['uvec2', new Uint8Array(4), {normalized: true}],
    ['uvec2', new Uint8Array(4), {integer: false}],
    ['uvec4', new Uint32Array(1), {type: GL.UNSIGNED_INT_2_10_10_10_REV}]
  ];
  for (const [type, data, accessor = {}] of rows) {
    for (const value of [new Buffer(gl, data), data])
      refuses('TYPE_MISMATCH', () => probe(gl, type).receive([value, accessor]), '"value"');
  }
  for (const constant of [[0.5], [-1]]) refuses('TYPE_MISMATCH', () => probe(gl, 'uint').receive(constant), '"value"');
  refuses(
    'INVALID_SIZE',
    () => probe(gl, 'vec3').receive([new Buffer(gl, 4), {type: GL.INT_2_10_10_10_REV, size: 3}]),
    'size 4'
  );
});

test('a draw that would fetch out of range is refused with its numbers, before any GL call', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, [new Buffer(gl, {id: 'tints', data: [RED, RED]}), {divisor: 2}], {id: 'corners'});
  const indexed = cover(program, RED).setElementBuffer(indexBuffer(gl, [0, 1, 2]));
  const calls = spy(gl);
  const draw = options => () => program.draw({vertexArray, ...options});
  refuses(
    'BUFFER_TOO_SHORT',
    draw({vertexCount: 300}),
    'attribute "position" (location 0): drawing 300 vertices needs 2400 bytes, but buffer "corners" holds 24, enough for 3'
  );
  refuses('BUFFER_TOO_SHORT', draw({offset: 1, vertexCount: 3}), '4 vertices');
  refuses('BUFFER_TOO_SHORT', draw({instanceCount: 5}), '"color"', '5 instances', '48 bytes', '"tints"');
  refuses('OUT_OF_RANGE', draw({offset: 4}));
  refuses('MISSING_BUFFER', draw({isIndexed: true}));
  refuses('INVALID_ARGUMENT', draw({drawMode: 7}), 'drawMode');
  refuses('INVALID_ARGUMENT', draw({firstIndex: 1}), 'firstIndex');
  refuses('OUT_OF_RANGE', draw({vertexArray: indexed, vertexCount: 4}), '8 bytes', 'holds 6');
  refuses('MISALIGNED', draw({vertexArray: indexed, offset: 1}), 'firstIndex');
  refuses('COUNT_UNKNOWN', draw({vertexArray: indexed, isInstanced: true}), 'instanceCount');
  equal(
    calls.filter(([name]) => name !== 'isContextLost'),
    []
  );
  refuses('COUNT_UNKNOWN', draw({vertexArray: arrayOf(program, {position: [0, 0], color: RED})}), 'vertexCount');
  equal(pixel(gl), CLEAR);
});

test('deleted objects are refused', ALL, gl => {
  const program = flatProgram(gl);
  const [color, indices] = [new Buffer(gl, [RED, RED, RED]), indexBuffer(gl, [0, 1, 2])];
  const vertexArray = cover(program, color).setElementBuffer(indices);
  drawn(program, vertexArray);
  color.delete();
  const replacement = new Buffer(gl, [GREEN, GREEN, GREEN]);
  refuses('DELETED', () => program.draw({vertexArray}), '"color"');
  refuses('DELETED', () => vertexArray.bindForDraw(3, 0, () => {}), '"color"');
  refuses('DELETED', () => vertexArray.setBuffer('color', color), '"color"');
  refuses('DELETED', () => color.setData([1]));
  equal(drawn(program, vertexArray.setBuffer('color', replacement)), GREEN);
  indices.delete();
  refuses('DELETED', () => program.draw({vertexArray}), 'indices');
  refuses('DELETED', () => program.draw({vertexArray: vertexArray.delete()}), 'vertex array');
  const other = cover(program, RED);
  refuses('DELETED', () => program.delete().draw({vertexArray: other}), 'program');
});

test("another context's objects are refused", ALL, (gl, another) => {
  const [program, foreign] = [flatProgram(gl), flatProgram(another())];
  refuses('WRONG_CONTEXT', () => arrayOf(program, {position: new Buffer(foreign.gl, COVER)}), '"position"');
  refuses('WRONG_CONTEXT', () => program.draw({vertexArray: cover(foreign, RED)}), 'vertexArray');
  refuses('WRONG_CONTEXT', () => new VertexArray(gl, {program: foreign}));
  refuses('WRONG_CONTEXT', () => new Buffer(gl, {handle: new Buffer(foreign.gl, 4).handle}));
  refuses('WRONG_CONTEXT', () => new Buffer(gl, {handle: indexBuffer(gl, [0]).handle}), 'kind');
  refuses('WRONG_CONTEXT', () => new DrawList(gl).add({program: foreign}));
  refuses('WRONG_CONTEXT', () => new MeshPool(gl, {program: foreign, layout: new Layout({position: 'float32x2'})}));
});

test('an array made for a program with other locations is refused', ALL, gl => {
  const vertexArray = cover(flatProgram(gl), RED);
  refuses(
    'INCOMPATIBLE_PROGRAM',
    () => flatProgram(gl, {color: 0, position: 1}).draw({vertexArray}),
    '"color"',
    '"position"'
  );
  refuses('INCOMPATIBLE_PROGRAM', () => flatProgram(gl, {position: 0, color: 2}).draw({vertexArray}), '"color"');
  refuses(
    'INCOMPATIBLE_PROGRAM',
    () => flatProgram(gl).draw({vertexArray: new VertexArray(gl, {attributes: {color: RED}}), vertexCount: 3}),
    '"color"'
  );
});

test('leaving out gl gets an error that says so', WEBGL2, () => {
  for (const Class of [Buffer, Program, VertexArray, TransformFeedback, Model, MeshPool, DrawList]) {
    for (const first of [undefined, null, {data: [1]}])
      refuses('INVALID_CONTEXT', () => new Class(first), 'first argument', 'WebGLRenderingContext');
  }
});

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

test('an instanced draw with no per-vertex buffer is refused only where GL would', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float');
  vertexArray.setAttributes({slot: [new Buffer(gl, [0, 1]), {divisor: 1}], value: [5]});
  if (isWebGL2(gl)) equal(read(2, {vertexCount: 1}), [[5], [5]]);
  else refuses('ALL_INSTANCED', () => read(2, {vertexCount: 1}), 'divisor 0');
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
