// `stridegl/slim`: everything, with the wasm as a file of its own.
import {type WasmSource, startAsync} from '../wasm/start.js';

export * from '../core/index.js';
export * from '../layout/index.js';
export * from '../pool/index.js';
export * from './common.js';

interface NodeProcess {
  getBuiltinModule?(name: 'fs'): {promises: {readFile(path: URL): Promise<Uint8Array<ArrayBuffer>>}};
}

function readable(source: WasmSource): WasmSource {
  if (!(source instanceof URL) || source.protocol !== 'file:') return source;
  // Node cannot fetch a file. Asking it for `fs` this way keeps bundlers from trying to.
  const fs = (globalThis as {process?: NodeProcess}).process?.getBuiltinModule?.('fs');
  return fs ? fs.promises.readFile(source) : source;
}

/**
 * Loads and starts the wasm, which has to be done before anything else. By default it is `stridegl.wasm` beside
 * this module, which Vite and webpack copy by themselves. Before Node 20.16, pass the file's bytes.
 *
 * @example
 * import {init} from 'stridegl/slim';
 * await init(); // or init('/assets/stridegl.wasm')
 */
export function init(source?: WasmSource): Promise<void> {
  return startAsync(() => readable(source ?? new URL('./stridegl.wasm', import.meta.url)));
}
