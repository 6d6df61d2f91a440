// Stages the `parameters` and the `framebuffer` of a draw or a pass.
import {handleOf, numeric} from '../data/arrays.js';
import type {Fields} from '../data/description.js';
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

/** A model's parameters, and those of one of its draws, which win however they are spelled. */
export class Overridden {
  constructor(
    readonly own: unknown,
    readonly given: unknown
  ) {}
}

/** Leaves out those to which `later` gives a value, or null. Returns the framebuffer among them. */
function stageAll(given: unknown, later?: Fields): unknown {
  const parameters = objectOf('parameters', given as Fields);
  for (const name in parameters) {
    if (name === 'framebuffer' || !Object.prototype.hasOwnProperty.call(parameters, name)) continue;
    const value = parameters[name];
    if (value != null && later?.[name] === undefined) stageParameter(name, value);
  }
  return parameters.framebuffer;
}

/** Returns the serial number of the framebuffer, or `ABSENT`. */
export function stageParameters(context: Context, given: unknown, framebuffer: unknown): number {
  const isOverridden = given instanceof Overridden;
  const earlier = isOverridden ? stageAll(given.own, given.given as Fields) : undefined;
  const later = given == null ? undefined : stageAll(isOverridden ? given.given : given);
  return serialOf(context, framebuffer !== undefined ? framebuffer : later !== undefined ? later : earlier);
}
