import {Buffer, DrawList, GL, Program, setWarningHandler, withPass} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {SAVED_BY_A_DRAW, checkWaits, meter} from '../../costs.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  BLACK,
  CAPTURE,
  GREEN,
  RED,
  YELLOW,
  arrayOf,
  colored,
  cover,
  covering,
  doubler,
  drawn,
  flatProgram,
  framebufferOf,
  isWebGL2,
  nextTask,
  pixel,
  solidTexture,
  tintedProgram,
  twoBlocks,
  warningsOf,
  COVER
} from '../../kit.js';

const BLENDING = {blend: true, blendFunc: [GL.ONE, GL.ZERO]};

/** Fails if any of these draws asks GL anything, once each has been made in the pass. */
function checkWarm(gl, ...draws) {
  const measure = meter(gl);
  withPass(gl, {}, () => {
    const frame = turn => draws.forEach(draw => draw(turn));
    times(2, frame);
    checkWaits(
      gl,
      measure(() => times(4, frame))
    );
  });
}

function depthOnly(gl) {
  const fs = `${isWebGL2(gl) ? '#version 300 es\n' : ''}void main() {}`;
  return new Program(gl, {...colored(gl, '', 'vec4(1)'), fs});
}

test('a block that the user binds, beside one by name, is asked about only once', WEBGL2, gl => {
  const program = new Program(gl, {...twoBlocks(gl), uniforms: {A: new Buffer(gl, RED)}});
  const [vertexArray, alignment] = [covering(program), gl.getParameter(gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT)];
  const colors = new Buffer(gl, {target: GL.UNIFORM_BUFFER, data: BLACK, byteLength: alignment + 16});
  colors.subData({data: GREEN, offset: alignment});
  const draw = turn => (colors.bind({index: 0, offset: (turn % 2) * alignment, size: 16}), program.draw({vertexArray}));
  checkWarm(gl, draw);
  equal(pixel(gl), YELLOW);
  checkWaits(
    gl,
    meter(gl)(() => times(3, draw)),
    SAVED_BY_A_DRAW
  );
  equal(pixel(gl), RED);
  withPass(gl, {}, () => {
    colors.bind({index: 0, size: 8});
    refuses('BUFFER_TOO_SHORT', () => program.draw({vertexArray}), '"B"');
    colors.unbind({index: 0});
    refuses('MISSING_BUFFER', () => program.draw({vertexArray}), '"B"');
  });
});

test('a block that a raw call has bound is asked about only once, until its buffer goes', WEBGL2, gl => {
  const program = new Program(gl, {...twoBlocks(gl), uniforms: {A: new Buffer(gl, RED)}});
  const [vertexArray, green] = [covering(program), new Buffer(gl, GREEN)];
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, green.handle);
  equal(drawn(program, vertexArray), YELLOW);
  checkWaits(
    gl,
    meter(gl)(() => program.draw({vertexArray})),
    SAVED_BY_A_DRAW
  );
  green.delete();
  new Buffer(gl, GREEN);
  refuses('MISSING_BUFFER', () => program.draw({vertexArray}), '"B"');
});

test('warm draws in a pass ask nothing for parameters, framebuffers, constants or a bound array', ALL, gl => {
  const [program, blind] = [flatProgram(gl, {color: 0, position: 1}), depthOnly(gl)];
  const [vertexArray, framebuffer] = [cover(program, RED), framebufferOf(gl, gl.RGBA, gl.UNSIGNED_BYTE, 1, 1)];
  const blindArray = covering(blind);
  const draws = [
    () => program.draw({vertexArray, framebuffer, parameters: {[gl.BLEND_SRC_RGB]: gl.ONE}}),
    () => blind.draw({vertexArray: blindArray}),
    turn =>
      program.draw({vertexArray: vertexArray.setAttributes({color: turn % 2 ? GREEN : RED}), parameters: BLENDING})
  ];
  checkWarm(gl, ...draws);
  equal([pixel(gl), gl.getParameter(gl.FRAMEBUFFER_BINDING)], [GREEN, null]);
  const bound = arrayOf(program, {position: new Buffer(gl, COVER), color: RED}).bind();
  checkWarm(gl, ...draws);
  check(gl.getVertexAttrib(1, gl.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING) === bound.values[1].handle);
});

test('a sampler that has been given nothing has its unit asked for only once', ALL, gl => {
  const cube = `${isWebGL2(gl) ? 'texture' : 'textureCube'}(b, vec3(1))`;
  const sources = colored(gl, 'uniform sampler2D a; uniform samplerCube b;', `texture(a, vec2(0)) + ${cube}`);
  const {handle} = new Program(gl, sources).setUniforms({a: 0, b: 3});
  const program = new Program(gl, {handle, uniforms: {a: solidTexture(gl, RED)}});
  const vertexArray = covering(program);
  equal(drawn(program, vertexArray), RED);
  checkWaits(
    gl,
    meter(gl)(() => program.draw({vertexArray}))
  );
});

test('a capture looks for its output only where the user can have left it', WEBGL2, gl => {
  const {program, twice, vertexArray, transformFeedback} = doubler(gl);
  const capture = () => program.draw({vertexArray, transformFeedback, ...CAPTURE});
  capture();
  checkWaits(gl, meter(gl)(capture), ['RASTERIZER_DISCARD']);
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 2, twice.handle);
  checkWarm(gl, capture);
  equal([twice.getData(), gl.getIndexedParameter(gl.UNIFORM_BUFFER_BINDING, 2)], [[0, 1, 0, 1], null]);
});

test('a list reads each parameter once', ALL, gl => {
  const [program, list] = [tintedProgram(gl), new DrawList(gl)];
  const vertexArray = covering(program);
  times(10, item => list.add({program, vertexArray, uniforms: {tint: RED}, parameters: {depthMask: item % 2 > 0}}));
  list.draw();
  equal(meter(gl)(() => list.draw()).waits.length, 1);
});

/** Makes every `getParameter` take half a millisecond, as a busy GPU would. */
function slowDown(gl) {
  const {getParameter} = gl;
  gl.getParameter = name => {
    for (const end = performance.now() + 0.5; performance.now() < end;);
    return getParameter.call(gl, name);
  };
  return gl;
}

const adviceOf = (count, draw) => warningsOf(() => times(count, draw)).filter(text => text.includes('withPass'));

test('draws that have waited for long are told of withPass, once for each context', ALL, (gl, another) => {
  const [program, blind] = [tintedProgram(slowDown(gl)).setUniforms({tint: RED}), depthOnly(slowDown(another()))];
  const [vertexArray, blindArray] = [program, blind].map(covering);
  const draw = () => program.draw({vertexArray, parameters: BLENDING});
  equal(
    withPass(gl, {}, () => adviceOf(40, draw)),
    []
  );
  equal([adviceOf(40, draw).length, adviceOf(40, draw).length], [1, 0]);
  equal(adviceOf(40, () => blind.draw({vertexArray: blindArray})).length, 1);
});

test('that advice comes too when the draws that wait follow many that do not', WEBGL2, gl => {
  const program = tintedProgram(slowDown(gl)).setUniforms({tint: RED});
  const vertexArray = covering(program);
  times(100, () => program.draw({vertexArray, parameters: {blend: true}}));
  equal(adviceOf(300, () => program.draw({vertexArray, parameters: BLENDING})).length, 1);
});

test("that advice is not for a few draws a frame, a warning handler, or luma.gl's clients", WEBGL2, async gl => {
  const sources = colored(slowDown(gl), '', 'vec4(1)');
  const [program, assembled] = [new Program(gl, sources), new Program(gl, {...sources, hash: 'modules'})];
  const drawerOf =
    (program, vertexArray = covering(program)) =>
    () =>
      program.draw({vertexArray, parameters: BLENDING});
  for (let frame = 0; frame < 8; frame++) {
    equal(adviceOf(5, drawerOf(program)), []);
    await nextTask();
  }
  equal(adviceOf(40, drawerOf(assembled)), []);
  const handled = [];
  setWarningHandler(warning => handled.push(warning));
  try {
    equal([adviceOf(40, drawerOf(program)), handled], [[], []]);
  } finally {
    setWarningHandler(null);
  }
});
