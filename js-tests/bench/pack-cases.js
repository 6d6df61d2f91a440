// Sources of the kinds that users hold, each with a layout and a loop written for just the two.
import {Layout} from 'stridegl';
import {seeded} from '../random.js';

// These clamp without branches, and round by truncating, which is quicker than Math.round.
// The shade over 127 turns ties away from zero.
const snorm8 = value => ((Math.min(Math.max(value, -1), 1) * 127.000000000001 + 128.5) | 0) - 128;
const unorm16 = value => (Math.min(Math.max(value, 0), 1) * 65535 + 0.5) | 0;

const views = buffer => ({
  f32: new Float32Array(buffer),
  f16: new Float16Array(buffer),
  u16: new Uint16Array(buffer),
  i8: new Int8Array(buffer),
  u8: new Uint8ClampedArray(buffer)
});

function quantise({position, normal, uv, color}, buffer) {
  const {f32, i8, f16, u8} = views(buffer);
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
}

function interleave({position, normal, uv, color}, buffer) {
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
}

/** Each call makes a function of its own, so that no loop meets two kinds of array. */
const positionsAndNormals = (step, normalAt = 0) =>
  new Function(
    'views',
    'snorm8',
    `return ({position, normal}, buffer) => {
      const [{f32, i8}, p, n] = [views(buffer), position.value ?? position, normal.value ?? normal];
      for (let i = 0, from = 0, count = f32.length / 4; i < count; i++, from += ${step}) {
        f32[i * 4] = p[from];
        f32[i * 4 + 1] = p[from + 1];
        f32[i * 4 + 2] = p[from + 2];
        i8[i * 16 + 12] = snorm8(n[from + ${normalAt}]);
        i8[i * 16 + 13] = snorm8(n[from + ${normalAt + 1}]);
        i8[i * 16 + 14] = snorm8(n[from + ${normalAt + 2}]);
      }
    }; // ${Math.random()}`
  )(views, snorm8);

function pointCloud({position, color}, buffer) {
  const {f32, u8} = views(buffer);
  for (let i = 0, count = position.length / 3; i < count; i++) {
    f32[i * 4] = position[i * 3];
    f32[i * 4 + 1] = position[i * 3 + 1];
    f32[i * 4 + 2] = position[i * 3 + 2];
    u8[i * 16 + 12] = ((color[i * 3] + 128) / 257) | 0;
    u8[i * 16 + 13] = ((color[i * 3 + 1] + 128) / 257) | 0;
    u8[i * 16 + 14] = ((color[i * 3 + 2] + 128) / 257) | 0;
  }
}

function addAlpha({position, color: {value: color}}, buffer) {
  const {f32, u8} = views(buffer);
  for (let i = 0, count = position.length / 3; i < count; i++) {
    f32[i * 4] = position[i * 3];
    f32[i * 4 + 1] = position[i * 3 + 1];
    f32[i * 4 + 2] = position[i * 3 + 2];
    u8[i * 16 + 12] = color[i * 3] * 255;
    u8[i * 16 + 13] = color[i * 3 + 1] * 255;
    u8[i * 16 + 14] = color[i * 3 + 2] * 255;
    u8[i * 16 + 15] = 255;
  }
}

function merge({position, uv, shine}, buffer) {
  const {f32, u16} = views(buffer);
  for (let i = 0, count = shine.length; i < count; i++) {
    f32[i * 5] = position[i * 3];
    f32[i * 5 + 1] = position[i * 3 + 1];
    f32[i * 5 + 2] = position[i * 3 + 2];
    u16[i * 10 + 6] = unorm16(uv[i * 2]);
    u16[i * 10 + 7] = unorm16(uv[i * 2 + 1]);
    u16[i * 10 + 8] = unorm16(shine[i]);
  }
}

function fitted({position, normal}, buffer, {decoding}) {
  const {u16, i8} = views(buffer);
  const [x, y, z] = decoding.position.origin;
  const [perX, perY, perZ] = decoding.position.scale.map(scale => 1 / scale);
  for (let i = 0, count = position.length / 3; i < count; i++) {
    u16[i * 6] = unorm16((position[i * 3] - x) * perX);
    u16[i * 6 + 1] = unorm16((position[i * 3 + 1] - y) * perY);
    u16[i * 6 + 2] = unorm16((position[i * 3 + 2] - z) * perZ);
    i8[i * 12 + 8] = snorm8(normal[i * 3]);
    i8[i * 12 + 9] = snorm8(normal[i * 3 + 1]);
    i8[i * 12 + 10] = snorm8(normal[i * 3 + 2]);
  }
}

/** By name: the least speed over the loop's, the loop, and what makes the layout and the sources. */
export function cases(count) {
  const {next} = seeded(1);
  const floats = (size, low, high = 1) => new Float32Array(count * size).map(() => low + next() * (high - low));
  const mesh = () => ({position: floats(3, -1), normal: floats(3, -1), uv: floats(2, 0), color: floats(4, 0)});
  const solid = sources => [new Layout({position: 'float32x3', normal: 'snorm8x3'}), sources];
  const held = Type => () => solid({position: Type.from(floats(3, -1)), normal: Type.from(floats(3, -1))});
  const view = (value, stride, offset) => ({value, size: 3, stride, offset});
  return {
    'floats, quantised from 48 to 24 bytes': [
      1.8,
      quantise,
      () => [new Layout({position: 'float32x3', normal: 'snorm8x3', uv: 'float16x2', color: 'unorm8x4'}), mesh()]
    ],
    'floats, only interleaved': [
      0.85,
      interleave,
      () => [new Layout({position: 'float32x3', normal: 'float32x3', uv: 'float32x2', color: 'float32x4'}), mesh()]
    ],
    'position and normal as `Float64Array`s': [0.6, positionsAndNormals(3), held(Float64Array)],
    'the same as plain arrays': [0.6, positionsAndNormals(3), held(Array)],
    'the same, interleaved with a UV': [
      0.6,
      positionsAndNormals(8, 3),
      (all = floats(8, -1)) => solid({position: view(all, 32, 0), normal: view(all, 32, 12)})
    ],
    'the same, each padded to four': [
      0.6,
      positionsAndNormals(4),
      () => solid({position: view(floats(4, -1), 16, 0), normal: view(floats(4, -1), 16, 0)})
    ],
    '`Int32Array` positions, `Uint16Array` colours': [
      0.6,
      pointCloud,
      () => [
        new Layout({position: 'float32x3', color: 'unorm8x3'}),
        {position: Int32Array.from(floats(3, -1e6, 1e6)), color: Uint16Array.from(floats(3, 0, 65536))}
      ]
    ],
    'position, and RGB into RGBA': [
      0.6,
      addAlpha,
      () => [
        new Layout({position: 'float32x3', color: 'unorm8x4'}),
        {position: floats(3, -1), color: {value: floats(3, 0), size: 3}}
      ]
    ],
    'position, and a UV merged with a number': [
      0.6,
      merge,
      () => [
        new Layout({position: 'float32x3', surface: {format: 'unorm16x3', from: {uv: 2, shine: 1}}}),
        {position: floats(3, -1), uv: floats(2, 0), shine: floats(1, 0)}
      ]
    ],
    'a fitted position, and a normal': [
      0.6,
      fitted,
      (position = floats(3, -500, 700)) => [
        new Layout({position: 'unorm16x3', normal: 'snorm8x3'}).fit({position}),
        {position, normal: floats(3, -1)}
      ]
    ]
  };
}
