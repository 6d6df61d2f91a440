// Keeps a trap or a stack overflow from outlasting the call that it cut short. src/bindings/recovery.rs is the other half.
import {VertexError} from '../errors.js';
import * as wasm from './exports.js';
import {forgetStackCheck} from '../memory/stack.js';
import {state} from '../memory/state.js';

/** Puts back what an exception may have left behind in the wasm, which must have no call in progress. */
function recover(): void {
  if (state.stack) state.stack.pointer.value = state.stack.base;
  state.failure = state.caught = state.panic = undefined;
  wasm.recover();
  state.mayBeInterrupted = state.isWasmUnwound = false;
}

/**
 * To call as a public function begins. Tells whether the wasm is idle, rather than waiting on a user's getter or on
 * the context. `depth` alone cannot say so, because Firefox may skip a `finally` when the stack is all but full.
 */
export function beginCall(): boolean {
  const {depth, stack, isWasmUnwound} = state;
  if (depth && !isWasmUnwound && stack?.pointer.value !== stack?.base) return false;
  forgetStackCheck();
  if (state.mayBeInterrupted) recover();
  return true;
}

/** The error to throw in place of a trap in the wasm. Undefined for any other exception. */
export function explainTrap(cause: unknown): VertexError | undefined {
  if (!(cause instanceof WebAssembly.RuntimeError)) return undefined;
  // Rust gives up without a panic only when an allocation fails.
  if (state.panic === undefined && cause.message.toLowerCase().includes('unreachable'))
    return new VertexError('LIMIT_EXCEEDED', 'the wasm memory ran out partway through the call.', {cause});
  const message = `stridegl's wasm failed, which is a bug. Please report it: ${state.panic ?? cause.message}`;
  return new VertexError('INTERNAL_ERROR', message, {cause});
}
