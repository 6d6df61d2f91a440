// Origins, scales, `fit` and `oct16`.
import {afterEach, describe, expect, jest, test} from '@jest/globals';
import {Layout} from 'stridegl';
import {BoxGeometry, Mesh, Vector3} from 'three';
import {FORMATS} from '../formats.js';
import {seeded, times} from '../random.js';
import {expectBytes, expectRefusal, hex, kindOf} from './support/expectations.js';
import {unitOf} from './support/reference.js';

const {abs, max} = Math;
const roundTrip = (layout, sources) => layout.unpack(layout.pack(sources));
const watchWarnings = () => jest.spyOn(console, 'warn').mockImplementation(() => {}).mock.calls;
afterEach(() => jest.restoreAllMocks());

describe.each(FORMATS.filter(({kind}) => kind.endsWith('norm')))('a fitted $name', format => {
  test.each([Array, Float64Array, Float32Array, Int32Array, Int16Array, Uint8Array])(
    'gives back %p within half a step, with no warning',
    Type => {
      const [random, {components}, warnings] = [seeded(format.bits), format, watchWarnings()];
      const value = Type.from(times(5003 * components, at => 6378137 * (at % components) + 300 * random.next()));
      const layout = new Layout({value: format.name}).fit({value});
      const [{scale}, back] = [layout.decoding.value, roundTrip(layout, {value}).value];
      let worst = 0;
      value.forEach((number, at) => {
        worst = max(worst, (abs(back[at] - number) * unitOf(format, at % components)) / scale[at % components]);
      });
      expect([kindOf(back), back.length, warnings]).toEqual(['Float64Array', value.length, []]);
      expect(worst).toBeLessThanOrEqual(0.500001);
    }
  );
});

test('fit spans the box, or finds the centre, of just what it is given', () => {
  const spec = {u: 'unorm8x2', s: 'snorm16x2', f: 'float32x2', id: 'uint8x2', left: 'unorm8', normal: 'oct16'};
  const [layout, box] = [new Layout(spec), [2, 10, 6, 30]];
  const fitted = layout.fit({u: box, s: box, f: box, id: box, normal: [0, 0, 1]});
  const none = {origin: [0, 0], scale: [1, 1]};
  expect(fitted.decoding).toEqual({
    u: {origin: [2, 10], scale: [4, 20]},
    s: {origin: [4, 20], scale: [2, 10]},
    f: {origin: [4, 20], scale: [1, 1]},
    id: none,
    left: {origin: [0], scale: [1]},
    normal: none
  });
  expect([layout.decoding.u, fitted.accessors]).toEqual([none, layout.accessors]);
  expect(fitted.fit({u: [0, 0, 1, 2]}).decoding).toEqual({...fitted.decoding, u: {origin: [0, 0], scale: [1, 2]}});
});

test.each(['float32x2', 'unorm16x2', 'snorm16x2'])('%s keeps the millimetres of a map coordinate', format => {
  const position = [6378137.123, -0.5, 6378150.001, 20.25, 6378100.5, 3];
  const back = roundTrip(new Layout({position: format}).fit({position}), {position}).position;
  position.forEach((value, at) => expect(abs(back[at] - value)).toBeLessThan(0.0005));
});

test('half floats are scaled only where they would overflow', () => {
  const layout = new Layout({position: 'float16x2'}).fit({position: [0, 0, 100, 1e6]});
  expect(layout.decoding.position).toEqual({origin: [50, 5e5], scale: [1, 5e5]});
});

test('a flat axis comes back exactly, and an empty source fits', () => {
  const [layout, position] = [new Layout({position: 'unorm8x2'}), [0, 7.3, 1, 7.3]];
  expect([...roundTrip(layout.fit({position}), {position}).position]).toEqual(position);
  const empty = layout.fit({position: []});
  expect([empty.decoding.position, empty.pack({position: []}).length]).toEqual([{origin: [0, 0], scale: [1, 1]}, 0]);
});

test.each([NaN, Infinity, -Infinity])('fit refuses %d by name and vertex', bad => {
  for (const Type of [Array, Float32Array, Float64Array]) {
    const position = Type.from({length: 60_000}, (_, at) => (at === 50_001 ? bad : at));
    const fit = () => new Layout({position: 'unorm16x2'}).fit({position});
    expectRefusal('INVALID_DATA', fit, '"position"', 'vertex 25000', 'component 1', `${bad}`);
  }
});

test('the parts of a merged attribute are fitted one by one', () => {
  const sources = {uv: [-4, 0, 12, 8], heat: Int16Array.of(-100, 155)};
  const layout = new Layout({both: {format: 'unorm8x3', from: {uv: 2, heat: 1}}}).fit(sources);
  expect(layout.decoding.both).toEqual({origin: [-4, 0, -100], scale: [16, 8, 255]});
  expect(hex(layout.pack(sources))).toBe('00000000ffffff00');
});

test('an origin or a scale may be a number, an array or a vector', () => {
  for (const origin of [5, [5, 5, 5], Float64Array.of(5, 5, 5), new Vector3(5, 5, 5)])
    expect(new Layout({a: {format: 'float32x3', origin}}).toJSON().attributes[0].origin).toEqual([5, 5, 5]);
  const exact = new Layout({a: {format: 'float32', origin: new Float64Array([6378137.123])}});
  expect(exact.decoding.a.origin).toEqual([6378137.123]);
});

test('integers with a scale are rounded, and must still fit', () => {
  const layout = new Layout({height: {format: 'sint8', scale: 0.25}});
  expect(roundTrip(layout, {height: [1.1, -31.9]}).height).toEqual(Float32Array.of(1, -32));
  expectRefusal('INVALID_DATA', () => layout.pack({height: [0, 32]}), '"height"', 'vertex 1');
});

test.each([
  [{format: 'unorm8x2', scale: [1, 0]}, 'INVALID_LAYOUT', 'scale'],
  [{format: 'unorm8x2', origin: NaN}, 'INVALID_LAYOUT', 'origin'],
  [{format: 'unorm8x2', origin: [1, 2, 3]}, 'INVALID_LAYOUT', 'origin has 3'],
  [{format: 'unorm8x2', origin: 'far'}, 'INVALID_ARGUMENT', 'origin'],
  [{format: 'oct16', scale: 2}, 'INVALID_LAYOUT', 'oct16'],
  [{format: 'mat2', origin: 1}, 'INVALID_LAYOUT', 'mat2']
])('%j is refused', (uv, code, fragment) => expectRefusal(code, () => new Layout({uv}), '"uv"', fragment));

test('a value well out of range clamps and warns once; a long normal does not warn', () => {
  const [layout, warnings] = [new Layout({normal: 'snorm8x2', uv: 'unorm8x2'}), watchWarnings()];
  for (const uv of times(3, () => [0, 4])) expect(hex(layout.pack({normal: [1.01, 0], uv}))).toBe('7f00000000ff0000');
  expect(warnings).toEqual([[expect.stringMatching(/"uv".*fit/)]]);
  const fitted = layout.fit({uv: [0, 0, 8, 8]});
  expect(hex(fitted.pack({normal: [0, 0], uv: [-4, 20]}))).toBe('0000000000ff0000');
  expect(warnings).toHaveLength(2);
});

test('oct16 keeps any direction to a hundredth of a degree', () => {
  const [random, layout] = [seeded(5), new Layout({normal: 'oct16'})];
  const corners = times(27, at => [at % 3, ((at / 3) | 0) % 3, (at / 9) | 0].map(digit => digit - 1));
  const vectors = [...corners, ...times(20_000, () => times(3, () => 9 * (random.next() - 0.5)))].filter(vector =>
    vector.some(Boolean)
  );
  const {normal} = roundTrip(layout, {normal: vectors});
  const apart = (vector, at) => new Vector3(...vector).normalize().distanceTo(new Vector3().fromArray(normal, 3 * at));
  expect(max(...vectors.map(apart))).toBeLessThan((0.01 * Math.PI) / 180);
  expect([layout.stride, ...roundTrip(layout, {normal: [0, 0, 0]}).normal]).toEqual([4, 0, 0, 1]);
  expectBytes(layout.pack({normal: Int8Array.of(0, -127, 0)}), Int16Array.of(0, -32767));
});

test('only a layout that needs version 2 is written as it', () => {
  const plain = new Layout({position: 'unorm16x3', id: 'uint8'});
  const layouts = [plain, plain.fit({id: [1]}), plain.fit({position: [1, 2, 3]}), new Layout({normal: 'oct16'})];
  expect(layouts.map(layout => layout.toJSON().version)).toEqual([1, 1, 2, 2]);
  expect(Layout.fromJSON(JSON.stringify(layouts[2])).decoding).toEqual(layouts[2].decoding);
  expectRefusal('INVALID_LAYOUT', () => Layout.fromJSON({...layouts[3].toJSON(), version: 1}), '"normal"');
});

test('a whole geometry is fitted and packed as its attributes are, and an object that holds one is refused', () => {
  const [layout, box] = [new Layout({position: 'snorm16x3'}), new BoxGeometry(4, 6, 8)];
  const fitted = layout.fit(box);
  expect(fitted.decoding.position).toEqual({origin: [0, 0, 0], scale: [2, 3, 4]});
  expect(hex(fitted.pack(box))).toBe(hex(fitted.pack(box.attributes)));
  expect(() => layout.fit(new Mesh(box))).toThrow(/its geometry/);
});

test("a geometry's own id is not taken for the attribute of that name", () => {
  const box = new BoxGeometry();
  box.setAttribute('id', box.attributes.uv);
  const layout = new Layout({id: 'float32x2'});
  expect(layout.unpack(layout.pack(box)).id).toEqual(box.attributes.uv.array);
});

test('fit warns if it has none of its sources', () => {
  const [layout, warnings] = [new Layout({place: 'snorm16x2', uv: 'unorm8x2'}), watchWarnings()];
  layout.fit({uv: [0, 2]});
  expect(warnings).toEqual([]);
  layout.fit({palce: [0, 2]});
  expect(warnings).toEqual([[expect.stringMatching(/fit.*"place"/)]]);
});

test('directions that are in oct16 already are copied', () => {
  const [value, layout] = [Int16Array.of(1, -32767, 12345, -7), new Layout({normal: 'oct16'})];
  expect(layout.pack({normal: {value, size: 2, normalized: true}})).toEqual(new Uint8Array(value.buffer));
});
