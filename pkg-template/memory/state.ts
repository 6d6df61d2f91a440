// What the package's JS and the wasm's imports share while a call is in progress.
import type {History} from './history.js';

/** Views of the wasm memory. */
export interface Heap {
  readonly u8: Uint8Array;
  readonly i32: Int32Array;
  readonly f32: Float32Array;
  readonly f64: Float64Array;
}

interface State {
  /** The context of the call in progress, to which GL calls go. */
  context: {readonly _history: History; readonly _isMock: boolean} | undefined;
  memory?: WebAssembly.Memory;
  /** The wasm's stack pointer, and its value between calls. */
  stack?: {readonly pointer: WebAssembly.Global; readonly base: number};
  /** The calls into the package that are in progress. They nest through the user's getters. */
  depth: number;
  /** Whether a call has ended in an exception, which may have passed through the wasm. */
  mayBeInterrupted: boolean;
  /** Whether no call into the wasm was left in progress by that exception. */
  isWasmUnwound: boolean;
  /** The address of the flag which says that the stack has room for the call in progress. */
  stackCheckedAt: number;
  /** The message of a panic in the wasm. */
  panic?: string | undefined;
  /** The first exception that an import kept out of wasm. It is boxed because anything can be thrown. */
  caught?: [unknown] | undefined;
  /** What to throw when the wasm returns. */
  failure?: [unknown] | undefined;
  /** Where the stage is free from. Calls can nest through getters, so each stacks its numbers on those of the last. */
  top: number;
}

export const state: State = {
  context: undefined,
  depth: 0,
  isWasmUnwound: false,
  stackCheckedAt: 0,
  mayBeInterrupted: false,
  caught: undefined,
  failure: undefined,
  top: 0
};

const viewsOf = (buffer: ArrayBuffer): Heap => ({
  u8: new Uint8Array(buffer),
  i32: new Int32Array(buffer),
  f32: new Float32Array(buffer),
  f64: new Float64Array(buffer)
});

let views = /* @__PURE__ */ viewsOf(/* @__PURE__ */ new ArrayBuffer(0));

const renewViews = (): Heap => (views = viewsOf((state.memory as WebAssembly.Memory).buffer));

/** Growing the memory empties its views, so get them again after anything that can enter the wasm. */
export const heap = (): Heap => (views.u8.length ? views : renewViews());

/** Keeps an exception to throw later, and returns the `false` that tells the wasm of it. */
export function hold(error: unknown): false {
  state.caught ??= [error];
  return false;
}
