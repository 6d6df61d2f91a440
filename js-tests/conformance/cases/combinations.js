// Faults that need two features at once. Most are what the random sequences found, shrunk.
import {
  Buffer,
  DrawList,
  GL,
  Layout,
  MeshPool,
  Model,
  Program,
  StreamBuffer,
  TransformFeedback,
  VertexArray
} from 'stridegl';
import {check, equal, refuses} from '../assert.js';
import {ALL, WEBGL1, WEBGL2, test} from '../harness.js';
import {
  BLUE,
  CAPTURE,
  CLEAR,
  COVER,
  FLAT,
  GREEN,
  RED,
  arrayOf,
  clear,
  column,
  computeProgram,
  cover,
  drawn,
  flatProgram,
  indexBuffer,
  isWebGL2,
  linkRaw,
  loseAndRestore,
  pixel,
  probe,
  rawArrays,
  row,
  shaders,
  solidTexture
} from '../kit.js';
import {BAR, stage} from '../pool-kit.js';

const PLACE = 'gl_Position = vec4(position, 0, 1);';
const colored = (gl, declarations, color) => shaders(gl, `in vec2 position; ${declarations}`, `${PLACE} v = ${color};`);
const block = name => `layout(std140) uniform ${name} { vec4 in${name}; };`;
const twoBlocks = (gl, order = 'AB') => colored(gl, [...order].map(block).join(''), 'vec4(inA.r, inB.g, 0, 1)');
const covering = program => arrayOf(program, {position: new Buffer(program.gl, {data: COVER, retain: true})});
const YELLOW = [1, 1, 0, 1];

test('a block with no buffer is refused by name, unless the user bound its point', WEBGL2, gl => {
  const program = new Program(gl, {...twoBlocks(gl), uniforms: {A: new Buffer(gl, RED)}});
  const [vertexArray, green] = [covering(program), new Buffer(gl, GREEN)];
  refuses('MISSING_BUFFER', () => program.draw({vertexArray}), '"B"');
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, green.handle);
  for (const frame of [1, 2, 3]) equal(drawn(program, vertexArray), YELLOW, `frame ${frame}`);
  gl.uniformBlockBinding(program.handle, program.getUniformBlockIndex('B'), 5);
  refuses('MISSING_BUFFER', () => program.draw({vertexArray}), 'point 5');
  new Buffer(gl, 8).bind({target: GL.UNIFORM_BUFFER, index: 5});
  refuses('BUFFER_TOO_SHORT', () => program.draw({vertexArray}), '"B"');
});

test('blocks that were given one point each read their own buffer', WEBGL2, gl => {
  const program = new Program(gl, twoBlocks(gl));
  for (const name of 'AB') program.uniformBlockBinding(program.getUniformBlockIndex(name), 0);
  equal(drawn(program, covering(program), {uniforms: {A: new Buffer(gl, RED), B: new Buffer(gl, GREEN)}}), YELLOW);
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

test('a short array does not bring back an element that was set since', ALL, gl => {
  const sources = colored(gl, 'uniform float w[2];', 'vec4(w[0], w[1], 0, 1)');
  const program = new Program(gl, {...sources, uniforms: {w: [0, 0]}}).setUniforms({'w[1]': 1}).setUniforms({w: [1]});
  equal(drawn(program.initialize(sources), covering(program)), YELLOW);
});

test('values that are set during a loss take the place of those before them', ALL, async gl => {
  const sources = type => colored(gl, `uniform ${type} u; uniform float w[2];`, 'vec4(float(u), w[1], w[0], 1)');
  const program = new Program(gl, {...sources('vec2'), uniforms: {u: [0, 0], w: [1, 0]}});
  await loseAndRestore(gl, () => program.initialize(sources('float')).setUniforms({u: 1, 'w[1]': 1}));
  equal(drawn(program.setUniforms({w: [0]}), covering(program)), YELLOW);
  equal(drawn(program.initialize(sources('vec2')), covering(program)), GREEN);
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

function doubler(gl) {
  const program = computeProgram(gl, 'in float value; out float twice;', 'twice = 2.0 * value;', ['twice']);
  const twice = new Buffer(gl, 16);
  const vertexArray = arrayOf(program, {value: new Buffer(gl, {data: [0, 0.5, 0, 0.5], retain: true})});
  return {program, twice, vertexArray, transformFeedback: new TransformFeedback(gl, {program, buffers: {twice}})};
}

test('paused feedback still holds its program and its buffers', WEBGL2, gl => {
  const {program, twice, vertexArray, transformFeedback} = doubler(gl);
  const reader = arrayOf(program, {value: twice});
  for (let frame = 0; frame < 3; frame++) program.draw({vertexArray: reader, ...CAPTURE});
  transformFeedback.begin().pause();
  refuses('FEEDBACK_STATE', () => program.initialize(shaders(gl, ...FLAT)));
  refuses('FEEDBACK_CONFLICT', () => program.draw({vertexArray: reader, ...CAPTURE}), '"value"');
  refuses('FEEDBACK_STATE', () => twice.bind({target: GL.ARRAY_BUFFER}));
  refuses('FEEDBACK_STATE', () => new TransformFeedback(gl, {program, buffers: {twice}}).begin());
  transformFeedback.resume();
  program.draw({vertexArray, ...CAPTURE});
  transformFeedback.end();
  equal(twice.getData(), GREEN);
});

test('an output that was left bound elsewhere is unbound for the capture', WEBGL2, gl => {
  const {program, twice, ...options} = doubler(gl);
  const reader = new Program(gl, {...colored(gl, block('A'), 'inA'), uniforms: {A: twice}});
  const targets = [GL.UNIFORM_BUFFER, GL.PIXEL_PACK_BUFFER, GL.PIXEL_UNPACK_BUFFER, GL.ARRAY_BUFFER];
  for (const leave of [() => reader.use(), ...targets.map(target => () => twice.bind({target, index: 7}))]) {
    twice.setData(16);
    leave();
    program.draw({...options, ...CAPTURE});
    equal(twice.getData(), GREEN, String(leave));
  }
});

test('a buffer that the user bound as an output is not read or written until it is unbound', WEBGL2, gl => {
  const {program, twice} = doubler(gl);
  const [vertexArray, target] = [arrayOf(program, {value: twice}), GL.TRANSFORM_FEEDBACK_BUFFER];
  twice.bind({target});
  refuses('FEEDBACK_CONFLICT', () => program.draw({vertexArray, ...CAPTURE}));
  refuses('FEEDBACK_STATE', () => twice.subData([1]), 'unbind()');
  twice.unbind({target});
  check(program.draw({vertexArray, ...CAPTURE}));
});

test('a fragment shader with no output draws its depth and no colour', ALL, gl => {
  const fs = `${isWebGL2(gl) ? '#version 300 es\n' : ''}void main() {}`;
  const model = new Model(gl, {
    vs: shaders(gl, ...FLAT).vs,
    fs,
    attributes: {position: {value: COVER, size: 2}, color: RED}
  });
  const [program, parameters] = [flatProgram(gl), {depthTest: true}];
  for (let frame = 0; frame < 3; frame++) check(model.draw());
  model.draw({parameters});
  program.draw({vertexArray: cover(program, GREEN), parameters});
  equal(pixel(gl), CLEAR);
  equal(drawn(program, cover(program, GREEN)), GREEN);
});

test('a constant at location 0 reaches every vertex of raw indices', WEBGL1, gl => {
  const {vertexArray, read} = probe(gl, 'float', {locations: {value: 0, slot: 1}});
  const handle = gl.createBuffer();
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, handle);
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint16Array([0, 1, 2, 3]), gl.STATIC_DRAW);
  vertexArray.setAttributes({value: [7]}).setElementBuffer(handle);
  equal(read(4).flat(), [7, 7, 7, 7]);
});

test('an array made with locations feeds a matrix', ALL, gl => {
  const program = new Program(gl, colored(gl, 'in mat2 m;', 'vec4(m[0], m[1])'));
  for (const m of [GREEN, [new Buffer(gl, [GREEN, GREEN, GREEN]), {size: 4}]]) {
    const attributes = {position: [new Buffer(gl, COVER), {size: 2}], m};
    equal(drawn(program, new VertexArray(gl, {locations: program.getLocations(), attributes})), GREEN);
  }
});

test('parameters that GL would fail are refused, and MAX gets its extension', ALL, gl => {
  const program = flatProgram(gl);
  const draw = (color, parameters) => program.draw({vertexArray: cover(program, color), parameters});
  refuses('INVALID_ARGUMENT', () => draw(RED, {viewport: [0, 0, 2 ** 31, 1]}), 'viewport');
  refuses('INVALID_ARGUMENT', () => draw(RED, {lineWidth: 1e-60}), 'lineWidth');
  refuses('INVALID_ARGUMENT', () => draw(RED, {blendFunc: [GL.CONSTANT_COLOR, GL.CONSTANT_ALPHA]}), 'blendFunc');
  if (!isWebGL2(gl)) refuses('UNSUPPORTED', () => draw(RED, {blendFunc: [GL.ONE, GL.SRC_ALPHA_SATURATE]}), 'blendFunc');
  draw(RED);
  draw(GREEN, {blend: true, blendEquation: GL.MAX});
  equal(pixel(gl), YELLOW);
});

const inColumn = (program, x) => arrayOf(program, {position: new Buffer(program.gl, column(x))});

function inherits(gl, program, name, red, green) {
  const list = new DrawList(gl);
  for (const [x, value] of [undefined, green, undefined].entries())
    list.add({
      program: program.setUniforms({[name]: red}),
      vertexArray: inColumn(program, x),
      uniforms: {[name]: value}
    });
  for (const first of [RED, GREEN, GREEN, GREEN]) {
    list.draw();
    equal(row(gl, 3), [first, GREEN, GREEN]);
  }
  program.setUniforms({[name]: red});
  list.draw();
  equal(row(gl, 3), [RED, GREEN, GREEN]);
}

test("a list's item inherits a texture as a single draw would", ALL, gl => {
  const program = new Program(gl, colored(gl, 'uniform sampler2D map;', 'texture(map, vec2(0))'));
  inherits(gl, program, 'map', solidTexture(gl, RED), solidTexture(gl, GREEN));
});

test(
  "a list's item inherits a block as a single draw would, even one that the program has yet to be given",
  WEBGL2,
  gl => {
    const [program, fresh] = [0, 1].map(() => new Program(gl, colored(gl, block('A'), 'inA')));
    inherits(gl, program, 'A', new Buffer(gl, RED), new Buffer(gl, GREEN));
    const list = new DrawList(gl);
    list.add({program: fresh, vertexArray: inColumn(fresh, 0), uniforms: {A: new Buffer(gl, BLUE)}});
    list.add({program: fresh, vertexArray: inColumn(fresh, 1)});
    list.draw();
    equal(row(gl, 2), [BLUE, BLUE]);
  }
);

test('a list that is refused sets none of its textures', ALL, gl => {
  const program = new Program(gl, colored(gl, 'uniform sampler2D map;', 'texture(map, vec2(0))'));
  const [list, vertexArray] = [new DrawList(gl), covering(program)];
  list.add({program, vertexArray, uniforms: {map: solidTexture(gl, RED)}});
  vertexArray.delete();
  refuses('DELETED', () => list.draw());
  equal(Object.keys(program.uniforms), []);
});

test('a list that captures refills its output after a loss, for its later items too', WEBGL2, async gl => {
  const {program, twice, ...options} = doubler(gl);
  const [reader, list] = [flatProgram(gl), new DrawList(gl)];
  const attributes = {position: new Buffer(gl, {data: COVER, retain: true}), color: [twice, {divisor: 1}]};
  list.add({program, ...options, ...CAPTURE});
  list.add({program: reader, vertexArray: arrayOf(reader, attributes)});
  for (let loss = 0; loss < 2; loss++) {
    for (let frame = 0; frame < 3; frame++) list.draw();
    equal(pixel(gl), GREEN);
    await loseAndRestore(gl);
  }
  refuses('DATA_LOST', () => twice.getData());
});

test("a name is not read as unset because another program's unset name is at its location", ALL, gl => {
  const other = new Program(gl, {handle: linkRaw(gl, colored(gl, 'in vec4 tint;', 'tint'), {position: 0, tint: 1})});
  const vertexArray = covering(other).setAttributes({color: RED, tint: null});
  refuses('INCOMPATIBLE_PROGRAM', () => flatProgram(gl).draw({vertexArray}), '"color"');
});

test('a texture from before a loss is refused, even if it was not used then', ALL, async gl => {
  const program = new Program(gl, colored(gl, 'uniform sampler2D map;', 'texture(map, vec2(0))'));
  const map = solidTexture(gl, RED);
  await loseAndRestore(gl);
  refuses('DATA_LOST', () => program.draw({vertexArray: covering(program), uniforms: {map}}), '"map"');
});

test('a lost texture is still refused after a list has set uniforms for an item that draws nothing', ALL, async gl => {
  const sources = colored(gl, 'uniform sampler2D map; uniform float gain;', 'gain * texture(map, vec2(0))');
  const program = new Program(gl, {...sources, uniforms: {map: solidTexture(gl, RED)}});
  const [vertexArray, list] = [cover(program, null, {retain: true}), new DrawList(gl)];
  list.add({program, vertexArray, vertexCount: 0, uniforms: {gain: 1}});
  await loseAndRestore(gl);
  equal(list.draw(), false);
  refuses('DATA_LOST', () => program.draw({vertexArray}), '"map"');
  equal(drawn(program, vertexArray, {uniforms: {map: solidTexture(gl, GREEN)}}), GREEN);
});

test('a bound array follows its ring, and a relink', ALL, gl => {
  const [program, color] = [flatProgram(gl), new StreamBuffer(gl, {mode: 'ring', data: [RED, RED, RED]})];
  const ownDraw = () => (program.use(), gl.drawArrays(gl.TRIANGLES, 0, 3), pixel(gl));
  cover(program, color).bind();
  color.write([GREEN, GREEN, GREEN]);
  equal(ownDraw(), GREEN);
  program.initialize({handle: linkRaw(gl, shaders(gl, ...FLAT), {position: 1, color: 0})});
  clear(gl);
  equal(ownDraw(), GREEN);
});

test("making indices leaves alone another's VAO that holds deleted ones", [...WEBGL2, 'webgl1'], gl => {
  const [arrays, deleted] = [rawArrays(gl), gl.createBuffer()];
  const foreign = arrays.create();
  arrays.bind(foreign);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, deleted);
  arrays.bind(null);
  gl.deleteBuffer(deleted);
  arrays.bind(foreign);
  const before = gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING);
  indexBuffer(gl, [0, 1, 2]).subData([1]);
  check(arrays.bound() === foreign && gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING) === before);
});

test('draws leave the uniform and copy targets as they were', WEBGL2, gl => {
  const program = new Program(gl, {...colored(gl, block('A'), 'inA'), uniforms: {A: new Buffer(gl, GREEN)}});
  const [vertexArray, mine] = [covering(program), gl.createBuffer()];
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
  for (const target of [gl.UNIFORM_BUFFER, gl.COPY_WRITE_BUFFER]) gl.bindBuffer(target, mine);
  for (let frame = 0; frame < 3; frame++) {
    pool.add({position: COVER});
    check(pool.draw() && program.draw({vertexArray}));
    check([gl.UNIFORM_BUFFER_BINDING, gl.COPY_WRITE_BUFFER_BINDING].every(name => gl.getParameter(name) === mine));
  }
});

test("a pool's records are sent though a deleted buffer, which a VAO keeps, was bound for unpacking", WEBGL2, gl => {
  const {pool, shown} = stage(gl);
  const buffer = new Buffer(gl, COVER);
  drawn(flatProgram(gl), new VertexArray(gl).setAttributes({0: [buffer, {size: 2}], 1: RED}));
  gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, buffer.handle);
  buffer.delete();
  pool.add(BAR, {fields: {color: GREEN}});
  equal(shown(1), [GREEN]);
});

test('a pool whose own program is deleted refuses to place a mesh, as it does to add one', ALL, gl => {
  const program = flatProgram(gl);
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
  const geometry = pool.addGeometry({position: COVER});
  program.delete();
  refuses('DELETED', () => pool.add({position: COVER}), 'program');
  refuses('DELETED', () => pool.place(geometry), 'program');
  equal(pool.stats.meshes, 0);
});

test('a ring is held while any of its GL buffers is bound to a feedback point', WEBGL2, gl => {
  const ring = new StreamBuffer(gl, {data: COVER, mode: 'ring', buffers: 2});
  ring.bind({target: GL.TRANSFORM_FEEDBACK_BUFFER, index: 0});
  // While another feedback object is bound, the ring is free to take its next turn.
  gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, gl.createTransformFeedback());
  ring.write(COVER);
  gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, null);
  refuses('FEEDBACK_STATE', () => ring.write(COVER), 'feedback point 0');
  ring.unbind({target: GL.TRANSFORM_FEEDBACK_BUFFER, index: 0});
  equal([...ring.write([1, 2]).getData()], [1, 2]);
});

test('a buffer on two feedback points is held until it has left both', WEBGL2, gl => {
  const [buffer, target] = [new Buffer(gl, COVER), GL.TRANSFORM_FEEDBACK_BUFFER];
  buffer.bind({target, index: 0}).bind({target, index: 1}).unbind({target, index: 0});
  refuses('FEEDBACK_STATE', () => buffer.setData(COVER), 'feedback point 1');
  buffer.unbind({target, index: 1});
  equal([...buffer.setData([1, 2]).getData()], [1, 2]);
});

test('a buffer that was bound for feedback is held on whichever point raw GL moves it to', WEBGL2, gl => {
  const [buffer, target] = [new Buffer(gl, COVER), GL.TRANSFORM_FEEDBACK_BUFFER];
  buffer.bind({target, index: 0});
  gl.bindBufferBase(target, 0, null);
  gl.bindBufferBase(target, 1, buffer.handle);
  refuses('FEEDBACK_STATE', () => buffer.setData(COVER), 'feedback point 1');
});

test('a wrapped buffer of zeros outlasts a loss, though another draw has had it measured again', ALL, async gl => {
  const program = flatProgram(gl);
  const handle = gl.createBuffer();
  const color = new Buffer(gl, {handle}).setData(48);
  const vertexArray = arrayOf(program, {position: new Buffer(gl, {data: COVER, retain: true}), color});
  refuses('BUFFER_TOO_SHORT', () => program.draw({vertexArray, vertexCount: 6}));
  await loseAndRestore(gl);
  equal(drawn(program, vertexArray), CLEAR);
});
