// Outside a pass, a draw reads the state that its parameters replace. This tells the user if that has slowed a frame.
import {type GlObjects, currentContext} from '../gl/objects.js';
import {advise} from '../warnings.js';

/** A read that takes less has not waited for the GPU. */
const WAIT_MS = 0.02;
/** A frame has been slowed by so many waits that come to so much. One long pause, as for the collector, is not enough. */
const SLOW_FRAME = {waits: 16, ms: 4};

/** The reads of the task in progress. */
let frame: {context: GlObjects; reads: number; waits: number; ms: number} | undefined;

export const now = (): number => performance.now();

export function noteReads(start: number): void {
  const ms = now() - start;
  const context = currentContext();
  if (frame?.context !== context) {
    if (!frame) void Promise.resolve().then(() => (frame = undefined));
    frame = {context, reads: 0, waits: 0, ms: 0};
  }
  frame.reads++;
  frame.ms += ms;
  // A coarse clock shows even quick reads as long now and then, so their mean counts too.
  if (ms < WAIT_MS || ++frame.waits < SLOW_FRAME.waits || frame.ms < Math.max(SLOW_FRAME.ms, WAIT_MS * frame.reads))
    return;
  advise(
    context._history.warned,
    'SLOW_DRAWS',
    `${frame.reads} draws of one frame have waited ${Math.round(frame.ms)} ms for the GPU, to read the state that their ` +
      'parameters replace, or to mask the colours of a program that has none. Draw them inside withPass, which reads that only once.'
  );
}
