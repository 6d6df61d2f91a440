// Writes the wasm as ASCII for the main entry; `decode` in pkg-template/stridegl.ts reads it.
//
// Base64 would split bytes across characters, which hides repeats from gzip and costs a third more on the wire.
// Here each byte has its own code: one character for the commonest, and two for the rest.

/** Printable characters that need no escape in a string or an inline script. */
const ALPHABET = Array.from({length: 95}, (_, index) => String.fromCharCode(32 + index))
  .filter(character => !'"\\<'.includes(character))
  .join('');

/** The characters left after two have been set aside to start the longer codes. */
const DIRECT = ALPHABET.length - 2;

/** @param {Uint8Array} wasm */
export function embed(wasm) {
  const counts = Array(256).fill(0);
  for (const byte of wasm) counts[byte]++;
  const bytes = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const codes = [];
  bytes.forEach((byte, rank) => {
    const rest = rank - DIRECT;
    codes[byte] =
      rest < 0
        ? ALPHABET[rank]
        : ALPHABET[DIRECT + Math.floor(rest / ALPHABET.length)] + ALPHABET[rest % ALPHABET.length];
  });
  return {
    length: wasm.length,
    alphabet: ALPHABET,
    direct: DIRECT,
    bytes,
    text: Array.from(wasm, byte => codes[byte]).join('')
  };
}
