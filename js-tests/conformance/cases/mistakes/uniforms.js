import {Buffer, DrawList, Model, Program, configure} from 'stridegl';
import {equal} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {IDENTITY, RED, colored, cover, linkRaw, loseAndRestore, shaders, solidTexture} from '../../kit.js';
import {heard, position, warnsOnce} from '../../mistake-kit.js';

const CAMERA = [
  'in vec2 position; uniform mat4 camera; uniform float fade, unused;',
  'gl_Position = camera * vec4(position, fade, 1);'
];
const drawWith = (program, uniforms) => () => program.draw({vertexArray: cover(program, null), uniforms});

test('a misspelt uniform, a matrix with no value and a NaN are each named once', ALL, async gl => {
  const fresh = (source = CAMERA) => new Program(gl, shaders(gl, ...source));
  warnsOnce('UNKNOWN_UNIFORM', drawWith(fresh(), {camrea: IDENTITY}), '"camrea"', '"camera"');
  warnsOnce('UNKNOWN_UNIFORM', drawWith(fresh(), {u_camera: IDENTITY}), '"u_camera"', '"camera"');
  warnsOnce('NAN_UNIFORM', drawWith(fresh(), {camera: IDENTITY.with(5, NaN)}), '"camera"', 'position 5');
  warnsOnce('NAN_UNIFORM', drawWith(fresh().setUniforms({fade: NaN}), {camera: IDENTITY}), '"fade"');
  const warm = fresh().setUniforms({camera: IDENTITY});
  equal(heard(drawWith(warm, {time: 1, unused: 2})), []);
  warnsOnce('UNKNOWN_UNIFORM', drawWith(warm, {fdae: 1}), '"fade"');
  warnsOnce('NAN_UNIFORM', drawWith(warm, {fade: NaN}), '"fade"');

  const LIGHT = [
    'in vec2 position; struct L { vec4 color, glow; }; uniform L light;',
    'gl_Position = position.xyxy; v = light.color + light.glow;'
  ];
  warnsOnce('UNKNOWN_UNIFORM', drawWith(fresh(LIGHT), {lihgt: {color: RED}}), '"lihgt"', '"light"');
  warnsOnce('UNKNOWN_UNIFORM', drawWith(fresh(LIGHT), {light: {colour: RED}}), '"light.colour"', '"light.color"');
  const model = new Model(gl, {...shaders(gl, ...CAMERA), attributes: {position}, uniforms: {camrea: IDENTITY}});
  warnsOnce('UNKNOWN_UNIFORM', () => model.draw(), '"camera"');
  const listed = fresh();
  const list = new DrawList(gl);
  list.add({program: listed, vertexArray: cover(listed, null, {retain: true})});
  warnsOnce('UNSET_UNIFORM', () => list.draw(), '"camera"', 'mat4');
  await loseAndRestore(gl);
  equal(
    heard(() => list.draw()),
    []
  );
});

test('uniforms that may be right are not warned of, and strict refuses none', ALL, gl => {
  configure(gl, {strict: true});
  const handle = linkRaw(gl, shaders(gl, ...CAMERA));
  gl.useProgram(handle);
  gl.uniformMatrix4fv(gl.getUniformLocation(handle, 'camera'), false, IDENTITY);
  const BONES = [
    'in vec2 position; struct B { mat4 turn; }; uniform B bones[2]; uniform float size, size2;',
    'gl_Position = bones[0].turn * bones[1].turn * position.xyxy * size;'
  ];
  equal(heard(drawWith(new Program(gl, {handle}), {})), []);
  equal(heard(drawWith(new Program(gl, shaders(gl, ...BONES)), {bones: [{turn: IDENTITY}], size2: 1})), []);
  warnsOnce('UNSET_UNIFORM', drawWith(new Program(gl, shaders(gl, ...CAMERA)), {}));
});

test("a matrix in a block is the block's affair", WEBGL2, gl => {
  const program = new Program(
    gl,
    shaders(gl, 'in vec2 position; uniform View { mat4 camera; };', 'gl_Position = camera * position.xyxy;')
  );
  equal(heard(drawWith(program, {View: new Buffer(gl, IDENTITY)})), []);
});

test('a sampler with no value, beside one that has a texture, is named', ALL, gl => {
  const two = () =>
    new Program(gl, colored(gl, 'uniform sampler2D a, b;', 'texture(a, vec2(0)) + texture(b, vec2(0))'));
  const [texture, later] = [solidTexture(gl, RED), two()];
  warnsOnce('UNSET_UNIFORM', drawWith(two(), {a: texture}), 'sampler "b"', 'unit 0');
  for (const uniforms of [{}, {a: 1}, {a: texture, b: null}, {a: texture, b: texture}])
    equal(heard(drawWith(two(), uniforms)), []);
  equal(heard(drawWith(later, {})), []);
  warnsOnce('UNSET_UNIFORM', drawWith(later, {b: texture}), 'sampler "a"');
});

test("a block's member among the uniforms is named with its block", WEBGL2, gl => {
  for (const [declaration, read] of [
    ['uniform View { mat4 camera; };', 'camera'],
    ['uniform View { mat4 camera; } view;', 'view.camera']
  ]) {
    const program = new Program(gl, colored(gl, declaration, `${read}[0]`));
    const uniforms = {View: new Buffer(gl, IDENTITY), camera: IDENTITY};
    warnsOnce('UNKNOWN_UNIFORM', drawWith(program, uniforms), '"camera"', 'block "View"');
  }
});
