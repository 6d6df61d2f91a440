// Layout.pack and its kin against loops written by hand for the one job, with the copies into and out of wasm counted.
import {expandIndexed, indexRange, narrowIndices, wasmMemoryBytes} from 'stridegl';
import {BufferAttribute} from 'three';
import {interleaveAttributes} from 'three/addons/utils/BufferGeometryUtils.js';
import {cases} from './pack-cases.js';
import {TARGET_COLUMNS, compare, figure, target, timed} from './timing.js';

const MILLION = 1e6;

function checkSame(name, ...results) {
  const [ours, theirs] = results.map(result => new Uint8Array(result.buffer));
  if (theirs.length !== ours.length || theirs.some((byte, index) => byte !== ours[index]))
    throw new Error(`${name}: the two give other bytes`);
}

async function medians(works, rounds = 15, warmUp = 4) {
  const contenders = works.map(work => () => [timed(work)]);
  return Object.values(await compare(contenders, {rounds, warmUp})).map(([time]) => time);
}

/** Our time and the loop's into bytes that are used again, and then into new ones. */
async function measure(name, loop, [layout, sources]) {
  // Each has its own output, so that neither finds it in the cache for having run after the other.
  const [ours, theirs] = [0, 1].map(() => new Uint8Array(MILLION * layout.stride));
  const reused = await medians(
    [() => layout.pack(sources, {out: ours}), () => loop(sources, theirs.buffer, layout)],
    31
  );
  checkSame(name, ours, theirs);
  const fresh = await medians([() => layout.pack(sources), () => loop(sources, new ArrayBuffer(ours.length), layout)]);
  return [...reused, ...fresh];
}

/** The work besides packing, each as ours and as its peer's. */
function otherWork([quantised, sources], [floats]) {
  const {position} = sources;
  const packed = quantised.pack(sources);
  // Two triangles for each square of a grid.
  const indices = new Uint32Array(3 * MILLION).map((_, at) => ((at / 6) | 0) + [0, 1, 200, 1, 201, 200][at % 6]);
  const small = indices.map(index => index % 60_000);
  const range = list => {
    let [min, max] = [Infinity, 0];
    for (let at = 0; at < list.length; at++) {
      if (list[at] < min) min = list[at];
      if (list[at] > max) max = list[at];
    }
    return {min, max};
  };
  const expand = () => {
    const flat = new Float32Array(3 * indices.length);
    for (let at = 0; at < indices.length; at++) {
      const from = 3 * indices[at];
      flat[3 * at] = position[from];
      flat[3 * at + 1] = position[from + 1];
      flat[3 * at + 2] = position[from + 2];
    }
    return flat;
  };
  const unpack = () => {
    const [f32, i8, f16] = [Float32Array, Int8Array, Float16Array].map(Type => new Type(packed.buffer));
    const [position, normal, uv, color] = [3, 3, 2, 4].map(size => new Float32Array(size * MILLION));
    for (let i = 0; i < MILLION; i++) {
      for (let c = 0; c < 3; c++) position[3 * i + c] = f32[6 * i + c];
      for (let c = 0; c < 3; c++) normal[3 * i + c] = i8[24 * i + 12 + c] / 127;
      for (let c = 0; c < 2; c++) uv[2 * i + c] = f16[12 * i + 8 + c];
      for (let c = 0; c < 4; c++) color[4 * i + c] = packed[24 * i + 20 + c] / 255;
    }
    return normal;
  };
  const attributes = Object.values(sources).map(array => new BufferAttribute(array, array.length / MILLION));
  return {
    '`unpack`, of the quantised floats': [() => quantised.unpack(packed).normal, unpack],
    '`indexRange`, of three million': [indexRange, range].map(
      find => () => Uint32Array.from(Object.values(find(indices)))
    ),
    '`narrowIndices`': [() => narrowIndices(small), () => range(small).max < 65535 && new Uint16Array(small)],
    '`expandIndexed`': [() => expandIndexed(position, indices, 3), expand],
    "interleaving, beside three.js's `interleaveAttributes`": [
      () => floats.pack(sources),
      () => interleaveAttributes(attributes)[0].array
    ]
  };
}

export async function run(only = '') {
  const [all, results, others] = [Object.entries(cases(MILLION)), [], []];
  for (const [name, [least, loop, make]] of all.filter(([name]) => name.match(only)))
    results.push([name, least, await measure(name, loop, make())]);

  const [[quantisedName, [, quantise, makeQuantised]], [, [, , makeFloats]]] = all;
  const [layout, million] = makeQuantised();
  for (const [name, works] of Object.entries(otherWork([layout, million], makeFloats()))) {
    checkSame(name, ...works.map(work => work()));
    others.push([name, await medians(works, 7, 2)]);
  }
  const [[, cube], [, large]] = [24, 10 * MILLION].map(count => cases(count)[quantisedName][2]());
  const thousand = work => () => Array.from({length: 1000}, work);
  others.push([
    'a thousand cubes of 24 vertices',
    await medians([thousand(() => layout.pack(cube)), thousand(() => quantise(cube, new ArrayBuffer(576)))], 51, 30)
  ]);
  const out = new Uint8Array(10 * MILLION * layout.stride).fill(1);
  const [one, ten] = await medians(
    [million, large].map(sources => () => layout.pack(sources, {out})),
    11,
    2
  );

  const cells = ([ours, theirs]) => [figure(ours), figure(theirs), figure(theirs / ours, '×')];
  return [
    {
      title: 'Packing a million vertices (ms)',
      columns: ['', '`pack` into `out`', 'loop', 'speed', '`pack` into new bytes', 'loop', 'speed'],
      rows: results.map(([name, , times]) => [name, ...cells(times), ...cells(times.slice(2))])
    },
    {
      title: 'Other work (ms)',
      columns: ['', 'stridegl', 'loop', 'speed'],
      rows: others.map(([name, times]) => [name, ...cells(times)])
    },
    {
      title: 'Packing targets',
      columns: TARGET_COLUMNS,
      rows: [
        ...results.map(([name, least, [ours, theirs]]) => target(name, theirs / ours, 'at least', least)),
        target('ten million vertices: time over one million', ten / one, 'at most', 12),
        target('wasm memory after all of these', wasmMemoryBytes() / 2 ** 20, 'at most', 16, ' MiB')
      ]
    }
  ];
}
