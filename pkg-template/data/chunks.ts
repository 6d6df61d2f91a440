// Typed arrays that are used as one, without being copied into one.
import type {TypedArray} from './types.js';

type Chunk = TypedArray & {subarray(start: number, end: number): Chunk};

const isWide = (array: TypedArray): boolean => typeof array[0] === 'bigint';

/** 64-bit integers read as doubles, which take the same room. */
function bytesOf(chunk: Chunk, offset: number, length: number): Uint8Array {
  if (!isWide(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset + offset, length);
  const first = Math.floor(offset / 8);
  const doubles = Float64Array.from(chunk.subarray(first, Math.ceil((offset + length) / 8)), Number);
  return new Uint8Array(doubles.buffer, offset - 8 * first, length);
}

export class Chunks {
  /** The GL type of the numbers. */
  readonly type: number;
  readonly byteLength: number;
  readonly chunks: readonly Chunk[];
  /** The byte at which each chunk ends. */
  readonly #ends: readonly number[];

  constructor(type: number, chunks: readonly TypedArray[]) {
    let end = 0;
    this.type = type;
    this.chunks = chunks as Chunk[];
    this.#ends = chunks.map(chunk => (end += chunk.byteLength));
    this.byteLength = end;
  }

  /** The first chunk that ends after a byte. */
  #chunkAt(offset: number): number {
    let [low, high] = [0, this.#ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#ends[middle] > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Shows `visit` some of the bytes, piece by piece, with the place of each piece among them. */
  forEach(offset: number, length: number, visit: (bytes: Uint8Array, at: number) => void): void {
    for (let index = this.#chunkAt(offset), done = 0; done < length; index++) {
      const [chunk, left] = [this.chunks[index], this.#ends[index] - offset - done];
      const piece = Math.min(left, length - done);
      if (piece) visit(bytesOf(chunk, chunk.byteLength - left, piece), done);
      done += piece;
    }
  }
}
