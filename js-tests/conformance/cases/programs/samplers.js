import {Buffer, DrawList, Program, withPass} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  BLUE,
  GREEN,
  RED,
  arrayOf,
  clear,
  colored,
  column,
  covering,
  drawn,
  evaluator,
  isWebGL2,
  loseAndRestore,
  row,
  solidTexture
} from '../../kit.js';
import {times} from '../../../random.js';
import {warnsOnce} from '../../mistake-kit.js';

test('samplers take raw textures, which are bound again for every draw', ALL, gl => {
  const lookup = isWebGL2(gl) ? 'texture' : 'textureCube';
  const evaluate = evaluator(
    gl,
    'uniform sampler2D maps[2]; uniform samplerCube sky;',
    `texture(maps[0], vec2(0)) + 2.0 * texture(maps[1], vec2(0)) + 4.0 * ${lookup}(sky, vec3(1))`
  );
  const [red, green, sky] = [
    solidTexture(gl, RED),
    solidTexture(gl, GREEN),
    solidTexture(gl, BLUE, gl.TEXTURE_CUBE_MAP)
  ];
  equal(evaluate({maps: [red, green]}).slice(0, 3), [1, 2, 0]);
  equal(evaluate({sky: {handle: sky}}).slice(0, 3), [1, 2, 4]);
  for (const unit of [0, 1, 2]) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, null);
  }
  equal(evaluate({'maps[1]': red}).slice(0, 3), [3, 0, 4]);
  gl.activeTexture(gl.TEXTURE5);
  gl.bindTexture(gl.TEXTURE_2D, green);
  equal(evaluate({maps: [5, 5]}).slice(0, 3), [0, 3, 4]);
});

test('samplers of two types on one unit are refused, unless the user has moved one', ALL, gl => {
  const cube = `${isWebGL2(gl) ? 'texture' : 'textureCube'}(b, vec3(1))`;
  const program = new Program(
    gl,
    colored(gl, 'uniform sampler2D a; uniform samplerCube b;', `texture(a, vec2(0)) * ${cube}`)
  );
  const vertexArray = covering(program);
  refuses('INVALID_UNIFORM', () => program.draw({vertexArray, uniforms: {a: 2, b: 2}}), '"a"', '"b"', 'unit 2');
  program.setUniforms({a: 2, b: 3}).use();
  gl.uniform1i(gl.getUniformLocation(program.handle, 'a'), 4);
  check(program.draw({vertexArray, uniforms: {b: 2}}));
});

/** A texture of a red texel and a green one, which wraps. At 1.25 it is red, and green through `sampler`, which clamps. */
function wrapping(gl) {
  const [texture, sampler] = [gl.createTexture(), gl.createSampler()];
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(
    gl.TEXTURE_2D,
    0,
    gl.RGBA,
    2,
    1,
    0,
    gl.RGBA,
    gl.UNSIGNED_BYTE,
    Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255)
  );
  gl.generateMipmap(gl.TEXTURE_2D);
  gl.samplerParameteri(sampler, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  return {texture, sampler};
}

const pastTheEdge = gl => colored(gl, 'uniform sampler2D map;', 'texture(map, vec2(1.25))');

test('a sampler object is read by its own draw, and by no later one', WEBGL2, gl => {
  const [program, pair, list] = [new Program(gl, pastTheEdge(gl)), wrapping(gl), new DrawList(gl)];
  const vertexArray = arrayOf(program, {position: new Buffer(gl, times(5, column).flat())});
  const draws = [pair, pair.texture, pair, 0, {texture: pair.texture}].map((map, x) => ({
    ...{program, vertexArray, offset: 6 * x, vertexCount: 6},
    uniforms: {map}
  }));
  const drawEach = () => draws.forEach(options => program.draw(options));
  draws.forEach(options => list.add(options));
  for (const drawAll of [drawEach, () => withPass(gl, {}, drawEach), () => list.draw()]) {
    clear(gl);
    drawAll();
    equal(row(gl, 5), [GREEN, RED, GREEN, RED, RED]);
  }
  for (const drawOne of [() => program.draw(draws[0]), () => withPass(gl, {}, () => program.draw(draws[0]))])
    equal((drawOne(), gl.getParameter(gl.SAMPLER_BINDING)), null);
  program.use();
  check(gl.getParameter(gl.SAMPLER_BINDING) === pair.sampler, 'use() binds it');
  equal(drawn(program, covering(program), {uniforms: {map: pair.texture}}), RED);
  gl.bindSampler(0, pair.sampler);
  equal(drawn(program, covering(program)), GREEN, "the user's own:");
});

test('an array of samplers takes pairs, and a struct may have a member called texture', WEBGL2, gl => {
  const pair = wrapping(gl);
  const evaluate = evaluator(
    gl,
    'uniform sampler2D maps[2];',
    'texture(maps[0], vec2(1.25)) + 2.0 * texture(maps[1], vec2(1.25))'
  );
  equal(evaluate({maps: [pair.texture, pair]}), [1, 2, 0, 3]);
  equal(evaluate({'maps[1]': pair.texture, maps: [pair]}), [2, 1, 0, 3]);
  refuses(
    'INVALID_UNIFORM',
    () => evaluate({maps: {texture: pair.texture, sampler: pair.texture}}),
    '{texture, sampler}'
  );
  warnsOnce('UNKNOWN_OPTION', () => evaluate({maps: {texture: pair.texture, smapler: pair.sampler}}), 'sampler');
  const inStruct = evaluator(gl, 'struct S { sampler2D texture; }; uniform S s;', 'texture(s.texture, vec2(1.25))');
  equal([inStruct({s: {texture: pair.texture}}), inStruct({s: {texture: pair}})], [RED, GREEN]);
});

test('a sampler object outlasts a relink, and after a loss is refused until it is replaced', WEBGL2, async gl => {
  const old = wrapping(gl);
  const program = new Program(gl, {...pastTheEdge(gl), uniforms: {map: old}});
  const vertexArray = covering(program);
  equal(drawn(program.initialize(pastTheEdge(gl)), vertexArray), GREEN);
  await loseAndRestore(gl);
  const map = wrapping(gl);
  refuses('DATA_LOST', () => program.setUniforms({map: {...map, sampler: old.sampler}}), '"map"', 'sampler');
  equal(drawn(program, vertexArray, {uniforms: {map}}), GREEN);
});
