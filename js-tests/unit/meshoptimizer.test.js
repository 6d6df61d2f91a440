import {expect, test} from '@jest/globals';
import bunny from 'bunny';
import {MeshoptEncoder, MeshoptSimplifier} from 'meshoptimizer';
import {Layout, expandIndexed, indexRange, narrowIndices} from 'stridegl';
import {times} from '../random.js';
import {hex, kindOf} from './support/expectations.js';

const layout = new Layout({position: 'float16x3'});

/** The bytes of each triangle, in an order that does not depend on the mesh's. */
function trianglesOf(vertices) {
  const size = 3 * layout.stride;
  return times(vertices.length / size, index => hex(vertices.subarray(index * size, (index + 1) * size))).sort();
}

test('a triangle soup that meshoptimizer welds and reorders packs to the same triangles', async () => {
  await Promise.all([MeshoptEncoder.ready, MeshoptSimplifier.ready]);
  const soup = expandIndexed(bunny.positions, bunny.cells);

  const welded = MeshoptSimplifier.generatePositionRemap(soup, 3);
  const [remap, unique] = MeshoptEncoder.reorderMesh(welded, true, false);
  const order = new Uint32Array(unique);
  remap.forEach((to, from) => to < unique && (order[to] = from));

  const vertices = layout.pack({position: expandIndexed(soup, order, 3)});
  const indices = narrowIndices(welded);
  expect([kindOf(indices), indexRange(indices)]).toEqual(['Uint16Array', {min: 0, max: bunny.positions.length - 1}]);
  expect(trianglesOf(expandIndexed(vertices, indices, layout.stride))).toEqual(
    trianglesOf(layout.pack({position: soup}))
  );
});
