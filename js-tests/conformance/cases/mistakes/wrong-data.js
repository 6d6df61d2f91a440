import {Buffer, GL, Model} from 'stridegl';
import {times} from '../../../random.js';
import {equal, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {COVER, RED, flatProgram, pixel} from '../../kit.js';
import {heard, modelOf, position, warnsOnce} from '../../mistake-kit.js';

test("a model's own data that does not agree on a count is named", ALL, gl => {
  const six = {value: [...COVER, ...COVER], size: 2};
  const three = {value: [RED, RED, RED]};
  const uneven = () => modelOf(gl, {attributes: {position: six, color: three}});
  const [half, eight, later] = [
    uneven(),
    modelOf(gl, {attributes: {position: {value: times(8, () => 0), size: 3}, color: RED}}),
    modelOf(gl)
  ];
  warnsOnce('COUNT_MISMATCH', () => half.draw(), '"position" has 6', '"color" has 3');
  warnsOnce('COUNT_MISMATCH', () => eight.draw(), '"position" has 8 numbers', 'size 3');
  equal(
    heard(() => later.setAttributes({position: six}).setAttributes({position, color: three}).draw()),
    []
  );
  warnsOnce('COUNT_MISMATCH', () => later.setAttributes({position: six}).draw(), '"color" has 3');
  const buffers = {position: new Buffer(gl, six), color: new Buffer(gl, three)};
  const rightWays = () => [
    uneven().draw({vertexCount: 3}),
    uneven().setIndices([0, 1, 2]).draw(),
    modelOf(gl, {attributes: buffers}).draw()
  ];
  equal(heard(rightWays), []);
});

test('bytes of glTF colours that do not say normalized are named, and drawn as before', ALL, gl => {
  const COLOR_0 = {value: new Uint8Array(9).fill(9), size: 3};
  const draw = color => modelOf(gl, {attributes: {}, geometry: {attributes: {position, COLOR_0: color}}}).draw();
  equal(
    heard(() => [true, false].map(normalized => draw({...COLOR_0, normalized}))),
    []
  );
  warnsOnce('NOT_NORMALIZED', () => draw(COLOR_0), 'COLOR_0', 'normalized');
  equal(pixel(gl), [1, 1, 1, 1]);
});

test('data that cannot be honoured is refused by name', ALL, gl => {
  const program = flatProgram(gl);
  const value = new Float32Array(COVER);
  const model = position => new Model(gl, {program, attributes: {position}});
  refuses('SPARSE_ACCESSOR', () => model({value, components: 2, componentType: GL.FLOAT, sparse: {}}), '"position"');
  refuses('UNSUPPORTED', () => model({value, size: 2, columnStride: 8}), '"position"', 'columnStride');
  refuses('INVALID_DATA', () => new Buffer(gl, {attributes: {position: {value, size: 2}}}), 'not data');
});
