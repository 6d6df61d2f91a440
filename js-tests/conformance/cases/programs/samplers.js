import {Program} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {BLUE, GREEN, RED, colored, covering, evaluator, isWebGL2, solidTexture} from '../../kit.js';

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
