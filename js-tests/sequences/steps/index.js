// Every step. `args` lists the choices for each argument, simplest first, and `weight` is how often it is taken.
// It has a `plan` for `World.take`, or an asynchronous `run`. One that `repeats` is often taken several times in a row.
// One that has steps `inside` takes some of them by calling `takeInside`, or in a `run` by its third argument.
import {arraySteps} from './arrays.js';
import {blockSteps} from './blocks.js';
import {bufferSteps} from './buffers.js';
import {contextSteps} from './context.js';
import {drawSteps, listSteps} from './draws.js';
import {feedbackSteps} from './feedback.js';
import {passSteps} from './passes.js';
import {poolSteps} from './pools.js';
import {programSteps} from './programs.js';

export const STEPS = {
  ...drawSteps,
  ...bufferSteps,
  ...arraySteps,
  ...programSteps,
  ...blockSteps,
  ...feedbackSteps,
  ...listSteps,
  ...passSteps,
  ...poolSteps,
  ...contextSteps
};
