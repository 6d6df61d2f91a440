// What the wasm imports; src/host.rs says what each is for. Nothing here may throw into wasm, except where
// that file declares `catch`. A stack overflow is let through, since the wasm must not go on as if all were well.
import {GL} from '../constants.js';
import {ARRAYS, bytesOf, numeric} from '../data/arrays.js';
import {Chunks} from '../data/chunks.js';
import {LongList} from '../data/gather.js';
import {VertexError, type VertexErrorCode, isStackOverflow, unreadable} from '../errors.js';
import {currentHistory} from '../memory/history.js';
import {type WarningCode, pendingWarnings} from '../warnings.js';
import {heap, hold, state} from '../memory/state.js';

export {readAccessor} from '../data/accessor.js';
export {readData} from '../data/read.js';
export {gather} from '../data/gather.js';
export {show} from '../show.js';
export {checkStack, checkStackForColdJs} from '../memory/stack.js';
export {hold};

export function fail(code: VertexErrorCode | '', message: string): void {
  state.failure ??= code ? [new VertexError(code, message)] : state.caught;
  state.caught = undefined;
}

export function panicked(message: string): void {
  state.panic = message;
}

export function warn(code: WarningCode, message: string, key?: string): void {
  const {warned} = currentHistory();
  if (!key || warned.size < warned.add(key).size) pendingWarnings.push({code, message});
}

export const length = (list: unknown): number =>
  Array.isArray(list) || ArrayBuffer.isView(list) ? (list as unknown[]).length : 0;

export const item = (list: unknown[], index: number): unknown => list[index];

export function get(object: Record<string, unknown>, key: string): unknown {
  try {
    return object[key];
  } catch (error) {
    hold(unreadable(error));
    throw error;
  }
}

const fieldNames = new Map<number, string>();

function fieldName(address: number, length: number): string {
  // One name may be the start of another. None is as long as 64 bytes.
  const place = 64 * address + length;
  let name = fieldNames.get(place);
  if (!name) fieldNames.set(place, (name = String.fromCharCode(...heap().u8.subarray(address, address + length))));
  return name;
}

export const getField = (object: Record<string, unknown>, address: number, length: number): unknown =>
  get(object, fieldName(address, length));

export function getNumber(object: Record<string, unknown>, address: number, length: number): number {
  try {
    return numeric(object[fieldName(address, length)]);
  } catch (error) {
    if (isStackOverflow(error)) throw error;
    return NaN;
  }
}

export function allocateArray(type: number, count: number): ArrayBufferView | undefined {
  try {
    return new ARRAYS[type](count);
  } catch (error) {
    if (isStackOverflow(error)) throw error;
    return undefined;
  }
}

export const joinArrays = (first: Uint8Array | Chunks, second: Uint8Array): Chunks =>
  new Chunks(GL.UNSIGNED_BYTE, [...(first instanceof Chunks ? first.chunks : [first]), second]);

type Writable = ArrayBufferView | Chunks;
type Readable = Writable | LongList;

// A copy throws only if a getter has changed the array since it was measured. The call then ends in that error.
function copy(to: Writable, toOffset: number, from: Readable, fromOffset: number, length: number): void {
  if (to instanceof Chunks)
    return to.forEach(toOffset, length, (bytes, at) => copy(bytes, 0, from, fromOffset + at, bytes.length));
  try {
    if (from instanceof LongList && to === heap().u8 && from.copyTo(heap().f64, toOffset, fromOffset, length)) return;
    const into = to instanceof Uint8Array ? to : bytesOf(to, 0, to.byteLength);
    if (from instanceof Chunks) from.forEach(fromOffset, length, (bytes, at) => into.set(bytes, toOffset + at));
    else
      into.set(from instanceof LongList ? from.bytes(fromOffset, length) : bytesOf(from, fromOffset, length), toOffset);
  } catch (error) {
    if (isStackOverflow(error)) throw error;
    state.failure ??= [unreadable(error)];
  }
}

export {copy as copyBetween};

export function copyIn(array: Readable, offset: number, address: number, length: number): void {
  copy(heap().u8, address >>> 0, array, offset, length);
}

export function copyOut(array: Writable, offset: number, address: number, length: number): void {
  copy(array, offset, heap().u8, address >>> 0, length);
}
