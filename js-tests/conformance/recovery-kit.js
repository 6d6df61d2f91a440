// Ways to cut a call short at every point in it.
import {VertexError} from 'stridegl';
import {check, equal} from './assert.js';
import {nextTask} from './kit.js';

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
function tryAtHeight(height, work) {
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

/** Overflows `change(true)` at every height. `change(false)` undoes it, and `see` tells the two states apart. */
export function checkWholeOrUnmade(change, see) {
  const [after, before] = [true, false].map(on => (change(on), String(see())));
  check(after !== before, `${change} changes nothing`);
  for (let height = 0, wentThrough = false; !wentThrough; height++) {
    wentThrough = tryAtHeight(height, () => change(true));
    const seen = String(see());
    check(seen === after || (seen === before && !wentThrough), `${change} at height ${height} shows ${seen}`);
    change(false);
    equal(String(see()), before, `undoing ${change} at height ${height}:`);
  }
}

/** Returns a function that runs `work` again and again, with a later call of the context throwing each time. */
export function makeFallible(gl) {
  let countdown = Infinity;
  const error = new Error('from the context');
  for (const name in gl) {
    const method = gl[name];
    if (typeof method !== 'function' || name === 'isContextLost') continue;
    gl[name] = (...args) => {
      const result = method.apply(gl, args);
      if (countdown-- === 0) throw error;
      return result;
    };
  }
  return (work, checkAfter) => {
    for (let calls = 0; ; calls++) {
      countdown = calls;
      try {
        work();
        check(countdown >= 0, `the error of call ${calls} was swallowed`);
        break;
      } catch (thrown) {
        if (thrown !== error) throw thrown;
      } finally {
        countdown = Infinity;
      }
      checkAfter(`after call ${calls}:`);
    }
  };
}

/**
 * Returns a function that runs `work` with the context dying before one of its calls, counted from 0, and tells whether
 * there were that many. Unless `isTold`, `isContextLost()` stays false until the work is over, as after a reset of the GPU.
 */
export function makeMortal(gl) {
  const loser = gl.getExtension('WEBGL_lose_context');
  let countdown = Infinity;
  for (const name in gl) {
    const method = gl[name];
    if (typeof method !== 'function' || name === 'isContextLost') continue;
    gl[name] = (...args) => {
      if (countdown-- === 0) loser.loseContext();
      return method.apply(gl, args);
    };
  }
  return (call, isTold, work) => {
    countdown = call;
    if (!isTold) gl.isContextLost = () => false;
    try {
      work();
      return countdown < 0;
    } finally {
      countdown = Infinity;
      delete gl.isContextLost;
    }
  };
}

/** Kills the context inside each call of `work` in turn, told and untold. `checkAfter` runs once it is restored. */
export async function dieInEachCall(gl, {prepare, work, checkAfter}) {
  const [loser, dieIn] = [gl.getExtension('WEBGL_lose_context'), makeMortal(gl)];
  const event = name => new Promise(resolve => gl.canvas.addEventListener(name, resolve, {once: true}));
  for (const isTold of [true, false]) {
    for (let call = 0; ; call++) {
      const [prepared, lost, note] = [
        prepare?.(),
        event('webglcontextlost'),
        `${isTold ? '' : 'un'}told, call ${call}:`
      ];
      let made, hasDied;
      try {
        hasDied = dieIn(call, isTold, () => (made = work(prepared)));
      } catch (error) {
        throw new Error(`${note} ${error.message}`, {cause: error});
      }
      check(hasDied || call > 0, 'it made no GL call');
      if (!hasDied) break;
      await lost;
      await nextTask();
      const restored = event('webglcontextrestored');
      gl.getError();
      loser.restoreContext();
      await restored;
      checkAfter(made, note);
      equal(gl.getError(), 0, `${note} GL error:`);
    }
  }
}
