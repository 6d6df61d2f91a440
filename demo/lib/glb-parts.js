// Finds the parts of a glTF document's scene. An error's message is meant for the reader.
/* global demo, gltfTransform */

/**
 * @typedef {import('@gltf-transform/core').Document} GltfDocument
 * @typedef {import('@gltf-transform/core').Node} GltfNode
 * @typedef {import('@gltf-transform/core').Primitive} GltfPrimitive
 */
{
  const IDENTITY = demo.place([0, 0, 0], 0, 1);

  /** @type {(accessor: import('@gltf-transform/core').Accessor) => Float32Array} */
  demo.floatsOf = accessor => {
    const [floats, element] = [new Float32Array(3 * accessor.getCount()), []];
    for (let at = 0; at < floats.length; at += 3) floats.set(accessor.getElement(at / 3, element), at);
    return floats;
  };

  /** @type {(gltf: GltfDocument, primitive: GltfPrimitive, name: string, array: Float32Array) => void} */
  const setVectors = (gltf, primitive, name, array) =>
    primitive.setAttribute(name, gltf.createAccessor().setType('VEC3').setArray(array));

  /**
   * A copy of a skinned primitive in its rest pose, in world space.
   * @type {(gltf: GltfDocument, node: GltfNode, primitive: GltfPrimitive) => GltfPrimitive | undefined}
   */
  const posed = (gltf, node, primitive) => {
    const skin = node.getSkin();
    const [joints, weights] = ['JOINTS_0', 'WEIGHTS_0'].map(name => primitive.getAttribute(name));
    if (!skin || !joints || !weights) return undefined;
    const inverses = skin.getInverseBindMatrices();
    const bones = skin
      .listJoints()
      .map((joint, at) => demo.multiply(joint.getWorldMatrix(), inverses?.getElement(at, []) ?? IDENTITY));
    const copy = primitive.clone();
    for (const [name, w] of Object.entries({POSITION: 1, NORMAL: 0})) {
      if (!primitive.getAttribute(name)) continue;
      const vectors = demo.floatsOf(primitive.getAttribute(name));
      for (let at = 0; at < vectors.length; at += 3) {
        const [used, shares] = [joints.getElement(at / 3, []), weights.getElement(at / 3, [])];
        // Not every exporter makes the weights add up to 1.
        const total = shares.reduce((sum, share) => sum + share) || 1;
        const blend = (_, cell) => used.reduce((sum, joint, k) => sum + shares[k] * bones[joint]?.[cell], 0) / total;
        vectors.set(demo.multiply(IDENTITY.map(blend), [...vectors.subarray(at, at + 3), w]).slice(0, 3), at);
      }
      setVectors(gltf, copy, name, vectors);
    }
    return copy;
  };

  /**
   * A node's world matrix, or that of each of its GPU instances.
   * @type {(node: GltfNode) => number[][]}
   */
  const matricesOf = node => {
    const [world, batch] = [node.getWorldMatrix(), node.getExtension('EXT_mesh_gpu_instancing')];
    const length = batch?.listAttributes()[0]?.getCount();
    if (length === undefined) return [world];
    return Array.from({length}, (_, at) => {
      const read = name => batch.getAttribute(name)?.getElement(at, []);
      const own = demo.compose(
        read('TRANSLATION') ?? [0, 0, 0],
        read('ROTATION') ?? [0, 0, 0, 1],
        read('SCALE') ?? [1, 1, 1]
      );
      return demo.multiply(world, own);
    });
  };

  /** @type {(gltf: GltfDocument, primitive: GltfPrimitive) => Part} */
  const partOf = (gltf, primitive) => {
    const position = demo.floatsOf(primitive.getAttribute('POSITION'));
    if (!position.every(Number.isFinite)) throw new Error('Some of its positions are not finite numbers.');
    const count = position.length / 3;
    const indices = primitive.getIndices()?.getArray() ?? new Uint32Array(count).map((_, at) => at);
    if (indices.some(index => !(index >= 0 && index < count))) throw new Error('Its indices point past its vertices.');
    if (primitive.listAttributes().some(accessor => accessor.getCount() !== count))
      throw new Error('Its attributes have different counts of vertices.');
    const hasNormals = Boolean(primitive.getAttribute('NORMAL'));
    const hasFaces = primitive.getMode() === gltfTransform.Primitive.Mode.TRIANGLES;
    const sizeOf = name => primitive.getAttribute(name)?.getElementSize() ?? 0;
    const floats = sizeOf('POSITION') + sizeOf('NORMAL') + sizeOf('COLOR_0');
    if (!hasNormals) setVectors(gltf, primitive, 'NORMAL', demo.normals(position, hasFaces ? indices : []));
    const [red, green, blue] = primitive.getMaterial()?.getBaseColorFactor() ?? [0.7, 0.7, 0.7];
    return {primitive, color: [red, green, blue, Number(hasNormals || hasFaces)], floats, matrices: []};
  };

  /** @type {(gltf: GltfDocument) => Part[]} */
  demo.partsOf = gltf => {
    const [root, parts] = [gltf.getRoot(), new Map()];
    (root.getDefaultScene() ?? root.listScenes()[0])?.traverse(node => {
      for (const own of node.getMesh()?.listPrimitives() ?? []) {
        if (!own.getAttribute('POSITION')?.getCount()) continue;
        const primitive = posed(gltf, node, own) ?? own;
        if (!parts.has(primitive)) parts.set(primitive, partOf(gltf, primitive));
        for (const matrix of primitive === own ? matricesOf(node) : [IDENTITY])
          parts.get(primitive).matrices.push(matrix);
      }
    });
    if (parts.size === 0) throw new Error('Its scene has no meshes.');
    return [...parts.values()];
  };
}
