// `model.draw({program})` gives another program the model's attributes by name.
import {Buffer, GL, Model, Program} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  BLUE,
  COVER,
  GREEN,
  RED,
  clear,
  computeProgram,
  flatProgram,
  linkRaw,
  loseAndRestore,
  pixel,
  shaders,
  spy
} from '../../kit.js';

const shown = (model, options) => (clear(model.gl), model.draw(options), pixel(model.gl));
const thrice = color => [color, color, color];

/** It has `position` as a `vec4` and at another location than `flatProgram` does. */
function guestOf(gl, name = 'glow') {
  const source = shaders(
    gl,
    `in vec4 position, ${name}; uniform vec4 mask;`,
    `gl_Position = position; v = mask * ${name};`
  );
  return new Program(gl, {handle: linkRaw(gl, source, {position: 3, [name]: 0})});
}

test("another program reads a model's attributes and uniforms, with no upload", ALL, async gl => {
  const attributes = {position: COVER, color: thrice(RED), glow: thrice([0, 1, 1, 1])};
  const [model, program] = [
    new Model(gl, {program: flatProgram(gl), attributes, uniforms: {mask: GREEN}}),
    guestOf(gl)
  ];
  const uploads = spy(gl, 'bufferData', 'bufferSubData');
  equal(
    [shown(model, {program}), shown(model), shown(model, {program, uniforms: {mask: BLUE}}), shown(model)],
    [GREEN, RED, BLUE, RED]
  );
  equal(
    uploads.filter(call => call.some(ArrayBuffer.isView)),
    []
  );
  model.setAttributes({glow: [0, 0, 0, 1]});
  equal(shown(model, {program}), [0, 0, 0, 1]);
  model.vertexArray.setAttributes({glow: BLUE});
  equal([shown(model, {program}), shown(model, {program: model.program})], [BLUE, RED]);
  await loseAndRestore(gl);
  equal([shown(model, {program}), shown(model)], [BLUE, RED]);
});

test("it finds a geometry's attributes under other libraries' names, and those that were set by location", ALL, gl => {
  const geometry = {attributes: {NORMAL: {value: thrice(GREEN)}}};
  const model = new Model(gl, {
    program: flatProgram(gl),
    geometry,
    attributes: {0: {value: COVER, size: 2}, color: RED}
  });
  equal(shown(model, {program: guestOf(gl, 'normal'), uniforms: {mask: GREEN}}), GREEN);
});

test("the model's own VAO is as it was afterwards", WEBGL2, gl => {
  const model = new Model(gl, {
    program: flatProgram(gl),
    attributes: {position: COVER, color: thrice(RED), glow: BLUE}
  });
  const {handle} = model.vertexArray;
  equal(shown(model, {program: guestOf(gl), uniforms: {mask: BLUE}}), BLUE);
  model.program.use();
  gl.bindVertexArray(handle);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  equal(pixel(gl), RED);
});

test('a program that is not one, or that cannot read the data, is refused', WEBGL2, (gl, another) => {
  const model = new Model(gl, {program: flatProgram(gl), attributes: {position: COVER, color: RED}});
  refuses('INVALID_ARGUMENT', () => model.draw({program: 'shadow'}), 'Program');
  refuses('WRONG_CONTEXT', () => model.draw({program: flatProgram(another())}));
  const program = new Program(gl, shaders(gl, 'in ivec2 position;', 'gl_Position = vec4(position, 0, 1);'));
  refuses('TYPE_MISMATCH', () => model.draw({program}), '"position"');
  equal(shown(model), RED);
});

test("the same array is a constant or a buffer as a model's new shaders have it", ALL, gl => {
  const colorAs = (type, color) =>
    shaders(gl, `in vec2 position; in ${type} color;`, `gl_Position = vec4(position, 0, 1); v = ${color};`);
  const model = new Model(gl, {...colorAs('vec3', 'vec4(color, 1)'), attributes: {position: COVER, color: [0, 1, 0]}});
  equal(shown(model, {attributes: {color: [1, 1, 1]}}), [1, 1, 1, 1]);
  model.program.initialize(colorAs('float', 'vec4(color, 0, 0, 1)'));
  equal(shown(model, {attributes: {color: [1, 1, 1]}}), RED);
  equal(model.getAttributes().color.byteLength, 12);
});

test('transform captures with another program', WEBGL2, gl => {
  const thrice = computeProgram(gl, 'in float value; out float result;', 'result = 3.0 * value;', ['result']);
  const sources = shaders(gl, 'in float value;', 'gl_Position = vec4(value);');
  const model = new Model(gl, {...sources, attributes: {value: {value: [1, 2], size: 1}}, drawMode: GL.POINTS});
  const result = new Buffer(gl, 8);
  model.transform({program: thrice, feedbackBuffers: {result}});
  equal(result.getData(), [3, 6]);
  model.transform({program: thrice, attributes: {value: {value: [3, 4], size: 1}}});
  equal(result.getData(), [9, 12]);
});
