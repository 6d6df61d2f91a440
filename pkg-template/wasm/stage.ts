// The stage is part of the wasm memory, on which a call's numbers are written. src/bindings/stage.rs is the other half.
import {heap, state} from '../memory/state.js';
import {call} from './calls.js';
import * as wasm from './exports.js';

const FIRST_LENGTH = 1024;

let address = 0;
let length = 0;
let view: Float64Array = /* @__PURE__ */ new Float64Array();

/** The stage, with room for `count` numbers above `state.top`. It is good until the user's code or the wasm next runs. */
export function reserve(count: number): Float64Array {
  return state.top + count < view.length ? view : renew(state.top + count + 1);
}

/** The view is too short, or was emptied when the memory grew. */
function renew(needed: number): Float64Array {
  if (needed > length) {
    const longer = Math.max(FIRST_LENGTH, 2 * needed);
    address = call(() => wasm.stage_grow(longer)) >>> 3;
    length = longer;
  }
  return (view = heap().f64.subarray(address, address + length));
}

export function push(value: number): void {
  reserve(1)[state.top++] = value;
}
