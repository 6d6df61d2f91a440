import {Buffer, DrawList, GL, Program, StreamBuffer, TransformFeedback, VertexArray, configure} from 'stridegl';
import {seeded, times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  BLUE,
  CAPTURE,
  CLEAR,
  COVER,
  GREEN,
  RED,
  arrayOf,
  block,
  clear,
  colored,
  column,
  computeProgram,
  cover,
  covering,
  doubler,
  drawn,
  flatProgram,
  loseAndRestore,
  pixel,
  pixels,
  row,
  shaders,
  solidTexture,
  spy
} from '../../kit.js';

const shown = (list, count) => (clear(list.gl), list.draw(), row(list.gl, count));
const bar = (program, x, attributes) => arrayOf(program, {position: new Buffer(program.gl, column(x)), ...attributes});
const tinter = gl =>
  new Program(gl, shaders(gl, 'in vec2 position; uniform vec4 tint;', 'gl_Position = vec4(position, 0, 1); v = tint;'));

test('a list keeps its order across programs, and its items can be hidden, changed and removed', ALL, gl => {
  const [flat, tinted, list] = [flatProgram(gl, {color: 0, position: 1}), tinter(gl), new DrawList(gl)];
  equal(list.draw(), false);
  list.add({program: flat, vertexArray: cover(flat, RED)});
  const middle = list.add({program: tinted, vertexArray: bar(tinted, 1), uniforms: {tint: GREEN}});
  const last = list.add({program: flat, vertexArray: bar(flat, 1, {color: BLUE})});
  equal(shown(list, 2), [RED, BLUE]);
  last.visible = false;
  equal(shown(list, 2), [RED, GREEN]);
  middle.set({vertexArray: bar(tinted, 0)});
  equal(shown(list, 2), [GREEN, RED]);
  equal([shown(list.remove(middle).remove(middle), 2), list.length, list.clear().length], [[RED, RED], 2, 0]);
});

test('later edits to uniforms, arrays, buffers and streams are seen', ALL, gl => {
  const [flat, tinted, list] = [flatProgram(gl), tinter(gl), new DrawList(gl)];
  const [uniforms, position, color] = [
    {tint: [...RED]},
    new Buffer(gl, column(1)),
    new StreamBuffer(gl, [RED, RED, RED, RED, RED, RED])
  ];
  const vertexArray = arrayOf(flat, {position, color: RED});
  const item = list.add({program: tinted, vertexArray: bar(tinted, 0), uniforms});
  list.add({program: flat, vertexArray});
  const after = edit => (shown(list, 1), shown(list, 1), edit(), shown(list, 3));
  equal(
    after(() => uniforms.tint.splice(0, 4, ...GREEN)),
    [GREEN, RED, CLEAR]
  );
  equal(
    after(() => (item.uniforms = {tint: BLUE})),
    [BLUE, RED, CLEAR]
  );
  equal(
    after(() => tinted.setUniforms({tint: RED})),
    [BLUE, RED, CLEAR]
  );
  equal(
    after(() => vertexArray.setConstant('color', GREEN)),
    [BLUE, GREEN, CLEAR]
  );
  equal(
    after(() => position.setData([...column(1), ...column(2)])),
    [BLUE, GREEN, GREEN]
  );
  equal(
    after(() => vertexArray.setBuffer('color', color)),
    [BLUE, RED, CLEAR]
  );
  equal(
    after(() => color.write(Array(12).fill(BLUE))),
    [BLUE, BLUE, BLUE]
  );
});

test('an edit that breaks one item refuses the whole list, until it is mended', ALL, gl => {
  const [program, list] = [flatProgram(gl), new DrawList(gl)];
  const position = new Buffer(gl, column(1));
  list.add({program, vertexArray: bar(program, 0, {color: RED})});
  list.add({program, vertexArray: arrayOf(program, {position, color: GREEN}), vertexCount: 6});
  refuses('BUFFER_TOO_SHORT', () => list.add({program, vertexArray: cover(program, RED), vertexCount: 6}));
  shown(list, 1);
  position.setData([0, 0]);
  refuses('BUFFER_TOO_SHORT', () => shown(list, 2), 'item 1', '"position"');
  equal(row(gl, 2), [CLEAR, CLEAR]);
  position.setData(column(1));
  equal(shown(list, 2), [RED, GREEN]);
});

test('a list makes no redundant call, yet assumes nothing of the context', WEBGL2, gl => {
  const [program, list] = [flatProgram(gl), new DrawList(gl)];
  const [a, b] = [bar(program, 0, {color: RED}), bar(program, 1, {color: RED})];
  for (const vertexArray of [a, a, b]) list.add({program, vertexArray, parameters: {cull: true}});
  shown(list, 1);
  shown(list, 1);
  gl.useProgram(null);
  gl.vertexAttrib4f(1, 0, 0, 1, 1);
  clear(gl);
  const calls = spy(gl);
  list.draw();
  const names = calls.map(([name]) => name).filter(name => !/^(is|get)/.test(name));
  equal(names, [
    'enable',
    'useProgram',
    'bindVertexArray',
    'vertexAttrib4f',
    'drawArrays',
    'drawArrays',
    'bindVertexArray',
    'drawArrays',
    'bindVertexArray',
    'disable'
  ]);
  equal(row(gl, 2), [RED, RED]);
});

test('items have their own textures and parameters', ALL, gl => {
  const program = new Program(
    gl,
    shaders(
      gl,
      'in vec2 position; uniform sampler2D map;',
      'gl_Position = vec4(position, 0, 1); v = texture(map, vec2(0));'
    )
  );
  const list = new DrawList(gl);
  list.add({program, vertexArray: cover(program), uniforms: {map: solidTexture(gl, RED)}});
  list.add({
    program,
    vertexArray: bar(program, 1),
    uniforms: {map: solidTexture(gl, GREEN)},
    parameters: {blend: true, blendFunc: [GL.ONE, GL.ONE]}
  });
  list.add({program, vertexArray: bar(program, 2), uniforms: {map: solidTexture(gl, BLUE)}});
  for (let frame = 0; frame < 3; frame++) equal(shown(list, 3), [RED, [1, 1, 0, 1], BLUE]);
  check(!gl.isEnabled(gl.BLEND));
  equal(drawn(program, cover(program)), BLUE);
});

test('one constant at location 0 serves two base types in a list, natively or through buffers', WEBGL2, gl => {
  const [vertexArray, list] = [new VertexArray(gl, {attributes: {0: [0, 1, 0, 1]}}), new DrawList(gl)];
  ['vec4', 'ivec4'].forEach((type, x) => {
    const body = `gl_Position = vec4(${x / 4 - 0.875}, -0.875, 0, 1); v = vec4(color);`;
    const program = new Program(gl, shaders(gl, `layout(location = 0) in ${type} color;`, body));
    list.add({program, vertexArray, drawMode: GL.POINTS, vertexCount: 1});
  });
  equal(shown(list, 2), [GREEN, GREEN]);
  configure(gl, {constantAttributeZero: 'buffer'});
  for (let frame = 0; frame < 4; frame++) equal(shown(list, 2), [GREEN, GREEN]);
});

test('sort groups the draws by program', ALL, gl => {
  const [programs, list] = [[flatProgram(gl), flatProgram(gl)], new DrawList(gl, {sort: true})];
  [RED, GREEN, BLUE, RED].forEach((color, x) =>
    list.add({program: programs[x % 2], vertexArray: bar(programs[x % 2], x, {color})})
  );
  const calls = spy(gl, 'useProgram');
  equal([shown(list, 4), calls.length], [[RED, GREEN, BLUE, RED], 2]);
});

test('one item can read what an earlier one captured', WEBGL2, gl => {
  const program = computeProgram(gl, 'in float value; out float twice;', 'twice = value * 2.0;', ['twice']);
  const [buffers, list] = [[new Buffer(gl, [1]), new Buffer(gl, 4)], new DrawList(gl)];
  buffers.forEach((value, index) => {
    list.add({
      program,
      vertexArray: arrayOf(program, {value}),
      transformFeedback: new TransformFeedback(gl, {program, buffers: {twice: buffers[1 - index]}}),
      ...CAPTURE
    });
  });
  for (let frame = 0; frame < 3; frame++) list.draw();
  equal(buffers[0].getData(), [64]);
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

for (const seed of [1, 2, 3]) {
  test(`a list under random changes draws as its items would one by one (seed ${seed})`, ALL, gl => {
    const random = seeded(seed);
    const sources = channels =>
      shaders(
        gl,
        'in vec2 position; in vec4 color; uniform vec2 shift;',
        `gl_Position = vec4(position + shift, 0, 1); v = color.${channels};`
      );
    const programs = ['rgba', 'gbra'].map(channels => new Program(gl, sources(channels)));
    const triangles = () => times(6 * random.int(1, 3), () => random.next() * 2 - 1);
    const color = () => [...times(3, () => random.int(0, 1)), 1];
    const buffers = times(4, () => new Buffer(gl, triangles()));
    const arrays = times(6, index => ({
      program: programs[index % 2],
      vertexArray: arrayOf(programs[index % 2], {position: random.pick(buffers), color: color()})
    }));
    const [list, items] = [new DrawList(gl), []];
    const edits = [
      () => {
        const options = {
          ...random.pick(arrays),
          uniforms: {shift: [random.pick([0, 0.5]), 0]},
          parameters: random.pick([undefined, {cull: true}, {colorMask: [true, false, true, true]}])
        };
        items.push({options, item: list.add(options)});
      },
      entry => list.remove(items.splice(items.indexOf(entry), 1)[0].item),
      entry => (entry.item.visible = !entry.item.visible),
      entry => (entry.options.uniforms.shift[1] = random.next() - 0.5),
      entry =>
        entry.options.vertexArray.setAttributes(
          random.chance(0.5) ? {color: color()} : {position: random.pick(buffers)}
        ),
      () => random.pick(buffers).setData(triangles()),
      () => random.pick(buffers).subData([random.next(), random.next()]),
      () => gl.vertexAttrib4f(random.int(0, 1), 0, 0, 0, 0)
    ];
    for (let step = 0; step < 150; step++) {
      (items.length < 3 || random.chance(0.1) ? edits[0] : random.pick(edits))(random.pick(items));
      const [first, second] = times(2, () => (clear(gl), list.draw(), pixels(gl)));
      clear(gl);
      for (const {options} of items.filter(({item}) => item.visible)) options.program.draw(options);
      equal([first, second], [pixels(gl), pixels(gl)], `step ${step}`);
    }
  });
}
