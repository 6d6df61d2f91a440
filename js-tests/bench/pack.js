// Layout.pack against loops written by hand for the one layout, with the copies into and out of wasm counted.
import {Layout, wasmMemoryBytes} from 'stridegl';
import {BufferAttribute} from 'three';
import {interleaveAttributes} from 'three/addons/utils/BufferGeometryUtils.js';
import {seeded} from '../random.js';
import {TARGET_COLUMNS, compare, figure, target, timed} from './timing.js';

const QUANTISED = new Layout({position: 'float32x3', normal: 'snorm8x3', uv: 'float16x2', color: 'unorm8x4'});
const FLOATS = new Layout({position: 'float32x3', normal: 'float32x3', uv: 'float32x2', color: 'float32x4'});

function mesh(count) {
  const {next} = seeded(1);
  const fill = (size, low) => new Float32Array(count * size).map(() => low + next() * (1 - low));
  return {position: fill(3, -1), normal: fill(3, -1), uv: fill(2, 0), color: fill(4, 0)};
}

// It clamps without branches, and rounds by truncating, which is quicker than Math.round.
const snorm8 = value => ((Math.min(Math.max(value, -1), 1) * 127 + 128.5) | 0) - 128;

function quantiseByHand({position, normal, uv, color}, buffer = new ArrayBuffer(position.length * 8)) {
  const [f32, i8, f16, u8] = [
    new Float32Array(buffer),
    new Int8Array(buffer),
    new Float16Array(buffer),
    new Uint8ClampedArray(buffer)
  ];
  for (let i = 0, count = position.length / 3; i < count; i++) {
    f32[i * 6] = position[i * 3];
    f32[i * 6 + 1] = position[i * 3 + 1];
    f32[i * 6 + 2] = position[i * 3 + 2];
    i8[i * 24 + 12] = snorm8(normal[i * 3]);
    i8[i * 24 + 13] = snorm8(normal[i * 3 + 1]);
    i8[i * 24 + 14] = snorm8(normal[i * 3 + 2]);
    f16[i * 12 + 8] = uv[i * 2];
    f16[i * 12 + 9] = uv[i * 2 + 1];
    u8[i * 24 + 20] = color[i * 4] * 255;
    u8[i * 24 + 21] = color[i * 4 + 1] * 255;
    u8[i * 24 + 22] = color[i * 4 + 2] * 255;
    u8[i * 24 + 23] = color[i * 4 + 3] * 255;
  }
  return u8;
}

function interleaveByHand({position, normal, uv, color}, buffer = new ArrayBuffer(position.length * 16)) {
  const out = new Float32Array(buffer);
  for (let i = 0, at = 0, count = position.length / 3; i < count; i++, at += 12) {
    out[at] = position[i * 3];
    out[at + 1] = position[i * 3 + 1];
    out[at + 2] = position[i * 3 + 2];
    out[at + 3] = normal[i * 3];
    out[at + 4] = normal[i * 3 + 1];
    out[at + 5] = normal[i * 3 + 2];
    out[at + 6] = uv[i * 2];
    out[at + 7] = uv[i * 2 + 1];
    out[at + 8] = color[i * 4];
    out[at + 9] = color[i * 4 + 1];
    out[at + 10] = color[i * 4 + 2];
    out[at + 11] = color[i * 4 + 3];
  }
  return out;
}

function copy(sources, out = new Float32Array(sources.position.length * 4)) {
  let at = 0;
  for (const source of Object.values(sources)) {
    out.set(source, at);
    at += source.length;
  }
}

/** What any wasm packer must do besides packing: bring the input in and take `stride` bytes a vertex out, by tiles. */
function copiesAlone(sources, out, stride) {
  const [count, tile, bytes] = [sources.position.length / 3, new Float32Array(12_000), new Uint8Array(out.buffer)];
  const packed = new Uint8Array(1000 * stride);
  for (let first = 0; first < count; first += 1000) {
    for (const source of Object.values(sources)) {
      const size = source.length / count;
      tile.set(source.subarray(first * size, (first + 1000) * size));
    }
    bytes.set(packed, first * stride);
  }
}

const withThree = sources =>
  interleaveAttributes(Object.values(sources).map((array, index) => new BufferAttribute(array, [3, 3, 2, 4][index])));

function checkSame(name, ours, theirs) {
  const bytes = new Uint8Array(theirs.buffer);
  if (bytes.length !== ours.length || bytes.some((byte, index) => byte !== ours[index]))
    throw new Error(`${name} gives other bytes`);
}

async function medians(works, options) {
  const results = await compare(
    Object.fromEntries(Object.entries(works).map(([name, work]) => [name, () => [timed(work)]])),
    options
  );
  return Object.fromEntries(Object.entries(results).map(([name, [time]]) => [name, time]));
}

export async function run() {
  const [million, cube] = [mesh(1e6), mesh(24)];
  checkSame('the quantising loop', QUANTISED.pack(million), quantiseByHand(million));
  checkSame('the interleaving loop', FLOATS.pack(million), interleaveByHand(million));
  checkSame('three.js', FLOATS.pack(million), withThree(million)[0].array);

  // Each has its own output, so that none finds it in the cache for having run after another.
  const out = Array.from({length: 7}, () => new Float32Array(12e6).fill(1));
  const reused = await medians(
    {
      pack: () => QUANTISED.pack(million, {out: out[0]}),
      hand: () => quantiseByHand(million, out[1].buffer),
      copy: () => copy(million, out[2]),
      floats: () => FLOATS.pack(million, {out: out[3]}),
      floatsHand: () => interleaveByHand(million, out[4].buffer),
      copies: () => copiesAlone(million, out[5], 24),
      floatsCopies: () => copiesAlone(million, out[6], 48)
    },
    {rounds: 41, warmUp: 10}
  );
  const fresh = await medians(
    {
      pack: () => QUANTISED.pack(million),
      hand: () => quantiseByHand(million),
      copy: () => copy(million),
      floats: () => FLOATS.pack(million),
      floatsHand: () => interleaveByHand(million),
      three: () => withThree(million)
    },
    {rounds: 15, warmUp: 3}
  );
  const thousand = work => () => {
    for (let index = 0; index < 1000; index++) work(cube);
  };
  const small = await medians(
    {pack: thousand(sources => QUANTISED.pack(sources)), hand: thousand(sources => quantiseByHand(sources))},
    {rounds: 51, warmUp: 30}
  );
  const [large, largeOut] = [mesh(1e7), new Uint8Array(24e7).fill(1)];
  const scale = await medians(
    {one: () => QUANTISED.pack(million, {out: out[0]}), ten: () => QUANTISED.pack(large, {out: largeOut})},
    {rounds: 11, warmUp: 2}
  );

  const names = {
    pack: 'quantise to 24 bytes: `Layout.pack`',
    hand: 'quantise to 24 bytes: hand-written loop',
    copies: 'quantise to 24 bytes: the copies in and out alone',
    copy: '`TypedArray.set` of the input',
    floats: 'interleave floats: `Layout.pack`',
    floatsHand: 'interleave floats: hand-written loop',
    floatsCopies: 'interleave floats: the copies in and out alone',
    three: 'interleave floats: three.js `interleaveAttributes`'
  };
  return [
    {
      title: 'Packing one million vertices of 48 bytes',
      columns: ['', 'reusing the output (ms)', 'new output (ms)'],
      rows: Object.entries(names).map(([key, name]) => [
        name,
        ...[reused, fresh].map(times => (key in times ? figure(times[key]) : ''))
      ])
    },
    {
      title: 'Packing targets',
      columns: TARGET_COLUMNS,
      rows: [
        target('quantising: speed over the hand-written loop', reused.hand / reused.pack, 'at least', 4),
        target('quantising: time over `TypedArray.set`', reused.pack / reused.copy, 'at most', 3),
        target('floats: speed over the hand-written loop', reused.floatsHand / reused.floats, 'at least', 1.5),
        target('24-vertex cube: time over its loop', small.pack / small.hand, 'at most', 5),
        target('ten million vertices: time over one million', scale.ten / scale.one, 'at most', 12),
        target('wasm memory after all of these', wasmMemoryBytes() / 2 ** 20, 'at most', 16, ' MiB')
      ]
    }
  ];
}
