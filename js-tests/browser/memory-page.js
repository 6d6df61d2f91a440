// Uses up the wasm memory, which never shrinks. So each of these needs a page of its own.
import {Buffer, DrawList, Layout, MeshPool, Model, expandIndexed, wasmMemoryBytes} from 'stridegl';
import {check, equal, refuses} from '../conformance/assert.js';
import {createContext} from '../conformance/harness.js';
import {CLEAR, COVER, GREEN, RED, cover, drawn, flatProgram} from '../conformance/kit.js';
import {BAR, at, stage} from '../conformance/pool-kit.js';
import {wasm} from './wasm-memory.js';

const PAGES_IN_A_MEBIBYTE = 16;
const MOST_PAGES = 65536;

/** Takes all but some of the 4 GiB that the memory may grow to. Pages that are never touched cost nothing. */
function leave(mebibytes) {
  wasm.memory.grow(MOST_PAGES - (wasmMemoryBytes() / 2 ** 20 + mebibytes) * PAGES_IN_A_MEBIBYTE);
}

/** Repeats `work` until it is refused for want of memory, and returns what it made until then. */
function untilFull(work) {
  const made = [];
  for (;;) {
    try {
      made.push(work());
    } catch (error) {
      equal([error.code, error.cause], ['LIMIT_EXCEEDED', undefined], `${error.message}:`);
      check(made.length > 0, 'nothing was made');
      return made;
    }
  }
}

/** A draw that works before the memory is filled, and must afterwards. */
function bystander() {
  const program = flatProgram(createContext('webgl2'));
  const vertexArray = cover(program, GREEN);
  return () => {
    equal(drawn(program, vertexArray), GREEN);
    equal([...new Layout({a: 'unorm8x4'}).pack({a: new Float32Array(4e5).fill(1)}).subarray(-2)], [255, 255]);
  };
}

const WAYS_TO_ADD = {
  placed: (pool, shared, options) => pool.place(shared, options),
  own: (pool, _, options) => pool.add(BAR, {...options, indices: [0, 1, 2, 3, 4, 5]}),
  'with constants': (pool, shared, options) => pool.place(shared, {...options, constants: {a: RED, b: RED, c: RED}})
};

export function fillWithMeshes(way, mebibytes) {
  const checkBystander = bystander();
  const {pool, shown} = stage(createContext('webgl2'));
  const shared = pool.addGeometry(BAR);
  const first = pool.place(shared, {matrix: at(1), fields: {color: RED}});
  const add = () => WAYS_TO_ADD[way](pool, shared, {matrix: at(100)});
  leave(mebibytes);
  const meshes = untilFull(add);
  const {stats} = pool;
  equal(stats.meshes, 1 + meshes.length);
  refuses('LIMIT_EXCEEDED', add, 'memory');
  equal(pool.stats, stats);
  checkBystander();

  equal(shown(2, {cull: at(0)}), [CLEAR, RED]);
  for (const mesh of meshes) pool.remove(mesh);
  first.setMatrix(at(0));
  add();
  equal(shown(2), [RED, CLEAR]);
  pool.remove(first);
  equal(pool.stats.meshes, 1);
  equal(pool.gl.getError(), 0);
}

export function fillWithObjects(kind) {
  const checkBystander = bystander();
  const gl = createContext('webgl2');
  const program = flatProgram(gl);
  const [vertexArray, list, id] = [cover(program, RED), new DrawList(gl), 'a long name '.repeat(100)];
  const make = {
    buffers: () => new Buffer(gl, {id, data: COVER}),
    models: () => new Model(gl, {id, program, attributes: {position: COVER, color: RED}}),
    pools: () => new MeshPool(gl, {id, layout: new Layout({position: 'float32x2'})}),
    'list items': () => list.add({program, vertexArray})
  }[kind];
  leave(2);
  const made = untilFull(make);
  checkBystander();
  for (const object of made) {
    if (kind === 'list items') list.remove(object);
    else object.delete();
  }
  make();
  equal([drawn(program, vertexArray), gl.getError()], [RED, 0]);
}

export function giveTooMuchAtOnce() {
  const checkBystander = bystander();
  const {pool} = stage(createContext('webgl2'));
  leave(1);
  refuses('LIMIT_EXCEEDED', () => pool.add(BAR, {indices: new Uint8Array(3e6)}), 'memory');
  refuses('LIMIT_EXCEEDED', () => expandIndexed(new Float32Array(3e6), [0], 3), 'memory');
  refuses('LIMIT_EXCEEDED', () => new Buffer(pool.gl, {id: 'a'.repeat(1e7), data: COVER}), 'memory');
  equal([pool.stats.meshes, pool.stats.vertices], [0, 0]);
  checkBystander();
}

export function giveWrongSizes() {
  const {pool} = stage(createContext('webgl2'));
  const mesh = pool.add(BAR);
  const before = wasmMemoryBytes();
  refuses('INVALID_SIZE', () => pool.setMatrices([mesh], new Float32Array(2 ** 26)), 'matrix');
  refuses('INVALID_SIZE', () => pool.setField([mesh], 'color', new Uint8Array(2 ** 26)), 'color');
  refuses('COUNT_MISMATCH', () => pool.add({position: [0, 0]}, {indices: new Uint8Array(2 ** 25)}));
  const zeros = {data: 2 ** 28, numComponents: 4};
  refuses('LIMIT_EXCEEDED', () => new Buffer(pool.gl, zeros), 'limit');
  refuses('LIMIT_EXCEEDED', () => new Layout({a: 'float32x4'}).pack({a: {data: 2 ** 28}}), 'limit');
  refuses('LIMIT_EXCEEDED', () => new Model(pool.gl, {program: flatProgram(pool.gl), attributes: {color: zeros}}));
  equal(wasmMemoryBytes(), before);
}

export function askForTrees() {
  const [triangles, placements] = [1_000_000, 8];
  const pool = new MeshPool(createContext('webgl2'), {layout: new Layout({position: 'float32x3'})});
  const position = new Float32Array(9 * triangles);
  for (let x = 0; x < triangles; x++) position.set([x, 0, 0, x + 1, 0, 0, x, 1, 0], 9 * x);
  const growthOf = work => {
    const before = wasmMemoryBytes();
    work();
    return (wasmMemoryBytes() - before) / triangles;
  };
  const unasked = growthOf(() => {
    const geometry = pool.addGeometry({position});
    for (let z = 0; z < placements; z++) pool.place(geometry, {matrix: at(0, z).with(12, 0)});
    check(pool.getBounds(), 'bounds');
  });
  const ray = {origin: [7.25, 0.25, 99], direction: [0, 0, -1]};
  const first = growthOf(() => equal(pool.raycast(ray).triangle, 7));
  const others = growthOf(() => equal(pool.raycastAll(ray).length, placements));
  // Any long list also leaves a mebibyte of headroom.
  check(unasked + others < first / 10, `bytes for each triangle: ${JSON.stringify({unasked, first, others})}`);
}
