// Stages the `parameters` and the `framebuffer` of a draw or a pass.
import {handleOf, numeric} from '../data/arrays.js';
import {expected, isObject, objectOf} from '../errors.js';
import {ABSENT} from '../protocol.js';
import {call} from '../wasm/calls.js';
import type {Context} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import {push} from '../wasm/stage.js';

const LONGEST_LIST = 4096;

/** The wasm's number for each name that it offers. */
const keys = new Map<string, number>();

function lookUp(name: string): number {
  const key = call(() => wasm.parameter_key(name));
  keys.set(name, key);
  return key;
}

const numberOf = (value: unknown): number => (typeof value === 'boolean' ? +value : numeric(value));

function stageParameter(name: string, value: unknown): void {
  const list = isObject(value) ? (value as unknown as ArrayLike<unknown>) : undefined;
  const count = list ? list.length : 1;
  if (!(count >= 0 && count <= LONGEST_LIST)) throw expected(name, 'a short array', value);
  const key = keys.get(name) ?? lookUp(name);
  if (key < 0) return;
  push(key);
  push(Math.ceil(count));
  for (let index = 0; index < count; index++) push(numberOf(list ? list[index] : value));
}

function serialOf(context: Context, target: unknown): number {
  if (target === undefined) return ABSENT;
  const framebuffer = isObject(target) && target.handle === null ? null : handleOf(target, 'WebGLFramebuffer');
  if (framebuffer === undefined) throw expected('framebuffer', 'a WebGLFramebuffer or null', target);
  return context._borrow(framebuffer, 'isFramebuffer');
}

/** Returns the serial number of the framebuffer, or `ABSENT`. */
export function stageParameters(context: Context, given: unknown, framebuffer: unknown): number {
  if (given != null) {
    const parameters = objectOf('parameters', given as Record<string, unknown>);
    for (const name in parameters) {
      if (name === 'framebuffer' || !Object.prototype.hasOwnProperty.call(parameters, name)) continue;
      const value = parameters[name];
      if (value != null) stageParameter(name, value);
    }
    if (framebuffer === undefined) framebuffer = parameters.framebuffer;
  }
  return serialOf(context, framebuffer);
}
