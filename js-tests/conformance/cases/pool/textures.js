// The unit that a pool borrows for its records is one that the program does not read.
import {Program} from 'stridegl';
import {ALL, test} from '../../harness.js';
import {BAR, programFor, stage} from '../../pool-kit.js';
import {times} from '../../../random.js';
import {GREEN, RED, YELLOW, isWebGL2, shaders, solidTexture} from '../../kit.js';
import {equal} from '../../assert.js';
import {heard} from '../../mistake-kit.js';

test('the records displace no texture when a program leaves only one unit', ALL, gl => {
  const getParameter = gl.getParameter.bind(gl);
  gl.getParameter = name => (name === gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS ? 8 : getParameter(name));
  const {pool, shown} = stage(gl);
  const names = times(7, index => `t${index}`);
  const product = names.map(name => `texture(${name}, vec2(0))`).join(' * ');
  const textures = Object.fromEntries(names.map(name => [name, solidTexture(gl, YELLOW)]));
  pool.add(BAR, {fields: {color: [0, 1, 1, 1]}});
  const declaration = `uniform sampler2D ${names};`;
  const {vs, fs} = shaders(
    gl,
    'in vec3 position; GLSL',
    'gl_Position = meshMatrix() * vec4(position, 1); v = mesh_color();'
  );
  // The textures are in the vertex shader, before the records' sampler, and then in the fragment shader, after it.
  const lookup = isWebGL2(gl) ? product : product.replaceAll('texture(', 'texture2D(');
  const inFragment = fs.replace('void main', `${declaration} void main`).replace('= v;', `= v * ${lookup};`);
  for (const program of [
    programFor(pool, `mesh_color() * ${product}`, declaration),
    new Program(gl, {vs: vs.replace('GLSL', pool.glsl), fs: inFragment})
  ])
    for (let frame = 0; frame < 2; frame++) equal(shown(1, {program, uniforms: textures}), [GREEN]);
});

test('a samplerCube that has no value does not blacken a pool', ALL, gl => {
  const {pool, shown} = stage(gl);
  const sky = `${isWebGL2(gl) ? 'texture' : 'textureCube'}(sky, vec3(1))`;
  pool.add(BAR, {fields: {color: GREEN}});
  const plain = programFor(pool, `max(mesh_color(), ${sky})`, 'uniform samplerCube sky;');
  const mapped = programFor(
    pool,
    `max(mesh_color(), max(${sky}, texture(map, vec2(0))))`,
    'uniform samplerCube sky; uniform sampler2D map;'
  ).setUniforms({map: solidTexture(gl, RED)});
  heard(() => equal([shown(1, {program: plain}), shown(1, {program: mapped})], [[GREEN], [YELLOW]]));
});
