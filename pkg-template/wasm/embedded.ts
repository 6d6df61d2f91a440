// The wasm that an entry carries, as hexadecimal. That is ASCII, so no charset or bundler can spoil it. It also
// keeps each byte in two characters of its own, so gzip and brotli find the repeats that base64 would hide from them.

/** scripts/build/package.mjs defines this. It is empty in `stridegl/slim`. */
declare const EMBEDDED_WASM: string;

const CODE_OF_0 = 48;
const CODE_OF_A = 97;

const digit = (code: number): number => (code < CODE_OF_A ? code - CODE_OF_0 : code - CODE_OF_A + 10);

export function embeddedBytes(): Uint8Array<ArrayBuffer> {
  const hex = EMBEDDED_WASM;
  const {fromHex} = Uint8Array as {fromHex?: (hex: string) => Uint8Array<ArrayBuffer>};
  if (fromHex) return fromHex(hex);
  const bytes = new Uint8Array(hex.length / 2);
  for (let index = 0; index < bytes.length; index++)
    bytes[index] = 16 * digit(hex.charCodeAt(2 * index)) + digit(hex.charCodeAt(2 * index + 1));
  return bytes;
}
