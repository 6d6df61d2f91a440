import {expect, test} from '@jest/globals';
import {Accessor, GL, Layout} from 'stridegl';
import {FORMATS} from '../formats.js';
import {expectRefusal} from './support/expectations.js';

const SPEC = {position: 'float32x3', normal: 'snorm8x3', uv: 'float16x2', color: {format: 'unorm8x4', divisor: 2}};

test('attributes lie in declared order on 4-byte boundaries', () => {
  const {stride, accessors} = new Layout(SPEC);
  expect(stride).toBe(24);
  expect(accessors.normal).toBeInstanceOf(Accessor);
  expect(JSON.parse(JSON.stringify(accessors))).toEqual({
    position: {type: GL.FLOAT, size: 3, normalized: false, offset: 0, stride},
    normal: {type: GL.BYTE, size: 3, normalized: true, offset: 12, stride},
    uv: {type: GL.HALF_FLOAT, size: 2, normalized: false, offset: 16, stride},
    color: {type: GL.UNSIGNED_BYTE, size: 4, normalized: true, offset: 20, stride, divisor: 2}
  });
});

test.each(['float32x5', 'unorm32', 'vec3'])('the format %s is refused by name', format => {
  expectRefusal('INVALID_LAYOUT', () => new Layout({normal: format}), '"normal"', format);
});

test('an empty layout is refused', () => expectRefusal('INVALID_LAYOUT', () => new Layout({})));

test("a vertex wider than WebGL's largest stride is refused", () => {
  expectRefusal('INVALID_STRIDE', () => new Layout({a: 'mat4', b: 'mat4', c: 'mat4', last: 'mat4'}), '"last"', '255');
});

test('every format survives JSON, as an object or as text', () => {
  for (const {name} of FORMATS) {
    const layout = new Layout({...SPEC, 'größe 📐': name});
    for (const json of [layout.toJSON(), JSON.stringify(layout)]) {
      const copy = Layout.fromJSON(json);
      expect([copy.toJSON(), copy.stride, copy.accessors]).toEqual([layout.toJSON(), layout.stride, layout.accessors]);
    }
  }
});

test('attributes may be named as the fields of the JSON are', () => {
  const layout = Layout.fromJSON(JSON.stringify(new Layout({version: 'uint8', stride: 'uint8', attributes: 'uint8'})));
  expect(Object.keys(layout.accessors)).toEqual(['version', 'stride', 'attributes']);
});

test('editing the JSON leaves the layout as it was', () => {
  const layout = new Layout(SPEC);
  layout.toJSON().attributes.pop();
  expect(layout.toJSON().attributes).toHaveLength(4);
});

test.each([
  ['an earlier version', json => (json.version = 0), 'version'],
  ['a later version', json => (json.version = 3), 'version'],
  ['a version that is text', json => (json.version = '1'), 'version'],
  ['another stride', json => (json.stride = 28), 'stride'],
  ['another offset', json => (json.attributes[1].offset = 16), '"normal"']
])('JSON with %s is refused', (_, edit, fragment) => {
  const json = new Layout(SPEC).toJSON();
  edit(json);
  expectRefusal('INVALID_LAYOUT', () => Layout.fromJSON(json), fragment);
});

test.each([
  ['{"version": 1', 'JSON'],
  ['[]', 'no object'],
  [JSON.stringify({...new Layout(SPEC).toJSON(), version: '2'}), 'version must be a number, but is "2"']
])('text that is no layout is refused with the cause', (text, cause) => {
  expectRefusal('INVALID_LAYOUT', () => Layout.fromJSON(text), cause);
});
