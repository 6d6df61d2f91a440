// What the wasm imports in order to use the context. The rules of imports.ts hold here too.
import {bytesOf} from '../data/arrays.js';
import {Chunks} from '../data/chunks.js';
import {isStackOverflow} from '../errors.js';
import {ask, forgetObject} from '../gl/answers.js';
import {currentContext as context} from '../gl/objects.js';
import {callStateSetter} from '../gl/setters.js';
import {checkStack} from '../memory/stack.js';
import {hold} from '../memory/state.js';
import {Extension, type StateSetter, TransferKind} from '../protocol.js';

export {play} from '../gl/player.js';
export {beginReads, endReads} from './waits.js';

/** Only Firefox's engine has this class. */
export const isFirefox = (): boolean => 'InternalError' in globalThis;

export const isLost = (): boolean => context()._isLost();

export const probe = (): boolean => context()._probe();

/**
 * Hands the wasm an object, in a call that may have given it only numbers so far. wasm-bindgen keeps the object in a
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

export const binding = (name: number, point?: number): unknown => ask(context(), name, point, point !== undefined);

export function handOut(slot: number): void {
  context()._handOut(slot);
}

export const isHandedOut = (slot: number): boolean => context()._handedOut.has(context()._objects[slot] as object);

export function release(slot: number, isDeleted: boolean): void {
  if (isDeleted) forgetObject(context(), context()._objects[slot]);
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
    // The wasm gives up on a setting that the context refuses. After an overflow it must try again.
    if (isStackOverflow(error)) throw error;
    return hold(error);
  }
}

function callTransfer(kind: TransferKind, target: number, number: number, data: ArrayBufferView): void {
  const gl = context()._gl;
  if (kind === TransferKind.Upload) gl.bufferData(target, data, number);
  else if (kind === TransferKind.Write) gl.bufferSubData(target, number, data);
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
    if (kind === TransferKind.Read) bytes.set(copy);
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
      const start = kind === TransferKind.Upload ? 0 : number;
      if (kind === TransferKind.Upload) context()._gl.bufferData(target, length, number);
      array.forEach(offset, length, (bytes, at) => transferView(TransferKind.Write, target, start + at, bytes));
    } else {
      transferView(kind, target, number, length === array.byteLength ? array : bytesOf(array, offset, length));
    }
    return true;
  } catch (error) {
    return hold(error);
  }
}
