import {Buffer, Layout, expandIndexed, indexRange, narrowIndices} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {checkOddArguments, make, on, subjects} from '../../argument-kit.js';
import {COVER, GREEN, flatProgram} from '../../kit.js';
import {warnsOnce} from '../../mistake-kit.js';
import {BAR} from '../../pool-kit.js';

test('a key that is a slip or another word is named, in layouts and narrowIndices', WEBGL2, gl => {
  const [layout, program, buffer] = [new Layout({position: 'float32x3'}), flatProgram(gl), new Buffer(gl, 64)];
  for (const [given, meant, work] of [
    ['orgin', 'origin', () => new Layout({position: {format: 'float32x3', orgin: 1}})],
    ['output', 'out', () => layout.pack(BAR, {output: new Uint8Array(72)})],
    ['instanced', 'divisor', () => layout.attributes(buffer, {instanced: true})],
    ['colour', 'color', () => Layout.fromProgram(program, {colour: null})],
    ['restrat', 'restart', () => narrowIndices([0, 1, 2], {restrat: true})]
  ])
    warnsOnce('UNKNOWN_OPTION', work, `"${given}"`, meant);
});

test('data that is on the GPU cannot be packed', ALL, gl => {
  const layout = new Layout({position: 'float32x2'});
  refuses(
    'INVALID_DATA',
    () => layout.pack({position: {buffer: gl.createBuffer(), numComponents: 2}}),
    '"position"',
    'GPU'
  );
});

test('any value in any argument of a layout or an index function works or gives a VertexError', ALL, gl => {
  const {program, healthy} = subjects(gl);
  const [layout, buffer] = [new Layout({position: 'float32x2'}), new Buffer(gl, 64)];
  checkOddArguments(gl, [
    [make(Layout), {a: {format: 'float32x2', from: {b: 2}, divisor: 0}}],
    [Layout.fromJSON, layout.toJSON()],
    [Layout.fromProgram, program, {color: 'unorm8x4'}],
    [narrowIndices, [0, 1], {bytes: true}],
    [indexRange, [0, 1], {restart: true}],
    [expandIndexed, COVER, [0, 1], 2],
    [
      on(layout, 'pack'),
      {position: {value: COVER, size: 2, stride: 16, offset: 0, normalized: false}},
      {out: new Uint8Array(64)}
    ],
    [on(layout, 'unpack'), new Uint8Array(8)],
    [on(layout, 'attributes'), buffer, {divisor: 1}]
  ]);
  equal(healthy(), GREEN);
});
