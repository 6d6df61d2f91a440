// Turns a .glb into one mesh. glTF Transform does the parsing.
/* global demo, gltfTransform */
{
  /** @type {() => Promise<unknown>} */
  const loadLibrary = () =>
    new Promise((resolve, reject) => {
      const onerror = () => reject(new Error('The glTF reader, vendor/gltf.js, did not load.'));
      document.head.append(
        Object.assign(document.createElement('script'), {src: 'vendor/gltf.js', onload: resolve, onerror})
      );
    });

  /** @type {(file: File) => Promise<import('@gltf-transform/core').Document>} */
  const parse = async file => {
    if ((await file.slice(0, 4).text()) !== 'glTF') throw new Error('It is not a binary glTF (.glb) file.');
    if (!globalThis.gltfTransform) await loadLibrary();
    const {Extension, Logger, WebIO} = gltfTransform;
    // This extension only allows more component types, all of which accessors already decode.
    class Quantization extends Extension {
      static EXTENSION_NAME = 'KHR_mesh_quantization';
      extensionName = Quantization.EXTENSION_NAME;
      read() {
        return this;
      }
    }
    const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions([Quantization]);
    return io.readBinary(new Uint8Array(await file.arrayBuffer())).catch(cause => {
      throw new Error(`It is damaged, or uses a feature that this page lacks (${cause.message}).`, {cause});
    });
  };

  /**
   * Gives the world matrix of each vertex: its node's, or for a skinned mesh the blend of its joints'.
   * @param {import('@gltf-transform/core').Node} node
   * @param {import('@gltf-transform/core').Primitive} primitive
   * @returns {(vertex: number) => number[]}
   */
  const poser = (node, primitive) => {
    const [skin, world] = [node.getSkin(), node.getWorldMatrix()];
    const [joints, weights] = ['JOINTS_0', 'WEIGHTS_0'].map(name => primitive.getAttribute(name));
    if (!skin || !joints || !weights) return () => world;
    const inverses = skin.getInverseBindMatrices();
    const bones = skin
      .listJoints()
      .map((joint, at) =>
        demo.multiply(joint.getWorldMatrix(), inverses?.getElement(at, []) ?? demo.place([0, 0, 0], 0, 1))
      );
    return vertex => {
      const [used, shares] = [joints.getElement(vertex, []), weights.getElement(vertex, [])];
      // Not every exporter makes the weights add up to 1.
      const total = shares.reduce((sum, share) => sum + share) || 1;
      return world.map((_, at) => used.reduce((sum, joint, k) => sum + shares[k] * bones[joint]?.[at], 0) / total);
    };
  };

  /**
   * Appends a primitive's triangles to `mesh`, in world space.
   * @param {Record<keyof Geometry, number[]>} mesh
   * @param {import('@gltf-transform/core').Node} node
   * @param {import('@gltf-transform/core').Primitive} primitive
   */
  const append = (mesh, node, primitive) => {
    const [positions, normals, colors] = ['POSITION', 'NORMAL', 'COLOR_0'].map(name => primitive.getAttribute(name));
    if (!positions || primitive.getMode() !== gltfTransform.Primitive.Mode.TRIANGLES) return;
    const [first, count] = [mesh.position.length / 3, positions.getCount()];
    const indices = primitive.getIndices()?.getArray() ?? [...Array(count).keys()];
    if (indices.some(index => !(index >= 0 && index < count))) throw new Error('Its indices point past its vertices.');
    for (const index of indices.slice(0, indices.length - (indices.length % 3))) mesh.indices.push(first + index);

    const points = Array.from({length: count}, (_, vertex) => positions.getElement(vertex, []));
    const smooth = normals ? null : demo.normals(points.flat(), indices);
    const base = primitive.getMaterial()?.getBaseColorFactor() ?? [0.7, 0.7, 0.7];
    const pose = poser(node, primitive);
    points.forEach((point, vertex) => {
      const matrix = pose(vertex);
      const [x, y, z, origin] = [0, 4, 8, 12].map(at => matrix.slice(at, at + 3));
      const mix = ([a, b, c], by) => a.map((_, axis) => a[axis] * by[0] + b[axis] * by[1] + c[axis] * by[2]);
      const normal = normals?.getElement(vertex, []) ?? smooth.subarray(vertex * 3);
      const tint = colors?.getElement(vertex, []) ?? [1, 1, 1];
      mesh.position.push(...mix([x, y, z], point).map((value, axis) => value + origin[axis]));
      // The cofactor matrix keeps normals true under uneven scales and mirrors.
      mesh.normal.push(...demo.normalize(mix([demo.cross(y, z), demo.cross(z, x), demo.cross(x, y)], normal)));
      // glTF's colours are linear, and the lighting takes them with a gamma of 2.
      mesh.color.push(...[0, 1, 2].map(channel => Math.sqrt(base[channel] * tint[channel])));
    });
  };

  /**
   * The triangles of a file's scene, fitted into the unit sphere. An error's message is meant for the reader.
   * @type {(file: File) => Promise<Geometry>}
   */
  demo.readGLB = async file => {
    const root = (await parse(file)).getRoot();
    const mesh = {position: [], normal: [], color: [], indices: []};
    (root.getDefaultScene() ?? root.listScenes()[0])?.traverse(node => {
      for (const primitive of node.getMesh()?.listPrimitives() ?? []) append(mesh, node, primitive);
    });
    if (mesh.indices.length === 0) throw new Error('Its scene has no triangle meshes.');
    if (!mesh.position.every(Number.isFinite)) throw new Error('Some of its positions are not finite numbers.');
    return {
      position: demo.fit(mesh.position),
      normal: new Float32Array(mesh.normal),
      color: new Float32Array(mesh.color),
      indices: mesh.indices
    };
  };
}
