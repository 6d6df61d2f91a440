// The entry that loads the wasm as a file of its own.
import {type WasmSource, startAsync} from './core.js';

export * from './api.js';

interface NodeProcess {
  getBuiltinModule?(name: 'fs'): {promises: {readFile(path: URL): Promise<Uint8Array<ArrayBuffer>>}};
}

function beside(): WasmSource {
  const url = new URL('./stridegl.wasm', import.meta.url);
  // Node cannot fetch a file. Asking it for `fs` this way keeps bundlers from trying to.
  const fs =
    url.protocol === 'file:' ? (globalThis as {process?: NodeProcess}).process?.getBuiltinModule?.('fs') : undefined;
  return fs ? fs.promises.readFile(url) : url;
}

/**
 * Loads and starts the wasm, which has to be done before anything else. By default it is `stridegl.wasm` beside
 * this module, which Vite and webpack copy by themselves.
 *
 * @example
 * import {init} from 'stridegl/slim';
 * await init(); // or init('/assets/stridegl.wasm')
 */
export function init(source?: WasmSource): Promise<void> {
  return startAsync(() => source ?? beside());
}
