// What every object on a context has in common.
import {GL} from '../constants.js';
import {tagOf} from '../data/arrays.js';
import {VertexError, expected, isObject} from '../errors.js';
import {ObjectKind} from '../protocol.js';
import {read} from './calls.js';
import {unwatch, watch} from './collection.js';
import {type Context, type GLContext, contextOf} from './context.js';
import * as core from './core.js';

const NAMES: Record<ObjectKind, string> = {
  [ObjectKind.Buffer]: 'Buffer',
  [ObjectKind.Program]: 'Program',
  [ObjectKind.VertexArray]: 'VertexArray',
  [ObjectKind.TransformFeedback]: 'TransformFeedback',
  [ObjectKind.MeshPool]: 'MeshPool',
  [ObjectKind.DrawList]: 'DrawList'
};
const NO_PROPS = {id: undefined, userData: undefined};
const counts = Object.keys(NAMES).map(() => 0);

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
export abstract class Resource {
  /** Its context. */
  readonly gl: GLContext;
  /** Its name in errors. */
  readonly id: string;
  /** Anything of yours. */
  userData: Record<string, unknown>;
  /** @internal */
  readonly _context: Context;
  /** @internal */
  readonly _kind: ObjectKind;
  /** @internal The core's id for it. */
  _key = 0;
  /** @internal Where its GL object is in the context's table. */
  _slot = 0;
  /** @internal */
  _deleted = false;
  /** @internal */
  _isRegistered = false;

  /** @internal */
  constructor(gl: GLContext, kind: ObjectKind, props: unknown) {
    this._context = contextOf(gl);
    this._kind = kind;
    this.gl = gl;
    const {id, userData} = isObject(props) ? read(() => ({id: props.id, userData: props.userData})) : NO_PROPS;
    checkId(id);
    this.id = String(id ?? '') || `${NAMES[kind]}-${++counts[kind]}`;
    this.userData = (userData ?? {}) as Record<string, unknown>;
  }

  /** @internal `instanceof` walks the prototypes, so it is left for proxies, which have no private members. */
  static _is(value: unknown): value is Resource {
    return isObject(value) && (#forget in value || value instanceof Resource);
  }

  /** @internal */
  _own(key: number): void {
    this._key = key;
    watch(this);
  }

  /** Frees it and its GL objects. Deleting twice is harmless. */
  delete(): this {
    try {
      this._context._call(() => core.dispose(this._context._id, this._kind, this._key, true));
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
  toString(): string {
    return `${NAMES[this._kind]}(${this.id})`;
  }
}

export const isKind = (value: unknown, kind: ObjectKind): boolean => Resource._is(value) && value._kind === kind;

/** Whether it is of this kind and on this context. */
export const isOwn = (context: Context, kind: ObjectKind, value: unknown): boolean =>
  Resource._is(value) && value._kind === kind && value._context === context;

function notOwn(what: string, kind: ObjectKind, value: unknown): VertexError {
  if (!isKind(value, kind)) return expected(what, `a ${NAMES[kind]}`, value);
  return new VertexError(
    'WRONG_CONTEXT',
    `${what}: ${String(value)} belongs to another context. Make one on this context.`
  );
}

/** The core's id for an argument, which must be of this kind and on this context. */
export function keyOf(context: Context, what: string, kind: ObjectKind, value: unknown): number {
  if (!isOwn(context, kind, value)) throw notOwn(what, kind, value);
  return (value as Resource)._key;
}

/** A slot for a GL object made elsewhere, or 0 if there is none. */
export function slotFor(context: Context, tag: string, handle: unknown): number {
  if (handle == null) return 0;
  if (!String(tagOf(handle)).startsWith(tag)) throw expected('handle', `a ${tag}`, handle);
  return context._keep(handle);
}

/** luma.gl takes a parameter by name as well as by number. */
export function enumOf(name: unknown): unknown {
  return typeof name === 'string' ? ((GL as Record<string, number>)[name.replace(/^GL\./, '')] ?? name) : name;
}
