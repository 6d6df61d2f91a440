// Puts a user's numbers on the stage.
import {isList} from '../data/arrays.js';
import {mathsOf} from '../data/rows.js';
import {expected} from '../errors.js';
import {state} from '../memory/state.js';
import {showItems} from '../show.js';
import {push, reserve} from './stage.js';

/** Stages a number, a boolean, a maths object if `maths`, or lists of them. Tells whether that is all it was. */
export function pushNumbers(value: unknown, end: number, depth: number, maths: boolean): boolean {
  if (typeof value === 'number' || typeof value === 'boolean') {
    push(+value);
    return true;
  }
  const list = isList(value) ? value : maths && mathsOf(value);
  if (depth > 1 || !list) return false;
  if (state.top + list.length <= end && pushFlat(list)) return true;
  for (let index = 0; index < list.length && state.top < end; index++)
    if (!pushNumbers(list[index], end, depth + 1, maths)) return false;
  return true;
}

/** Stages a list if it holds nothing but numbers, and otherwise stages nothing. */
export function pushFlat(list: ArrayLike<unknown>): boolean {
  const {length} = list;
  const stage = reserve(length);
  const {top} = state;
  state.top = top + length;
  if (ArrayBuffer.isView(list) && typeof list[0] === 'number') {
    stage.set(list as ArrayLike<number>, top);
    return true;
  }
  let index = 0;
  for (; index < length; index++) {
    const item = list[index];
    if (typeof item !== 'number') break;
    stage[top + index] = item;
  }
  // An item's getter may have moved the stage.
  if (index === length && reserve(0) === stage) return true;
  state.top = top;
  return false;
}

/** Stages the numbers of a vector, a matrix or the like, and returns how many there are. */
export function stageNumbers(what: string, value: unknown): number {
  const {top} = state;
  if (!pushNumbers(value, top + 1024, 0, true)) throw expected(what, 'numbers', value, showItems(value));
  return state.top - top;
}

/** The same, after their count. */
export function stageList(what: string, value: unknown): void {
  const start = state.top;
  push(0);
  const count = stageNumbers(what, value);
  reserve(0)[start] = count;
}

/** The same numbers in a new array. */
export function numbersOf(what: string, value: unknown): number[] {
  const count = stageNumbers(what, value);
  const stage = reserve(0);
  state.top -= count;
  return copyOf(stage, state.top, count);
}

export function copyOf(numbers: Float64Array, start: number, count: number): number[] {
  const copy: number[] = [];
  for (let index = 0; index < count; index++) copy.push(numbers[start + index]);
  return copy;
}
