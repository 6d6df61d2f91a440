// The main entry, which carries the wasm inside it.
import {embedded, startAsync} from './runtime/calls.js';

export * from './api.js';

/** The build defines these; scripts/build/embed.mjs describes the encoding. */
declare const EMBEDDED_WASM: {length: number; alphabet: string; direct: number; bytes: number[]; text: string};

function decode(): Uint8Array<ArrayBuffer> {
  const {length, alphabet, direct, bytes, text} = EMBEDDED_WASM;
  const digits = new Uint8Array(128);
  for (let digit = 0; digit < alphabet.length; digit++) digits[alphabet.charCodeAt(digit)] = digit;
  const wasm = new Uint8Array(length);
  for (let from = 0, to = 0; to < length; to++) {
    const digit = digits[text.charCodeAt(from++)];
    wasm[to] =
      bytes[digit < direct ? digit : direct + (digit - direct) * alphabet.length + digits[text.charCodeAt(from++)]];
  }
  return wasm;
}

embedded.bytes = decode;

/**
 * Starts the wasm without blocking. It otherwise starts by itself on first use, so this is only needed
 * where synchronous compiling is refused, as in some WebViews.
 *
 * @example
 * await init();
 */
export function init(): Promise<void> {
  return startAsync(decode);
}
