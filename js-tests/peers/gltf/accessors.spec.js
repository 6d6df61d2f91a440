import {Document, NodeIO, VertexLayout} from '@gltf-transform/core';
import {shareBundled} from '../../browser/bundled.js';
import {expect, test} from '../../browser/fixtures.js';
import {seeded, times} from '../../random.js';
import {PAGE, TOLERANCE, compareAccessors} from './compare.js';

const call = shareBundled(PAGE);

const COUNT = 37;
const SIZES = {SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16};

/** @gltf-transform/core does not pad matrix columns, so only the matrices that need no padding can be compared. */
const needsNoPadding = (Type, type) => !type.startsWith('MAT') || (type.at(-1) * Type.BYTES_PER_ELEMENT) % 4 === 0;

/** A primitive with an attribute of each accessor type. */
function documentOf(Type, normalized) {
  const [random, document] = [seeded(1), new Document()];
  const [buffer, primitive] = [document.createBuffer(), document.createPrimitive()];
  const half = 2 ** (8 * Type.BYTES_PER_ELEMENT - 1);
  const edges = [0, -1, half - 1, half];
  for (const [type, size] of Object.entries(SIZES)) {
    // Matrices reach a shader as floats, which cannot hold every 32-bit integer.
    if (!needsNoPadding(Type, type) || (Type === Uint32Array && type.startsWith('MAT'))) continue;
    const array = new Type(times(COUNT * size, index => edges[index] ?? (random.next() - 0.5) * 2 * half));
    primitive.setAttribute(
      `_${type}`,
      document.createAccessor('', buffer).setType(type).setArray(array).setNormalized(normalized)
    );
  }
  document.createMesh().addPrimitive(primitive);
  return document;
}

for (const Type of [Int8Array, Uint8Array, Int16Array, Uint16Array, Uint32Array, Float32Array]) {
  for (const normalized of Type.BYTES_PER_ELEMENT < 4 ? [false, true] : [false]) {
    for (const layout of [VertexLayout.INTERLEAVED, VertexLayout.SEPARATE]) {
      test(`glTF accessors of ${layout}${normalized ? ', normalised' : ''} ${Type.name}s`, async () => {
        const written = await new NodeIO().setVertexLayout(layout).writeJSON(documentOf(Type, normalized));
        const {accessors, bufferViews} = written.json;
        expect(bufferViews).toHaveLength(layout === VertexLayout.INTERLEAVED ? 1 : accessors.length);
        const {values, largestDifference} = await compareAccessors(call, written);
        expect(values).toBe(accessors.reduce((total, {type}) => total + COUNT * SIZES[type], 0));
        expect(largestDifference).toBeLessThanOrEqual(normalized ? TOLERANCE : 0);
      });
    }
  }
}
