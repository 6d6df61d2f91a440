import {Buffer, GL, Program} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  BLUE,
  COVER,
  FLAT,
  GREEN,
  RED,
  YELLOW,
  arrayOf,
  colored,
  cover,
  covering,
  drawn,
  flatProgram,
  isWebGL2,
  linkRaw,
  shaders,
  solidTexture,
  twoBlocks
} from '../../kit.js';

test('new shaders keep arrays and uniforms by name, and bad ones change nothing', ALL, gl => {
  const tinted = order =>
    shaders(gl, `${order} uniform vec4 tint;`, 'gl_Position = vec4(position, 0, 1); v = color + tint;');
  const program = new Program(gl, {...tinted(FLAT[0]), uniforms: {tint: GREEN}});
  const vertexArray = cover(program, RED).setAttributes({later: BLUE});
  refuses('SHADER_COMPILE', () => program.initialize({vs: 'nonsense', fs: ''}));
  equal(drawn(program, vertexArray), [1, 1, 0, 1]);
  const old = program.handle;
  program.initialize(
    shaders(
      gl,
      'in vec4 later; in vec2 position; uniform vec4 tint;',
      'gl_Position = vec4(position, 0, 1); v = later + tint;'
    )
  );
  equal(drawn(program, vertexArray), [0, 1, 1, 1]);
  check(!gl.isProgram(old) && 'color' in vertexArray.unused);
  equal(drawn(program, arrayOf(program, {position: new Buffer(gl, COVER), later: RED})), [1, 1, 0, 1]);
});

test("a block's point follows its name through a relink", WEBGL2, gl => {
  const program = new Program(gl, {...twoBlocks(gl), uniforms: {A: new Buffer(gl, RED)}});
  program.uniformBlockBinding(program.getUniformBlockIndex('B'), 3);
  new Buffer(gl, GREEN).bind({target: GL.UNIFORM_BUFFER, index: 3});
  equal(drawn(program.initialize(twoBlocks(gl, 'BA')), covering(program)), YELLOW);
});

test('a relink keeps the values that still fit, and drops the rest', ALL, gl => {
  const uniforms = {red: 1, green: [1, 1], map: solidTexture(gl, BLUE)};
  const before = 'uniform float red; uniform vec2 green; uniform sampler2D map;';
  const program = new Program(gl, {...colored(gl, before, 'vec4(red, green, 1) * texture(map, vec2(0))'), uniforms});
  const cube = `${isWebGL2(gl) ? 'texture' : 'textureCube'}(map, vec3(1)).b`;
  program.initialize(colored(gl, 'uniform float red, green; uniform samplerCube map;', `vec4(red, green, ${cube}, 1)`));
  equal(drawn(program, covering(program)), RED);
  equal(Object.keys(program.uniforms), ['red']);
});

test('a wrapped handle that the user linked again is reflected again', ALL, gl => {
  const handle = linkRaw(gl, shaders(gl, ...FLAT), {position: 0, color: 1});
  const program = new Program(gl, {handle});
  const vertexArray = cover(program, GREEN);
  equal(drawn(program, vertexArray), GREEN);
  gl.bindAttribLocation(handle, 3, 'position');
  gl.linkProgram(handle);
  equal(drawn(program.initialize({handle}), vertexArray), GREEN);
});

test('a relink leaves each GL program to its owner', ALL, gl => {
  const program = flatProgram(gl);
  const users = program.handle;
  const ours = program.initialize(shaders(gl, ...FLAT)).handle;
  program.initialize({handle: users});
  equal([gl.isProgram(users), gl.isProgram(ours)], [true, false]);
});
