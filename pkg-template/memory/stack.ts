// Makes a stack overflow happen before a call has changed anything, rather than partway through.
import {heap, state} from './state.js';

const KILOBYTES_FOR_A_CALL = 4;
const KILOBYTES_FOR_COLD_JS = 32;

let kilobytesLeft = 0;
/** Whether the stack is known to have room for the call in progress. The wasm's allocator reads a copy of this. */
let isChecked = true;

function setChecked(checked: boolean): void {
  heap().u8[state.stackCheckedAt] = +checked;
  isChecked = checked;
}

/** Each level's 128 arguments take a kilobyte. They are written out because V8 takes five times as long to spread a list. */
const descend: (...filler: number[]) => void = () => {
  if (kilobytesLeft-- <= 0) return;
  // prettier-ignore
  descend(
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0
  );
};

function takeStack(kilobytes: number): void {
  kilobytesLeft = kilobytes;
  descend();
}

/** Overflows the stack if it has no room for the rest of the call. Only a call's first check costs anything. */
export function checkStack(): void {
  if (isChecked) return;
  takeStack(KILOBYTES_FOR_A_CALL);
  setChecked(true);
}

/** The same, with room too for JS that the engine has yet to compile. It takes a few microseconds. */
export function checkStackForColdJs(): void {
  takeStack(KILOBYTES_FOR_COLD_JS);
}

export function forgetStackCheck(): void {
  if (isChecked) setChecked(false);
}
