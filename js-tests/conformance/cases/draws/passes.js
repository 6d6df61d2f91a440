import {GL, Program, withPass} from 'stridegl';
import {check, equal, refuses, thrownBy} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  BLUE,
  GREEN,
  RED,
  cover,
  flatProgram,
  framebufferOf,
  pixel,
  shaders,
  solidTexture,
  spy,
  tintedProgram
} from '../../kit.js';
import {warnsOnce} from '../../mistake-kit.js';

test('a pass drops redundant calls, and leaves the bindings as a draw does', WEBGL2, gl => {
  const body = 'gl_Position = vec4(position, 0, 1); v = tint * texture(map, vec2(0));';
  const program = new Program(gl, shaders(gl, 'in vec2 position; uniform vec4 tint; uniform sampler2D map;', body));
  const [vertexArray, map] = [cover(program, null), solidTexture(gl, [1, 1, 1, 1])];
  const frame = tint => withPass(gl, {}, () => [0, 1, 2].map(() => program.draw({vertexArray, uniforms: {tint, map}})));
  frame(RED);
  const calls = spy(gl);
  equal(frame(GREEN), [true, true, true]);
  const made = calls.map(([name]) => name).filter(name => name !== 'isContextLost');
  const first = ['useProgram', 'uniform4f', 'activeTexture', 'bindTexture', 'bindVertexArray'];
  equal(made, [...first, 'drawArrays', 'drawArrays', 'drawArrays', 'bindVertexArray']);
});

test('passes nest, and put their state back after a throw too', ALL, gl => {
  const [program, fault] = [flatProgram(gl), new Error('from the callback')];
  const [red, green, blue] = [RED, GREEN, BLUE].map(color => cover(program, color));
  const framebuffer = framebufferOf(gl, gl.RGBA, gl.UNSIGNED_BYTE, 8, 8);
  const calls = spy(gl, 'getParameter');
  const inner = () => {
    program.draw({vertexArray: blue});
    throw fault;
  };
  withPass(gl, {parameters: {blend: true, blendFunc: [GL.ONE, GL.ONE]}}, () => {
    program.draw({vertexArray: blue, parameters: {blendFunc: [GL.ZERO, GL.ONE]}});
    program.draw({vertexArray: red});
    check(thrownBy(() => withPass(gl, {framebuffer, parameters: {blend: false}}, inner)) === fault);
    program.draw({vertexArray: green});
  });
  equal(calls.filter(([, name]) => name === gl.BLEND_SRC_RGB).length, 1, 'reads of blendFunc:');
  equal([pixel(gl), gl.isEnabled(gl.BLEND), gl.getParameter(gl.BLEND_DST_RGB)], [[1, 1, 0, 1], false, GL.ZERO]);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  equal(pixel(gl), BLUE);
});

test('with restore false a pass reads nothing and puts nothing back', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, GREEN);
  const calls = spy(gl, 'getParameter', 'isEnabled', 'getError');
  const options = {parameters: {depthTest: true, blendFunc: [GL.ONE, GL.ONE]}, framebuffer: null, restore: false};
  withPass(gl, options, () => [0, 1, 2].map(() => program.draw({vertexArray})));
  equal(calls, []);
  equal([pixel(gl), gl.isEnabled(gl.DEPTH_TEST), gl.getParameter(gl.BLEND_DST_RGB)], [GREEN, true, GL.ONE]);
});

test('a pass with wrong options changes nothing, and does not run its callback', ALL, gl => {
  const never = () => check(false, 'the callback ran');
  refuses('INVALID_ARGUMENT', () => withPass(gl, {parameters: {blend: true, cullFace: 1}}, never), 'cullFace');
  refuses('INVALID_ARGUMENT', () => withPass(gl, {restore: 'no'}, never), 'restore');
  refuses('INVALID_ARGUMENT', () => withPass(gl, {parameters: {blend: true}}), 'callback');
  equal(gl.isEnabled(gl.BLEND), false);
});

test('in a pass, a program has its own uniforms after another has drawn with the same handle', ALL, gl => {
  const first = tintedProgram(gl);
  const second = new Program(gl, {handle: first.handle});
  const vertexArray = cover(first, null);
  const draw = (program, tint) => program.draw({vertexArray, uniforms: {tint}});
  for (let frame = 0; frame < 3; frame++) {
    withPass(gl, {}, () => [draw(first, GREEN), draw(second, RED), draw(first, GREEN)]);
    equal(pixel(gl), GREEN);
  }
});

test('a pass with an async callback is warned of', WEBGL2, gl => {
  warnsOnce('ASYNC_PASS', () => withPass(gl, {}, async () => {}), 'await');
});
