// The JS half of a context: the calls that are made on it, and the events that tell of its loss.
import {VertexError, behindProxy, isObject} from '../errors.js';
import {show} from '../show.js';
import {Keys} from '../protocol.js';
import {isAnswering} from '../gl/liveness.js';
import {GlObjects} from '../gl/objects.js';
import {call, checkKeys, explain, giveWarnings, ok} from '../wasm/calls.js';
import * as wasm from '../wasm/exports.js';
import {beginCall} from '../wasm/recovery.js';
import {checkStack} from '../memory/stack.js';
import {state} from '../memory/state.js';

/** A WebGL 1 or 2 context: of a canvas, an `OffscreenCanvas` or an iframe, or a debug wrapper around one. */
export type GLContext = WebGLRenderingContext | WebGL2RenderingContext;

/** The options of `configure`. */
export interface ContextOptions {
  /** How a constant reaches location 0. `'auto'`, the default, is `'buffer'` on WebGL 1 and `'native'` on WebGL 2. */
  constantAttributeZero?: 'auto' | 'buffer' | 'native' | undefined;
  /** Whether an active input that was never set is an error rather than a warning. */
  strict?: boolean | undefined;
}

/** What a context can do. */
export interface Capabilities {
  /** Whether it is WebGL 2. */
  readonly webgl2: boolean;
  /** Whether it has VAOs of its own. Without them, vertex arrays are emulated. */
  readonly vertexArrayObjects: boolean;
  /** Divisors and instanced draws. */
  readonly instancing: boolean;
  /** `UNSIGNED_INT` indices. */
  readonly uint32Indices: boolean;
  /** `WEBGL_multi_draw`, which a `MeshPool` uses where one call cannot serve. */
  readonly multiDraw: boolean;
  /** `int` and `uint` inputs, and 32-bit integer, half float and 2_10_10_10 data. */
  readonly integerAttributes: boolean;
  /** `TransformFeedback`. */
  readonly transformFeedback: boolean;
  /** `getData`, `getDataAsync` and `copyData`. */
  readonly readback: boolean;
  /** False if a constant at location 0 goes through a buffer. */
  readonly nativeConstantZero: boolean;
  /** The number of locations. */
  readonly maxAttributes: number;
}

function withStack<T>(work: () => T): T {
  checkStack();
  return work();
}

/** A closure in the constructor would keep the first context alive. */
const drop = (id: number): void => call(() => wasm.context_drop(id));

const contexts = new WeakMap<object, Context>();
/** It is made on first use, since a server that only packs may have no such class. */
let finalizer: FinalizationRegistry<number> | undefined;

export class Context extends GlObjects {
  readonly _id: number;
  readonly _weak = new WeakRef(this);
  _defaultArray: object | undefined;
  /** The buffers that have an `onRestore` callback, and the models that wait for their shader's inputs. */
  readonly _refillers = new Set<WeakRef<{_refill(): void}>>();

  /** Whether a call on it has ended in an exception, which may have passed through the wasm. */
  _mayBeInterrupted = false;

  constructor(gl: WebGL2RenderingContext) {
    super(gl);
    this._id = this._call(() => wasm.context_create(this._webgl2, this._isMock));
    this._awaitsRestoring = !this._isMock && this._isLost();
    (finalizer ??= new FinalizationRegistry(drop)).register(this, this._id);
    // Capturing listeners run first, so the user's own find everything rebuilt.
    const canvas = gl.canvas as EventTarget | undefined;
    const onLost = (event: Event): void => {
      event.preventDefault();
      this._awaitsRestoring = true;
    };
    canvas?.addEventListener?.('webglcontextlost', onLost, true);
    canvas?.addEventListener?.('webglcontextrestored', () => this.#revive(), true);
  }

  /** Runs the body of a public method. */
  _call<T>(work: () => T): T {
    return this._callOften(withStack, work, undefined);
  }

  /**
   * `_call`, for the methods that run many times in a frame. They pass a fixed function and its arguments, because
   * a closure would be garbage. The stack is not checked, so they give the wasm only numbers, and the rest by `_call`.
   */
  _callOften<T, A, B>(work: (a: A, b: B) => T, a: A, b: B): T {
    if (!(#revive in this)) throw behindProxy('the object');
    const {depth, top} = state;
    const outer = state.context;
    const isWasmIdle = beginCall();
    if (this._awaitsRestoring && !outer) this.#revive();
    state.context = this;
    state.depth = depth + 1;
    try {
      if (this._mayBeInterrupted && isWasmIdle) this.#recover();
      return ok(work(a, b));
    } catch (error) {
      state.mayBeInterrupted = this._mayBeInterrupted = true;
      state.isWasmUnwound = isWasmIdle;
      throw explain(error);
    } finally {
      state.context = outer;
      state.depth = depth;
      state.top = top;
      if (!depth) giveWarnings();
    }
  }

  #recover(): void {
    this._answers.clear();
    ok(wasm.context_unwind(this._id, this._passes));
    this._mayBeInterrupted = false;
  }

  #revive(): void {
    if (!this._awaitsRestoring || this._gl.isContextLost() || (this._hasDied && !isAnswering(this._gl))) return;
    this._awaitsRestoring = this._hasDied = false;
    this._answers.clear();
    try {
      this._call(() => wasm.context_restore(this._id, this._nextSerial));
    } catch (error) {
      this._awaitsRestoring = true;
      throw error;
    }
    this._generation++;
    for (const reference of [...this._refillers]) {
      const buffer = reference.deref();
      if (!buffer) this._refillers.delete(reference);
      try {
        buffer?._refill();
      } catch (error) {
        // Like an event listener's, one callback's error stops no other.
        reportError(error);
      }
    }
  }
}

export function contextOf(gl: GLContext): Context {
  return (
    contexts.get(gl) ??
    call(() => {
      if (!isObject(gl) || typeof gl.drawArrays !== 'function' || typeof gl.isContextLost !== 'function') {
        const remedy = isObject(gl) && 'getContext' in gl ? " Give what its getContext('webgl2') returns." : '';
        throw new VertexError(
          'INVALID_CONTEXT',
          `the first argument must be gl, a WebGLRenderingContext or WebGL2RenderingContext, but is ${show(gl)}.${remedy}`
        );
      }
      const context = new Context(gl as WebGL2RenderingContext);
      contexts.set(gl, context).set(context._gl, context);
      return context;
    })
  );
}

/**
 * Sets the package's options for one context. Those left out stay as they were.
 *
 * @example
 * configure(gl, {strict: true});
 */
export function configure(gl: GLContext, options: ContextOptions): void {
  const context = contextOf(gl);
  context._call(() => {
    checkKeys(Keys.Configuration, options);
    wasm.context_configure(context._id, options);
  });
}

/**
 * Asks what a context can do, before a call is refused for lack of it.
 *
 * @example
 * const format = getCapabilities(gl).integerAttributes ? 'float16x2' : 'unorm16x2';
 */
export function getCapabilities(gl: GLContext): Capabilities {
  const context = contextOf(gl);
  const capabilities = context._call(() => wasm.context_capabilities(context._id) as Capabilities);
  // The package does anything on a mock, but the user's own calls need the methods that it has.
  return context._isMock ? {...capabilities, webgl2: 'createTransformFeedback' in gl} : capabilities;
}
