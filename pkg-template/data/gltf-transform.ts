// glTF Transform's accessors and primitives.
import {Description, type Fields, type Geometry, perVertex} from './description.js';
import type {GLTFTransformAccessor, GLTFTransformPrimitive} from './types.js';

/** Its array is already expanded if it is sparse, and has no gaps. */
export function gltfTransformAccessor(value: Fields): Description | undefined {
  if (typeof value.getElementSize !== 'function') return undefined;
  const accessor = value as unknown as GLTFTransformAccessor;
  return new Description({
    array: accessor.getArray(),
    type: accessor.getComponentType(),
    size: accessor.getElementSize(),
    normalized: accessor.getNormalized()
  });
}

export function gltfTransformPrimitive(value: Fields): Geometry | undefined {
  if (typeof value.listSemantics !== 'function') return undefined;
  const primitive = value as unknown as GLTFTransformPrimitive;
  const attributes: Fields = {};
  for (const name of primitive.listSemantics())
    attributes[name] = perVertex(
      gltfTransformAccessor(primitive.getAttribute(name) as unknown as Fields) as Description
    );
  // A morph target has attributes and nothing else.
  return {attributes, indices: primitive.getIndices?.(), mode: primitive.getMode?.()};
}
