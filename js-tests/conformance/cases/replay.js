// Repeated draws, which do not enter wasm, and passes.
import {Buffer, DrawList, GL, Model, Program, StreamBuffer, withPass} from 'stridegl';
import {check, equal, refuses, thrownBy} from '../assert.js';
import {ALL, WEBGL2, test} from '../harness.js';
import {
  BLUE,
  CLEAR,
  COVER,
  GREEN,
  RED,
  arrayOf,
  clear,
  column,
  cover,
  drawn,
  flatProgram,
  framebufferOf,
  indexBuffer,
  loseAndRestore,
  pixel,
  row,
  shaders,
  solidTexture,
  spy
} from '../kit.js';
import {entered} from '../wasm-calls.js';

const WITH_VAOS = [...WEBGL2, 'webgl1'];
const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

function scene(gl) {
  const declarations =
    'in vec2 position; uniform mat4 place; uniform vec4 tint; uniform int times; uniform sampler2D map;';
  const body = 'gl_Position = place * vec4(position, 0, 1); v = tint * float(times) * texture(map, vec2(0));';
  const uniforms = {place: IDENTITY, tint: RED, times: 1, map: solidTexture(gl, [1, 1, 1, 1])};
  const program = new Program(gl, {...shaders(gl, declarations, body), uniforms});
  const position = new Buffer(gl, {data: [0, 1, 2].flatMap(column), retain: true});
  return {program, position, white: uniforms.map, vertexArray: arrayOf(program, {position})};
}

/** Runs a frame until it is warm, and then once more. Returns the calls into wasm that the last one made. */
function warm(frame) {
  for (let turn = 0; turn < 3; turn++) frame();
  entered.count = 0;
  frame();
  return entered.count;
}

test('a repeated draw stays out of wasm, whatever its uniforms and its range', WITH_VAOS, gl => {
  const {program, vertexArray, white} = scene(gl);
  const indexed = arrayOf(program, vertexArray.attributes).setElementBuffer(indexBuffer(gl, [...Array(18).keys()]));
  const [blue, model] = [solidTexture(gl, BLUE), new Model(gl, {program, attributes: vertexArray.attributes})];
  const frame = () => {
    clear(gl);
    program.draw({vertexArray, vertexCount: 6, uniforms: {tint: new Float32Array(RED), map: white}});
    program.draw({vertexArray: indexed, firstIndex: 6, vertexCount: 6, uniforms: {tint: GREEN, place: IDENTITY}});
    model.draw({offset: 12, uniforms: {tint: {r: 1, g: 1, b: 1, a: 1}, map: blue}});
  };
  equal([warm(frame), row(gl, 3)], [0, [RED, GREEN, BLUE]]);
  equal([warm(() => withPass(gl, {}, frame)) < 5, row(gl, 3)], [true, [RED, GREEN, BLUE]]);
  check(program.uniforms.map === blue && model.uniforms.map === blue);
});

test('structs, arrays, booleans and arrays of textures are replayed too', WITH_VAOS, gl => {
  const declarations = `in vec2 position; struct Light { float power; bool isOn; };
    uniform Light lights[2]; uniform vec2 pairs[2]; uniform sampler2D maps[2];`;
  const color =
    'vec4(lights[1].isOn ? lights[1].power : lights[0].power, pairs[1].y, texture(maps[1], vec2(0)).b + texture(maps[0], vec2(0)).g, 1)';
  const program = new Program(gl, shaders(gl, declarations, `gl_Position = vec4(position, 0, 1); v = ${color};`));
  const [vertexArray, maps] = [cover(program, null), [solidTexture(gl, RED), solidTexture(gl, BLUE)]];
  const draw = on => {
    const lights = [
      {power: 0, isOn: false},
      {power: 1, isOn: on === 1}
    ];
    return drawn(program, vertexArray, {
      uniforms: {
        lights,
        pairs: [
          [0, 0],
          [0, on]
        ],
        maps: on ? maps : [maps[1], maps[0]],
        lacked: 1
      }
    });
  };
  equal(
    warm(() =>
      equal(
        [draw(1), draw(0)],
        [
          [1, 1, 1, 1],
          [0, 0, 0, 1]
        ]
      )
    ),
    0
  );
});

test('every check holds on a warm draw', ALL, gl => {
  const {program, position, vertexArray} = scene(gl);
  const draw = options => program.draw({vertexArray, ...options, uniforms: {tint: GREEN, ...options?.uniforms}});
  for (const [code, options] of [
    ['INVALID_UNIFORM', {uniforms: {place: new Float32Array(15)}}],
    ['INVALID_UNIFORM', {uniforms: {tint: [1, 0, '0', 1]}}],
    ['INVALID_UNIFORM', {uniforms: {times: 0.5}}],
    ['INVALID_UNIFORM', {uniforms: {map: framebufferOf(gl, gl.RGBA, gl.UNSIGNED_BYTE, 1, 1)}}],
    ['BUFFER_TOO_SHORT', {offset: 13, vertexCount: 6}],
    ['OUT_OF_RANGE', {offset: 19}],
    ['INVALID_ARGUMENT', {offset: -1}],
    ['INVALID_ARGUMENT', {drawMode: 7}],
    ['INVALID_ARGUMENT', {firstIndex: 0}],
    ['MISSING_BUFFER', {isIndexed: true}],
    ['COUNT_UNKNOWN', {isInstanced: true}]
  ]) {
    warm(() => draw({uniforms: {tint: RED}}));
    refuses(code, () => draw(options));
    equal(drawn(program, vertexArray), RED, 'after a refusal:');
  }
  warm(() => draw({vertexCount: 18}));
  position.setData(COVER);
  refuses('BUFFER_TOO_SHORT', () => draw({vertexCount: 18}));
  warm(draw);
  position.delete();
  refuses('DELETED', draw);
});

test('values that were set by warm draws are read back exactly, and outlast a loss', ALL, async gl => {
  const program = new Program(
    gl,
    shaders(gl, 'in vec2 position; uniform vec4 tint;', 'gl_Position = vec4(position, 0, 1); v = tint;')
  );
  const vertexArray = cover(program, null, {retain: true});
  warm(() => program.draw({vertexArray, uniforms: {tint: RED}}));
  program.draw({vertexArray, uniforms: {tint: [0.0001, 1, 0, 1]}});
  equal(program.uniforms, {tint: [0.0001, 1, 0, 1]});
  await loseAndRestore(gl, () => equal(program.draw({vertexArray}), false));
  equal(drawn(program, vertexArray), GREEN);
});

test('a pass tells minus zero from zero, and a value that differs only at its end', WITH_VAOS, gl => {
  const {program, vertexArray} = scene(gl);
  const draw = tint => program.draw({vertexArray, uniforms: {tint: new Float32Array(tint)}});
  warm(() => draw(RED));
  withPass(gl, {}, () =>
    [
      [0, 1, 0, 0],
      [0, 1, 0, 1],
      [-0, 1, 0, 1]
    ].forEach(draw)
  );
  equal(pixel(gl), GREEN);
  check(Object.is(program.uniforms.tint[0], -0));
});

test('a stream that changes its length does not have other draws compiled again', WITH_VAOS, gl => {
  const {program, vertexArray} = scene(gl);
  const stream = new StreamBuffer(gl);
  warm(() => program.draw({vertexArray}));
  stream.write([1, 2]);
  entered.count = 0;
  program.draw({vertexArray});
  equal(entered.count, 2, 'one question for the program and one for the array:');
});

test('a getter that changes the array, or a context that throws, does not upset a warm draw', WITH_VAOS, gl => {
  const {program, position, vertexArray} = scene(gl);
  warm(() => program.draw({vertexArray, uniforms: {tint: RED}}));
  const [{drawArrays}, fault] = [gl, new Error('from the context')];
  gl.drawArrays = () => {
    refuses('REENTRANT_CALL', () => program.draw({vertexArray}));
    throw fault;
  };
  check(thrownBy(() => program.draw({vertexArray})) === fault);
  gl.drawArrays = drawArrays;
  warm(() => equal(drawn(program, vertexArray, {uniforms: {tint: GREEN}}), GREEN));
  const uniforms = Object.defineProperty({}, 'tint', {enumerable: true, get: () => (position.delete(), RED)});
  refuses('DELETED', () => program.draw({vertexArray, uniforms}));
});

test('showing and hiding items, and their new uniforms, stay out of wasm', WITH_VAOS, gl => {
  const {program, vertexArray} = scene(gl);
  const list = new DrawList(gl);
  const items = [0, 1, 2].map(x =>
    list.add({program, vertexArray, offset: 6 * x, vertexCount: 6, uniforms: {tint: RED}})
  );
  warm(() => list.draw());
  entered.count = 0;
  for (const [index, item] of items.entries()) {
    item.visible = false;
    item.uniforms.tint = [GREEN, BLUE, RED][index];
    list.draw();
    item.visible = index < 2;
  }
  clear(gl);
  list.draw();
  equal([entered.count, row(gl, 3)], [0, [GREEN, BLUE, CLEAR]]);
  for (const item of items) item.visible = false;
  equal(list.draw(), false);
});

test('a pass drops redundant calls, and leaves the bindings as a draw does', WEBGL2, gl => {
  const {program, vertexArray, white} = scene(gl);
  const draw = x => program.draw({vertexArray, offset: 6 * x, vertexCount: 6, uniforms: {tint: GREEN, map: white}});
  const frame = () => withPass(gl, {}, () => [0, 1, 2].map(draw));
  warm(frame);
  const calls = spy(gl);
  equal(frame(), [true, true, true]);
  const made = calls.map(([name]) => name).filter(name => name !== 'isContextLost');
  const first = ['useProgram', 'uniform4fv', 'activeTexture', 'bindTexture', 'bindVertexArray'];
  equal(made, [...first, 'drawArrays', 'drawArrays', 'drawArrays', 'bindVertexArray']);
});

test('passes nest, and put their state back after a throw too', ALL, gl => {
  const [program, fault] = [flatProgram(gl), new Error('from the callback')];
  const [red, green, blue] = [RED, GREEN, BLUE].map(color => cover(program, color));
  const framebuffer = framebufferOf(gl, gl.RGBA, gl.UNSIGNED_BYTE, 8, 8);
  const calls = spy(gl, 'getParameter');
  const inner = () => {
    program.draw({vertexArray: blue});
    throw fault;
  };
  withPass(gl, {parameters: {blend: true, blendFunc: [GL.ONE, GL.ONE]}}, () => {
    program.draw({vertexArray: blue, parameters: {blendFunc: [GL.ZERO, GL.ONE]}});
    program.draw({vertexArray: red});
    check(thrownBy(() => withPass(gl, {framebuffer, parameters: {blend: false}}, inner)) === fault);
    program.draw({vertexArray: green});
  });
  equal(calls.filter(([, name]) => name === gl.BLEND_SRC_RGB).length, 1, 'reads of blendFunc:');
  equal([pixel(gl), gl.isEnabled(gl.BLEND), gl.getParameter(gl.BLEND_DST_RGB)], [[1, 1, 0, 1], false, GL.ZERO]);
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  equal(pixel(gl), BLUE);
});

test('with restore false a pass reads nothing and puts nothing back', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, GREEN);
  const calls = spy(gl, 'getParameter', 'isEnabled', 'getError');
  const options = {parameters: {depthTest: true, blendFunc: [GL.ONE, GL.ONE]}, framebuffer: null, restore: false};
  withPass(gl, options, () => warm(() => program.draw({vertexArray})));
  equal(calls, []);
  equal([pixel(gl), gl.isEnabled(gl.DEPTH_TEST), gl.getParameter(gl.BLEND_DST_RGB)], [GREEN, true, GL.ONE]);
});

test('a pass with wrong options changes nothing, and does not run its callback', ALL, gl => {
  const never = () => check(false, 'the callback ran');
  refuses('INVALID_ARGUMENT', () => withPass(gl, {parameters: {blend: true, cullFace: 1}}, never), 'cullFace');
  refuses('INVALID_ARGUMENT', () => withPass(gl, {restore: 'no'}, never), 'restore');
  refuses('INVALID_ARGUMENT', () => withPass(gl, {parameters: {blend: true}}), 'callback');
  equal(gl.isEnabled(gl.BLEND), false);
});
