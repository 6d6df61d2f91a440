// Generates sequences of steps, plays them, and shrinks the first that fails.
import fc from 'fast-check';
import {equal} from '../conformance/assert.js';
import {STEPS} from './steps/index.js';
import {World} from './world.js';

const simplest = name => Object.fromEntries(Object.entries(STEPS[name].args).map(([key, [first]]) => [key, first]));

/** A step is its name with the arguments that are not the simplest, which keeps a shrunk sequence short to read. */
function stepOf(name, fixed = {}) {
  const {args, repeats, inside} = STEPS[name];
  const choices = Object.entries({...args, times: repeats ? [1, 1, 3, 4] : [1]});
  const defaults = {...simplest(name), times: 1};
  const fields = Object.fromEntries(choices.map(([key, values]) => [key, fc.constantFrom(...values)]));
  if (inside) fields.steps = fc.array(oneOf(inside), {maxLength: 8});
  const isSaid = ([key, value]) => value !== defaults[key];
  return fc
    .record(fields)
    .map(chosen => [name, Object.fromEntries(Object.entries({...chosen, ...fixed}).filter(isSaid))]);
}

const oneOf = weights =>
  fc.oneof(
    ...Object.entries(weights).map(([name, weight]) => ({arbitrary: stepOf(name), weight: Math.round(10 * weight)}))
  );

/** The objects that every sequence starts with, fed so that most draws are valid. */
const opening = () =>
  fc.tuple(
    ...[0, 1, 2, 3].map(buffer => stepOf('newBuffer', {buffer, ofIndices: false, words: 24})),
    ...[0, 1].map(buffer => stepOf('newBuffer', {buffer, ofIndices: true, words: 12})),
    ...[0, 1].map(program => stepOf('newProgram', {program})),
    ...[0, 1].map(program => stepOf('setUniforms', {program, names: 'u w l s t A B', form: 'plain'})),
    ...[0, 1, 2].flatMap(array => [
      stepOf('newArray', {array}),
      stepOf('setAttribute', {array, name: 'a', to: 'buffer', buffer: array, divisor: 0}),
      stepOf('setAttribute', {array, name: 'b'})
    ]),
    stepOf('newFeedback', {feedback: 0}),
    stepOf('newList'),
    stepOf('newPool')
  );

function take(world, [name, {times = 1, steps = [], ...given}]) {
  const args = {...simplest(name), ...given, takeInside: () => steps.forEach(step => take(world, step))};
  // A repeat has new values for the same uniforms, as the next frame would.
  for (let turn = 0; turn < times; turn++)
    world.take(STEPS[name].plan, {...args, repeat: turn, seed: args.seed + turn});
}

/** A step as one of fast-check's commands. */
const commandOf = step => ({
  check: () => true,
  toString: () => JSON.stringify(step),
  async run(_, world) {
    try {
      const [name, given] = step;
      await (STEPS[name].run ? STEPS[name].run(world, {...simplest(name), ...given}, take) : take(world, step));
    } catch (error) {
      throw new Error(`${step[0]}: ${error.message}`, {cause: error});
    }
  }
});

const emptyTally = () => ({steps: 0, refused: 0, drawn: 0});

async function playIn(world, commands) {
  const {warn} = console;
  console.warn = () => {};
  try {
    await fc.asyncModelRun(() => ({model: {}, real: world}), commands);
    return world.outcomes;
  } finally {
    console.warn = warn;
    if (!world.gl.isContextLost()) world.loser.loseContext();
  }
}

/** Plays a sequence with the package's caches, and again without them. */
async function play(kind, commands, tally = emptyTally()) {
  const warm = await playIn(new World(kind, tally, false), commands);
  const cold = await playIn(new World(kind, emptyTally(), true), commands);
  const first = warm.findIndex((outcome, index) => outcome !== cold[index]);
  equal([warm[first], warm.length], [cold[first], cold.length], `call ${first} ends differently without caches:`);
}

/** Returns the tally of steps, and `failure` if there was one. `without` names steps to leave out. */
export async function search({kind, seed, sequences, shrinkSeconds = 60, without = []}) {
  const tally = emptyTally();
  const names = Object.keys(STEPS).filter(name => !without.includes(name));
  const step = oneOf(Object.fromEntries(names.map(name => [name, STEPS[name].weight])));
  let deadline = Infinity;
  // The opening comes second, so that shrinking drops steps before it simplifies the objects.
  const property = fc.asyncProperty(
    fc.commands([step.map(commandOf)], {maxCommands: 400, size: 'max', disableReplayLog: true}),
    opening(),
    async (steps, first) => {
      if (Date.now() > deadline) return;
      await play(kind, [...first.map(commandOf), ...steps], deadline === Infinity ? tally : undefined).catch(error => {
        deadline = Math.min(deadline, Date.now() + 1000 * shrinkSeconds);
        throw error;
      });
    }
  );
  const {failed, counterexample, errorInstance} = await fc.check(property, {seed, numRuns: sequences, unbiased: true});
  if (!failed) return tally;
  const lines = [...counterexample[1].map(commandOf), ...[...counterexample[0]]];
  return {...tally, failure: `${errorInstance.message}\n${kind}, seed ${seed}:\n${lines.join(',\n')}`};
}
