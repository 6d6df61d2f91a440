// Ordinary patterns of use, each beside the one that it should cost no more than. The fields are those of cones.js.
import {seeded, times} from '../random.js';
import {fieldOf, poolOf} from './cones.js';
import {discard, solidFrame} from './scene.js';
import {TARGET_COLUMNS, compare, figure, median, target} from './timing.js';

const nextTask = () => new Promise(resolve => setTimeout(resolve));

/** Gives `work` a pool that has been drawn once, and its `frame`, which returns the CPU time of some edits and a draw. */
async function withField(props, work) {
  const field = poolOf(fieldOf(props));
  const draw = field.build();
  let frames = 0;
  const frame = (edit = () => {}) => solidFrame(field.gl, () => (edit(++frames), draw(frames)))[0];
  frame();
  try {
    return await work({...field, frame});
  } finally {
    field.pool.delete();
    discard(field);
  }
}

/** Each share has a pool of its own, since what moves decides what is in the tree. */
async function movingShares() {
  const [count, random, rows] = [40_000, seeded(3), []];
  const shares = {
    ...Object.fromEntries([2, 4, 16, 64, 100].map(nth => [`one in ${nth}`, index => index % nth === 0])),
    'nine in ten at random': () => random.chance(0.9),
    'a third at random': () => random.chance(1 / 3),
    'a fiftieth at random': () => random.chance(0.02),
    'the first half': index => index < count / 2
  };
  const mover = ({frame, move}, moves) => {
    const indices = times(count, index => index).filter(moves);
    return () => [frame(turn => indices.forEach(index => move(index, turn % 16)))];
  };
  await withField({count}, async whole => {
    for (const [name, moves] of Object.entries(shares)) {
      const contenders = part => ({all: mover(whole, () => true), some: mover(part, moves)});
      const {all, some} = await withField({count}, part => compare(contenders(part), {rounds: 15, warmUp: 10}));
      rows.push(target(`of 40,000, moving ${name}, over moving all`, some[0] / all[0], 'at most', 1.2));
    }
  });
  return rows;
}

const afterMoving = () =>
  withField({count: 1_000_000}, async ({frame, move}) => {
    const frames = async count => {
      const found = [];
      while (found.length < count) found.push(await nextTask().then(() => frame()));
      return found;
    };
    const before = median(await frames(40));
    const moving = frame(() => times(1_000_000, index => index % 10 < 3 && move(index, 0, 40)));
    const after = await frames(100);
    return [
      target(
        'the worst of 100 frames after 30% of a million have moved, over their median',
        Math.max(...after) / median(after),
        'at most',
        10
      ),
      ['a frame before they move', figure(before, ' ms'), ''],
      ['the frame that moves them', figure(moving, ' ms'), ''],
      ['the median of the 100', figure(median(after), ' ms'), '']
    ];
  });

const raysAmongMoving = () =>
  withField({count: 60_000, moves: true}, async ({gl, pool, frame}) => {
    const random = seeded(4);
    const along = () => 400 * random.next() - 200;
    const rays = times(30, () => ({origin: [0, 30, 0], direction: [along(), -30, along()]}));
    let hits = 0;
    // Rays that come after the frame's moves find the boxes that its draw has measured.
    const cast = () => solidFrame(gl, () => rays.forEach(ray => (hits += Boolean(pool.raycast(ray)))))[0];
    const {none, some} = await compare(
      {none: () => [frame()], some: () => [frame() + cast()]},
      {rounds: 21, warmUp: 20}
    );
    if (!hits) throw new Error('no ray hits');
    return [
      target('a frame with 30 rays among 60,000 moving meshes, over one with none', some[0] / none[0], 'at most', 2)
    ];
  });

/** One of the ten is hidden or shown in each frame, so that no frame can repeat the last. */
function mostHidden() {
  const toggler = ({frame, meshAt}, count) => {
    times(count, index => (meshAt(index).visible = index < 10));
    return () => [frame(turn => (meshAt(0).visible = turn % 2 > 0))];
  };
  return withField({count: 10}, few =>
    withField({count: 300_000}, async many => {
      const found = await compare({few: toggler(few, 10), many: toggler(many, 300_000)}, {rounds: 41, warmUp: 40});
      return [['ten visible meshes of 300,000, over ten alone', figure(found.many[0] / found.few[0], '×'), '']];
    })
  );
}

/** `only`, from the variable ONLY, is a pattern for the names of the scenes to keep. */
export async function run(only = '') {
  const rows = [];
  for (const [name, scene] of Object.entries({movingShares, afterMoving, raysAmongMoving, mostHidden}))
    if (new RegExp(only).test(name)) rows.push(...(await scene()));
  return [{title: 'Ordinary patterns (CPU time)', columns: TARGET_COLUMNS, rows}];
}
