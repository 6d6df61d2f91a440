// A stack overflow ends the call that meets it, and no later one. browser/memory.spec.js fills the memory.
import {Buffer, DrawList, Model, getCapabilities, withPass} from 'stridegl';
import {check, equal, thrownBy} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  BLUE,
  CLEAR,
  COVER,
  GREEN,
  RED,
  arrayOf,
  clear,
  cover,
  drawn,
  flatProgram,
  framebufferOf,
  pixel
} from '../../kit.js';
import {checkWholeOrUnmade, isOverflow, overflowAtEveryDepth} from '../../recovery-kit.js';

test('draws, arrays and buffers outlast a stack overflow at any point in their calls', ALL, gl => {
  const program = flatProgram(gl);
  const [position, other] = [new Buffer(gl, COVER), new Buffer(gl, COVER)];
  const vertexArray = arrayOf(program, {position, color: GREEN});
  const model = new Model(gl, {program, attributes: {position, color: BLUE}});
  const list = new DrawList(gl);
  list.add({program, vertexArray});
  const parameters = {colorMask: [false, false, false, false]};
  let turn = 0;
  for (const work of [
    () => program.draw({vertexArray}),
    () => program.draw({vertexArray, parameters}),
    () => withPass(gl, {parameters}, () => model.draw()),
    () => list.draw(),
    () => vertexArray.setAttributes({position: ++turn % 2 ? other : position, color: GREEN}),
    () => position.setData(++turn % 2 ? COVER : [...COVER, ...COVER]),
    () => position.subData(COVER),
    () => new Model(gl, {program, attributes: {position: COVER, color: RED}}).delete(),
    () => [vertexArray.describe(), vertexArray.getDrawParams(), getCapabilities(gl)]
  ]) {
    overflowAtEveryDepth(work);
    equal(drawn(program, vertexArray), GREEN, `after ${work}:`);
    clear(gl);
    equal([model.draw(), pixel(gl)], [true, BLUE], `after ${work}:`);
  }
});

test('a change that overflows the stack is made whole or not at all, and can be undone', WEBGL2, gl => {
  const program = flatProgram(gl);
  const aside = COVER.map(number => number + 9);
  const [position, other] = [new Buffer(gl, COVER), new Buffer(gl, aside)];
  const vertexArray = arrayOf(program, {position, color: GREEN});
  const see = () => drawn(program, vertexArray);
  for (const change of [
    on => vertexArray.setAttributes({color: on ? RED : GREEN}),
    on => vertexArray.setAttributes({position: on ? other : position, color: on ? RED : GREEN}),
    on => position.setData(on ? aside : COVER)
  ])
    checkWholeOrUnmade(change, see);
});

test('parameters and a framebuffer are put back, whichever GL call overflows the stack', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, GREEN);
  const framebuffer = framebufferOf(gl, gl.RGBA, gl.UNSIGNED_BYTE, 1, 1);
  const state = {framebuffer, parameters: {colorMask: [false, false, false, false], scissorTest: true}};
  const recurse = () => recurse() + 1;
  equal(drawn(program, vertexArray, state), CLEAR);
  let callsLeft = Infinity;
  for (const name of ['bindFramebuffer', 'colorMask', 'enable', 'disable', 'isEnabled', 'getParameter']) {
    const method = gl[name].bind(gl);
    gl[name] = (...given) => (callsLeft-- === 0 ? recurse() : method(...given));
  }
  for (const work of [
    () => program.draw({vertexArray, ...state}),
    () => withPass(gl, state, () => program.draw({vertexArray}))
  ]) {
    callsLeft = 1000;
    work();
    const calls = 1000 - callsLeft;
    check(calls >= 9, `only ${calls} calls read, set and put back three things`);
    for (let failing = 0; failing < calls; failing++) {
      callsLeft = failing;
      check(isOverflow(thrownBy(work)));
      equal(drawn(program, vertexArray), GREEN, `after call ${failing} of ${work}:`);
      const left = [gl.FRAMEBUFFER_BINDING, gl.COLOR_WRITEMASK, gl.SCISSOR_TEST].map(name => gl.getParameter(name));
      equal(left, [null, [true, true, true, true], false], `after call ${failing} of ${work}:`);
    }
  }
});

test('draws with parameters outlast hundreds of stack overflows', WEBGL2, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, GREEN);
  const parameters = {colorMask: [false, false, false, false]};
  // Not a pass, which overflows at many more depths: WebKit keeps kilobytes for each exception, and may then crash.
  const work = () => program.draw({vertexArray, parameters});
  // Each overflow may leak a slot of wasm-bindgen's table, which then has to grow at the bottom of the stack.
  for (let turn = 0; turn < 200; turn++) {
    // The unused arguments shift the stack, so that each turn overflows at other points.
    overflowAtEveryDepth(work, ...Array(turn));
    equal(gl.getParameter(gl.COLOR_WRITEMASK), [true, true, true, true], `after turn ${turn}:`);
  }
  equal(drawn(program, vertexArray), GREEN);
});
