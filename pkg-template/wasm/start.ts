// Starts the wasm.
import type {Opaque} from '../data/types.js';
import {VertexError} from '../errors.js';
import {state} from '../memory/state.js';
import {embeddedBytes} from './embedded.js';
import {type InitOutput, initSync, instantiate} from './exports.js';

/** Where `init` can get the wasm from. */
export type WasmSource =
  string | URL | Request | Response | BufferSource | Opaque<WebAssembly.Module> | Promise<Response | BufferSource>;

let starting: Promise<void> | undefined;

const notStarted = (reason: string, cause?: unknown): VertexError =>
  new VertexError('NOT_INITIALIZED', `the wasm has not started: ${reason}`, {cause});

const adviceOn = (cause: unknown): string =>
  (cause as {code?: unknown} | undefined)?.code === 'ENOENT'
    ? "A bundler's server build leaves the wasm behind. There, import from 'stridegl', which has it inside, or give init() its bytes."
    : "It needs wasm SIMD, and 'wasm-unsafe-eval' under a CSP. Where no bytes may be compiled, as in Cloudflare Workers, " +
      "import the compiled module from 'stridegl/stridegl.wasm', and give it to the init() of 'stridegl/slim'.";

function adopt(exports: InitOutput): void {
  const pointer = (exports as InitOutput & {__stack_pointer: WebAssembly.Global}).__stack_pointer;
  state.stack ??= {pointer, base: pointer.value as number};
  state.stackCheckedAt = exports.stack_checked_address();
  state.memory = exports.memory;
}

export function start(): void {
  if (state.memory) return;
  const module = embeddedBytes();
  if (!module.length) throw notStarted("'stridegl/slim' needs `await init()` before anything else.");
  try {
    adopt(initSync({module}));
  } catch (cause) {
    throw notStarted(
      `${String(cause)}. ${adviceOn(cause)} In Chrome before version 115, \`await init()\` first.`,
      cause
    );
  }
}

export async function startAsync(source: () => WasmSource | Promise<WasmSource>): Promise<void> {
  if (state.memory) return;
  starting ??= (async () => adopt(await instantiate({module_or_path: await source()})))();
  try {
    await starting;
  } catch (cause) {
    starting = undefined;
    throw notStarted(`${String(cause)}. ${adviceOn(cause)}`, cause);
  }
}

/**
 * Starts the wasm without blocking. It otherwise starts by itself on first use, so this is only needed where
 * synchronous compiling is refused: on the main thread of Chrome, Edge and Android's WebView before version 115.
 *
 * @example
 * await init();
 */
export function init(): Promise<void> {
  return startAsync(embeddedBytes);
}

/** The size of the wasm memory in bytes, or 0 before it has started. It never shrinks, and mesh data is not kept in it. */
export function wasmMemoryBytes(): number {
  return state.memory?.buffer.byteLength ?? 0;
}
