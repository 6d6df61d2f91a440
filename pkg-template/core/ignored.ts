// Warns of arguments that are ignored for what they come with, and not for their names.
import {warn} from '../host/imports.js';
import {show} from '../show.js';
import {giveWarnings} from '../wasm/calls.js';

/** As for a wrong name, the user hears of it before the call has done anything. */
function warnOnce(key: string, message: string): void {
  warn('UNKNOWN_OPTION', message, `UNKNOWN_OPTION ${key}`);
  giveWarnings();
}

/** For an argument after a buffer's data, where WebGL and some libraries take a usage or options. */
export function warnOfStray(stray: unknown): void {
  if (stray == null) return;
  warnOnce(
    'after data',
    `${show(stray)} is ignored after a buffer's data. Give one object, as in {data, target, usage}.`
  );
}

export function warnOfLocations(linked: 'handle' | 'program'): void {
  warnOnce(
    `with ${linked}`,
    `"locations" is ignored beside "${linked}", which is linked already. Give it with vs and fs.`
  );
}
