// MeshPool against three.js's BatchedMesh, both culling, on the scenes of parts.js.
import {wasmMemoryBytes} from 'stridegl';
import {batchedMeshOf, poolOf, sceneOf} from './parts.js';
import {checkSolidPictures, discard, solidFrame} from './scene.js';
import {TARGET_COLUMNS, compare, figure, target} from './timing.js';

const SCENES = {
  '2,000 parts of 12 to 2,000 triangles': {parts: 2000, most: 2000},
  '20,000 parts of 12 to 200': {parts: 20_000, most: 200},
  '3,000 parts, and one bolt 17,000 times': {parts: 3000, most: 2000, bolts: 17_000}
};

/** Degrees of view. The narrow camera sees about a twelfth of the parts. */
const [NARROW, WIDE] = [60, 125];

const drawer =
  ({gl, draw}, isSorted) =>
  round =>
    solidFrame(gl, () => draw(round, isSorted));

/** Building counts the first draw, which uploads. */
const builder =
  ({gl, build}) =>
  () => {
    let batch;
    const times = solidFrame(gl, () => (batch = build()).draw(0, false));
    batch.dispose();
    return times;
  };

async function measure(props) {
  const scene = sceneOf(props);
  const contenders = [poolOf(scene), batchedMeshOf(scene)];
  const batches = contenders.map(({build}) => build());
  const results = {};
  const draws = [
    ['any', NARROW, false],
    ['sorted', NARROW, true],
    ['wide', WIDE, false],
    ['wideSorted', WIDE, true]
  ];
  for (const [name, fov, isSorted] of draws) {
    Object.assign(scene.camera, {fov}).updateProjectionMatrix();
    checkSolidPictures(batches.map(({gl, draw}) => ({gl, draw: () => draw(7, isSorted)})));
    results[name] = await compare(
      batches.map(batch => drawer(batch, isSorted)),
      {rounds: 21, warmUp: 20}
    );
    results[name].calls = batches[0].calls();
    if (fov === WIDE && batches[0].seen() <= 0.25) throw new Error(`the wide camera sees only ${batches[0].seen()}`);
  }
  results.memory = [...batches.map(batch => batch.bytes()), wasmMemoryBytes()].map(bytes => bytes / 2 ** 20);
  batches.forEach(batch => batch.dispose());
  results.build = await compare(contenders.map(builder), {rounds: 5, warmUp: 1});
  contenders.forEach(discard);
  return results;
}

export async function run(only = '') {
  const results = [];
  for (const [name, props] of Object.entries(SCENES))
    if (new RegExp(only).test(name)) results.push([name, await measure(props)]);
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
      rows: results.flatMap(([name, {any, sorted, wide, wideSorted, build}]) => [
        target(`${name}: CPU, in any order`, over(any, 0), 'at most', 0.5),
        target('CPU, sorted', over(sorted, 0), 'at most', 0.75),
        target('CPU, with the wide camera, in any order', over(wide, 0), 'at most', 0.7),
        target('CPU, with the wide camera, sorted', over(wideSorted, 0), 'at most', 0.7),
        target('whole frame, in any order', over(any, 1), 'at most', 1),
        target('whole frame, sorted', over(sorted, 1), 'at most', 1),
        target('building', over(build, 0), 'at most', 1.25)
      ])
    }
  ];
}
