// What has been seen and said on a context, so that each warning is given once.
import {state} from './state.js';

/** The keys that one kind of object has had. */
export interface SeenKeys {
  readonly names: Set<string>;
  /** Those of the last such object, in order. */
  readonly last: string[];
}

export interface History {
  /** By `Keys`. */
  readonly keys: (SeenKeys | undefined)[];
  /** The keys of the warnings that have been given. */
  readonly warned: Set<string>;
}

const withoutContext: History = {keys: [], warned: new Set()};

/** That of the call in progress. */
export const currentHistory = (): History => state.context?._history ?? withoutContext;
