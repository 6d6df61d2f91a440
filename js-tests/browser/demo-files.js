// Files to drop on the demo.
import {Document, NodeIO} from '@gltf-transform/core';

/** A .glb of a green square of four vertices, with a node for each of `places`. */
export async function square({indices = [0, 1, 2, 0, 2, 3], mode = 4, top = 1, places = [0]} = {}) {
  const gltf = new Document();
  const buffer = gltf.createBuffer();
  const accessor = (type, array) => gltf.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = gltf
    .createPrimitive()
    .setMode(mode)
    .setAttribute('POSITION', accessor('VEC3', new Float32Array([0, 0, 0, 1, 0, 0, 1, top, 0, 0, 1, 0])))
    .setIndices(accessor('SCALAR', new Uint16Array(indices)))
    .setMaterial(gltf.createMaterial().setBaseColorFactor([0, 1, 0, 1]));
  const [scene, mesh] = [gltf.createScene(), gltf.createMesh().addPrimitive(primitive)];
  for (const x of places)
    scene.addChild(
      gltf
        .createNode()
        .setTranslation([50 + x, 0, 0])
        .setMesh(mesh)
    );
  return new NodeIO().writeBinary(gltf);
}
