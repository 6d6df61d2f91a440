import {describe, expect, test} from '@jest/globals';
import {Layout} from 'stridegl';
import {FORMATS} from '../formats.js';
import {seeded, times} from '../random.js';
import {expectBytes, hex, kindOf} from './support/expectations.js';
import {halfBits, halfValue, referencePack, referenceStored, strideOf} from './support/reference.js';
import {naturalArray, samples} from './support/samples.js';

const {is} = Object;
const MANY = 30_011;
const named = name => FORMATS.find(format => format.name === name);

function expectReference(columns, note) {
  const byName = pick => Object.fromEntries(columns.map((column, index) => [`a${index}`, pick(column)]));
  const layout = new Layout(byName(({format}) => format.name));
  const packed = layout.pack(byName(({source, values}) => source ?? values));
  expectBytes(packed, referencePack(columns), note);
}

test('the reference gives the half floats that IEEE 754 defines', () => {
  const values = [1, -2, 65504, 65520, 2 ** -24, 2 ** -25, 1 + 2 ** -11, 1 + 3 * 2 ** -11, -0, NaN];
  expect(values.map(halfBits)).toEqual([0x3c00, 0xc000, 0x7bff, 0x7c00, 1, 0, 0x3c00, 0x3c02, 0x8000, 0x7e00]);
});

describe.each(FORMATS)('$name', format => {
  const random = seeded(FORMATS.indexOf(format));
  const Natural = naturalArray(format);
  const expectCount = vertices => {
    const numbers = samples(random, format, vertices);
    for (const Type of [Natural, Float64Array])
      expectReference([{format, values: new Type(numbers)}], `${vertices} vertices in a ${Type.name}`);
  };

  test('matches the reference at every tail length', () => void times(71, expectCount));

  test('matches the reference across tiles', () => expectCount(MANY));

  test('unpacks to what a shader would see', () => {
    const layout = new Layout({value: format.name});
    const values = samples(random, format, Math.ceil(MANY / format.components));
    const {value} = layout.unpack(layout.pack({value: values}));
    expect([layout.stride, kindOf(value), value.length]).toEqual([strideOf(format), Natural.name, values.length]);
    const wrong = (number, index) => !is(value[index], referenceStored(format, index % format.components, number));
    expect(values.findIndex(wrong)).toBe(-1);
  });

  if (format.components === 4 && !format.name.startsWith('mat')) {
    test('takes 1 as the fourth component of size-3 data', () => {
      const values = new Natural(samples(random, format, 9001)).map((value, index) => (index % 4 === 3 ? 1 : value));
      expectReference([{format, values, source: {value: values.filter((_, index) => index % 4 < 3), size: 3}}]);
    });
  }
});

test.each(times(40, seed => seed))('random layout %i matches the reference', seed => {
  const random = seeded(1000 + seed);
  const vertices = seed % 8 ? random.int(0, 70) : random.int(10_000, MANY);
  const narrow = FORMATS.filter(format => strideOf(format) <= 36);
  const columns = times(random.int(2, 7), () => {
    const format = random.pick(narrow);
    const numbers = samples(random, format, vertices);
    return {format, values: random.chance(0.3) ? numbers : new (naturalArray(format))(numbers)};
  });
  expectReference(columns, columns.map(({format}) => format.name).join());
});

test('every half float, and every midpoint between two, is rounded as the reference rounds it', () => {
  const exact = times(0x10000, halfValue);
  const midpoints = times(0x7bff, bits => (exact[bits] + exact[bits + 1]) / 2);
  expectReference([{format: named('float16'), values: new Float32Array([...exact, ...midpoints])}]);
});

test('a NaN of any sign and payload is one half float, and 0 when normalised', () => {
  const value = new Float32Array(new Uint32Array([0x7f800001, 0xffc00000, 0x7fffffff, 0xff800001]).buffer);
  const packed = new Layout({half: 'float16x4', norm: 'snorm8x4'}).pack({half: value, norm: value});
  expect(hex(packed)).toBe('007e007e007e007e00000000');
});

describe.each([
  [Uint8Array, 0, 255],
  [Int8Array, -128, 127],
  [Uint16Array, 0, 65535],
  [Int16Array, -32768, 32767]
])('integer array %#', (Type, min, max) => {
  // The lowest signed value is left out: it means -1, as its neighbour does, so either may be stored for it.
  const integers = Type.from({length: 4 * Math.ceil((max - min) / 4)}, (_, index) => Math.max(-max, max - index));

  test.each(FORMATS.filter(({kind, components}) => kind.endsWith('norm') && components === 4))(
    `a ${Type.name} meeting $name is normalised by its own type, unless it says otherwise`,
    format => {
      expectReference([{format, source: integers, values: Array.from(integers, integer => integer / max)}]);
      expectReference([{format, source: {value: integers, normalized: false}, values: integers}]);
    }
  );

  test(`a ${Type.name} meeting a float format is raw, unless it says otherwise`, () => {
    const [format, value] = [named('float32x2'), Type.of(min, max)];
    expectReference([{format, values: value}]);
    expectReference([{format, source: {value, normalized: true}, values: [Math.sign(min), 1]}]);
  });
});
