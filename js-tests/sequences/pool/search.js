// Generates sequences of edits and draws of one pool, plays them, and shrinks the first that fails.
import fc from 'fast-check';
import {dropCaches} from '../caches.js';
import {PATTERNS} from './patterns.js';
import {Scene, openCanvas} from './scene.js';
import {EDITS} from './steps.js';

const VIEWS = 3;
const DRAW_WEIGHT = 30;
const PICK_WEIGHT = 8;
/** Each is many frames, and leaves thousands of meshes. */
const PATTERN_WEIGHT = 0.03;

const choiceOf = args =>
  fc.record(Object.fromEntries(Object.entries(args).map(([key, values]) => [key, fc.constantFrom(...values)])));

/** A sequence has only a few views, so that it often finds what an earlier draw has left. */
const view = choiceOf({
  layers: [-1, 1, 2],
  order: ['added', 'added', 'any', 'front-to-back', 'back-to-front'],
  culls: [false, true],
  pan: [0, 0, 8, 50],
  facing: [1, -1],
  maxError: [1, 0.25, 0],
  isInPass: [false, false, true]
});

/** `cut` is the least z that a section plane leaves. Enough `times` give a geometry that has changed its tree again. */
const QUERY = {
  width: [1, 3, 12],
  inside: [false, true],
  cut: [0, 0.5, 1.5],
  side: ['both', 'both', 'front', 'back'],
  near: [0, 0, 6.5, 8.5],
  far: [Infinity, Infinity, 9.5],
  radius: [undefined, 2],
  times: [1, 1, 1, 10]
};

const stepOf = (name, args, weight) => ({arbitrary: fc.tuple(fc.constant(name), choiceOf(args)), weight: 100 * weight});

const step = fc.oneof(
  stepOf('draw', {view: [...Array(VIEWS).keys()]}, DRAW_WEIGHT),
  stepOf('pick', {view: [...Array(VIEWS).keys()], x: [0, 1, 2, 3], y: [0, 1]}, PICK_WEIGHT),
  stepOf('query', {view: [...Array(VIEWS).keys()], x: [0, 1, 2], y: [0, 1], ...QUERY}, PICK_WEIGHT),
  ...Object.entries(EDITS).map(([name, {args, weight}]) => stepOf(name, args, weight)),
  ...Object.entries(PATTERNS).map(([name, {args}]) => stepOf(name, {...args, view: [0, 1]}, PATTERN_WEIGHT))
);

const stepsUpTo = (maxLength, weight) => ({arbitrary: fc.array(step, {maxLength, size: 'max'}), weight});

const sequence = fc.record({
  opening: fc.array(stepOf('add', EDITS.add.args, 1).arbitrary, {minLength: 1, maxLength: 6}),
  // Most are short, since a pool soon grows past the sizes at which it has the most to get wrong.
  steps: fc.oneof(stepsUpTo(30, 30), stepsUpTo(200, 1)),
  views: fc.array(view, {minLength: VIEWS, maxLength: VIEWS}),
  props: fc.record({fit: fc.boolean(), hasOrigin: fc.boolean(), keepWinding: fc.boolean()}),
  // Some faults show only while an edit is never made, so each sequence leaves some out.
  without: fc.subarray(Object.keys(EDITS)),
  // Only some are played again without caches, since every draw then uploads the whole pool.
  isReplayed: fc.boolean()
});

const emptyTally = () => ({steps: 0, refused: 0, drawn: 0});

function playPattern(scene, name, args, view) {
  const frames = PATTERNS[name].frames(scene, args);
  let drawn = false;
  while (!frames.next().done) {
    scene.budget.noteEdit();
    drawn = scene.draw(view) || drawn;
  }
  scene.budget.noteEdit();
  return drawn;
}

function playOnce(canvas, {opening, steps, views, props, without}, tally, isCold) {
  const scene = new Scene(canvas, props);
  try {
    for (const [name, args] of [...opening, ...steps.filter(([name]) => !without.includes(name))]) {
      if (isCold) dropCaches(canvas.gl);
      if (isCold) scene.budget.forget();
      tally.steps++;
      if (name === 'draw') tally.drawn += scene.draw(views[args.view]);
      else if (name === 'pick') scene.pick(views[args.view], args);
      else if (name === 'query') for (let turn = 0; turn < args.times; turn++) scene.query(views[args.view], args);
      else if (name in PATTERNS) tally.drawn += playPattern(scene, name, args, views[args.view]);
      else EDITS[name].take(scene, args);
      if (name in EDITS) scene.budget.noteEdit();
      if (EDITS[name]?.refused) tally.refused++;
    }
  } finally {
    scene.close();
  }
}

/** Plays a pattern by itself, in its first form, with and without culling. Returns how many of those two drew. */
export function tryPattern({kind, name}) {
  const [canvas, tally] = [openCanvas(kind), emptyTally()];
  const args = Object.fromEntries(Object.entries(PATTERNS[name].args).map(([key, [first]]) => [key, first]));
  for (const culls of [false, true]) {
    const views = [{layers: -1, order: 'any', culls, pan: 0, facing: 1, maxError: 1, isInPass: culls}];
    playOnce(canvas, {opening: [[name, {...args, view: 0}]], steps: [], views, props: {}}, tally, false);
  }
  return tally.drawn;
}

export const patternNames = () => Object.keys(PATTERNS);

function play(canvas, chosen, tally) {
  playOnce(canvas, chosen, tally, false);
  if (chosen.isReplayed) playOnce(canvas, chosen, emptyTally(), true);
}

/** Returns the tally of steps, and `failure` if there was one. */
export function search({kind, seed, sequences, shrinkSeconds = 60}) {
  const tally = emptyTally();
  const canvas = openCanvas(kind);
  let deadline = Infinity;
  const property = fc.property(sequence, chosen => {
    try {
      if (Date.now() < deadline) play(canvas, chosen, tally);
    } catch (error) {
      deadline = Math.min(deadline, Date.now() + 1000 * shrinkSeconds);
      throw error;
    }
  });
  const {failed, counterexample, errorInstance} = fc.check(property, {seed, numRuns: sequences, unbiased: true});
  if (!failed) return tally;
  const [{opening, steps, ...setting}] = counterexample;
  const lines = [setting, ...opening, ...steps].map(line => JSON.stringify(line));
  return {...tally, failure: `${errorInstance.message}\n${kind}, seed ${seed}:\n${lines.join('\n')}`};
}
