// Thousands of still quads in one buffer, a different half of them visible in each frame.
import {Layout, MeshPool, Program} from 'stridegl';
import {linkRaw} from '../conformance/kit.js';
import {seeded, times} from '../random.js';
import {vertexArrayOf} from './peers/raw.js';
import {withBatchedMesh} from './peers/three.js';
import {
  INDICES,
  checkPixels,
  discard,
  finish,
  frame,
  merged,
  meshesOf,
  newContext,
  shadersOf,
  shower
} from './scene.js';
import {TARGET_COLUMNS, compare, figure, target, timed} from './timing.js';

const COUNTS = [2000, 20_000];
const SHADERS = {
  vs: `#version 300 es
    layout(location = 0) in vec3 position;
    layout(location = 1) in vec4 color;
    out vec4 tint;
    void main() { gl_Position = vec4(position, 1); tint = color; }`,
  fs: shadersOf().fs
};

function multiDraw(meshes) {
  const gl = newContext();
  const [extension, {position, indices}] = [gl.getExtension('WEBGL_multi_draw'), merged(meshes)];
  if (!extension) throw new Error('the quads are compared with WEBGL_multi_draw, which this browser lacks');
  gl.useProgram(linkRaw(gl, SHADERS));
  vertexArrayOf(
    gl,
    indices,
    position,
    Float32Array.from(meshes.flatMap(({color}) => [...color, ...color, ...color, ...color]))
  );
  const [counts, offsets] = [new Int32Array(meshes.length).fill(6), new Int32Array(meshes.length)];
  const draw = visible => {
    let count = 0;
    for (let index = 0; index < meshes.length; index++) if (visible[index]) offsets[count++] = 24 * index;
    extension.multiDrawElementsWEBGL(gl.TRIANGLES, counts, 0, gl.UNSIGNED_INT, offsets, 0, count);
  };
  return {gl, draw};
}

function meshPool(meshes, gl = newContext(), program = new Program(gl, SHADERS)) {
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x3'})});
  const show = shower(meshes.map(({position, color}) => pool.add({position}, {indices: INDICES, constants: {color}})));
  return {gl, pool, draw: visible => (show(visible), pool.draw())};
}

const [POOL, MULTI, BATCHED] = ['`MeshPool`', 'raw `WEBGL_multi_draw`', 'three.js `BatchedMesh`'];

async function measure(count) {
  const [meshes, random] = [meshesOf(count), seeded(count)];
  const contenders = {[MULTI]: multiDraw(meshes), [POOL]: meshPool(meshes), [BATCHED]: withBatchedMesh(meshes)};
  const halves = times(7, () => Uint8Array.from(meshes, () => random.chance(0.5)));
  checkPixels(contenders, halves[0]);
  const frames = Object.entries(contenders).map(([name, contender]) => [
    name,
    round => frame(contender, halves[round % 7])
  ]);
  const results = await compare(Object.fromEntries(frames), {rounds: 15, warmUp: 5});
  Object.values(contenders).forEach(discard);
  return results;
}

/** Adding to a pool, with the first draw, which uploads. */
function measureAdding() {
  const gl = newContext();
  const program = new Program(gl, SHADERS);
  const adder = meshes => () => {
    let contender;
    const time = timed(() => (contender = meshPool(meshes, gl, program)).draw());
    finish(gl);
    contender.pool.delete();
    return [time];
  };
  return compare(Object.fromEntries(COUNTS.map(count => [count, adder(meshesOf(count))])), {rounds: 15, warmUp: 5});
}

export async function run() {
  const [few, many, adding] = [await measure(COUNTS[0]), await measure(COUNTS[1]), await measureAdding()];
  const faster = (results, name) => results[name][1] / results[POOL][1];
  return [
    {
      title: 'Quads, a different half each frame (ms)',
      columns: ['', '2,000: CPU', 'whole frame', '20,000: CPU', 'whole frame'],
      rows: Object.keys(few).map(name => [name, ...[...few[name], ...many[name]].map(value => figure(value))])
    },
    {
      title: 'Pool targets',
      columns: TARGET_COLUMNS,
      rows: [
        ...[few, many].flatMap((results, index) =>
          [MULTI, BATCHED].map(name =>
            target(`${COUNTS[index]} quads: frame rate over ${name}`, faster(results, name), 'at least', 5)
          )
        ),
        target('ten times the quads: adding', adding[COUNTS[1]][0] / adding[COUNTS[0]][0], 'at most', 12),
        target('ten times the quads: a frame', many[POOL][1] / few[POOL][1], 'at most', 12)
      ]
    }
  ];
}
