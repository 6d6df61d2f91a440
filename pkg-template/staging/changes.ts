// Stages changes to a vertex array. `ChangeField` gives the format.
import {GL} from '../constants.js';
import {DOUBLE, TYPES, isList, tagOf} from '../data/arrays.js';
import {isTwgl} from '../data/twgl.js';
import {checkStack} from '../memory/stack.js';
import {state} from '../memory/state.js';
import {ABSENT, ChangeField, ChangeKind} from '../protocol.js';
import type {Resource} from '../context/resource.js';
import {pushFlat} from '../wasm/numbers.js';
import {call} from '../wasm/calls.js';
import * as wasm from '../wasm/exports.js';
import {reserve} from '../wasm/stage.js';

/** The numbers in the largest input, a `mat4`. */
const MOST_NUMBERS = 16;
/** Only a program that makes up names without end has more. */
const MOST_KEYS = 4096;

const keyNumbers = new Map<unknown, number>();

function numberKey(key: unknown): number {
  if (keyNumbers.size >= MOST_KEYS && !state.top) keyNumbers.clear();
  call(() => wasm.number_key(key, keyNumbers.size));
  return keyNumbers.set(key, keyNumbers.size).size - 1;
}

/** The number by which the wasm knows an attribute's name or location. */
export const keyNumberOf = (key: unknown): number => keyNumbers.get(key) ?? numberKey(key);

/** One change to a vertex array. */
export interface Change {
  /** A name or a location. Undefined is the element buffer. */
  readonly key: unknown;
  readonly kind: ChangeKind;
  readonly value: unknown;
  /** The accessor of a buffer or a constant, or the `Force` of `Enable`. */
  readonly option: unknown;
}

/** The GL type of a short, bare list, which can cross as its numbers. Undefined for any other value. */
export function typeOfNumbers(value: unknown): number | undefined {
  const type = value instanceof Float32Array ? GL.FLOAT : Array.isArray(value) ? DOUBLE : TYPES.get(tagOf(value));
  if (type === undefined || type === GL.HALF_FLOAT || !isList(value)) return undefined;
  return value.length && value.length <= MOST_NUMBERS && !isTwgl(value) ? type : undefined;
}

/** Returns the values that are more than numbers, if there are any. */
export function stageChanges(changes: readonly Change[]): unknown[] | undefined {
  let objects: unknown[] | undefined;
  for (let index = 0; index < changes.length; index++) {
    const change = changes[index];
    const key = change.key === undefined ? ABSENT : keyNumberOf(change.key);
    const at = state.top;
    state.top = at + ChangeField.Length;
    const isBare = change.option == null;
    const type = change.kind === ChangeKind.Constant && isBare ? typeOfNumbers(change.value) : undefined;
    let {kind} = change;
    let value = ABSENT;
    let option = ABSENT;
    if (type !== undefined && pushFlat(change.value as ArrayLike<unknown>)) {
      kind = ChangeKind.Numbers;
      value = state.top - at - ChangeField.Length;
      option = type;
    } else if (kind === ChangeKind.Enable) {
      value = change.value ? 1 : 0;
      option = change.option as number;
    } else if (kind !== ChangeKind.Unset) {
      value = kind === ChangeKind.Buffer ? (change.value as Resource)._wasmId : (objects ??= []).push(change.value) - 1;
      if (!isBare) option = (objects ??= []).push(change.option) - 1;
    }
    const stage = reserve(0);
    stage[at + ChangeField.Key] = key;
    stage[at + ChangeField.Kind] = kind;
    stage[at + ChangeField.Value] = value;
    stage[at + ChangeField.Option] = option;
  }
  if (objects) checkStack();
  return objects;
}
