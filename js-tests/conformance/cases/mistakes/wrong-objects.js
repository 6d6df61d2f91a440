import {Buffer, DrawList, Model, Program, TransformFeedback, VertexArray} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL1, WEBGL2, test} from '../../harness.js';
import {COVER, GREEN, RED, arrayOf, cover, drawn, flatProgram, indexBuffer, tintedProgram} from '../../kit.js';
import {warnsOnce} from '../../mistake-kit.js';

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

test('a wrong argument is called what it is', ALL, async gl => {
  const [program, module] = [flatProgram(gl), await import('../../suites.js')];
  refuses('INVALID_CONTEXT', () => new Model(gl.canvas, {program}), 'a canvas', 'getContext');
  refuses('INVALID_ARGUMENT', () => new Model(gl, {program: Promise.resolve(program)}), 'a promise', 'await');
  refuses('INVALID_ARGUMENT', () => new Program(gl, {vs: module, fs: ''}), 'a module');
  refuses('INVALID_ARGUMENT', () => new Program(gl, {vs: new Uint8Array(1), fs: ''}), 'a Uint8Array');
  refuses('INVALID_ARGUMENT', () => program.draw({vertexArray: new Buffer(gl, COVER)}), 'a Buffer');
  refuses('INVALID_ARGUMENT', () => program.draw({vertexArray: {position: 1}}), '{position}');
  refuses('INVALID_ARGUMENT', () => new VertexArray(gl, program), '{program}');
});

test('a draw with no vertex array is told so', ALL, gl => {
  const program = tintedProgram(gl);
  warnsOnce('UNSET_ATTRIBUTE', () => program.draw({vertexCount: 3}), 'no vertexArray');
  refuses('COUNT_UNKNOWN', () => program.draw(), 'no vertexArray');
});

test('GLSL 300 on WebGL 1 is told that the context is WebGL 1', WEBGL1, gl => {
  const vs = '#version 300 es\nvoid main() { gl_Position = vec4(0); }';
  refuses('SHADER_COMPILE', () => new Program(gl, {vs, fs: vs}), 'WebGL 1', "getContext('webgl2')");
});
