// Thousands of draws, each with a new matrix and colour, by each contender on a context of its own.
import {seeded, times} from '../random.js';
import * as peers from './peers/libraries.js';
import {rawLoop} from './peers/raw.js';
import {drawList, modelDrawInPass, programDraw, programDrawInPass} from './peers/stridegl.js';
import {withThree} from './peers/three.js';
import {animate, checkPixels, discard, finish, frame, meshesOf} from './scene.js';
import {compare, figure, ratio, timed} from './timing.js';

const [TWGL, LIST] = ['twgl', '`DrawList`'];
const half = name => `${name}, a different half each frame`;

/** Each with the most that its CPU time may be, over twgl's. */
const OURS = {
  '`program.draw`': [programDraw, 1.75],
  '`model.draw`, in a pass': [modelDrawInPass, 1.5],
  '`program.draw`, in a pass': [programDrawInPass, 1.25],
  [LIST]: [drawList, 1.15],
  [half(LIST)]: [undefined, 1.25]
};
const PEERS = {
  'raw WebGL loop': rawLoop,
  'luma.gl 8.5': peers.withLuma8,
  'luma.gl 9': peers.withLuma9,
  PicoGL: peers.withPicoGL,
  regl: peers.withRegl,
  'three.js': withThree
};
const VARIANTS = {
  'typed arrays': {withPeers: true},
  'plain arrays': {plain: true},
  'a texture each': {textured: true},
  'ranges of one array': {shared: true}
};
const COUNTS = [2000, 20_000];

async function measure(count, variant, only) {
  const [meshes, random, contenders] = [meshesOf(count, variant), seeded(count), {}];
  const makers = [
    [TWGL, peers.withTwgl],
    ...Object.entries(OURS).flatMap(([name, [make]]) => (make ? [[name, make]] : [])),
    ...Object.entries(PEERS).filter(([name]) => variant.withPeers && only.test(name))
  ];
  for (const [name, make] of makers) {
    contenders[name] = await make(meshes, variant);
    finish(contenders[name].gl);
  }
  const halves = times(7, () => Uint8Array.from(meshes, () => random.chance(0.5)));
  const halved = {[half(TWGL)]: contenders[TWGL], [half(LIST)]: contenders[LIST]};
  let frames = 0;
  const framesOf = (some, visible) =>
    Object.fromEntries(
      Object.entries(some).map(([name, contender]) => [
        name,
        round => (animate(meshes, ++frames), frame(contender, visible?.[round % 7]))
      ])
    );
  const options = count > 5000 ? {rounds: 5, warmUp: 3} : {rounds: 21, warmUp: 12};
  const results = await compare(framesOf(contenders), options);
  checkPixels(contenders);
  Object.assign(results, await compare(framesOf(halved, halves), options));
  checkPixels(halved, halves[0]);
  Object.values(contenders).forEach(discard);
  return results;
}

/** Two buffers and an array for each mesh, and the first draw of each, which is when stridegl points its VAO. */
function measureCreation(count) {
  const meshes = meshesOf(count);
  const makers = {stridegl: programDraw, [TWGL]: peers.withTwgl, 'luma.gl 8.5': peers.withLuma8};
  const timer = make => () => {
    let contender;
    const made = timed(() => (contender = make(meshes, {})));
    finish(contender.gl);
    const [drawn] = frame(contender);
    discard(contender);
    return [made, made + drawn];
  };
  return compare(Object.fromEntries(Object.entries(makers).map(([name, make]) => [name, timer(make)])), {
    rounds: 3,
    warmUp: 0
  });
}

/** `only`, from the variable ONLY, is a pattern for the peers and variants to keep, for quick runs while tuning. */
export async function run(only = '') {
  const pattern = new RegExp(only);
  const variants = Object.entries(VARIANTS).filter(([name, {withPeers}]) => withPeers || pattern.test(name));
  const results = [];
  for (const [, variant] of variants) {
    results.push([]);
    for (const count of COUNTS) results.at(-1).push(await measure(count, variant, pattern));
  }
  const overTwgl = (times, name) => times[name][0] / times[name === half(LIST) ? half(TWGL) : TWGL][0];
  const main = results[0];
  const tables = [
    {
      title: 'A new mat4 and vec4 for each draw (ms)',
      columns: ['', '2,000 draws: CPU', 'whole frame', '20,000 draws: CPU', 'whole frame'],
      rows: Object.keys(main[0]).map(name => [name, ...main.flatMap(times => times[name]).map(value => figure(value))])
    },
    ...COUNTS.map((count, index) => ({
      title: `CPU time over twgl's, ${count.toLocaleString('en')} draws`,
      columns: ['', ...variants.map(([name]) => name), 'target'],
      rows: Object.entries(OURS).map(([name, [, most]]) => [
        name,
        ...results.map(times => ({...figure(overTwgl(times[index], name), '×'), most})),
        `at most ${ratio(most)}`
      ])
    }))
  ];
  if (!pattern.test('creation')) return tables;
  const made = await measureCreation(COUNTS[1]);
  const rows = Object.entries(made).map(([name, values]) => [name, ...values.map(value => figure(value))]);
  return [
    ...tables,
    {title: '20,000 arrays of two buffers (CPU ms)', columns: ['', 'making them', 'with their first draws'], rows}
  ];
}
