import type {VertexData} from '../data/types.js';
import {Keys} from '../protocol.js';
import {call, checkKeys} from '../wasm/calls.js';
import * as wasm from '../wasm/exports.js';
import type {NumberArray} from '../core/buffer.js';

/**
 * The indices in a new array of the narrowest type whose top value, WebGL 2's restart index, stays unused.
 * Every number is taken as a vertex, unless `restart` makes the top value of an unsigned array stay a restart.
 * With `bytes: false` the narrowest is 16 bits, which some drivers draw faster.
 *
 * @example
 * narrowIndices([0, 1, 255]); // Uint16Array
 */
export function narrowIndices(
  indices: VertexData,
  options?: {bytes?: boolean; restart?: boolean}
): Uint8Array | Uint16Array | Uint32Array {
  return call(() => {
    checkKeys(Keys.IndexOptions, options);
    return wasm.indices_narrow(indices, options) as Uint32Array;
  });
}

/**
 * The smallest and largest index, or null if there is none.
 * The top value of an unsigned array is a restart and is passed over, unless `restart` is false as in WebGL 1.
 */
export function indexRange(indices: VertexData, options?: {restart?: boolean}): {min: number; max: number} | null {
  const range = call(() => {
    checkKeys(Keys.IndexOptions, options);
    return wasm.indices_range(indices, options) as [number, number] | undefined;
  });
  return range ? {min: range[0], max: range[1]} : null;
}

/**
 * One vertex of `data` for each index, for flat shading or feedback. `size` is needed if the data does not say.
 * A typed array keeps its type, and plain numbers become floats. For packed bytes, pass the stride as `size`.
 *
 * @example
 * const flat = expandIndexed(positions, indices, 3);
 */
export function expandIndexed(data: VertexData, indices: VertexData, size?: number): NumberArray | Float64Array {
  return call(() => wasm.indices_expand(data, indices, size) as NumberArray);
}
