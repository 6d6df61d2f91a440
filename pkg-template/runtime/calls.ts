// Starts the wasm, and turns what the core reports into exceptions.
import instantiate, {initSync} from '../../target/bindings/stridegl.js';
import type {Opaque} from '../data/types.js';
import {VertexError, unreadable} from '../errors.js';
import {state} from './state.js';

/** Where `init` can get the wasm from. */
export type WasmSource =
  string | URL | Request | Response | BufferSource | Opaque<WebAssembly.Module> | Promise<Response | BufferSource>;

/** Set by the entry that embeds the wasm. */
export const embedded: {bytes?: () => Uint8Array<ArrayBuffer>} = {};

let starting: Promise<void> | undefined;

const notStarted = (reason: string, cause?: unknown): VertexError =>
  new VertexError('NOT_INITIALIZED', `the wasm has not started: ${reason}`, {cause});

export function start(): void {
  if (state.memory) return;
  if (!embedded.bytes) throw notStarted("'stridegl/slim' needs `await init()` before anything else.");
  try {
    state.memory = initSync({module: embedded.bytes()}).memory;
  } catch (cause) {
    throw notStarted(
      `${String(cause)}. Try \`await init()\` first. It needs wasm SIMD, and 'wasm-unsafe-eval' under a CSP.`,
      cause
    );
  }
}

export async function startAsync(source: () => WasmSource | Promise<WasmSource>): Promise<void> {
  if (state.memory) return;
  starting ??= (async () => {
    const output = await instantiate({module_or_path: await source()});
    state.memory = output.memory;
  })();
  try {
    await starting;
  } catch (cause) {
    starting = undefined;
    throw notStarted(String(cause), cause);
  }
}

/** The exception that `ok` last threw, which may be the context's own. */
let passing: unknown;

/** Passes on what the core returned, or throws what it reported. */
export function ok<T>(result: T): T {
  const {failure} = state;
  if (!failure) return result;
  state.failure = undefined;
  throw (passing = failure[0]);
}

/** What a public method throws for an exception: the context's own as it is, and any other as a `VertexError`. */
export function explain(error: unknown): unknown {
  const passes = error === passing;
  if (!state.context) passing = undefined;
  return passes ? error : unreadable(error);
}

/** Runs the body of a public function that needs no context. */
export function call<T>(work: () => T): T {
  start();
  try {
    return ok(work());
  } catch (error) {
    throw explain(error);
  }
}

/** The size of the wasm memory in bytes, or 0 before it has started. It never shrinks, and mesh data is not kept in it. */
export function wasmMemoryBytes(): number {
  return state.memory?.buffer.byteLength ?? 0;
}
