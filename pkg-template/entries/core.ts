// `stridegl/core`: vertex arrays, buffers, programs and models.
export * from '../core/index.js';
export * from './common.js';
export {init} from '../wasm/start.js';
