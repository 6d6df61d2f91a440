// Thousands of small meshes, drawn by each contender on a context of its own.
import {Program} from 'stridegl';
import {seeded, times} from '../random.js';
import {withLuma8, withLuma9, withPicoGL, withRegl, withTwgl} from './peers/libraries.js';
import {multiDraw, rawLoop} from './peers/raw.js';
import {drawList, meshPool, programDraw} from './peers/stridegl.js';
import {withBatchedMesh, withThree} from './peers/three.js';
import {SIZE, finish, meshesOf, newContext, shadersOf} from './scene.js';
import {TARGET_COLUMNS, compare, fixed, target, timed} from './timing.js';

const [SINGLE, LIST, POOL] = ['`program.draw`', '`DrawList`', '`MeshPool`'];
const [RAW, MULTI, LUMA, BATCHED] = [
  'raw WebGL loop',
  'raw `WEBGL_multi_draw`',
  'luma.gl 8.5',
  'three.js `BatchedMesh`'
];
const LOOPS = {
  [LUMA]: withLuma8,
  'luma.gl 9': withLuma9,
  twgl: withTwgl,
  PicoGL: withPicoGL,
  regl: withRegl,
  'three.js': withThree
};
const CONTENDERS = {
  [RAW]: rawLoop,
  [MULTI]: multiDraw,
  [SINGLE]: programDraw,
  [LIST]: drawList,
  [POOL]: meshPool,
  ...LOOPS,
  [BATCHED]: withBatchedMesh
};
const COUNTS = [2000, 20_000];

/** Returns the CPU time of drawing, and the time until the frame is drawn. */
function frame({gl, draw}, visible) {
  gl.clearColor(0, 0, 0, 0);
  gl.clear(gl.COLOR_BUFFER_BIT);
  finish(gl);
  const cpu = timed(() => draw(visible));
  return [cpu, cpu + timed(() => finish(gl))];
}

function checkPixels(contenders, visible) {
  const pictures = Object.entries(contenders).map(([name, contender]) => {
    const [{gl}, pixels] = [contender, new Uint8Array(SIZE * SIZE * 4)];
    frame(contender, visible);
    gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return {name, pixels};
  });
  const expected = pictures[0].pixels;
  if (!expected.some(Boolean)) throw new Error('the picture is blank');
  for (const {name, pixels} of pictures)
    if (pixels.some((byte, index) => byte !== expected[index])) throw new Error(`${name} draws another picture`);
}

async function measure(count, names) {
  const [meshes, random, contenders] = [meshesOf(count), seeded(count), {}];
  for (const name of names) {
    console.info(`${count} meshes: setting up ${name}`);
    contenders[name] = await CONTENDERS[name](meshes);
    finish(contenders[name].gl);
  }
  console.info(`${count} meshes: drawing`);
  const halves = times(7, () => Uint8Array.from(meshes, () => random.chance(0.5)));
  checkPixels(contenders, halves[0]);
  checkPixels(contenders);
  const options = count > 5000 ? {rounds: 9, warmUp: 2} : {rounds: 31, warmUp: 10};
  const frames = visible =>
    Object.fromEntries(names.map(name => [name, round => frame(contenders[name], visible(round))]));
  const all = await compare(
    frames(() => undefined),
    options
  );
  const half = await compare(
    frames(round => halves[round % halves.length]),
    options
  );
  for (const {gl} of Object.values(contenders)) gl.getExtension('WEBGL_lose_context').loseContext();
  return {all, half};
}

/** Adding to a pool, with the first draw, which uploads. */
function measureAdding() {
  const gl = newContext();
  const program = new Program(gl, shadersOf('in'));
  const adder = meshes => () => {
    let contender;
    const time = timed(() => (contender = meshPool(meshes, gl, program)).draw());
    finish(gl);
    contender.pool.delete();
    return [time];
  };
  return compare(Object.fromEntries(COUNTS.map(count => [count, adder(meshesOf(count))])), {rounds: 15, warmUp: 5});
}

function targetsAt(count, {all, half}) {
  const best = (results, names, at) =>
    Math.min(...names.filter(name => name in results).map(name => results[name][at]));
  const label = text => `${count.toLocaleString('en')} meshes: ${text}`;
  return [
    target(label(`${SINGLE} CPU time over ${LUMA}'s`), all[SINGLE][0] / all[LUMA][0], 'at most', 0.8),
    target(label(`${LIST} CPU time over the raw loop's`), all[LIST][0] / all[RAW][0], 'at most', 1.1),
    target(
      label(`${LIST} CPU time over the best peer loop's`),
      all[LIST][0] / best(all, Object.keys(LOOPS), 0),
      'at most',
      1
    ),
    target(label(`${POOL} frame rate over multi-draw's, half visible`), half[MULTI][1] / half[POOL][1], 'at least', 5),
    target(
      label(`${POOL} frame rate over the best peer's, half visible`),
      best(half, [...Object.keys(LOOPS), BATCHED], 1) / half[POOL][1],
      'at least',
      5
    )
  ];
}

/** `only`, from the variable ONLY, is a pattern for the other peers to keep, for quick runs while tuning. */
export async function run(only = '') {
  const names = Object.keys(CONTENDERS).filter(
    name => [RAW, MULTI, SINGLE, LIST, POOL, LUMA].includes(name) || new RegExp(only).test(name)
  );
  const results = [];
  for (const count of COUNTS) results.push(await measure(count, names));
  const [few, many] = results;
  const adding = await measureAdding();
  const [addFew, addMany] = COUNTS.map(count => adding[count][0]);
  const tables = results.map(({all, half}, index) => ({
    title: `${COUNTS[index].toLocaleString('en')} meshes (ms)`,
    columns: ['', 'all visible: CPU', 'whole frame', 'a different half each frame: CPU', 'whole frame'],
    rows: names.map(name => [name, ...[...all[name], ...half[name]].map(fixed)])
  }));
  const scaling = [
    target(
      `ten times the meshes: adding to a pool (${fixed(addFew)} and ${fixed(addMany)} ms)`,
      addMany / addFew,
      'at most',
      12
    ),
    target(
      `ten times the meshes: a ${POOL} frame, half visible`,
      many.half[POOL][1] / few.half[POOL][1],
      'at most',
      12
    ),
    target(`ten times the meshes: a ${LIST} frame`, many.all[LIST][1] / few.all[LIST][1], 'at most', 12)
  ];
  return [
    ...tables,
    {
      title: 'Drawing targets',
      columns: TARGET_COLUMNS,
      rows: [...results.flatMap((result, index) => targetsAt(COUNTS[index], result)), ...scaling]
    }
  ];
}
