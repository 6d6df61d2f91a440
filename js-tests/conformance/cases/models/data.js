// What data means on its way into models. js-tests/peers/data has the real libraries' objects.
import {Buffer, GL, Model} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {BLUE, COVER, GREEN, RED, clear, flatProgram, pixel} from '../../kit.js';

const shown = drawable => (clear(drawable.gl), drawable.draw(), pixel(drawable.gl));

test('a model takes buffers and data that are paired with accessors', ALL, gl => {
  const buffer = new Buffer(
    gl,
    [0, 2, 4].flatMap(at => [...COVER.slice(at, at + 2), ...GREEN])
  );
  const attributes = {position: [buffer, {size: 2, stride: 24}], color: [buffer, {size: 4, stride: 24, offset: 8}]};
  const model = new Model(gl, {program: flatProgram(gl), attributes});
  equal(shown(model), GREEN);
  const woven = Uint8Array.of(9, 0, 0, 255, 9, 0, 0, 255, 9, 0, 0, 255);
  equal(shown(model.setAttributes({color: [woven, {size: 3, stride: 4, offset: 1, normalized: true}]})), BLUE);
});

test("an empty array draws nothing, and a short one is a constant, as twgl's {value} is", ALL, gl => {
  const model = new Model(gl, {program: flatProgram(gl), attributes: {position: [], color: {value: RED}}});
  equal(model.draw(), false);
  equal(shown(model.setAttributes({position: COVER})), RED);
  model.setProps({drawMode: GL.POINTS, attributes: {position: {value: [-0.875, -0.875]}, color: {value: BLUE}}});
  equal([shown(model), model.getVertexCount()], [BLUE, 1]);
});

test('a model keeps a buffer that it uploaded for as long as any attribute reads it', ALL, gl => {
  const model = new Model(gl, {program: flatProgram(gl), attributes: {position: COVER, color: RED}});
  const {position} = model.getAttributes();
  model.setAttributes({position: null, spare: position}).setAttributes({position, spare: null});
  equal(shown(model), RED);
  model.setAttributes({position: COVER});
  check(position.handle === null);
});

test('data that shrinks to one point is still drawn, and one vertex of a triangle is not guessed at', ALL, gl => {
  const attributes = {position: Float32Array.of(0.9, 0.9, 0.5, 0.5), color: GREEN};
  const model = new Model(gl, {program: flatProgram(gl), attributes, drawMode: GL.POINTS});
  equal(shown(model.setAttributes({position: Float32Array.of(-0.875, -0.875)})), GREEN);
  equal(model.getVertexCount(), 1);
  refuses('COUNT_UNKNOWN', () => model.draw({drawMode: GL.TRIANGLES}));
});
