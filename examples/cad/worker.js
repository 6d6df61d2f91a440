// Makes the parts of a gearbox, in millimetres, and packs each one. The page has only to copy the bytes.
import {Layout} from 'stridegl/pack';
import {m4, primitives, v3} from 'twgl.js';

/** @typedef {{position: Float32Array, normal: Float32Array, indices: Uint16Array}} Vertices */

const layout = new Layout({position: 'float32x3', normal: 'snorm8x3'});

/** @type {(...size: number[]) => Vertices} */
const block = (...size) => primitives.reorientVertices(primitives.createCubeVertices(1), m4.scaling(size));
/** @type {(radius: number, length: number, sides: number, turn?: Float32Array) => Vertices} */
const rod = (radius, length, sides, turn = m4.identity()) =>
  primitives.reorientVertices(primitives.createCylinderVertices(radius, length, sides, 1), turn);
const ALONG_X = m4.rotationZ(Math.PI / 2);
const [IRON, STEEL, BRASS] = [
  [0.35, 0.5, 0.7],
  [0.75, 0.75, 0.75],
  [0.6, 0.75, 0.3]
];

const parts = [
  ['base', block(400, 20, 300), [0, -10, 0], IRON],
  ['housing', block(200, 160, 140), [0, 80, 0], IRON],
  ['shaft', rod(12, 340, 24, ALONG_X), [0, 80, 0], STEEL],
  ['gear', rod(60, 40, 48, ALONG_X), [0, 80, 0], BRASS],
  ...[0, 1, 2, 3].map(at => [`bolt ${at + 1}`, rod(14, 16, 6), [at % 2 ? 170 : -170, 8, at < 2 ? 120 : -120], STEEL])
].map(([name, {position, normal, indices}, place, color]) => {
  // Scaling has changed the normals' lengths.
  const rows = Array.from({length: normal.length / 3}, (_, at) => v3.normalize(normal.subarray(3 * at, 3 * at + 3)));
  return {name, color, indices, matrix: m4.translation(place), bytes: layout.pack({position, normal: rows})};
});

self.postMessage(
  {layout: JSON.stringify(layout), parts},
  parts.map(part => part.bytes.buffer)
);
