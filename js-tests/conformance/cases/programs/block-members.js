// `UniformBlock`, by what the shader received.
import {Buffer, Program, TransformFeedback, UniformBlock, withPass} from 'stridegl';
import {times} from '../../../random.js';
import {
  BLUE,
  CAPTURE,
  GREEN,
  RED,
  YELLOW,
  arrayOf,
  colored,
  column,
  computeProgram,
  countObjects,
  covering,
  drawn,
  flatProgram,
  loseAndRestore,
  row,
  spy
} from '../../kit.js';
import {WEBGL1, WEBGL2, test} from '../../harness.js';
import {check, equal, refuses} from '../../assert.js';
import {heard, warnsOnce} from '../../mistake-kit.js';
import {meter} from '../../costs.js';
import {dieInEachCall} from '../../recovery-kit.js';

const VECTORS = ['vec', 'ivec', 'uvec', 'bvec'].flatMap(stem => [2, 3, 4].map(size => stem + size));
const MATRICES = [2, 3, 4].flatMap(columns => [2, 3, 4].map(rows => `mat${columns}x${rows}`));

/** The GLSL that reads each number of a variable, in the order that they are given in. */
function partsOf(name, type) {
  const [size, rows] = type.match(/\d/g) ?? [];
  if (!size) return [name];
  return times(+size, at => (rows ? times(+rows, row => `${name}[${at}][${row}]`) : `${name}[${at}]`)).flat();
}

const valueOf = (type, at) => {
  if (type[0] === 'b') return Number(at % 3 !== 1);
  return type[0] === 'u' ? 2 ** 31 + 256 * at : type[0] === 'i' ? -1 - at : at + 0.5;
};

/** A function from uniforms to the numbers that the expressions then have. */
function reader(gl, declarations, expressions) {
  const body = `float all[] = float[](${expressions.map(one => `float(${one})`)}); result = all[gl_VertexID];`;
  const program = computeProgram(gl, `${declarations} out float result;`, body, ['result']);
  const result = new Buffer(gl, 4 * expressions.length);
  const transformFeedback = new TransformFeedback(gl, {program, buffers: {result}});
  const read = uniforms => {
    program.draw({uniforms, transformFeedback, vertexCount: expressions.length, ...CAPTURE});
    return result.getData();
  };
  return {program, read};
}

for (const order of ['column_major', 'row_major']) {
  test(`a block has every type, alone, in an array and in structs [${order}]`, WEBGL2, gl => {
    for (const type of ['float', 'int', 'uint', 'bool', ...VECTORS, ...MATRICES]) {
      const declarations = `struct Inner { float gap; ${type} two[2]; }; struct Outer { ${type} one; Inner inner[2]; };
        layout(std140, ${order}) uniform All { float first; ${type} alone; ${type} list[3]; Outer outer; float last; };`;
      const names = [
        ...['alone', 'list[0]', 'list[1]', 'list[2]', 'outer.one'],
        ...times(4, at => `outer.inner[${at >> 1}].two[${at & 1}]`)
      ];
      const parts = names.flatMap(name => partsOf(name, type));
      const [numbers, size] = [parts.map((_, at) => valueOf(type, at)), parts.length / names.length];
      const [alone, a, b, c, one, ...twos] = names.map((_, at) => numbers.slice(at * size, (at + 1) * size));
      const inner = [0, 2].map(at => ({two: twos.slice(at, at + 2).flat(), gap: 9}));
      const {program, read} = reader(gl, declarations, ['first', ...parts, 'last']);
      const uniforms = {first: 7, last: 8, alone, list: [a, b, c], outer: {one, inner}};
      equal(read({All: new UniformBlock(gl, {program, name: 'All', uniforms})}), [7, ...numbers, 8], type);
      program.delete();
    }
  });
}

const SCENE = `struct Light { vec3 color; float reach; };
  layout(std140) uniform Scene { int count; Light lights[2]; float weights[3]; } scene;`;
const IN_SCENE = ['count', 'lights[0].reach', 'lights[1].color.g', 'weights[0]', 'weights[1]', 'weights[2]'];

function scene(gl, uniforms) {
  const {program, read} = reader(
    gl,
    SCENE,
    IN_SCENE.map(name => `scene.${name}`)
  );
  const Scene = new UniformBlock(gl, {program, name: 'Scene', uniforms});
  return {program, Scene, seen: () => read({Scene})};
}

test("a block's members are set in parts, and the others stay", WEBGL2, gl => {
  const {Scene, seen} = scene(gl);
  equal(seen(), [0, 0, 0, 0, 0, 0]);
  for (const [uniforms, expected] of [
    [{count: 2, weights: [1, 2, 3, 4]}, [2, 0, 0, 1, 2, 3]],
    [{'lights[1].color': {r: 0, g: 5, b: 0}}, [2, 0, 5, 1, 2, 3]],
    [{lights: [{reach: 6}], 'weights[1]': 7, count: undefined, time: 1}, [2, 6, 5, 1, 7, 3]],
    [{weights: Float32Array.of(8)}, [2, 6, 5, 8, 7, 3]]
  ]) {
    equal(
      heard(() => check(Scene.setUniforms(uniforms) === Scene)),
      []
    );
    equal(seen(), expected);
  }
  check(Scene instanceof Buffer);
  Scene.subData(Float32Array.of(9), 28).setUniforms({count: 1, 'weights[2]': 4});
  equal(seen(), [1, 9, 5, 8, 7, 4]);
});

test("a wrong member is refused by name, and none of the call's is set", WEBGL2, gl => {
  const {program, Scene, seen} = scene(gl, {count: 1});
  for (const [wrong, ...words] of [
    [{count: 1.5}, '"count"', '1.5'],
    [{lights: [{color: [1, 2]}]}, '"lights[0].color"', '3 values'],
    [{'weights[1]': 'text'}, '"weights[1]"'],
    [{lights: 1}, '"lights"', 'array']
  ])
    refuses('INVALID_UNIFORM', () => Scene.setUniforms({weights: [5], ...wrong}), ...words);
  equal(seen(), [1, 0, 0, 0, 0, 0]);
  warnsOnce('UNKNOWN_UNIFORM', () => Scene.setUniforms({lihgts: [{reach: 1}]}), '"lihgts"');
  warnsOnce('UNKNOWN_UNIFORM', () => Scene.setUniforms({'Scene.count': 2}), "without the block's");
  refuses('INVALID_UNIFORM', () => program.setUniforms({Scene: {count: 1}}), '"Scene"', 'UniformBlock');
  const objects = countObjects(gl);
  refuses('INVALID_UNIFORM', () => new UniformBlock(gl, {program, name: 'scene'}), '"scene"', '[Scene]');
  refuses('INVALID_UNIFORM', () => new UniformBlock(gl, {program, name: 'Scene', uniforms: {count: []}}));
  refuses('INVALID_ARGUMENT', () => new UniformBlock(gl, {name: 'Scene'}), 'program');
  refuses('INVALID_ARGUMENT', () => new UniformBlock(gl, {program}), 'name');
  equal(objects.live, 0);
  refuses('OUT_OF_RANGE', () => Scene.resize(16).setUniforms({weights: [1]}));
  refuses('DELETED', () => Scene.delete().setUniforms({count: 1}));
});

test('an array of blocks takes a block for each element', WEBGL2, gl => {
  const declaration = 'layout(std140) uniform Lamp { float gap; vec2 place; } lamps[2];';
  const {program, read} = reader(gl, declaration, ['lamps[0].place.y', 'lamps[1].place.y']);
  const [a, b] = ['Lamp', 'Lamp[1]'].map(
    (name, at) => new UniformBlock(gl, {program, name, uniforms: {place: [0, at + 1]}})
  );
  equal(read({Lamp: [a, b]}), [1, 2]);
  equal(read({'Lamp[0]': b, 'Lamp[1]': a}), [2, 1]);
});

test('a block suits the programs whose block is laid out alike, and outlasts its own', WEBGL2, gl => {
  const readerOf = (members, name) => reader(gl, `layout(std140) uniform Camera { ${members} };`, [name]);
  const {program} = readerOf('float near, far;', 'near');
  const Camera = new UniformBlock(gl, {program, name: 'Camera', uniforms: {near: 1}});
  program.delete();
  Camera.setUniforms({far: 2});
  equal(readerOf('float near, far;', 'far').read({Camera}), [2]);
  equal(readerOf('float closest;', 'closest').read({Camera}), [1]);
  for (const members of ['float far;', 'float near; int far;'])
    refuses('INCOMPATIBLE_PROGRAM', () => readerOf(members, 'far').read({Camera}), '"Camera"', '"far"');
});

const tinted = gl => new Program(gl, colored(gl, 'uniform Tint { float gap[2]; vec4 tint; };', 'tint'));

test('each draw of a pass reads what its block had then, for one upload and no wait', WEBGL2, gl => {
  const [program, measure] = [tinted(gl), meter(gl)];
  const blocks = times(2, () => new UniformBlock(gl, {program, name: 'Tint'}));
  const vertexArray = arrayOf(program, {position: new Buffer(gl, times(4, column).flat())});
  const mine = gl.createBuffer();
  gl.bindBuffer(gl.UNIFORM_BUFFER, mine);
  const drawColumn = (tint, x) => {
    const Tint = blocks[x === 2 ? 1 : 0].setUniforms({tint});
    program.draw({vertexArray, offset: 6 * x, vertexCount: 6, uniforms: {Tint}});
  };
  withPass(gl, {}, () => {
    drawColumn(RED, 0);
    const calls = spy(gl, 'bindVertexArray', 'useProgram');
    const {waits, uploads, bytes} = measure(() =>
      [GREEN, BLUE, YELLOW].forEach((tint, at) => drawColumn(tint, at + 1))
    );
    equal([waits, uploads, bytes, calls], [[], 3, 48, []]);
  });
  equal(row(gl, 4), [RED, GREEN, BLUE, YELLOW]);
  check(gl.getParameter(gl.UNIFORM_BUFFER_BINDING) === mine);
});

test('a block outlasts a loss, and may be made and set during one', WEBGL2, async gl => {
  const program = tinted(gl);
  const make = (owner, tint, name = 'Tint') => new UniformBlock(gl, {program: owner, name, uniforms: {tint}});
  const [kept, changed] = [make(program, RED), make(program, RED)];
  let early, late, wrong, misnamed;
  await loseAndRestore(gl, () => {
    changed.setUniforms({tint: GREEN});
    early = make(program, BLUE);
    late = make(tinted(gl), RED).setUniforms({tint: {x: 1, y: 1, z: 0, w: 1}});
    [wrong, misnamed] = [make(tinted(gl), [1]), make(tinted(gl), RED, 'Tnit')];
  });
  const shown = Tint => drawn(program, covering(program), {uniforms: {Tint}});
  equal([kept, changed, early, late].map(shown), [RED, GREEN, BLUE, YELLOW]);
  refuses('INVALID_UNIFORM', () => shown(wrong), '"tint"', '4 values');
  refuses('INVALID_UNIFORM', () => shown(misnamed), '"Tnit"');
  equal(shown(wrong.setUniforms({tint: GREEN})), GREEN);
});

test('a block is whole once the context is back, wherever that died in its making', WEBGL2, gl =>
  dieInEachCall(gl, {
    work() {
      const program = tinted(gl);
      return {program, Tint: new UniformBlock(gl, {program, name: 'Tint', uniforms: {tint: GREEN}})};
    },
    checkAfter({program, Tint}, note) {
      equal(drawn(program, covering(program), {uniforms: {Tint}}), GREEN, note);
      program.delete();
    }
  })
);

test('a block needs WebGL 2', WEBGL1, gl =>
  refuses('UNSUPPORTED', () => new UniformBlock(gl, {program: flatProgram(gl), name: 'Tint'}), 'WebGL2')
);

test("a block's own methods and a buffer's see each other's changes, across a loss too", WEBGL2, async gl => {
  const program = new Program(gl, colored(gl, 'layout(std140) uniform Four { float a, b, c, d; };', 'vec4(a)'));
  const Four = new UniformBlock(gl, {program, name: 'Four', uniforms: {a: 1}});
  const copy = new Buffer(gl, {byteLength: 16, retain: true});
  Four.subData([2], 4).setUniforms({c: 3}).resize(20).setUniforms({a: 4, d: 5});
  await loseAndRestore(gl, () => Four.setUniforms({b: 6}) && copy.copyData({sourceBuffer: Four, size: 16}));
  equal(
    [Four.getData(), copy.getData()],
    [
      [4, 6, 3, 5, 0],
      [4, 6, 3, 5]
    ]
  );
  Four.setUniforms({a: 7})
    .setData({data: [1, 2, 3, 4], retain: false})
    .setUniforms({a: 8, d: 9});
  await loseAndRestore(gl);
  equal(Four.getData(), [8, 2, 3, 9]);
});

test("a member that is named like its block is not taken for the block's name", WEBGL2, gl => {
  const declarations = 'struct Light { vec4 color; }; layout(std140) uniform Lights { Light lights[2]; };';
  const {program} = reader(gl, declarations, ['lights[0].color.x']);
  const Lights = new UniformBlock(gl, {program, name: 'Lights', uniforms: {lights: [{color: RED}]}});
  equal(
    heard(() => Lights.setUniforms({lights: [{tint: RED}]})),
    []
  );
  warnsOnce('UNKNOWN_UNIFORM', () => Lights.setUniforms({Lights: {}}), "without the block's");
});
