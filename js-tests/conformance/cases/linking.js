import {Program} from 'stridegl';
import {check, equal} from '../assert.js';
import {ALL, test} from '../harness.js';
import {FLAT, GREEN, cover, drawn, loseAndRestore, shaders, spy} from '../kit.js';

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
