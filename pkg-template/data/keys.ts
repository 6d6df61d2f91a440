// Notes the keys of users' objects that have not been seen before. src/keys/ judges them.
import {isObject} from '../errors.js';
import {type SeenKeys, currentHistory} from '../memory/history.js';
import type {Keys} from '../protocol.js';

/** The `OwnersNames` of src/keys/mod.rs. */
export interface OwnersNames {
  keys?: readonly string[];
  inner?: [option: string, names: readonly string[]][];
}

/** What an object is given to, where that has names of its own. */
export interface Owner {
  _ownersNames(kind: Keys): OwnersNames;
}

interface NewKey {
  readonly kind: Keys;
  readonly object: object;
  readonly name: string;
  readonly owner: Owner | undefined;
}

/** Those that are waiting to be judged. */
export const newKeys: NewKey[] = [];

const seenIn = (kind: Keys): SeenKeys => (currentHistory().keys[kind] ??= {names: new Set(), last: []});

/** Tells whether it is known now. One that has no value does not count. */
export function noteKey(kind: Keys, object: Record<string, unknown>, name: string, owner?: Owner): boolean {
  const {names} = seenIn(kind);
  if (names.has(name)) return true;
  if (object[name] === undefined) return false;
  names.add(name);
  newKeys.push({kind, object, name, owner});
  return true;
}

export function noteKeys(kind: Keys, object: unknown, owner?: Owner): void {
  if (!isObject(object) || Array.isArray(object) || ArrayBuffer.isView(object)) return;
  // Most calls have the keys of the last one, in the same order.
  const {last} = seenIn(kind);
  let place = 0;
  for (const name in object) {
    if (last[place] !== name && noteKey(kind, object, name, owner)) last[place] = name;
    place++;
  }
}
