import {describe, expect, test} from '@jest/globals';
import {Layout, expandIndexed, indexRange, narrowIndices} from 'stridegl';
import {seeded, times} from '../random.js';
import {expectBytes, expectRefusal, kindOf} from './support/expectations.js';

const LENGTHS = [...times(71, length => length), 100_003];
const contents = array => [kindOf(array), ...array];

describe('narrowIndices', () => {
  test.each([
    [254, 'Uint8Array'],
    [255, 'Uint16Array'],
    [65534, 'Uint16Array'],
    [65535, 'Uint32Array'],
    [2 ** 32 - 2, 'Uint32Array']
  ])('puts %i in a %s, clear of the restart index', (largest, kind) => {
    for (const indices of [[0, largest, 1], Uint32Array.of(0, largest, 1), [[0, largest, 1]]])
      expect(contents(narrowIndices(indices))).toEqual([kind, 0, largest, 1]);
  });

  test('widens an array whose top value is a vertex', () => {
    expect(contents(narrowIndices(Uint8Array.of(255)))).toEqual(['Uint16Array', 255]);
  });

  test('can stop at 16 bits', () => expect(contents(narrowIndices([1], {bytes: false}))).toEqual(['Uint16Array', 1]));

  test('copies an array that is already narrow', () => {
    const indices = Uint8Array.of(1, 2);
    narrowIndices(indices).fill(0);
    expect([...indices]).toEqual([1, 2]);
  });

  test('keeps every value at every length', () => {
    const random = seeded(1);
    for (const length of LENGTHS) {
      const values = times(length, () => random.int(0, 65534));
      expectBytes(narrowIndices(new Uint32Array(values), {bytes: false}), new Uint16Array(values), length);
    }
  });

  test.each([-1, 0.5, NaN, 2 ** 32])('refuses %p by position', value => {
    expectRefusal('INVALID_DATA', () => narrowIndices([0, 1, value]), 'position 2');
  });
});

describe.each([Uint8Array, Uint16Array, Uint32Array].map(Type => [Type.name, Type]))(
  'indexRange of a %s',
  (_, Type) => {
    const top = 2 ** (8 * Type.BYTES_PER_ELEMENT) - 1;
    const rangeOf = values =>
      values.length
        ? {min: values.reduce((a, b) => Math.min(a, b)), max: values.reduce((a, b) => Math.max(a, b))}
        : null;

    test('matches a scalar search at every length, with and without restarts', () => {
      const random = seeded(top);
      for (const length of LENGTHS) {
        const values = times(length, () => (random.chance(0.1) ? top : random.int(1, top - 2)));
        const indices = new Type([0].concat(values, top - 1)).subarray(1, -1);
        expect(indexRange(indices)).toEqual(rangeOf(values.filter(value => value !== top)));
        expect(indexRange(indices, {restart: false})).toEqual(rangeOf(values));
      }
    });

    test('finds an extreme at every position of every length', () => {
      for (let length = 2; length <= 70; length++) {
        const found = times(length, at =>
          indexRange(Object.assign(new Type(length).fill(9), {[at]: 0, [(at + 1) % length]: top - 1}))
        );
        expect(found).toEqual(times(length, () => ({min: 0, max: top - 1})));
      }
    });

    test('is null for restarts alone', () => expect(indexRange(new Type(37).fill(top))).toBeNull());
  }
);

test('indexRange takes plain numbers as vertices', () =>
  expect(indexRange([65535, 255, 7])).toEqual({min: 7, max: 65535}));

describe('expandIndexed', () => {
  test.each([Int8Array, Uint16Array, Int32Array, Float32Array, Float64Array].map(Type => [Type.name, Type]))(
    'gathers from a %s into another',
    (kind, Type) => {
      const random = seeded(2);
      for (const length of LENGTHS) {
        const [size, vertices] = [random.int(1, 4), length + 1];
        const data = new Type(times(size * vertices, () => random.int(0, 1e6)));
        const indices = times(length, () => random.int(0, vertices - 1));
        const flat = expandIndexed(data, new Uint32Array(indices), size);
        expect(kindOf(flat)).toBe(kind);
        expectBytes(flat, new Type(indices.flatMap(index => times(size, at => data[index * size + at]))), length);
      }
    }
  );

  test('takes the size from data that has one, and makes floats of plain numbers', () => {
    for (const data of [
      [
        [1, 2],
        [3, 4]
      ],
      {value: Float32Array.of(0, 1, 2, 0, 3, 4), size: 2, stride: 12, offset: 4}
    ])
      expect(contents(expandIndexed(data, [1, 0, 1]))).toEqual(['Float32Array', 3, 4, 1, 2, 3, 4]);
  });

  test('expands packed vertices by their stride', () => {
    const layout = new Layout({x: 'float32', id: 'uint8'});
    const flat = expandIndexed(layout.pack({x: [1, 2], id: [3, 4]}), [1, 1, 0], layout.stride);
    expectBytes(flat, layout.pack({x: [2, 2, 1], id: [4, 4, 3]}));
  });

  test('refuses an index past the data by position', () => {
    expectRefusal('OUT_OF_RANGE', () => expandIndexed([1, 2, 3, 4], [0, 2], 2), 'index 2', 'position 1');
  });
});

test('narrowIndices keeps restarts when asked, and otherwise takes them for vertices', () => {
  const strip = Uint16Array.of(0, 1, 65535, 2);
  expect(narrowIndices(strip, {restart: true})).toEqual(Uint8Array.of(0, 1, 255, 2));
  expect(narrowIndices(Uint32Array.of(255, 2 ** 32 - 1), {restart: true})).toEqual(Uint16Array.of(255, 65535));
  expect(narrowIndices(strip)).toEqual(Uint32Array.of(0, 1, 65535, 2));
});
