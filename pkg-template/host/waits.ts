// Outside a pass, a draw reads the state that its parameters replace. This tells the user if that has slowed a frame.
import {type GlObjects, currentContext} from '../gl/objects.js';
import {advise} from '../warnings.js';

/** A read that takes less has not waited for the GPU. */
const WAIT_MS = 0.02;
/** A frame has been slowed by so many waits that come to so much. One long pause, as for the collector, is not enough. */
const SLOW_FRAME = {waits: 16, ms: 4};

/** The clock costs more than a quick read. So after a frame's first draws, one draw is timed for several. */
const TIMED = {first: 32, thenOneIn: 13};

/** The reads of the task in progress. */
let frame: {context: GlObjects; reads: number; waits: number; ms: number} | undefined;
let start: number | undefined;

export function beginReads(): void {
  const context = currentContext();
  if (frame?.context !== context) {
    if (!frame) void Promise.resolve().then(() => (frame = undefined));
    frame = {context, reads: 0, waits: 0, ms: 0};
  }
  start = ++frame.reads <= TIMED.first || frame.reads % TIMED.thenOneIn === 0 ? performance.now() : undefined;
}

export function endReads(): void {
  if (!frame || start === undefined) return;
  const ms = performance.now() - start;
  frame.ms += frame.reads <= TIMED.first ? ms : ms * TIMED.thenOneIn;
  // A coarse clock shows even quick reads as long now and then, so their mean counts too.
  if (ms < WAIT_MS || ++frame.waits < SLOW_FRAME.waits || frame.ms < Math.max(SLOW_FRAME.ms, WAIT_MS * frame.reads))
    return;
  advise(
    frame.context._history.warned,
    'SLOW_DRAWS',
    `${frame.reads} draws of one frame have waited about ${Math.round(frame.ms)} ms for the GPU, to read the state that their ` +
      'parameters replace, or to mask the colours of a program that has none. Draw them inside withPass, which reads that only once.'
  );
}
