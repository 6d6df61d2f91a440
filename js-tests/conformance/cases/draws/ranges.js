// `ranges` and `baseVertex`.
import {Buffer, DrawList, Model, TransformFeedback, configure, getCapabilities} from 'stridegl';
import {ALL, BARE, WEBGL2, test} from '../../harness.js';
import {
  CAPTURE,
  CLEAR,
  COVER,
  GREEN,
  RED,
  arrayOf,
  clear,
  column,
  computeProgram,
  flatProgram,
  indexBuffer,
  pixel,
  probe,
  row,
  spy
} from '../../kit.js';
import {times} from '../../../random.js';
import {equal, refuses} from '../../assert.js';

const EVERY = [...ALL, ...BARE];

/** A probe whose eight vertices have the values 1 to 8. `values` draws, and gives those that were reached. */
function eight(gl, indices, accessor) {
  const found = probe(gl, 'float');
  found.vertexArray.setAttributes({value: new Buffer(gl, {id: 'values', data: times(8, at => at + 1)})});
  if (indices) found.vertexArray.setElementBuffer(indexBuffer(gl, indices), accessor);
  return {...found, values: options => found.read(8, options).flat().filter(Boolean)};
}

/** Counts the draw calls that are made from now on. */
function countDraws(gl) {
  const owners = [gl, ...['WEBGL_multi_draw', 'ANGLE_instanced_arrays'].map(name => gl.getExtension(name) ?? {})];
  const logs = owners.map(owner => spy(owner));
  return () => logs.flatMap(log => log.splice(0)).filter(([name]) => /^(multiDraw|draw[AE])/.test(name)).length;
}

test('ranges count vertices, or indices, and take one call where there is multi-draw', EVERY, gl => {
  const draws = countDraws(gl);
  for (const [indices, accessor, expected] of [
    [undefined, undefined, [1, 2, 6]],
    [[7, 6, 5, 4, 3, 2, 1, 0], undefined, [3, 7, 8]],
    [Uint8Array.of(0, 7, 6, 5, 4, 3, 2, 1), {offset: 1}, [3, 7, 8]]
  ]) {
    const {values} = eight(gl, indices, accessor);
    for (const Type of [Array, Int32Array, Float64Array]) {
      equal(values({ranges: {starts: Type.of(5, 99, 0), counts: Type.of(1, 0, 2)}}), expected);
      equal(draws(), getCapabilities(gl).multiDraw ? 1 : 2);
    }
  }
});

test('ranges are drawn in order and apart, and are read again for each draw of a model or a list', ALL, gl => {
  const attributes = {
    position: {value: [...COVER, ...COVER], size: 2},
    color: [RED, RED, RED, GREEN, GREEN, GREEN]
  };
  const model = new Model(gl, {program: flatProgram(gl), attributes, vertexCount: 3});
  const [ranges, list] = [{starts: [0, 3], counts: [3, 3]}, new DrawList(gl)];
  list.add({program: model.program, vertexArray: model.vertexArray, ranges});
  for (const draw of [() => model.draw({ranges}), () => list.draw()]) {
    const shown = (starts, counts) => (Object.assign(ranges, {starts, counts}), clear(gl), [draw(), pixel(gl)]);
    equal(shown([0, 3], [3, 3]), [true, GREEN]);
    equal(shown([3, 0], [3, 3]), [true, RED]);
    equal(shown([0, 2], [2, 1]), [true, CLEAR]);
    equal(shown([], []), [false, CLEAR]);
    refuses('BUFFER_TOO_SHORT', () => shown([0, 4], [3, 3]), 'range 1');
    refuses('INVALID_ARGUMENT', () => shown([0, -1], [3, 3]), 'range 1');
    equal(pixel(gl), CLEAR);
  }
});

test('a wrong range is named, and refuses them all', ALL, gl => {
  const [plain, indexed] = [eight(gl), eight(gl, [0, 1, 9, 3])];
  const calls = countDraws(gl);
  for (const [code, {values}, options, ...words] of [
    ['BUFFER_TOO_SHORT', plain, {starts: [0, 7], counts: [1, 2]}, 'range 1', '"value"'],
    ['BUFFER_TOO_SHORT', indexed, {starts: [0, 3, 1], counts: [1, 1, 2]}, 'range 2', 'index 9'],
    ['OUT_OF_RANGE', indexed, {starts: [4, 0], counts: [1, 1]}, 'range 0'],
    ['INVALID_ARGUMENT', plain, {starts: [0, 0.5], counts: [1, 1]}, 'range 1', '0.5'],
    ['INVALID_ARGUMENT', plain, {starts: [0, 0], counts: [1, '1']}, 'range 1', 'count'],
    ['LIMIT_EXCEEDED', plain, {starts: [2 ** 31 - 1], counts: [2 ** 31 - 1]}, 'range 0'],
    ['COUNT_MISMATCH', plain, {starts: [0, 1], counts: [1]}, '2 starts', '1 counts'],
    ['COUNT_MISMATCH', plain, {starts: [0], counts: [1], instanceCounts: []}, 'instanceCounts'],
    ['INVALID_ARGUMENT', plain, {starts: [0]}, 'counts'],
    ['INVALID_ARGUMENT', plain, [[0, 1]], '{starts, counts}']
  ])
    refuses(code, () => values({ranges: options}), ...words);
  const ranges = {starts: [0], counts: [1], instanceCounts: [1]};
  for (const option of ['vertexCount', 'offset', 'instanceCount'])
    refuses('INVALID_ARGUMENT', () => plain.values({ranges, [option]: 1}), option);
  equal(calls(), 0);
  equal(indexed.values({ranges: {starts: [0, 3], counts: [2, 1]}}), [1, 2, 4], 'a wrong index between them:');
});

test('each range has its own count of instances, or they all have that of the draw', ALL, gl => {
  const draws = countDraws(gl);
  for (const indices of [undefined, [0, 1, 2]]) {
    const {vertexArray, read} = probe(gl, 'float');
    vertexArray.setAttributes({value: new Buffer(gl, {data: [1, 2, 3], divisor: 1})});
    vertexArray.setElementBuffer(indices ? indexBuffer(gl, indices) : null);
    const ranges = {starts: [0, 1, 2], counts: [1, 1, 1]};
    const last = (instanceCounts, options) => read(3, {ranges: {...ranges, instanceCounts}, ...options}).flat();
    equal([last([2, 0, 3]), draws()], [[2, 0, 3], getCapabilities(gl).multiDraw ? 1 : 2]);
    equal(
      [last(), last(undefined, {instanceCount: 2})],
      [
        [3, 3, 3],
        [2, 2, 2]
      ]
    );
    equal(last([1, 2, 1], {firstInstance: 1}), [2, 3, 2]);
    refuses('BUFFER_TOO_SHORT', () => last([1, 1, 4]), 'range 2', '4 instances');
    draws();
  }
});

test('a constant at location 0 reaches every range, from any base vertex', EVERY, gl => {
  configure(gl, {constantAttributeZero: 'buffer'});
  const {vertexArray, read} = probe(gl, 'float', {locations: {value: 0, slot: 1}});
  const ranges = {starts: [2, 0], counts: [1, 1]};
  vertexArray.setAttributes({value: [7]});
  const reached = options => read(64, options).flatMap(([value], slot) => (value === 7 ? [slot] : []));
  equal(reached({ranges: {starts: [60, 1], counts: [2, 1]}}), [1, 60, 61]);
  vertexArray.setElementBuffer(indexBuffer(gl, [40, 0, 1]));
  equal(reached({ranges, baseVertex: 20}), [21, 60]);
});

test('baseVertex is added to each index, and lasts for its draw alone', EVERY, gl => {
  const {program, vertexArray, values} = eight(gl, [0, 2]);
  equal([values({baseVertex: 5}), values(), values({baseVertex: 1, firstIndex: 1})], [[6, 8], [1, 3], [4]]);
  refuses('BUFFER_TOO_SHORT', () => values({baseVertex: 6}), 'index 2 from baseVertex 6');
  refuses('OUT_OF_RANGE', () => values({baseVertex: 2 ** 30}), 'baseVertex');
  refuses('INVALID_ARGUMENT', () => values({baseVertex: -1}), 'baseVertex');
  equal(values({baseVertex: 6, isIndexed: false}), [7, 8]);
  vertexArray.bind(() => {
    program.draw({vertexArray, baseVertex: 5});
    equal(gl.getVertexAttribOffset(program.getLocations().value, gl.VERTEX_ATTRIB_ARRAY_POINTER), 0);
  });
});

test('baseVertex leaves instanced buffers alone, in a list too', ALL, gl => {
  const program = flatProgram(gl);
  const position = new Buffer(gl, times(3, column).flat());
  const color = new Buffer(gl, {data: [GREEN], divisor: 1});
  const vertexArray = arrayOf(program, {position, color, indices: indexBuffer(gl, [0, 1, 2, 3, 4, 5])});
  const list = new DrawList(gl);
  for (const baseVertex of [12, 0]) list.add({program, vertexArray, baseVertex});
  list.draw();
  equal(row(gl, 3), [GREEN, CLEAR, GREEN]);
});

test('feedback captures ranges in order, and gl_VertexID does not include baseVertex', WEBGL2, gl => {
  const body = 'result = value + 0.5 * float(gl_InstanceID) + 10.0 * float(gl_VertexID);';
  const program = computeProgram(gl, 'in float value; out float result;', body, ['result']);
  const [result, vertexArray] = [new Buffer(gl, 16), arrayOf(program, {value: new Buffer(gl, [1, 2, 3, 4])})];
  const transformFeedback = new TransformFeedback(gl, {program, buffers: {result}});
  const capture = options => (program.draw({vertexArray, transformFeedback, ...CAPTURE, ...options}), result.getData());
  equal(capture({ranges: {starts: [3, 0], counts: [1, 3]}}), [34, 1, 12, 23]);
  equal(capture({ranges: {starts: [1, 0], counts: [2, 1], instanceCounts: [1, 2]}, baseVertex: 1}), [13, 24, 2, 2.5]);
  refuses('FEEDBACK_OVERFLOW', () => capture({ranges: {starts: [0, 0], counts: [3, 2]}}), '5 vertices');
  transformFeedback.begin();
  const ranges = {starts: [0, 2], counts: [2, 1]};
  program.draw({vertexArray, ranges, ...CAPTURE});
  refuses('FEEDBACK_OVERFLOW', () => program.draw({vertexArray, ranges, ...CAPTURE}), '6 vertices');
  equal((transformFeedback.end(), result.getData({length: 3})), [1, 12, 23]);
});
