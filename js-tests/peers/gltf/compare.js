import {GLB_BUFFER, NodeIO} from '@gltf-transform/core';
import {times} from '../../random.js';

/** The module whose exports `compareAccessors` needs to `call` in a page. */
export const PAGE = new URL('page.js', import.meta.url);

/** Two float32 steps at 1: GL normalises in single precision, and @gltf-transform/core in double. */
export const TOLERANCE = 2 ** -22;

/**
 * Holds what transform feedback captures through `Accessor.fromGLTF` to @gltf-transform/core's decoding of a
 * JSON document. Accessors that cannot be read in place, being sparse or without a view, are counted in `leftOut`.
 */
export async function compareAccessors(call, {json, resources}) {
  const decoded = (await new NodeIO().readJSON({json, resources})).getRoot().listAccessors();
  const readable = [...json.accessors.entries()].filter(
    ([, {sparse, bufferView}]) => !sparse && bufferView !== undefined
  );
  const contents = json.buffers.map(({uri}) => new Uint8Array(resources[uri ?? GLB_BUFFER]));
  const received = await call(
    'receive',
    readable.map(([, accessor]) => accessor),
    json.bufferViews,
    contents
  );

  const differences = readable.flatMap(([index, {count}], at) =>
    times(count, element => decoded[index].getElement(element, []))
      .flat()
      .map((value, position) => Math.abs(value - received[at][position]))
  );
  return {
    accessors: readable.length,
    leftOut: json.accessors.length - readable.length,
    values: differences.length,
    largestDifference: differences.reduce((largest, difference) => Math.max(largest, difference), 0)
  };
}
