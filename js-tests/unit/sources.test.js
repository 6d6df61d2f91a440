// Every kind of source meets every format, and gives the bytes of the reference.
import {describe, expect, test} from '@jest/globals';
import {Layout, expandIndexed} from 'stridegl';
import {FORMATS} from '../formats.js';
import {seeded, times} from '../random.js';
import {expectBytes, expectRefusal} from './support/expectations.js';
import {referencePack} from './support/reference.js';

const TYPES = [
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  Array
];
/** Enough for several tiles. */
const VERTICES = 4500;

/** Whole numbers that both the source and the format hold. Fractions are for sources that have them. */
function valuesFor(Type, format) {
  const random = seeded(TYPES.indexOf(Type));
  const isWhole = /int/i.test(Type.name);
  const drawn = times(997, () => {
    if (!format.integer && !isWhole) return 2.2 * random.next() - 1.1;
    const [value] = Type.of(random.int(-(2 ** 31), 2 ** 31 - 1) >> random.int(0, 31));
    return format.integer ? Math.min(format.max, Math.max(format.min, value)) : value;
  });
  return Type.from(times(VERTICES * format.components, at => drawn[at % drawn.length]));
}

describe.each(TYPES)('%p', Type => {
  test.each(FORMATS)('to $name: tight, strided, short and merged', format => {
    const [values, size] = [valuesFor(Type, format), format.components];
    const layout = new Layout({value: format.name, after: 'uint8'});
    const after = {format: FORMATS.find(({name}) => name === 'uint8'), values: new Uint8Array(VERTICES).fill(9)};
    const expected = referencePack([{format, values}, after]);
    const pack = (value, more) => layout.pack({value: {value, size, normalized: false, ...more}, after: after.values});
    expectBytes(pack(values), expected, 'tight');
    const part = (first, count) => values.filter((_, at) => (at % size) - first >= 0 && (at % size) - first < count);

    if (Type !== Array) {
      const [wide, unit] = [new Type(VERTICES * (size + 2)).fill(-1), Type.BYTES_PER_ELEMENT];
      for (let at = 0; at < VERTICES; at++) wide.set(values.subarray(at * size, (at + 1) * size), at * (size + 2) + 1);
      expectBytes(pack(wide, {stride: (size + 2) * unit, offset: unit}), expected, 'strided');
    }
    if (size === 1 || format.name.startsWith('mat')) return;
    const filled = values.map((value, at) => (at % size < size - 1 ? value : +(size === 4)));
    expectBytes(pack(part(0, size - 1), {size: size - 1}), referencePack([{format, values: filled}, after]), 'short');
    const merged = new Layout({value: {format: format.name, from: {a: 1, b: size - 1}}, after: 'uint8'});
    const [a, b] = [part(0, 1), part(1, size - 1)].map(value => ({value, normalized: false}));
    expectBytes(merged.pack({a, b, after: after.values}), expected, 'merged');
  });
});

describe('a long plain array', () => {
  const layout = new Layout({position: 'float32x3'});
  const flat = times(60_000, at => at / 7);
  const rows = times(20_000, at => flat.slice(3 * at, 3 * at + 3));

  test('packs the same in rows', () => expectBytes(layout.pack({position: rows}), Float32Array.from(flat)));

  test('is refused for its last value, with out untouched', () => {
    const out = new Uint8Array(240_000);
    expectRefusal('INVALID_DATA', () => layout.pack({position: [...flat.slice(1), '1']}, {out}), 'position 59999');
    expectRefusal('INVALID_DATA', () => layout.pack({position: [...rows.slice(1), [1, 2]]}, {out}), 'vertex 19999');
    expect(out.some(Boolean)).toBe(false);
  });
});

test.each([30, 900_000])('expandIndexed follows scattered indices among %i vertices', count => {
  const [random, data] = [seeded(count), new Float32Array(3 * count).map((_, at) => at)];
  const indices = times(40_000, () => random.int(0, count - 1));
  const expected = indices.flatMap(index => [3 * index, 3 * index + 1, 3 * index + 2]);
  expectBytes(expandIndexed(data, indices, 3), Float32Array.from(expected));
});
