// `stridegl/pack`: layouts and indices, with no GL.
export * from '../layout/index.js';
export * from './common.js';
export {init} from '../wasm/start.js';
