import {GL, Model, Program} from 'stridegl';
import {check, equal, near, refuses} from '../../assert.js';
import {ALL, SIZE, test} from '../../harness.js';
import {
  BLUE,
  CLEAR,
  COVER,
  FLAT,
  GREEN,
  RED,
  YELLOW,
  clear,
  cover,
  drawn,
  flatProgram,
  framebufferOf,
  isWebGL2,
  pixel,
  row,
  shaders
} from '../../kit.js';
import {modelOf} from '../../mistake-kit.js';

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

test('a fragment shader with no output draws its depth and no colour', ALL, gl => {
  const fs = `${isWebGL2(gl) ? '#version 300 es\n' : ''}void main() {}`;
  const model = new Model(gl, {
    vs: shaders(gl, ...FLAT).vs,
    fs,
    attributes: {position: {value: COVER, size: 2}, color: RED}
  });
  const [program, parameters] = [flatProgram(gl), {depthTest: true}];
  for (let frame = 0; frame < 3; frame++) check(model.draw());
  model.draw({parameters});
  program.draw({vertexArray: cover(program, GREEN), parameters});
  equal(pixel(gl), CLEAR);
  equal(drawn(program, cover(program, GREEN)), GREEN);
});

test('parameters that GL would fail are refused, and MAX gets its extension', ALL, gl => {
  const program = flatProgram(gl);
  const draw = (color, parameters) => program.draw({vertexArray: cover(program, color), parameters});
  refuses('INVALID_ARGUMENT', () => draw(RED, {viewport: [0, 0, 2 ** 31, 1]}), 'viewport');
  refuses('INVALID_ARGUMENT', () => draw(RED, {lineWidth: 1e-60}), 'lineWidth');
  refuses('INVALID_ARGUMENT', () => draw(RED, {blendFunc: [GL.CONSTANT_COLOR, GL.CONSTANT_ALPHA]}), 'blendFunc');
  if (!isWebGL2(gl)) refuses('UNSUPPORTED', () => draw(RED, {blendFunc: [GL.ONE, GL.SRC_ALPHA_SATURATE]}), 'blendFunc');
  draw(RED);
  draw(GREEN, {blend: true, blendEquation: GL.MAX});
  equal(pixel(gl), YELLOW);
});

test("a draw's parameter wins over its model's in either spelling, and undefined leaves that", ALL, gl => {
  const [none, all] = [false, true].map(flag => Array(4).fill(flag));
  for (const [own, given, expected] of [
    [{colorMask: none}, {[gl.COLOR_WRITEMASK]: all}, RED],
    [{[gl.COLOR_WRITEMASK]: none}, {colorMask: all}, RED],
    [{colorMask: none}, {colorMask: undefined}, CLEAR],
    [{colorMask: none}, {colorMask: null}, RED]
  ]) {
    clear(gl);
    modelOf(gl, {parameters: own}).draw({parameters: given});
    equal([pixel(gl), gl.getParameter(gl.COLOR_WRITEMASK)], [expected, all]);
  }
});
