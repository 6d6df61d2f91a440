// Compresses the wasm to text for the main entry; pkg-template/runtime/embedded.ts expands it.
import {buildSqueeze} from './wasm.mjs';

/**
 * @param {Uint8Array} wasm A build of the `squeeze` crate.
 * @param {'compress' | 'expand'} job
 * @param {Uint8Array} input
 * @param {number} length Of the bytes when they are not compressed.
 * @returns {Buffer} The memory, from the result on.
 */
function squeeze(wasm, job, input, length) {
  const {exports} = new WebAssembly.Instance(new WebAssembly.Module(wasm));
  Buffer.from(exports.memory.buffer).set(input, exports.input());
  const start = exports[job](length);
  return Buffer.from(exports.memory.buffer, start);
}

/** @param {Uint8Array} wasm */
export function embed(wasm) {
  const {length} = wasm;
  const {compressor, expander} = buildSqueeze();
  const written = squeeze(compressor, 'compress', wasm, length);
  const text = written.subarray(0, written.indexOf(0));
  if (!squeeze(expander, 'expand', text, length).subarray(0, length).equals(wasm))
    throw new Error('the compressed wasm does not expand to what it was');
  return {expander: [...expander], text: text.toString('latin1')};
}
