// The stencil's parameters, and alpha to coverage.
import {Buffer, GL, withPass} from 'stridegl';
import {CLEAR, GREEN, RED, arrayOf, column, cover, flatProgram, framebufferOf, loseAndRestore, row} from '../../kit.js';
import {ALL, SIZE, test} from '../../harness.js';
import {times} from '../../../random.js';
import {equal, refuses} from '../../assert.js';

/** The canvas has no stencil, so this binds a framebuffer that has. */
function bindStencil(gl) {
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebufferOf(gl, gl.RGBA, gl.UNSIGNED_BYTE, SIZE, SIZE));
  const stencil = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, stencil);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_STENCIL, SIZE, SIZE);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_STENCIL_ATTACHMENT, gl.RENDERBUFFER, stencil);
}

const stencilState = gl =>
  ['STENCIL', 'STENCIL_BACK'].flatMap(face =>
    ['FUNC', 'REF', 'VALUE_MASK', 'FAIL', 'PASS_DEPTH_FAIL', 'PASS_DEPTH_PASS', 'WRITEMASK'].map(name =>
      gl.getParameter(gl[`${face}_${name}`])
    )
  );

test('the stencil is written and tested, for each face, and put back', ALL, async gl => {
  const program = flatProgram(gl);
  const clockwise = x => times(6, at => column(x).slice(10 - 2 * at, 12 - 2 * at)).flat();
  const position = new Buffer(gl, {data: [...column(0), ...clockwise(1)], retain: true});
  const [marks, all] = [arrayOf(program, {position, color: RED}), cover(program, GREEN, {retain: true})];
  const where = (parameters, reference) => {
    gl.clear(gl.COLOR_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    withPass(gl, {parameters: {stencilTest: true, stencilFunc: [GL.ALWAYS, 7, 0xff]}}, () => {
      program.draw({vertexArray: marks, parameters});
      program.draw({vertexArray: all, parameters: {stencilFunc: [GL.EQUAL, reference, ~0], stencilMask: 0}});
    });
    return row(gl, 3);
  };
  for (const turn of ['before', 'after']) {
    bindStencil(gl);
    gl.stencilFunc(gl.NEVER, 2, 0x0f);
    gl.stencilOpSeparate(gl.BACK, gl.INVERT, gl.KEEP, gl.KEEP);
    gl.stencilMask(0xff);
    const [before, replace] = [stencilState(gl), [GL.KEEP, GL.KEEP, GL.REPLACE]];
    equal(where({stencilOp: replace}, 7), [GREEN, GREEN, CLEAR], `${turn} a loss:`);
    equal(where({stencilOp: replace, stencilMask: [3, 3]}, 3), [GREEN, GREEN, CLEAR]);
    equal(where({stencilOp: [...replace, GL.KEEP, GL.KEEP, GL.INCR]}, 1), [RED, GREEN, CLEAR]);
    equal(where({[gl.STENCIL_PASS_DEPTH_PASS]: GL.INCR}, 1), [GREEN, RED, CLEAR]);
    equal(stencilState(gl), before);
    if (turn === 'before') await loseAndRestore(gl);
  }
});

test('stencil values that WebGL would fail are refused', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, GREEN);
  for (const [parameters, ...words] of [
    [{stencilFunc: [GL.EQUAL, 1]}, 'stencilFunc', 'reference'],
    [{stencilFunc: [1, GL.EQUAL, 0xff]}, 'stencilFunc'],
    [{stencilFunc: [GL.EQUAL, 1, 0xff, GL.EQUAL, 2, 0xff]}, 'front and back'],
    [{stencilMask: [1, 2]}, 'front and back'],
    [{stencilMask: 0.5}, 'stencilMask'],
    [{stencilOp: [GL.KEEP, GL.KEEP, GL.LESS]}, 'stencilOp']
  ])
    refuses('INVALID_ARGUMENT', () => program.draw({vertexArray, parameters}), ...words);
});

test('alpha to coverage is on for its draw alone', ALL, gl => {
  const program = flatProgram(gl);
  const [vertexArray, seen, {drawArrays}] = [cover(program, GREEN), [], gl];
  const look = () => seen.push(gl.isEnabled(gl.SAMPLE_ALPHA_TO_COVERAGE));
  gl.drawArrays = (...args) => (look(), drawArrays.apply(gl, args));
  for (const key of [GL.SAMPLE_ALPHA_TO_COVERAGE, 'sampleAlphaToCoverage'])
    program.draw({vertexArray, parameters: {[key]: true}});
  look();
  equal(seen, [true, true, false]);
});
