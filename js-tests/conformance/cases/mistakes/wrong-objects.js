import {Buffer, DrawList, Model, Program, TransformFeedback, VertexArray} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {COVER, GREEN, RED, arrayOf, cover, drawn, flatProgram, indexBuffer} from '../../kit.js';

test('deleted objects are refused', ALL, gl => {
  const program = flatProgram(gl);
  const [color, indices] = [new Buffer(gl, [RED, RED, RED]), indexBuffer(gl, [0, 1, 2])];
  const vertexArray = cover(program, color).setElementBuffer(indices);
  drawn(program, vertexArray);
  color.delete();
  const replacement = new Buffer(gl, [GREEN, GREEN, GREEN]);
  refuses('DELETED', () => program.draw({vertexArray}), '"color"');
  refuses('DELETED', () => vertexArray.bindForDraw(3, 0, () => {}), '"color"');
  refuses('DELETED', () => vertexArray.setBuffer('color', color), '"color"');
  refuses('DELETED', () => color.setData([1]));
  equal(drawn(program, vertexArray.setBuffer('color', replacement)), GREEN);
  indices.delete();
  refuses('DELETED', () => program.draw({vertexArray}), 'indices');
  refuses('DELETED', () => program.draw({vertexArray: vertexArray.delete()}), 'vertex array');
  const other = cover(program, RED);
  refuses('DELETED', () => program.delete().draw({vertexArray: other}), 'program');
});

test("another context's objects are refused", ALL, (gl, another) => {
  const [program, foreign] = [flatProgram(gl), flatProgram(another())];
  refuses('WRONG_CONTEXT', () => arrayOf(program, {position: new Buffer(foreign.gl, COVER)}), '"position"');
  refuses('WRONG_CONTEXT', () => program.draw({vertexArray: cover(foreign, RED)}), 'vertexArray');
  refuses('WRONG_CONTEXT', () => new VertexArray(gl, {program: foreign}));
  refuses('WRONG_CONTEXT', () => new Buffer(gl, {handle: new Buffer(foreign.gl, 4).handle}));
  refuses('WRONG_CONTEXT', () => new Buffer(gl, {handle: indexBuffer(gl, [0]).handle}), 'kind');
  refuses('WRONG_CONTEXT', () => new DrawList(gl).add({program: foreign}));
});

test('leaving out gl gets an error that says so', WEBGL2, () => {
  for (const Class of [Buffer, Program, VertexArray, TransformFeedback, Model, DrawList]) {
    for (const first of [undefined, null, {data: [1]}])
      refuses('INVALID_CONTEXT', () => new Class(first), 'first argument', 'WebGLRenderingContext');
  }
});
