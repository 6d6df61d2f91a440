import {expect} from '@jest/globals';
import {VertexError} from 'stridegl';
import {thrownBy} from '../../conformance/assert.js';

export const bytesOf = view => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

export const hex = view => Array.from(bytesOf(view), byte => byte.toString(16).padStart(2, '0')).join('');

/** The class name of a typed array from any realm. */
export const kindOf = array => array[Symbol.toStringTag];

/** Compares bit for bit, and shows only the first difference, since the arrays may be long. */
export function expectBytes(actual, expected, note) {
  const [got, wanted] = [actual, expected].map(bytesOf);
  const at = wanted.findIndex((byte, index) => byte !== got[index]);
  const summary = bytes => ({note, length: bytes.length, at, bytes: at < 0 ? '' : hex(bytes.subarray(at, at + 8))});
  expect(summary(got)).toEqual(summary(wanted));
}

/** Expects a VertexError with this code, whose message has each of the fragments. */
export function expectRefusal(code, work, ...fragments) {
  const error = thrownBy(work);
  expect(error).toBeInstanceOf(VertexError);
  expect(error).toMatchObject({code, message: expect.any(String)});
  for (const fragment of fragments) expect(error.message).toContain(fragment);
}
