// Files to drop on the demo.
import {Document, NodeIO} from '@gltf-transform/core';

/** A .glb of a green square of four vertices, with a node for each of `places`. */
export async function square({indices = [0, 1, 2, 0, 2, 3], mode = 4, top = 1, places = [0], hasNormals} = {}) {
  const gltf = new Document();
  const buffer = gltf.createBuffer();
  const accessor = (type, array) => gltf.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = gltf
    .createPrimitive()
    .setMode(mode)
    .setAttribute('POSITION', accessor('VEC3', new Float32Array([0, 0, 0, 1, 0, 0, 1, top, 0, 0, 1, 0])))
    .setIndices(accessor('SCALAR', new Uint16Array(indices)))
    .setMaterial(gltf.createMaterial().setBaseColorFactor([0, 1, 0, 1]));
  if (hasNormals)
    primitive.setAttribute(
      'NORMAL',
      accessor(
        'VEC3',
        new Float32Array(12).map((_, at) => at % 3 === 2)
      )
    );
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

/** A .glb with some fields of its JSON replaced. */
export function rewritten(bytes, fields) {
  const glb = Buffer.from(bytes);
  const end = 20 + glb.readUInt32LE(12);
  const text = JSON.stringify({...JSON.parse(glb.subarray(20, end)), ...fields});
  const json = Buffer.from(text.padEnd(4 * Math.ceil(text.length / 4)));
  const result = Buffer.concat([glb.subarray(0, 20), json, glb.subarray(end)]);
  result.writeUInt32LE(result.length, 8);
  result.writeUInt32LE(json.length, 12);
  return result;
}
