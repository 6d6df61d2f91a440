import {runInNewContext} from 'node:vm';
import {describe, expect, test} from '@jest/globals';
import {Layout} from 'stridegl';
import * as THREE from 'three';
import {primitives} from 'twgl.js';
import {expectBytes, hex} from './support/expectations.js';
import {halfBits} from './support/reference.js';

const ROWS = [
  [0, 1, 2],
  [3, 50, 127],
  [9, 8, 7]
];
const FLAT = ROWS.flat();
const INTERLEAVED = ROWS.flatMap(row => [99, ...row, 99]);

const TYPED = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array
].concat(globalThis.Float16Array ?? []);

function shared() {
  const view = new Float32Array(new SharedArrayBuffer(64), 8, FLAT.length);
  view.set(FLAT);
  return view;
}

const foreign = source => runInNewContext(source, {json: JSON.stringify(ROWS)});
const threeInterleaved = Type =>
  new THREE.InterleavedBufferAttribute(new THREE.InterleavedBuffer(new Type(INTERLEAVED), 5), 3, 1);

const FORMS = {
  ...Object.fromEntries(
    TYPED.flatMap(Type => [
      [`a ${Type.name}`, new Type(FLAT)],
      [`a subarray of a ${Type.name}`, new Type([99, ...FLAT, 99]).subarray(1, -1)]
    ])
  ),
  'a BigInt64Array': BigInt64Array.from(FLAT, BigInt),
  'a BigUint64Array': BigUint64Array.from(FLAT, BigInt),
  "another realm's typed array": foreign('new Float32Array(JSON.parse(json).flat())'),
  "another realm's nested array": foreign('JSON.parse(json)'),
  'a view of a SharedArrayBuffer': shared(),
  'a flat array': FLAT,
  'a frozen array': Object.freeze([...FLAT]),
  'a nested array': ROWS,
  'typed rows': ROWS.map(row => new Float32Array(row)),
  'rows of mixed kinds': [new Uint8Array(ROWS[0]), ROWS[1], new Float64Array(ROWS[2])],
  'plain vectors': ROWS.map(([x, y, z]) => ({x, y, z})),
  'three.js vectors': ROWS.map(row => new THREE.Vector3(...row)),
  'three.js colours': ROWS.map(row => new THREE.Color(...row)),
  'a loaders.gl attribute': {value: new Float32Array(FLAT), size: 3},
  'an interleaved loaders.gl attribute': {value: new Float32Array(INTERLEAVED), size: 3, stride: 20, offset: 4},
  'a three.js BufferAttribute': new THREE.BufferAttribute(new Float32Array(FLAT), 3),
  'a three.js Float16BufferAttribute': new THREE.Float16BufferAttribute(FLAT.map(halfBits), 3),
  'a three.js InterleavedBufferAttribute of floats': threeInterleaved(Float32Array),
  'a three.js InterleavedBufferAttribute of shorts': threeInterleaved(Int16Array),
  'a twgl attribute': {data: FLAT, numComponents: 3},
  'a twgl attribute with a type': {data: FLAT, numComponents: 3, type: Uint16Array},
  'a twgl augmented array': Object.assign(primitives.createAugmentedTypedArray(3, 3), FLAT)
};

describe('the same numbers give the same bytes', () => {
  const layout = new Layout({float: 'float32x3', half: 'float16x3', integer: 'uint16x3'});
  const pack = data => layout.pack({float: data, half: data, integer: data});

  test('which are these', () => {
    expect(hex(pack(ROWS[0]))).toBe('000000000000803f00000040' + '0000003c00400000' + '0000010002000000');
  });

  test.each(Object.keys(FORMS))('from %s', name => expectBytes(pack(FORMS[name]), pack(FLAT)));
});

test.each([
  ['loaders.gl', (value, normalized) => ({value, size: 2, normalized})],
  ['three.js', (array, normalized) => new THREE.BufferAttribute(array, 2, normalized)],
  ['twgl', (data, normalize) => ({data, numComponents: 2, normalize})]
])("%s's own word on normalisation is honoured", (_, attribute) => {
  const layout = new Layout({uv: 'float32x2'});
  const read = normalized => [...layout.unpack(layout.pack({uv: attribute(Uint8Array.of(255, 0), normalized)})).uv];
  expect([read(true), read(false)]).toEqual([
    [1, 0],
    [255, 0]
  ]);
});

test('three.js matrices are stored by column', () => {
  const model = [new THREE.Matrix4().makeTranslation(1, 2, 3), new THREE.Matrix4().makeScale(4, 5, 6)];
  expectBytes(new Layout({model: 'mat4'}).pack({model}), new Float32Array(model.flatMap(matrix => matrix.toArray())));
});

test("a three.js geometry's attributes pack as its own getters read them", () => {
  const {attributes} = new THREE.SphereGeometry(1, 90, 60);
  const {position, uv} = attributes;
  const expected = Array.from({length: uv.count}, (_, at) => [
    position.getX(at),
    position.getY(at),
    position.getZ(at),
    uv.getX(at),
    uv.getY(at)
  ]);
  expectBytes(new Layout({position: 'float32x3', uv: 'float32x2'}).pack(attributes), new Float32Array(expected.flat()));
});
