import {Buffer, GL, Program} from 'stridegl';
import {check, equal, near, refuses} from '../assert.js';
import {ALL, SIZE, WEBGL1, WEBGL2, test} from '../harness.js';
import {
  BLUE,
  CLEAR,
  GREEN,
  RED,
  arrayOf,
  clear,
  cover,
  drawn,
  flatProgram,
  framebufferOf,
  indexBuffer,
  pixel,
  probe,
  row,
  shaders,
  spy
} from '../kit.js';

/** A probe whose vertices have the values 1 to 4. */
function counting(gl) {
  const found = probe(gl, 'float');
  found.vertexArray.setAttributes({value: new Buffer(gl, [1, 2, 3, 4])});
  return {...found, values: options => found.read(4, options).flat()};
}

test('offset and vertexCount choose the vertices of a plain draw', ALL, gl => {
  const {values} = counting(gl);
  equal(
    [values(), values({offset: 1}), values({offset: 1, vertexCount: 2})],
    [
      [1, 2, 3, 4],
      [0, 2, 3, 4],
      [0, 2, 3, 0]
    ]
  );
});

test('indices of every type draw, with offset in bytes or firstIndex in indices', ALL, gl => {
  const {values, vertexArray} = counting(gl);
  for (const Type of [Uint8Array, Uint16Array, Uint32Array, Int32Array]) {
    const indices = indexBuffer(gl, new Type([3, 0, 2]));
    const bytes = indices.accessor.BYTES_PER_ELEMENT;
    vertexArray.setElementBuffer(indices);
    equal(
      [values(), values({offset: bytes}), values({firstIndex: 1, vertexCount: 1})],
      [
        [1, 0, 3, 4],
        [1, 0, 3, 0],
        [1, 0, 0, 0]
      ],
      Type.name
    );
    equal(
      [values({isIndexed: false}), values({start: 0, end: 3}), values({start: 1, end: 1})],
      [
        [1, 2, 3, 4],
        [1, 0, 3, 4],
        [1, 0, 3, 4]
      ]
    );
    vertexArray.setElementBuffer(indices, {offset: bytes});
    equal(
      [values(), values({firstIndex: 1})],
      [
        [1, 0, 3, 0],
        [0, 0, 3, 0]
      ]
    );
  }
  vertexArray.setElementBuffer(indexBuffer(gl, new Uint8Array([1, 2]).buffer));
  equal(values({indexType: GL.UNSIGNED_BYTE}), [0, 2, 3, 0]);
});

test('start and end become drawRangeElements', WEBGL2, gl => {
  const {values, vertexArray} = counting(gl);
  vertexArray.setElementBuffer(indexBuffer(gl, [1, 2]));
  const calls = spy(gl, 'drawRangeElements');
  equal(
    [values({start: 1, end: 2}), calls],
    [[0, 2, 3, 0], [['drawRangeElements', GL.POINTS, 1, 2, 2, GL.UNSIGNED_SHORT, 0]]]
  );
});

test('the count of instances is inferred from the buffers and their divisors', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float', {declarations: 'in float one;', expression: 'vec4(value * one)'});
  vertexArray.setAttributes({
    slot: [new Buffer(gl, [0, 1, 2, 3, 4, 5]), {divisor: 1}],
    value: [new Buffer(gl, [7, 8]), {divisor: 2}],
    one: new Buffer(gl, [1])
  });
  const values = options => read(5, options).map(([value]) => value);
  equal(
    [values(), values({instanceCount: 3}), values({isInstanced: false})],
    [
      [7, 7, 8, 8, 0],
      [7, 7, 8, 0, 0],
      [7, 0, 0, 0, 0]
    ]
  );
  vertexArray.setElementBuffer(indexBuffer(gl, [0]));
  equal(values(), [7, 7, 8, 8, 0]);
  equal(vertexArray.getDrawParams(), {
    isIndexed: true,
    isInstanced: true,
    vertexCount: 1,
    instanceCount: 4,
    indexCount: 1,
    elementCount: 1,
    indexType: GL.UNSIGNED_SHORT,
    indexOffset: 0
  });
});

test('a count of zero returns false, but instanceCount 0 on a plain draw is as in luma.gl', ALL, gl => {
  const program = flatProgram(gl);
  const [plain, instanced] = [cover(program, RED), cover(program, [new Buffer(gl, RED), {divisor: 1}])];
  const empty = [
    {vertexArray: plain, vertexCount: 0},
    {vertexArray: instanced, instanceCount: 0},
    {vertexArray: plain, isInstanced: true, instanceCount: 0},
    {vertexArray: cover(program, RED, {data: []})}
  ];
  equal([empty.map(options => program.draw(options)), pixel(gl)], [[false, false, false, false], CLEAR]);
  equal(drawn(program, plain, {instanceCount: 0}), RED);
});

test('only the indices that are drawn must fit, as subData changes them', ALL, gl => {
  const {values, vertexArray} = counting(gl);
  const indices = indexBuffer(gl, [0, 1, 9]);
  vertexArray.setElementBuffer(indices);
  equal(values({vertexCount: 2}), [1, 2, 0, 0]);
  refuses('BUFFER_TOO_SHORT', values, '"value"', 'index 9', 'enough for 4');
  indices.subData({data: [3], offset: 4});
  equal(values(), [1, 2, 0, 4]);
  indices.subData([4]);
  refuses('BUFFER_TOO_SHORT', values, 'index 4');
});

test('indices that copyData wrote are checked too', WEBGL2, gl => {
  const {values, vertexArray} = counting(gl);
  const [indices, sourceBuffer] = [indexBuffer(gl, [9]), indexBuffer(gl, [2, 8])];
  vertexArray.setElementBuffer(indices.copyData({sourceBuffer, size: 2}));
  equal(values(), [0, 0, 3, 0]);
  indices.copyData({sourceBuffer, readOffset: 2});
  refuses('BUFFER_TOO_SHORT', values, 'index 8');
});

test('the top index restarts the primitive', WEBGL2, gl => {
  const {values, vertexArray} = counting(gl);
  for (const Type of [Uint8Array, Uint16Array, Uint32Array]) {
    vertexArray.setElementBuffer(indexBuffer(gl, new Type([0, -1, 3])));
    equal(values(), [1, 0, 0, 4]);
  }
});

test('the top index is a vertex', WEBGL1, gl => {
  const {values, vertexArray} = counting(gl);
  vertexArray.setElementBuffer(indexBuffer(gl, new Uint8Array([0, 255])));
  refuses('BUFFER_TOO_SHORT', values, 'index 255');
});

test('a short or deleted buffer that the program ignores does not matter', ALL, gl => {
  const program = flatProgram(gl);
  const [short, deleted] = [new Buffer(gl, 4), new Buffer(gl, 4)];
  const vertexArray = cover(program, RED).setAttributes({4: short, 5: deleted, 6: [short, {divisor: 1}]});
  equal(drawn(program, vertexArray), RED);
  deleted.delete();
  equal(drawn(program, vertexArray), RED);
});

test('an array draws with any program that has its names at the same locations', ALL, gl => {
  const vertexArray = cover(flatProgram(gl), GREEN);
  vertexArray.configuration.attributeInfos.forEach(({name, location}) =>
    equal(location, {position: 0, color: 1}[name])
  );
  equal(drawn(flatProgram(gl), vertexArray), GREEN);
});

test('parameters hold for one draw and are put back', ALL, gl => {
  const program = new Program(
    gl,
    shaders(
      gl,
      'in vec2 position; in vec4 color; uniform float depth;',
      'gl_Position = vec4(position, depth, 1); v = color;'
    )
  );
  const draw = (color, parameters, depth = 0) => (
    program.draw({vertexArray: cover(program, color), parameters, uniforms: {depth}}),
    pixel(gl)
  );
  const names = [
    'BLEND',
    'BLEND_SRC_RGB',
    'BLEND_DST_ALPHA',
    'BLEND_EQUATION_RGB',
    'DEPTH_TEST',
    'DEPTH_FUNC',
    'CULL_FACE',
    'CULL_FACE_MODE',
    'VIEWPORT',
    'SCISSOR_BOX',
    'COLOR_WRITEMASK'
  ];
  gl.blendFunc(gl.ZERO, gl.SRC_COLOR);
  const state = () => names.map(name => gl.getParameter(gl[name]));
  const before = state();
  equal(draw(RED, {depthTest: true}), RED);
  equal(draw(GREEN, {blend: true, blendFunc: [GL.ONE, GL.ONE], blendEquation: GL.FUNC_ADD}), [1, 1, 0, 1]);
  equal(draw(BLUE, {[GL.BLEND]: true, [GL.BLEND_DST_RGB]: GL.ZERO}).slice(0, 3), [0, 0, 0]);
  equal(
    [draw(GREEN, {depthTest: true, depthFunc: GL.GREATER}, 0.5), draw(RED, {depthTest: true}, 0.75)],
    [GREEN, GREEN]
  );
  equal(
    [draw(RED, {cull: true, cullFace: GL.FRONT}), draw(BLUE, {colorMask: [false, false, true, true]})],
    [GREEN, [0, 1, 1, 1]]
  );
  clear(gl);
  draw(RED, {viewport: [1, 0, 1, 1], scissorTest: true, scissor: [1, 0, 1, 1]});
  equal([row(gl, 3), state()], [[CLEAR, RED, CLEAR], before]);
  for (const parameters of [{depthFunc: 1}, {viewport: [0, 0, -1, 1]}, {blendFunc: [1]}, {depthtest: true}])
    refuses('INVALID_ARGUMENT', () => draw(RED, parameters), 'parameters');
});

test('framebuffer redirects one draw', ALL, gl => {
  const program = flatProgram(gl);
  const framebuffer = framebufferOf(gl, gl.RGBA, gl.UNSIGNED_BYTE, SIZE, SIZE);
  equal(drawn(program, cover(program, RED), {framebuffer}), CLEAR);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  program.draw({vertexArray: cover(program, GREEN), framebuffer: null});
  check(gl.getParameter(gl.FRAMEBUFFER_BINDING) === framebuffer);
  near(pixel(gl), RED);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  equal(pixel(gl), GREEN);
});

test('a repeated draw asks the context nothing but whether it is lost', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = arrayOf(program, {position: new Buffer(gl, 24), color: RED}).setElementBuffer(
    indexBuffer(gl, [0, 1, 2])
  );
  program.draw({vertexArray});
  const calls = spy(gl);
  program.draw({vertexArray});
  equal(
    calls.map(([name]) => name).filter(name => /^(get|is|create)/.test(name)),
    ['isContextLost']
  );
});
