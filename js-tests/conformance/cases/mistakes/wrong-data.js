import {Buffer, GL, Model, Program} from 'stridegl';
import {times} from '../../../random.js';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {COVER, RED, arrayOf, colored, cover, flatProgram, indexBuffer, pixel} from '../../kit.js';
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

test('an offset that is partway through a number is named', WEBGL2, gl => {
  const floats = id => new Buffer(gl, {id, data: new Float32Array(4)});
  const [written, read] = [floats('written'), floats('read')];
  warnsOnce('MISALIGNED', () => written.subData([9], 2), '"written"', 'bytes', 'give 8');
  warnsOnce('MISALIGNED', () => read.getData({srcByteOffset: 1, length: 1}), '"read"', 'give 4');
  const rightWays = () => [floats('right').subData([9], 4), floats('bytes').subData(new Uint8Array(1), 1)];
  equal(heard(rightWays), []);
});

test("a buffer that is not whole vertices of the shader's size is named, unless it has room to spare", ALL, gl => {
  const [program, nine] = [flatProgram(gl), new Float32Array(9)];
  const drawWith = props => {
    const vertexArray = cover(program, new Buffer(gl, props));
    return () => program.draw({vertexArray});
  };
  warnsOnce('COUNT_MISMATCH', drawWith({data: nine}), '"color" has 9 numbers', 'size');
  for (const props of [{data: nine, size: 3}, {data: nine, size: 4}, {data: nine, byteLength: 100}, 100])
    equal(heard(drawWith(props)), []);
});

test('a value for each instance with no divisor is named', ALL, gl => {
  const drawWith = (offset, options) => {
    const program = new Program(gl, colored(gl, 'in vec2 offset;', 'offset.xyxy'));
    const vertexArray = arrayOf(program, {position: new Buffer(gl, COVER), offset});
    return () => program.draw({vertexArray, instanceCount: 2, ...options});
  };
  const two = props => new Buffer(gl, {data: [0, 0, 1, 1], ...props});
  warnsOnce('MISSING_DIVISOR', drawWith(two()), '"offset"', 'divisor: 1');
  warnsOnce('MISSING_DIVISOR', drawWith([1, 1]), 'all alike', 'divisor: 1');
  refuses('BUFFER_TOO_SHORT', drawWith(two(), {vertexCount: 3}), '"offset"', 'divisor: 1');
  equal(heard(drawWith(two({divisor: 1}))), []);
  equal(heard(drawWith([1, 1], {instanceCount: 1})), []);
});

test('instances that the shader tells apart by itself need no divisor', WEBGL2, gl => {
  const program = new Program(gl, colored(gl, '', 'vec4(gl_InstanceID)'));
  const vertexArray = arrayOf(program, {position: new Buffer(gl, COVER)});
  equal(
    heard(() => program.draw({vertexArray, instanceCount: 3})),
    []
  );
});

test('a plain index that subData turns into a restart is named', WEBGL2, gl => {
  const indices = indexBuffer(gl, [0, 1, 2]);
  equal(
    heard(() => indices.subData(Uint16Array.of(65535))),
    []
  );
  warnsOnce('RESTART_INDEX', () => indices.subData([65535]), 'setData');
});
