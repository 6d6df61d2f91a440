import {expect, test} from '@jest/globals';
import {Layout, wasmMemoryBytes} from 'stridegl';
import {hex} from './support/expectations.js';

test('ten million vertices leave the wasm memory under 16 MiB', () => {
  const count = 10_000_000;
  const layout = new Layout({position: 'float32x3', normal: 'snorm8x3', uv: 'float16x2', color: 'unorm8x4'});
  const ones = new Float32Array(4 * count).fill(1);
  const [uv, position] = [2, 3].map(size => ones.subarray(0, size * count));
  const packed = layout.pack({position, normal: position, uv, color: ones});
  expect(packed.length).toBe(24 * count);
  expect(hex(packed.subarray(-24))).toBe('0000803f0000803f0000803f' + '7f7f7f00' + '003c003c' + 'ffffffff');
  expect(wasmMemoryBytes()).toBeGreaterThan(0);
  expect(wasmMemoryBytes()).toBeLessThan(16 * 2 ** 20);
});
