// The main entry, which carries the wasm inside it.
// Its text gzips best at the start of the bundle.
import {embeddedBytes, embeddedBytesAsync} from './runtime/embedded.js';
import {embedded, startAsync} from './runtime/calls.js';

export * from './api.js';

embedded.bytes = embeddedBytes;

/**
 * Starts the wasm without blocking. It otherwise starts by itself on first use, so this is only needed
 * where synchronous compiling is refused, as in some WebViews.
 *
 * @example
 * await init();
 */
export function init(): Promise<void> {
  return startAsync(embeddedBytesAsync);
}
