import {expected, objectOf} from '../errors.js';
import {warn} from '../host/imports.js';
import {tagOf} from '../data/arrays.js';
import {Keys} from '../protocol.js';
import {checkKeys, giveWarnings} from '../wasm/calls.js';
import {type Context, type GLContext, contextOf} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import {checkStackForColdJs} from '../memory/stack.js';
import {state} from '../memory/state.js';
import {stageParameters} from '../staging/parameters.js';
import type {DrawParameters, FramebufferValue} from './draw-options.js';

/** The options of `withPass`. */
export interface PassOptions {
  /** GL state for all of its draws. */
  parameters?: DrawParameters | null | undefined;
  /** Where they draw. By default, whatever is bound. The viewport is not changed. */
  framebuffer?: FramebufferValue | undefined;
  /** False neither to read what these replace, nor to put it back. Reading some of it waits for the GPU. */
  restore?: boolean | undefined;
}

const ASYNC_CALLBACK =
  "withPass was given an async function, but the pass ends at that function's first await, so later draws are outside it. " +
  'Await what you need first, and then give withPass a plain function.';

function beginPass(context: Context, options: PassOptions | null | undefined, callback: unknown): void {
  const {parameters, framebuffer, restore} = objectOf('options', options);
  if (typeof callback !== 'function') throw expected('callback', 'a function', callback);
  if (restore != null && typeof restore !== 'boolean') throw expected('restore', 'true or false', restore);
  checkKeys(Keys.Pass, options);
  if (tagOf(callback) === 'AsyncFunction') warn('ASYNC_PASS', ASYNC_CALLBACK, 'ASYNC_PASS');
  giveWarnings();
  // A pass that begins must have the room to end, and Firefox may skip a `finally` when the stack is all but full.
  checkStackForColdJs();
  const start = state.top;
  const target = stageParameters(context, parameters, framebuffer);
  wasm.pass_begin(context._id, start, state.top, target, restore !== false);
}

/** A call on a context that may have been interrupted begins by ending its passes, unless the call is within a getter. */
function endPass(context: Context): void {
  if (!context._passes) context._answers.clear();
  if (context._mayBeInterrupted) wasm.context_unwind(context._id, context._passes);
}

/**
 * Runs draws with their state set once, and without the GL calls that would change nothing. Meanwhile, make no GL call
 * of your own that changes a binding, a uniform or other state. Passes nest, and end when the callback returns or throws.
 *
 * @example
 * withPass(gl, {parameters: {depthTest: true}}, () => {
 *   for (const model of models) model.draw();
 * });
 */
export function withPass<T>(gl: GLContext, options: PassOptions | null | undefined, callback: () => T): T {
  const context = contextOf(gl);
  const outerPasses = context._passes;
  try {
    context._call(() => beginPass(context, options, callback));
    context._passes = outerPasses + 1;
    return callback();
  } finally {
    context._passes = outerPasses;
    // If the stack overflows on the way into this call, the next call on the context ends the pass.
    context._mayBeInterrupted = true;
    context._callOften(endPass, context, undefined);
  }
}
