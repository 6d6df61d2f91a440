// What every entry exports.
export {Accessor, type AccessorProps, type GLTFAccessor, type GLTFBufferView} from '../accessor.js';
export {GL} from '../constants.js';
export type * from '../data/types.js';
export {type Branded, VertexError, type VertexErrorCode} from '../errors.js';
export {type Warning, type WarningCode, type WarningHandler, setWarningHandler} from '../warnings.js';
export {type WasmSource, wasmMemoryBytes} from '../wasm/start.js';
