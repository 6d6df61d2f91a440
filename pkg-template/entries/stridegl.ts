// `stridegl` and the script tag: everything.
export * from '../core/index.js';
export * from '../layout/index.js';
export * from '../pool/index.js';
export * from './common.js';
export {init} from '../wasm/start.js';
