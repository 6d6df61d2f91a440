export const median = values => values.toSorted((a, b) => a - b)[values.length >> 1];

export const fixed = value => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);

export const ratio = value => `${fixed(value)}×`;

export function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/**
 * Calls each contender once a round, in an order that rotates, after some rounds to warm up.
 * A contender returns its timings as a list; the result has the median of each, by name.
 */
export async function compare(contenders, {rounds, warmUp}) {
  const names = Object.keys(contenders);
  const samples = Object.fromEntries(names.map(name => [name, []]));
  for (let round = -warmUp; round < rounds; round++) {
    for (const [index] of names.entries()) {
      const name = names.at((index + round) % names.length);
      const timings = contenders[name](round + warmUp);
      if (round >= 0) samples[name].push(timings);
      await new Promise(resolve => setTimeout(resolve));
    }
  }
  return Object.fromEntries(
    names.map(name => [name, samples[name][0].map((_, at) => median(samples[name].map(sample => sample[at])))])
  );
}

/** A cell whose number is reported as the median of several runs. With `least` or `most` it has a target. */
export const figure = (value, unit = '') => ({value, unit});

/** A row of a table of targets. */
export function target(name, value, relation, bound, unit = '×') {
  return [
    name,
    {...figure(value, unit), [relation === 'at most' ? 'most' : 'least']: bound},
    `${relation} ${fixed(bound)}${unit}`
  ];
}

export const TARGET_COLUMNS = ['measure', 'result', 'target'];
