import {describe, expect, test} from '@jest/globals';
import {Layout} from 'stridegl';
import {expectBytes, expectRefusal, hex} from './support/expectations.js';

const layout = new Layout({position: 'float32x2', id: 'uint8'});
const GOOD = {position: [1, 2, 3, 4], id: [5, 6]};
const PACKED = '0000803f0000004005000000' + '000040400000804006000000';

describe('bad data is refused by attribute and position', () => {
  test.each([
    ['unequal counts', {id: [1, 2, 3]}, 'COUNT_MISMATCH', ['3 vertices', '"position" has 2']],
    ['an incomplete vertex', {position: [1, 2, 3]}, 'COUNT_MISMATCH', ['vertex 1']],
    ['ragged rows', {position: [[1, 2], [3]]}, 'INVALID_DATA', ['vertex 1']],
    [
      'rows of the wrong size',
      {
        position: [
          [1, 2, 3],
          [4, 5, 6]
        ]
      },
      'INVALID_SIZE',
      ['3 components', 'float32x2']
    ],
    ['a string', {position: [1, 2, '3', 4]}, 'INVALID_DATA', ['position 2']],
    [
      'null in a row',
      {
        position: [
          [1, 2],
          [3, null]
        ]
      },
      'INVALID_DATA',
      ['vertex 1', 'component 1']
    ],
    ['a missing source', {id: undefined}, 'INVALID_DATA', []],
    ['bytes of no type', {position: new ArrayBuffer(16)}, 'INVALID_DATA', ['Float32Array']],
    ...[256, -1, 1.5, NaN].map(id => [
      `the integer ${id}`,
      {id: [0, id]},
      'INVALID_DATA',
      [`${id}`, 'vertex 1', 'uint8']
    ])
  ])('%s', (_, bad, code, fragments) => {
    expectRefusal(code, () => layout.pack({...GOOD, ...bad}), `"${Object.keys(bad)[0]}"`, ...fragments);
    expect(hex(layout.pack(GOOD))).toBe(PACKED);
  });
});

test('extra sources are ignored', () => expect(hex(layout.pack({...GOOD, name: 'cube'}))).toBe(PACKED));

test('each result is bytes of its own', () => {
  const first = layout.pack(GOOD);
  layout.pack({position: [0, 0, 0, 0], id: [0, 0]});
  expect([hex(first), first.buffer.byteLength]).toEqual([PACKED, 24]);
});

test('unpack takes any view, and refuses part of a vertex', () => {
  const shifted = Uint8Array.of(9, ...layout.pack(GOOD));
  const {position, id} = layout.unpack(new DataView(shifted.buffer, 1));
  expect({position: [...position], id: [...id]}).toEqual(GOOD);
  expectRefusal('COUNT_MISMATCH', () => layout.unpack(shifted), '25', '12');
});

describe('out', () => {
  test.each([
    ['an unaligned Uint8Array', buffer => new Uint8Array(buffer, 1), 1],
    ['a Float32Array', buffer => new Float32Array(buffer, 4), 4],
    ['a DataView', buffer => new DataView(buffer, 2, 24), 2],
    ['a whole buffer', buffer => buffer, 0]
  ])('may be %s, of which just the packed part is written, padding too', (_, view, start) => {
    for (const Storage of [ArrayBuffer, SharedArrayBuffer]) {
      const all = new Uint8Array(new Storage(32)).fill(0xee);
      const result = layout.pack(GOOD, {out: view(all.buffer)});
      expect(result.buffer).toBe(all.buffer);
      expect([hex(result), hex(all)]).toEqual([PACKED, 'ee'.repeat(start) + PACKED + 'ee'.repeat(8 - start)]);
    }
  });

  test('that is too small is refused untouched', () => {
    const out = new Uint8Array(20);
    expectRefusal('OUT_OF_RANGE', () => layout.pack(GOOD, {out}), '24', '20', '"id"', 'vertex 1');
    expectBytes(out, new Uint8Array(20));
  });

  test.each([2, 100_000])('is untouched by an error in the last of %i vertices', count => {
    const sources = {position: new Float32Array(2 * count).fill(1), id: new Uint16Array(count).fill(256, -1)};
    const out = new Uint8Array(count * layout.stride).fill(7);
    expectRefusal('INVALID_DATA', () => layout.pack(sources, {out}), '"id"', `vertex ${count - 1}`);
    expect(out.every(byte => byte === 7)).toBe(true);
  });

  test('may not overlap a source', () => {
    const out = new Float32Array(6);
    expectRefusal('INVALID_ARGUMENT', () => layout.pack({...GOOD, position: out.subarray(2)}, {out}), '"position"');
  });
});

describe('a merged attribute', () => {
  const parts = {uv: [0, 1, 1, 0], shininess: [1, 0]};
  const merging = format => new Layout({both: {format, from: {uv: 2, shininess: 1}}});

  test.each(['float32x3', 'float16x3', 'unorm8x3', 'sint16x3'])('of %s holds its parts side by side', format => {
    const packed = merging(format).pack(parts);
    expectBytes(packed, new Layout({both: format}).pack({both: [0, 1, 1, 1, 0, 0]}));
    const unpacked = Object.entries(merging(format).unpack(packed)).map(([name, values]) => [name, [...values]]);
    expect(Object.fromEntries(unpacked)).toEqual(parts);
  });

  test('has one accessor', () => expect(Object.keys(merging('float32x3').accessors)).toEqual(['both']));

  test('names the part that is wrong', () => {
    expectRefusal('COUNT_MISMATCH', () => merging('float32x3').pack({...parts, shininess: [1]}), '"shininess"');
  });

  test('must be filled by its parts', () => expectRefusal('INVALID_LAYOUT', () => merging('float32x4'), '"both"'));
});
