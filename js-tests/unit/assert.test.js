import {expect, test} from '@jest/globals';
import {equal, near} from '../conformance/assert.js';

class Opaque {}

class Point {
  x = 1;
}

const handle = new Opaque();

test.each([
  [Float32Array.of(1, NaN), [1, NaN]],
  [Uint8Array.of(1), Int32Array.of(1)],
  [[0], [-0]],
  [
    {a: Infinity, b: [undefined]},
    {b: [undefined], a: Infinity}
  ],
  [[handle], [handle]],
  [new Point(), {x: 1}]
])('%p equals %p', (a, b) => {
  expect(() => equal(a, b)).not.toThrow();
  expect(() => equal(b, a)).not.toThrow();
});

test.each([
  [Infinity, null],
  [Infinity, -Infinity],
  [NaN, 'NaN'],
  [[undefined], [null]],
  [new Array(1), [1]],
  [[1], [1, undefined]],
  [[1], {0: 1}],
  [{a: undefined}, {}],
  [{a: undefined}, {b: undefined}],
  [{a: {b: 1}}, {a: {b: 2}}],
  [handle, new Opaque()],
  [handle, {}],
  [new Point(), new Point()],
  [new Point(), {x: 2}],
  [new Set([1]), new Set([2])],
  [() => 1, undefined]
])('%p differs from %p', (a, b) => {
  expect(() => equal(a, b)).toThrow('expected');
  expect(() => equal(b, a)).toThrow('expected');
});

test('a failure shows values as they are', () => {
  expect(() => equal([Infinity, NaN, undefined, null, 'NaN'], {a: Uint8Array.of(1), handle}, 'note:')).toThrow(
    'note: expected {a:[1],handle:Opaque}, got [Infinity,NaN,undefined,null,"NaN"]'
  );
  const cycle = new Point();
  cycle.self = cycle;
  expect(() => equal(cycle, 1)).toThrow('got Point{x:1,self:Point}');
});

test('only a finite number is near another', () => {
  expect(() => near([1 + 1e-7], [1])).not.toThrow();
  expect(() => near([Infinity], [1])).toThrow('got [Infinity]');
  expect(() => near([null], [0])).toThrow('got [null]');
});
