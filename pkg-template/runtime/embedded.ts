// The wasm that the main entry carries. It is compressed, and a small wasm of its own, the `squeeze` crate, expands it.

/** scripts/build/embed.mjs makes these. */
declare const EMBEDDED_EXPANDER: number[];
declare const EMBEDDED_TEXT: string;
declare const EMBEDDED_LENGTH: number;

const text = EMBEDDED_TEXT;

interface Expander {
  memory: WebAssembly.Memory;
  input(): number;
  expand(length: number): number;
}

function expandWith({exports}: WebAssembly.Instance): Uint8Array<ArrayBuffer> {
  const expander = exports as unknown as Expander;
  const input = new Uint8Array(expander.memory.buffer, expander.input());
  for (let at = 0; at < text.length; at++) input[at] = text.charCodeAt(at);
  return new Uint8Array(expander.memory.buffer, expander.expand(EMBEDDED_LENGTH), EMBEDDED_LENGTH);
}

export function embeddedBytes(): Uint8Array<ArrayBuffer> {
  return expandWith(new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(EMBEDDED_EXPANDER))));
}

/** The same, with no synchronous compiling. */
export async function embeddedBytesAsync(): Promise<Uint8Array<ArrayBuffer>> {
  return expandWith((await WebAssembly.instantiate(new Uint8Array(EMBEDDED_EXPANDER))).instance);
}
