import {Buffer, Program, setWarningHandler, withPass} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, refuses, thrownBy} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {
  CLEAR,
  COVER,
  GREEN,
  RED,
  clear,
  cover,
  drawn,
  flatProgram,
  pixel,
  shaders,
  solidTexture,
  warningsOf
} from '../../kit.js';
import {modelOf} from '../../mistake-kit.js';

test('a handler may throw or call the package, and null puts the console back', ALL, gl => {
  const [program, mine] = [flatProgram(gl), new Error('mine')];
  const [vertexArray, model] = [cover(program, RED), modelOf(gl)];
  setWarningHandler(() => {
    drawn(program, cover(program, GREEN));
    throw mine;
  });
  try {
    // A key is judged before the call does anything.
    check(thrownBy(() => program.draw({vertexArray, count: 3})) === mine);
    equal(pixel(gl), GREEN);
    check(thrownBy(() => model.setProps({vertexCount: 6, mode: 0})) === mine && model.vertexCount === undefined);
    // Any other warning comes once the call has done its work.
    check(
      thrownBy(() => model.setProps({vertexCount: 3.5, drawMode: gl.POINTS})) === mine && model.drawMode === gl.POINTS
    );
    check(
      thrownBy(() => withPass(gl, {parameters: {blend: true}}, () => drawn(program, cover(program, null)))) === mine
    );
    check(!gl.isEnabled(gl.BLEND));
    refuses('INVALID_ARGUMENT', () => setWarningHandler('quiet'), 'function');
  } finally {
    setWarningHandler(null);
  }
  clear(gl);
  equal([pixel(gl), drawn(program, vertexArray)], [CLEAR, RED]);
  check(warningsOf(() => program.draw({vertexArray, mode: 4}))[0].includes('UNKNOWN_OPTION'));
});

test('messages say what was given, what is wanted and what to do', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, RED);
  const textured = new Program(
    gl,
    shaders(gl, 'uniform sampler2D map; uniform float fade;', 'v = fade * texture(map, vec2(0));')
  );
  refuses('INVALID_UNIFORM', () => textured.setUniforms({map: new Image()}), 'given an image', 'make a texture');
  for (const [fade, words] of [
    ['½', 'given "½"'],
    [[1, undefined], 'given [1, undefined]'],
    [Promise.resolve(1), 'given a promise'],
    [solidTexture(gl, RED), 'given a texture']
  ])
    refuses('INVALID_UNIFORM', () => textured.setUniforms({fade}), words);
  refuses('INVALID_UNIFORM', () => textured.setUniforms({map: solidTexture(gl, RED), fade: [1, 2]}), 'takes 1 value,');
  refuses(
    'INVALID_ARGUMENT',
    () => program.draw({vertexArray, parameters: {cullFace: true}}),
    'gl.FRONT, gl.BACK',
    'cull: true'
  );
  refuses('INVALID_ARGUMENT', () => program.draw({vertexArray, parameters: {depthtest: true}}), '"depthTest"');
  refuses('MISALIGNED', () => cover(program, [new Buffer(gl, COVER), {stride: 3}]), 'in bytes', 'give 12');
  for (const key of ['position', 0])
    refuses('INVALID_SIZE', () => vertexArray.setAttributes({[key]: times(9, () => 0)}), 'Buffer');
});
