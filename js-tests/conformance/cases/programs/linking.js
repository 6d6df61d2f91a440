import {GL, Program} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {FLAT, GREEN, computeProgram, cover, drawn, loseAndRestore, shaders, spy} from '../../kit.js';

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

test('Program.create asks nothing that waits until the link is done', ALL, async gl => {
  const calls = spy(gl, 'getProgramParameter', 'getShaderParameter', 'linkProgram');
  const made = Program.create(gl, {...shaders(gl, ...FLAT), id: 'flat'});
  equal(
    calls.map(([name]) => name),
    ['linkProgram']
  );
  const program = await made;
  equal([program.id, drawn(program, cover(program, GREEN))], ['flat', GREEN]);
  equal(calls.filter(([name]) => name === 'linkProgram').length, 1);
});

test('Program.create polls KHR_parallel_shader_compile', ALL, async gl => {
  const COMPLETION_STATUS = 0x91b1;
  const {getExtension, getProgramParameter} = gl;
  let polls = 0;
  gl.getExtension = name => (name === 'KHR_parallel_shader_compile' ? {} : getExtension.call(gl, name));
  gl.getProgramParameter = (program, name) => {
    if (name === COMPLETION_STATUS) return ++polls === 3;
    equal(polls, 3, 'polls before it waited:');
    return getProgramParameter.call(gl, program, name);
  };
  const program = await Program.create(gl, shaders(gl, ...FLAT));
  equal(drawn(program, cover(program, GREEN)), GREEN);
});

test('Program.create rejects as the constructor throws, and leaves nothing behind', ALL, async gl => {
  const calls = spy(gl, 'createProgram', 'deleteProgram');
  const codeOf = props => Program.create(gl, props).catch(error => error.code);
  equal(await codeOf({...shaders(gl, ...FLAT), fs: 'nonsense'}), 'SHADER_COMPILE');
  equal(await codeOf({vs: 1}), 'INVALID_ARGUMENT');
  equal(await codeOf({...shaders(gl, ...FLAT), id: {}}), 'INVALID_ARGUMENT');
  equal(calls.filter(([name]) => name === 'createProgram').length, calls.length / 2);
});

test('Program.create outlasts a context loss', ALL, async gl => {
  const made = Program.create(gl, shaders(gl, ...FLAT));
  await loseAndRestore(gl);
  const program = await made;
  check(program instanceof Program);
  equal(drawn(program, cover(program, GREEN)), GREEN);
});
