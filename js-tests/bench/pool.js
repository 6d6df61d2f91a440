// MeshPool against three.js's BatchedMesh, both culling, on the scenes of parts.js.
import {wasmMemoryBytes} from 'stridegl';
import {batchedMeshOf, poolOf, sceneOf} from './parts.js';
import {SIZE, discard, finish} from './scene.js';
import {TARGET_COLUMNS, compare, figure, target, timed} from './timing.js';

const SCENES = {
  '2,000 parts of 12 to 2,000 triangles': {parts: 2000, most: 2000},
  '20,000 parts of 12 to 200': {parts: 20_000, most: 200},
  '3,000 parts, and one bolt 17,000 times': {parts: 3000, most: 2000, bolts: 17_000}
};

/** Returns the CPU time of some work, and the time until its frame is drawn. */
function frame(gl, work) {
  gl.clearColor(0, 0, 0, 0);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  finish(gl);
  const cpu = timed(work);
  return [cpu, cpu + timed(() => finish(gl))];
}

/** The two multiply their matrices in another order, so a few pixels on edges may differ. */
function checkPictures(batches, isSorted) {
  const [ours, theirs] = batches.map(({gl, draw}) => {
    const pixels = new Uint32Array(SIZE * SIZE);
    frame(gl, () => draw(7, isSorted));
    gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
    return pixels;
  });
  const [lit, wrong] = [ours.filter(Boolean).length, ours.filter((pixel, index) => pixel !== theirs[index]).length];
  if (lit < ours.length / 4 || wrong > lit / 1000) throw new Error(`${wrong} of ${lit} pixels differ`);
}

const drawer =
  ({gl, draw}, isSorted) =>
  round =>
    frame(gl, () => draw(round, isSorted));

/** Building counts the first draw, which uploads. */
const builder =
  ({gl, build}) =>
  () => {
    let batch;
    const times = frame(gl, () => (batch = build()).draw(0, false));
    batch.dispose();
    return times;
  };

async function measure(props) {
  const scene = sceneOf(props);
  const contenders = [poolOf(scene), batchedMeshOf(scene)];
  const batches = contenders.map(({build}) => build());
  const results = {};
  for (const [name, isSorted] of Object.entries({any: false, sorted: true})) {
    checkPictures(batches, isSorted);
    results[name] = await compare(
      batches.map(batch => drawer(batch, isSorted)),
      {rounds: 21, warmUp: 20}
    );
    results[name].calls = batches[0].calls();
  }
  results.memory = [...batches.map(batch => batch.bytes()), wasmMemoryBytes()].map(bytes => bytes / 2 ** 20);
  batches.forEach(batch => batch.dispose());
  results.build = await compare(contenders.map(builder), {rounds: 5, warmUp: 1});
  contenders.forEach(discard);
  return results;
}

/** The CPU time of a frame of ten times the meshes, over that of 20,000. */
async function measureGrowth() {
  const batches = [20_000, 200_000].map(parts => poolOf(sceneOf({parts, most: 24})).build());
  const times = await compare(
    batches.map(batch => drawer(batch, false)),
    {rounds: 21, warmUp: 20}
  );
  batches.forEach(discard);
  return times[1][0] / times[0][0];
}

export async function run() {
  const results = [];
  for (const [name, props] of Object.entries(SCENES)) results.push([name, await measure(props)]);
  const growth = await measureGrowth();
  const over = (times, which) => times[0][which] / times[1][which];
  return [
    {
      title: 'Scenes of parts (ms)',
      columns: ['', '', 'any order: CPU', 'whole frame', 'sorted: CPU', 'whole frame', 'building', 'GPU (MiB)'],
      rows: results.flatMap(([name, {any, sorted, build, memory}]) =>
        ['`MeshPool`', '`BatchedMesh`'].map((label, who) => [
          who ? '' : name,
          label,
          ...[...any[who], ...sorted[who], build[who][0], memory[who]].map(value => figure(value))
        ])
      )
    },
    {
      title: "The pool's calls, and the most wasm memory so far",
      columns: ['', 'any order', 'sorted', 'wasm (MiB)'],
      rows: results.map(([name, {any, sorted, memory}]) => [
        name,
        ...[any.calls, sorted.calls, memory[2]].map(value => figure(value))
      ])
    },
    {
      title: "Targets, over `BatchedMesh`'s",
      columns: TARGET_COLUMNS,
      rows: [
        ...results.flatMap(([name, {any, sorted, build}]) => [
          target(`${name}: CPU, in any order`, over(any, 0), 'at most', 0.5),
          target('CPU, sorted', over(sorted, 0), 'at most', 0.75),
          target('whole frame, in any order', over(any, 1), 'at most', 1),
          target('whole frame, sorted', over(sorted, 1), 'at most', 1),
          target('building', over(build, 0), 'at most', 1.25)
        ]),
        target('200,000 meshes: CPU over our own for 20,000', growth, 'at most', 12)
      ]
    }
  ];
}
