// Ways to run out of stack at every point of a call.
import {VertexError} from 'stridegl';
import {check, equal} from './assert.js';

export const isOverflow = error => !(error instanceof VertexError) && /call stack|recursion/.test(error.message);

/** Tries `work` with no stack left, and then with a frame more each time, until it has gone through a few times. */
export function overflowAtEveryDepth(work) {
  const errors = [];
  let successes = 0;
  let enough = 0;
  let failures = 0;
  const dive = () => {
    try {
      dive();
    } catch {
      // The bottom of the stack.
    }
    if (successes >= enough) return;
    try {
      work();
      successes++;
    } catch (error) {
      errors[failures++] = error;
    }
  };
  // The first dive meets functions that have never run, and the second meets those that are compiled.
  for (let turn = 0; turn < 2; turn++) {
    enough = successes + 8;
    dive();
  }
  check(failures > 0, 'the stack never overflowed');
  equal(errors.filter(error => !isOverflow(error)).map(String), [], `errors from ${work}:`);
  return successes;
}

/** Tries `work` once, near the bottom of the stack. Eight steps of `height` are a frame. Tells whether it went through. */
export function tryAtHeight(height, work) {
  let frames = Math.floor(height / 8);
  let outcome;
  const dive = () => {
    try {
      dive();
    } catch {
      // The bottom of the stack.
    }
    if (frames-- !== 0) return;
    try {
      work();
      outcome = true;
    } catch (error) {
      outcome = error;
    }
  };
  // The unused arguments shift the stack.
  dive(...Array(2 * (height % 8)));
  // It is undefined if the stack had no room even for the `catch`.
  if (outcome !== true && outcome !== undefined && !isOverflow(outcome)) throw outcome;
  return outcome === true;
}
