// What every object on a context has in common.
import {GL} from '../constants.js';
import {isGl} from '../data/arrays.js';
import {Branded, VertexError, expected, isObject, unusable} from '../errors.js';
import {ObjectKind} from '../protocol.js';
import {read} from '../wasm/calls.js';
import {unwatch, watch} from './collection.js';
import {type Context, type GLContext, contextOf} from './context.js';
import * as wasm from '../wasm/exports.js';

/** A class whose objects live on a context. */
export interface Kind {
  readonly name: string;
  /** Frees the wasm's object. Without `deletes`, its GL objects are only let go. */
  dispose(context: number, id: number, deletes: boolean): void;
  /** How many of its objects have been named by a number. */
  unnamed?: number;
}

const coreKind = (name: string, kind: ObjectKind): Kind => ({
  name,
  dispose: (context, id, deletes) => wasm.dispose(context, kind, id, deletes)
});

export const BUFFER = /* @__PURE__ */ coreKind('Buffer', ObjectKind.Buffer);
export const PROGRAM = /* @__PURE__ */ coreKind('Program', ObjectKind.Program);
export const VERTEX_ARRAY = /* @__PURE__ */ coreKind('VertexArray', ObjectKind.VertexArray);
export const FEEDBACK = /* @__PURE__ */ coreKind('TransformFeedback', ObjectKind.TransformFeedback);
export const DRAW_LIST = /* @__PURE__ */ coreKind('DrawList', ObjectKind.DrawList);

const NO_PROPS = {id: undefined, userData: undefined};

/** The props that every constructor takes. */
export interface ResourceProps {
  /** A name for errors to use. */
  id?: string | undefined;
  /** Anything of yours. */
  userData?: Record<string, unknown> | undefined;
}

export function checkId(id: unknown): asserts id is string | number | null | undefined {
  if (id != null && typeof id !== 'string' && typeof id !== 'number') throw expected('id', 'a string', id);
}

/** An object that lives on a context. Call `delete()` to free it at once; one that is dropped is collected. */
export abstract class Resource extends Branded {
  /** Its context. */
  readonly gl: GLContext;
  /** Its name in errors. */
  readonly id: string;
  /** Anything of yours. */
  userData: Record<string, unknown>;
  /** @internal */
  readonly _context: Context;
  /** @internal */
  readonly _kind: Kind;
  /** @internal The wasm's id for it. */
  _wasmId = 0;
  /** @internal Where its GL object is in the context's table. */
  _slot = 0;
  /** @internal */
  _deleted = false;
  /** @internal */
  _isRegistered = false;

  /** @internal */
  constructor(gl: GLContext, kind: Kind, props: unknown) {
    super();
    this._context = contextOf(gl);
    this._kind = kind;
    this.gl = gl;
    const {id, userData} = isObject(props) ? read(() => ({id: props.id, userData: props.userData})) : NO_PROPS;
    checkId(id);
    this.id = String(id ?? '') || `${kind.name}-${(kind.unnamed = (kind.unnamed ?? 0) + 1)}`;
    this.userData = (userData ?? {}) as Record<string, unknown>;
  }

  /** @internal `instanceof` walks the prototypes, so it is left for proxies, which have no private members. */
  static _is(value: unknown): value is Resource {
    return isObject(value) && (#forget in value || value instanceof Resource);
  }

  /** @internal */
  _own(id: number): void {
    this._wasmId = id;
    watch(this);
  }

  /** @internal Runs the body of a public method, which is given the wasm's ids for the context and for this. */
  _call<T>(work: (context: number, id: number) => T): T {
    return this._unproxied._context._call(() => work(this._context._id, this._wasmId));
  }

  /** Frees it and its GL objects. Deleting twice is harmless. */
  delete(): this {
    try {
      this._call((context, id) => this._kind.dispose(context, id, true));
    } catch (error) {
      // A refusal leaves it alive. If the context threw instead, it is gone all the same.
      if (!(error instanceof VertexError)) this.#forget();
      throw error;
    }
    this.#forget();
    return this;
  }

  #forget(): void {
    unwatch(this);
    this._slot = 0;
    this._deleted = true;
  }

  /** Its class and id, as in `Buffer(positions)`. */
  override toString(): string {
    return `${this._kind.name}(${this.id})`;
  }
}

export const isKind = (value: unknown, kind: Kind): boolean => Resource._is(value) && value._kind === kind;

/** Whether it is of this kind and on this context. */
export const isOwn = (context: Context, kind: Kind, value: unknown): boolean =>
  Resource._is(value) && value._kind === kind && value._context === context;

function notOwn(what: string, kind: Kind, value: unknown): VertexError {
  if (!isKind(value, kind)) return expected(what, `a ${kind.name}`, value);
  return (
    unusable(what, value) ??
    new VertexError('WRONG_CONTEXT', `${what}: ${String(value)} belongs to another context. Make one on this context.`)
  );
}

/** The wasm's id for an argument, which must be of this kind and on this context. */
export function idOf(context: Context, what: string, kind: Kind, value: unknown): number {
  if (!isOwn(context, kind, value)) throw notOwn(what, kind, value);
  return (value as Resource)._wasmId;
}

/** A slot for a GL object made elsewhere, or 0 if there is none. */
export function slotFor(context: Context, tag: string, handle: unknown): number {
  if (handle == null) return 0;
  if (!isGl(handle, tag) && !isGl(handle, `${tag}OES`)) throw expected('handle', `a ${tag}`, handle);
  return context._keep(handle);
}

/** luma.gl takes a parameter by name as well as by number. */
export function enumOf(name: unknown): unknown {
  return typeof name === 'string' ? ((GL as Record<string, number>)[name.replace(/^GL\./, '')] ?? name) : name;
}
