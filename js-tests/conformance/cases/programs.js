import {Buffer, GL, Program} from 'stridegl';
import {check, equal, near, refuses} from '../assert.js';
import {ALL, WEBGL2, test} from '../harness.js';
import {
  BLUE,
  COVER,
  FLAT,
  GREEN,
  RED,
  arrayOf,
  computeProgram,
  cover,
  drawn,
  isWebGL2,
  probe,
  shaders,
  solidTexture
} from '../kit.js';

/** A function from uniforms to the value that an expression then has. */
function evaluator(gl, declarations, expression) {
  const {receive, program} = probe(gl, 'float', {declarations, expression: `value * (${expression})`});
  return Object.assign(uniforms => receive([1], 1, {uniforms})[0], {program});
}

test('a compile error shows the offending line, and a link error its log', ALL, gl => {
  const fs = 'void main() {\n  gl_FragColor = vec4(1);\n  gl_FragColor = nonsense;\n}';
  const vs = 'void main() { gl_Position = vec4(0); }';
  refuses(
    'SHADER_COMPILE',
    () => new Program(gl, {id: 'sky', vs, fs}),
    'fragment',
    '"sky"',
    '3 |   gl_FragColor = nonsense;'
  );
  refuses(
    'PROGRAM_LINK',
    () => new Program(gl, {vs, fs: 'varying lowp vec4 missing; void main() { gl_FragColor = missing; }'}),
    'missing'
  );
  refuses('PROGRAM_LINK', () => new Program(gl, {handle: gl.createProgram()}));
});

test('configuration lists attributes and varyings', WEBGL2, gl => {
  const declarations =
    'layout(location = 5) in uvec2 id; layout(location = 0) in mat3 instanceTurn; out vec3 turned; flat out uvec2 copy;';
  const program = computeProgram(gl, declarations, 'turned = instanceTurn[2]; copy = id;', ['copy', 'turned']);
  const {configuration} = program;
  equal(
    configuration.attributeInfos.map(({name, location, accessor}) => [name, location, accessor]),
    [
      ['instanceTurn', 0, {type: GL.FLOAT, size: 9, divisor: 1}],
      ['id', 5, {type: GL.UNSIGNED_INT, size: 2, integer: true}]
    ]
  );
  equal(
    [
      configuration.getAttributeInfo(5).name,
      configuration.getAttributeLocation('none'),
      configuration.getVaryingIndex('turned')
    ],
    ['id', -1, 1]
  );
  equal(
    [program.varyings, program.getParameter(GL.LINK_STATUS), program.getParameter('TRANSFORM_FEEDBACK_VARYINGS')],
    [['copy', 'turned'], true, 2]
  );
});

test('uniforms of every type arrive', ALL, gl => {
  const values = {
    '': [0.5, -2, 3, 4],
    i: [-1, 2, 3, 4],
    b: [true, false, true, true],
    ...(isWebGL2(gl) && {u: [1, 2, 3, 4e9]})
  };
  for (const [prefix, all] of Object.entries(values)) {
    for (const size of [1, 2, 3, 4]) {
      const type = size > 1 ? `${prefix}vec${size}` : {'': 'float', i: 'int', b: 'bool', u: 'uint'}[prefix];
      const given = all.slice(0, size);
      const received = evaluator(
        gl,
        `uniform ${type} u;`,
        `vec4(u${', 0'.repeat(4 - size)})`
      )({u: size > 1 ? given : given[0]});
      equal(received.slice(0, size), given.map(Number), type);
    }
  }
  for (const columns of [2, 3, 4]) {
    for (const rows of isWebGL2(gl) ? [2, 3, 4] : [columns]) {
      const type = rows === columns ? `mat${columns}` : `mat${columns}x${rows}`;
      const u = Float32Array.from({length: columns * rows}, (_, index) => index);
      equal(
        evaluator(gl, `uniform ${type} u;`, `vec4(u[0][1], u[1][0], u[${columns - 1}][${rows - 1}], 0)`)({u}),
        [1, rows, u.length - 1, 0],
        type
      );
    }
  }
});

test('arrays are set flat, in rows, in part, or by element', ALL, gl => {
  const evaluate = evaluator(gl, 'uniform vec2 pairs[2];', 'vec4(pairs[0], pairs[1])');
  equal(evaluate({pairs: [1, 2, 3, 4]}), [1, 2, 3, 4]);
  equal(evaluate({pairs: [[5, 6], new Float64Array([7, 8])]}), [5, 6, 7, 8]);
  equal(evaluate({'pairs[1]': [0, 9]}), [5, 6, 0, 9]);
  equal(evaluate({pairs: [1, 1]}), [1, 1, 0, 9]);
});

test('structs are set by object or by full name', ALL, gl => {
  const declarations = 'struct Lamp { vec2 at; float power[2]; }; struct Room { Lamp lamps[2]; }; uniform Room room;';
  const evaluate = evaluator(
    gl,
    declarations,
    'vec4(room.lamps[0].at, room.lamps[1].power[0], room.lamps[1].power[1])'
  );
  equal(evaluate({room: {lamps: [{at: [1, 2], extra: 'ignored'}, {power: [3, 4]}]}}), [1, 2, 3, 4]);
  equal(evaluate({'room.lamps[0].at': [5, 6]}), [5, 6, 3, 4]);
  refuses('INVALID_UNIFORM', () => evaluate({room: 1}), '"room"');
});

test('a bad uniform is named, and none of those given with it is set', ALL, gl => {
  const evaluate = evaluator(gl, 'uniform vec3 tint; uniform int level;', 'vec4(tint, level)');
  evaluate.program.setUniforms({tint: [1, 2, 3], level: 4, inactive: 'anything'});
  for (const tint of [[1, 2], 'red', {x: 1, y: 2}, {u: 1, v: 2, w: 3}, null, [1, 2, '3']])
    refuses('INVALID_UNIFORM', () => evaluate({level: 9, tint}), '"tint"', 'vec3');
  refuses('INVALID_UNIFORM', () => evaluate.program.setUniforms({tint: [0, 0, 0], level: 0.5}), '"level"');
  equal([evaluate({}), evaluate.program.uniforms], [[1, 2, 3, 4], {tint: [1, 2, 3], level: 4}]);
});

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

test('uniform blocks take a buffer or a range, by name or by binding point', WEBGL2, gl => {
  const evaluate = evaluator(
    gl,
    'layout(std140) uniform A { vec4 a; }; layout(std140) uniform B { vec4 b; };',
    'a + b'
  );
  const alignment = gl.getParameter(gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT);
  const buffer = new Buffer(gl, {data: [1, 2, 3, 4], byteLength: alignment + 16}).subData({
    data: [10, 20, 30, 40],
    offset: alignment
  });
  equal(evaluate({A: buffer, B: {buffer, offset: alignment}}), [11, 22, 33, 44]);
  refuses('BUFFER_TOO_SHORT', () => evaluate({A: new Buffer(gl, 8)}), '"A"', '16');
  refuses('MISALIGNED', () => evaluate({A: {buffer, offset: 1}}), '"A"');
  buffer.delete();
  refuses('DELETED', () => evaluate({}), '"A"');

  const manual = evaluator(gl, 'layout(std140) uniform A { vec4 a; };', 'a');
  const index = manual.program.getUniformBlockIndex('A');
  manual.program.uniformBlockBinding(index, 3);
  new Buffer(gl, {target: GL.UNIFORM_BUFFER, data: [5, 6, 7, 8]}).bind({index: 3});
  near(manual({}), [5, 6, 7, 8]);
  equal(
    [
      manual.program.getActiveUniformBlockParameter(index, GL.UNIFORM_BLOCK_DATA_SIZE),
      manual.program.getActiveUniforms([0], GL.UNIFORM_OFFSET)
    ],
    [16, [0]]
  );
});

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
