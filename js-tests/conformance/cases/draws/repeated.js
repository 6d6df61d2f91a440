// A draw that has been made many times is read and checked as the first was.
import {Buffer, DrawList, Model, Program, withPass} from 'stridegl';
import {check, equal, refuses, thrownBy} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {
  BLUE,
  CLEAR,
  COVER,
  GREEN,
  IDENTITY,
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
  spy,
  tintedProgram
} from '../../kit.js';

function scene(gl) {
  const declarations =
    'in vec2 position; uniform mat4 place; uniform vec4 tint; uniform int times; uniform sampler2D map;';
  const body = 'gl_Position = place * vec4(position, 0, 1); v = tint * float(times) * texture(map, vec2(0));';
  const uniforms = {place: IDENTITY, tint: RED, times: 1, map: solidTexture(gl, [1, 1, 1, 1])};
  const program = new Program(gl, {...shaders(gl, declarations, body), uniforms});
  const position = new Buffer(gl, {data: [0, 1, 2].flatMap(column), retain: true});
  return {program, position, white: uniforms.map, vertexArray: arrayOf(program, {position})};
}

/** Runs a frame until all that can be kept between draws has been. */
function warm(frame) {
  for (let turn = 0; turn < 4; turn++) frame();
}

test('repeated draws each have their own uniforms and range', ALL, gl => {
  const {program, vertexArray, white} = scene(gl);
  const indexed = arrayOf(program, vertexArray.attributes).setElementBuffer(indexBuffer(gl, [...Array(18).keys()]));
  const [blue, model] = [solidTexture(gl, BLUE), new Model(gl, {program, attributes: vertexArray.attributes})];
  const frame = () => {
    clear(gl);
    program.draw({vertexArray, vertexCount: 6, uniforms: {tint: new Float32Array(RED), map: white}});
    program.draw({vertexArray: indexed, firstIndex: 6, vertexCount: 6, uniforms: {tint: GREEN, place: IDENTITY}});
    model.draw({offset: 12, uniforms: {tint: {r: 1, g: 1, b: 1, a: 1}, map: blue}});
  };
  warm(frame);
  equal(row(gl, 3), [RED, GREEN, BLUE]);
  warm(() => withPass(gl, {}, frame));
  equal(row(gl, 3), [RED, GREEN, BLUE]);
  check(program.uniforms.map === blue && model.uniforms.map === blue);
});

test('structs, arrays, booleans and arrays of textures are read again on each draw', ALL, gl => {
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
  warm(() =>
    equal(
      [draw(1), draw(0)],
      [
        [1, 1, 1, 1],
        [0, 0, 0, 1]
      ]
    )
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

test('a draw with the options of the last is checked against new indices and a new constant', ALL, gl => {
  const program = tintedProgram(gl);
  const indices = indexBuffer(gl, [0, 1, 2]);
  const vertexArray = cover(program, null).setElementBuffer(indices);
  const options = {vertexCount: 3, uniforms: {tint: GREEN}};
  warm(() => program.draw({vertexArray, ...options}));
  indices.subData([3], 4);
  refuses('BUFFER_TOO_SHORT', () => program.draw({vertexArray, ...options}), 'index 3');
  indices.subData([2], 4);
  equal(drawn(program, vertexArray, options), GREEN);
  vertexArray.setAttributes({position: [0, 0]});
  equal(drawn(program, vertexArray, options), CLEAR);
});

test('a proxy of a vertex array is drawn, and a copy of its fields is refused', ALL, gl => {
  const program = tintedProgram(gl);
  const vertexArray = cover(program, null);
  equal(drawn(program, new Proxy(vertexArray, {}), {uniforms: {tint: GREEN}}), GREEN);
  refuses('INVALID_ARGUMENT', () => program.draw({vertexArray: {...vertexArray}}), 'a VertexArray');
});

test('values that were set by warm draws are read back exactly, and outlast a loss', ALL, async gl => {
  const program = tintedProgram(gl);
  const vertexArray = cover(program, null, {retain: true});
  warm(() => program.draw({vertexArray, uniforms: {tint: RED}}));
  program.draw({vertexArray, uniforms: {tint: [0.0001, 1, 0, 1]}});
  equal(program.uniforms, {tint: [0.0001, 1, 0, 1]});
  await loseAndRestore(gl, () => equal(program.draw({vertexArray}), false));
  equal(drawn(program, vertexArray), GREEN);
});

test('a pass tells minus zero from zero, and a value that differs only at its end', ALL, gl => {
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

test('a getter that changes the array, or a context that throws, does not upset a warm draw', ALL, gl => {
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

test('a list sees items that are shown and hidden, and their new uniforms', ALL, gl => {
  const {program, vertexArray} = scene(gl);
  const list = new DrawList(gl);
  const items = [0, 1, 2].map(x =>
    list.add({program, vertexArray, offset: 6 * x, vertexCount: 6, uniforms: {tint: RED}})
  );
  warm(() => list.draw());
  for (const [index, item] of items.entries()) {
    item.visible = false;
    item.uniforms.tint = [GREEN, BLUE, RED][index];
    list.draw();
    item.visible = index < 2;
  }
  clear(gl);
  list.draw();
  equal(row(gl, 3), [GREEN, BLUE, CLEAR]);
  for (const item of items) item.visible = false;
  equal(list.draw(), false);
});

/** What a model gives on each of its first draws. */
function eachDraw(model, options) {
  return [0, 1, 2, 3].map(() => (clear(model.gl), model.draw(options), pixel(model.gl)));
}

test("a member that is given by its path wins over the model's struct on every draw", ALL, gl => {
  const declarations = 'in vec2 position; struct Light { vec4 color; }; uniform Light light;';
  const sources = shaders(gl, declarations, 'gl_Position = vec4(position, 0, 1); v = light.color;');
  const light = {color: RED};
  const model = new Model(gl, {...sources, attributes: {position: COVER}, uniforms: {light}});
  equal(eachDraw(model, {uniforms: {'light.color': GREEN}}), Array(4).fill(GREEN));
  equal(eachDraw(model, {uniforms: {light}}), Array(4).fill(RED));
});

test('inherited uniforms count on every draw', ALL, gl => {
  const program = tintedProgram(gl);
  const model = new Model(gl, {program, attributes: {position: COVER}, uniforms: {tint: RED}});
  equal(eachDraw(model, {uniforms: Object.create({tint: GREEN})}), Array(4).fill(GREEN));
  warm(() => equal(drawn(program, model.vertexArray, {uniforms: Object.create({tint: BLUE})}), BLUE));
});

test("an undefined uniform leaves a model's own, on a program that it shares", ALL, gl => {
  const program = tintedProgram(gl);
  const [red, green] = [RED, GREEN].map(
    tint => new Model(gl, {program, attributes: {position: COVER}, uniforms: {tint}})
  );
  warm(() => {
    red.draw();
    equal(eachDraw(green, {uniforms: {tint: undefined}}), Array(4).fill(GREEN));
  });
});

test('a refused draw leaves a model with the uniforms that it had', ALL, gl => {
  const model = new Model(gl, {program: tintedProgram(gl), attributes: {position: COVER}, uniforms: {tint: GREEN}});
  warm(() => refuses('BUFFER_TOO_SHORT', () => model.draw({vertexCount: 6, uniforms: {tint: RED, other: 1}})));
  equal([model.uniforms, eachDraw(model)], [{tint: GREEN}, Array(4).fill(GREEN)]);
});

test('a value that GL has is not sent again, until the user can reach the program', ALL, gl => {
  const program = tintedProgram(gl);
  const vertexArray = cover(program, null);
  const calls = spy(gl, 'uniform4f');
  warm(() => program.draw({vertexArray, uniforms: {tint: [...GREEN]}}));
  equal(calls.length, 1);
  gl.uniform4fv(gl.getUniformLocation(program.handle, 'tint'), RED);
  equal(drawn(program, vertexArray, {uniforms: {tint: GREEN}}), GREEN);
  gl.uniform4fv(gl.getUniformLocation(program.handle, 'tint'), RED);
  equal(drawn(program, vertexArray, {uniforms: {tint: GREEN}}), GREEN);
});

test('a repeated draw asks the context nothing but whether it is lost', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = arrayOf(program, {position: new Buffer(gl, 24), color: RED}).setElementBuffer(
    indexBuffer(gl, [0, 1, 2])
  );
  program.draw({vertexArray});
  const calls = spy(gl);
  program.draw({vertexArray});
  equal(
    calls.map(([name]) => name).filter(name => /^(get|is|create)/.test(name)),
    ['isContextLost']
  );
});
