import {Buffer, DrawList, Model, Program, VertexArray, withPass} from 'stridegl';
import {check, thrownBy} from '../../assert.js';
import {WEBGL2, test} from '../../harness.js';
import {COVER, FLAT, cover, flatProgram, shaders} from '../../kit.js';
import {modelOf} from '../../mistake-kit.js';

test("the first ten frames of an error's stack reach the user's line", WEBGL2, gl => {
  const [program, model, list] = [flatProgram(gl), modelOf(gl), new DrawList(gl)];
  const position = new Buffer(gl, COVER);
  list.add({program, vertexArray: cover(program, [1]).setAttributes({position}), vertexCount: 3});
  position.setData([1]);
  const broken = {vs: 'nonsense', fs: ''};
  // Each is in a list, since JavaScriptCore leaves no frame for a function that ends in a call.
  const errors = [
    () => [model.draw({vertexCount: 9})],
    () => [model.draw({attributes: {position: {value: [[1], [1, 2]]}}})],
    () => [model.setProps({geometry: {attributes: {position: 'text'}}})],
    () => [model.transform({feedbackBuffers: {a: 1}})],
    () => [withPass(gl, {parameters: {blendFunc: [-1]}}, () => {})],
    () => [list.draw()],
    () => [new Program(gl, broken)],
    () => [new Model(gl, broken)],
    () => [new Model(gl, {...shaders(gl, ...FLAT), attributes: {color: [[[]]]}})],
    () => [new Model(gl, {program, indices: [-1]})],
    () => [new Model(gl.canvas, broken)],
    () => [new VertexArray(gl, {program, attributes: {position: [position, {size: 9}]}})],
    () => [new Buffer(gl, {data: ['text']})]
  ].map(thrownBy);
  for (const {stack, message} of errors) {
    const frames = stack.split('\n').filter(line => /:\d+:\d+\)?$|wasm|native code/.test(line));
    const first = frames.findIndex(frame => frame.includes('stacks.js'));
    check(first >= 0 && first < 10, `the user's frame is number ${first} for "${message}":\n${stack}`);
  }
});
