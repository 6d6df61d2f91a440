// Calls the wasm, and turns what it reports into exceptions.
import {type Owner, newKeys, noteKeys} from '../data/keys.js';
import {retraced, unreadable} from '../errors.js';
import type {Keys} from '../protocol.js';
import {deliverWarnings, pendingWarnings} from '../warnings.js';
import * as wasm from './exports.js';
import {beginCall, explainTrap} from './recovery.js';
import {start} from './start.js';
import {checkStack} from '../memory/stack.js';
import {state} from '../memory/state.js';

/** The exception that `ok` last threw, which may be the context's own. */
let passing: unknown;

/** Passes on what the wasm returned, or throws what it reported. */
export function ok<T>(result: T): T {
  const {failure} = state;
  if (!failure) return result;
  state.failure = undefined;
  throw (passing = failure[0]);
}

/** What a public method throws for an exception: the context's own as it is, and most others as a `VertexError`. */
export function explain(error: unknown): unknown {
  const passes = error === passing;
  if (state.depth === 1) passing = undefined;
  return retraced(passes ? error : (explainTrap(error) ?? unreadable(error)));
}

/** Runs what only reads a user's argument, and so may run their getters. It must not enter the wasm. */
export function read<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw retraced(unreadable(error));
  }
}

/** Runs the body of a public function that needs no context. */
export function call<T>(work: () => T): T {
  const {depth, top} = state;
  start();
  const isWasmIdle = beginCall();
  checkStack();
  state.depth = depth + 1;
  try {
    return ok(work());
  } catch (error) {
    state.mayBeInterrupted = true;
    state.isWasmUnwound = isWasmIdle;
    throw explain(error);
  } finally {
    state.depth = depth;
    state.top = top;
    if (!depth) giveWarnings();
  }
}

function judgeNewKeys(): void {
  for (const {kind, object, name, owner} of newKeys.splice(0))
    ok(wasm.keys_judge(kind, object, name, owner?._ownersNames(kind)));
}

/** Gives the user the warnings that are waiting. The wasm must not be partway through a change. */
export function giveWarnings(): void {
  if (newKeys.length) call(judgeNewKeys);
  if (!pendingWarnings.length) return;
  try {
    deliverWarnings();
  } catch (error) {
    throw state.depth ? (passing = error) : error;
  }
}

/** Warns at once of any key that is likely to be a mistake, so that a handler which throws stops the call before it starts. */
export function checkKeys(kind: Keys, object: unknown, owner?: Owner): void {
  noteKeys(kind, object, owner);
  if (newKeys.length) giveWarnings();
}
