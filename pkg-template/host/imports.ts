// What the core imports; src/host.rs says what each is for. Nothing here may throw into wasm, except where
// that file declares `catch`. A stack overflow is let through, since the core must not go on as if all were well.
import {ARRAYS, numeric} from '../data/arrays.js';
import {Chunks} from '../data/chunks.js';
import {LongList} from '../data/gather.js';
import {VertexError, type VertexErrorCode, isStackOverflow, unreadable} from '../errors.js';
import {Extension, type StateSetter, TransferKind} from '../protocol.js';
import {type GlObjects, current} from '../gl/objects.js';
import {currentHistory} from '../gl/history.js';
import {type WarningCode, pendingWarnings} from '../warnings.js';
import {callStateSetter} from '../gl/setters.js';
import {checkStack, checkStackForColdJs} from '../memory/stack.js';
import {heap, hold, state} from '../memory/state.js';

export {readAccessor} from '../data/accessor.js';
export {readData} from '../data/read.js';
export {gather} from '../data/gather.js';
export {show} from '../errors.js';
export {play} from '../gl/player.js';
export {checkStack, checkStackForColdJs, hold};

const context = (): GlObjects => current.context as GlObjects;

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

/** Only Firefox's engine has this class. */
export const isFirefox = (): boolean => 'InternalError' in globalThis;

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

type Readable = ArrayBufferView | LongList;

const bytesOf = (array: Readable, offset: number, length: number): Uint8Array =>
  array instanceof LongList
    ? array.bytes(offset, length)
    : new Uint8Array(array.buffer, array.byteOffset + offset, length);

// A copy throws only if a getter has changed the array since it was measured. The call then ends in that error.
function copy(
  to: ArrayBufferView,
  toOffset: number,
  from: Readable | Chunks,
  fromOffset: number,
  length: number
): void {
  try {
    if (from instanceof LongList && to === heap().u8 && from.copyTo(heap().f64, toOffset, fromOffset, length)) return;
    const into = to instanceof Uint8Array ? to : bytesOf(to, 0, to.byteLength);
    if (from instanceof Chunks) from.forEach(fromOffset, length, (bytes, at) => into.set(bytes, toOffset + at));
    else into.set(bytesOf(from, fromOffset, length), toOffset);
  } catch (error) {
    if (isStackOverflow(error)) throw error;
    state.failure ??= [unreadable(error)];
  }
}

export {copy as copyBetween};

export function copyIn(array: Readable | Chunks, offset: number, address: number, length: number): void {
  copy(heap().u8, address >>> 0, array, offset, length);
}

export function copyOut(array: ArrayBufferView, offset: number, address: number, length: number): void {
  copy(array, offset, heap().u8, address >>> 0, length);
}

export const isLost = (): boolean => context()._isLost();

/**
 * Hands the core an object, in a call that may have given it only numbers so far. wasm-bindgen keeps the object in a
 * table, which would be broken for good if the stack overflowed while it grew.
 */
function lend<T>(object: T): T {
  checkStack();
  return object;
}

export const currentGl = (): WebGL2RenderingContext => lend(context()._gl);

export const vertexArrayExtension = (): OES_vertex_array_object | null => lend(context()._vertexArrays);

export function useExtension(which: Extension, extension: never): boolean {
  if (which === Extension.VertexArrays) context()._vertexArrays = extension;
  if (which === Extension.Instancing) context()._instancing = extension;
  if (which === Extension.MultiDraw) context()._multiDraw = extension;
  return Boolean(extension);
}

export const object = (slot: number): object | null => lend(context()._objects[slot]);

export const slotOf = (object: object): number => context()._slotOf(object);

export const keep = (object: object | null, slot: number): number => context()._keep(object, slot);

export function release(slot: number): void {
  context()._release(slot);
}

export function allocateBuffer(target: number, length: number, usage: number): boolean {
  try {
    context()._gl.bufferData(target, length, usage);
    return true;
  } catch (error) {
    return hold(error);
  }
}

export function setState(setter: StateSetter, a: number, b: number, c: number, d: number): boolean {
  try {
    callStateSetter(context(), setter, a, b, c, d);
    return true;
  } catch (error) {
    // The core gives up on a setting that the context refuses. After an overflow it must try again.
    if (isStackOverflow(error)) throw error;
    return hold(error);
  }
}

function callTransfer(kind: TransferKind, target: number, number: number, data: ArrayBufferView): void {
  const gl = context()._gl;
  if (kind === TransferKind.BufferData) gl.bufferData(target, data, number);
  else if (kind === TransferKind.BufferSubData) gl.bufferSubData(target, number, data);
  else gl.getBufferSubData(target, number, data);
}

function canBeResized({buffer}: ArrayBufferView): boolean {
  const {resizable, growable} = buffer as {resizable?: boolean; growable?: boolean};
  return resizable === true || growable === true;
}

function transferView(kind: TransferKind, target: number, number: number, data: ArrayBufferView): void {
  try {
    callTransfer(kind, target, number, data);
  } catch (error) {
    // WebGL refuses views of buffers that can be resized. Asking every view beforehand would cost more than its upload.
    if (!canBeResized(data)) throw error;
    const bytes = bytesOf(data, 0, data.byteLength);
    const copy = bytes.slice();
    callTransfer(kind, target, number, copy);
    if (kind === TransferKind.GetBufferSubData) bytes.set(copy);
  }
}

export function transfer(
  kind: TransferKind,
  target: number,
  number: number,
  array: ArrayBufferView | Chunks,
  offset: number,
  length: number
): boolean {
  try {
    if (array instanceof Chunks) {
      const start = kind === TransferKind.BufferData ? 0 : number;
      if (kind === TransferKind.BufferData) context()._gl.bufferData(target, length, number);
      array.forEach(offset, length, (bytes, at) => transferView(TransferKind.BufferSubData, target, start + at, bytes));
    } else {
      transferView(kind, target, number, length === array.byteLength ? array : bytesOf(array, offset, length));
    }
    return true;
  } catch (error) {
    return hold(error);
  }
}
