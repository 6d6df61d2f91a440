// The wasm holds no reference to a context or its objects, so that they can be collected. It names them by number.
import {FixedSlot} from '../protocol.js';
import type {History} from '../memory/history.js';
import {state} from '../memory/state.js';
import {isAnswering, isMock, withEveryMethod} from './liveness.js';

const FIRST_FREE_SLOT: number = FixedSlot.FirstFree;

/** The serial number of anything that is found to have gone with an earlier context. */
const DEAD = 1;

/** A context, its extensions, and the GL objects that the wasm knows by number. */
export class GlObjects {
  readonly _gl: WebGL2RenderingContext;
  readonly _webgl2: boolean;
  /** A mock is treated as a context that is lost for good. */
  readonly _isMock: boolean;
  /** Whether it has stopped answering, whatever `isContextLost()` says. */
  _hasDied: boolean;
  /** True from a loss until everything has been rebuilt. */
  _awaitsRestoring = false;
  /** The package's own objects, and those that it wraps, by slot. */
  readonly _objects = Array<object | null>(FIRST_FREE_SLOT).fill(null);
  _vertexArrays: OES_vertex_array_object | null = null;
  _instancing: ANGLE_instanced_arrays | null = null;
  _multiDraw: WEBGL_multi_draw | null = null;
  /** Counts restorations. */
  _generation = 0;
  _nextSerial = DEAD + 1;
  /** The passes that are open, and what GL has answered in them. */
  _passes = 0;
  readonly _answers = new Map<number, unknown>();
  /** The package's buffers that the user has had or bound, and so may have left at any binding. */
  readonly _handedOut = new WeakSet<object>();
  readonly _history: History = {keys: [], warned: new Set()};

  readonly #freeSlots: number[] = [];
  readonly #found = new WeakMap<object, number>();
  // The user's textures, samplers and framebuffers, by serial number. What uses one keeps it alive; this table does not.
  readonly #serials = new WeakMap<object, number>();
  readonly #borrowed = new Map<number, WeakRef<object>>();

  constructor(gl: WebGL2RenderingContext) {
    this._hasDied = this._isMock = isMock(gl);
    this._gl = this._isMock ? withEveryMethod(gl) : gl;
    this._webgl2 = typeof this._gl.createTransformFeedback === 'function';
  }

  _isLost(): boolean {
    try {
      return this._hasDied || this._gl.isContextLost();
    } catch {
      // A wrapper that throws here will throw on the next call too, where the wasm can report it.
      return false;
    }
  }

  /** `_isLost`, for when GL has given an answer that a dead context would. It waits for the GPU. */
  _probe(): boolean {
    if (!this._isLost() && !isAnswering(this._gl)) this._hasDied = this._awaitsRestoring = true;
    return this._isLost();
  }

  /** Puts a GL object in a slot, or in a new one if that is 0. */
  _keep(object: object | null | undefined, slot = 0): number {
    slot ||= this.#freeSlots.pop() ?? this._objects.length;
    this._objects[slot] = object ?? null;
    return slot;
  }

  /** The slot of a GL object, or 0. Few are ever asked about, so they are searched for once and then remembered. */
  _slotOf(object: object): number {
    let slot = this.#found.get(object);
    if (slot === undefined || (slot && this._objects[slot] !== object))
      this.#found.set(object, (slot = Math.max(0, this._objects.indexOf(object, FIRST_FREE_SLOT))));
    return slot;
  }

  _handOut(slot: number): object | null {
    const object = this._objects[slot];
    if (object) this._handedOut.add(object);
    return object;
  }

  _release(slot: number): void {
    if (slot < FIRST_FREE_SLOT) return;
    this._objects[slot] = null;
    this.#freeSlots.push(slot);
  }

  /** The serial number of a texture, a sampler or a framebuffer, and 0 for null. */
  _borrow(object: object | null, isLive: 'isTexture' | 'isSampler' | 'isFramebuffer'): number {
    let serial = object ? this.#serials.get(object) : 0;
    if (object && serial === undefined) {
      if (this._generation && !this._gl[isLive](object) && !this._isLost()) return DEAD;
      serial = this._nextSerial++;
      if (serial % 1024 === 0)
        this.#borrowed.forEach((reference, old) => reference.deref() ?? this.#borrowed.delete(old));
      this.#serials.set(object, serial);
      this.#borrowed.set(serial, new WeakRef(object));
    }
    return serial ?? 0;
  }

  _borrowed(serial: number): object | null {
    return this.#borrowed.get(serial)?.deref() ?? null;
  }
}

/** That of the call in progress. */
export const currentContext = (): GlObjects => state.context as GlObjects;
