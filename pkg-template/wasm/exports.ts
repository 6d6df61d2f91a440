// The wasm's exports. Import this as a namespace, and the bundler turns `wasm.draw` into a direct call.
// For `stridegl/core` and `stridegl/pack`, the build puts that entry's own glue in place of this one.
export * from '../../target/bindings/stridegl.js';
export {default as instantiate} from '../../target/bindings/stridegl.js';
