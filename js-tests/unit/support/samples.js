// Seeded source values that lean towards the places where a kernel can go wrong.
import {times} from '../../random.js';
import {halfValue, unitOf} from './reference.js';

const EDGES = [
  NaN,
  Infinity,
  0,
  1,
  0.5,
  2 ** -149,
  2 ** -127,
  2 ** -25,
  2 ** -24,
  2 ** -14,
  65504,
  65520,
  3.4e38,
  1e300,
  5e-324
];

/** Relative steps to the neighbouring float32s, and to doubles that lie between those. */
const NUDGES = [0, 2 ** -23, -(2 ** -23), 2 ** -24, -(2 ** -24), 2 ** -40, -(2 ** -40)];

function tie(random, format, component) {
  if (format.kind === 'float') {
    const bits = random.int(0, 0x7bfe);
    return (halfValue(bits) + halfValue(bits + 1)) / 2;
  }
  const unit = unitOf(format, component);
  return (random.int(0, unit) + 0.5) / unit;
}

function sample(random, format, component) {
  if (format.integer)
    return random.chance(0.2) ? random.pick([format.min, format.max]) : random.int(format.min, format.max);
  const sign = random.pick([1, -1]);
  if (random.chance(0.2)) {
    const edge = random.pick(EDGES);
    return edge ? sign * edge : random.pick([edge, -0]);
  }
  if (random.chance(0.5)) return sign * tie(random, format, component) * (1 + random.pick(NUDGES));
  return sign * random.next() * (random.chance(0.5) ? 1.2 : 2 ** random.int(-30, 17));
}

/** Long runs repeat after this many vertices. It is prime, so a tile in the wrong place still shows. */
const PERIOD = 2003;

export function samples(random, format, vertices) {
  const {components} = format;
  const drawn = times(Math.min(vertices, PERIOD) * components, index => sample(random, format, index % components));
  return times(vertices * components, index => drawn[index % drawn.length]);
}

/** The typed array that holds a format's source values with no conversion to doubles. */
export const naturalArray = ({integer, kind, bits}) =>
  integer ? globalThis[`${kind === 'uint' ? 'Uint' : 'Int'}${bits}Array`] : Float32Array;
