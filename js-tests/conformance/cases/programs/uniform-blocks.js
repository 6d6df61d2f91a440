import {Buffer, GL, Program} from 'stridegl';
import {check, equal, near, refuses} from '../../assert.js';
import {WEBGL2, test} from '../../harness.js';
import {GREEN, RED, YELLOW, block, colored, covering, drawn, evaluator, twoBlocks} from '../../kit.js';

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

test('draws leave the uniform and copy targets as they were', WEBGL2, gl => {
  const program = new Program(gl, {...colored(gl, block('A'), 'inA'), uniforms: {A: new Buffer(gl, GREEN)}});
  const [vertexArray, mine] = [covering(program), gl.createBuffer()];
  for (const target of [gl.UNIFORM_BUFFER, gl.COPY_WRITE_BUFFER]) gl.bindBuffer(target, mine);
  for (let frame = 0; frame < 3; frame++) {
    check(program.draw({vertexArray}));
    check([gl.UNIFORM_BUFFER_BINDING, gl.COPY_WRITE_BUFFER_BINDING].every(name => gl.getParameter(name) === mine));
  }
});

test("a block that is given by name leaves the user's bindings at the first points", WEBGL2, gl => {
  const [bound, named] = [0, 1].map(() => new Program(gl, twoBlocks(gl)));
  const [red, green] = [new Buffer(gl, RED), new Buffer(gl, GREEN)];
  [red, green].forEach((buffer, index) => {
    bound.uniformBlockBinding(bound.getUniformBlockIndex('AB'[index]), index);
    buffer.bind({target: GL.UNIFORM_BUFFER, index});
  });
  for (let frame = 0; frame < 2; frame++) {
    equal(drawn(named, covering(named), {uniforms: {A: green, B: green}}), GREEN);
    equal(drawn(bound, covering(bound)), YELLOW);
  }
});
