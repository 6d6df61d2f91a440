// Opens a .glb, with glTF Transform.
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

  /** @type {(cause: Error) => never} */
  const damaged = cause => {
    throw new Error(`It is damaged, or uses a feature that this page lacks (${cause.message}).`, {cause});
  };

  /**
   * A .glb's two chunks. glTF Transform's own reading refuses a file whose images are elsewhere, and this page needs none.
   * @type {(file: File) => Promise<import('@gltf-transform/core').JSONDocument>}
   */
  const chunksOf = async file => {
    const jsonEnd = 20 + new DataView(await file.slice(12, 16).arrayBuffer()).getUint32(0, true);
    const json = JSON.parse(await file.slice(20, jsonEnd).text());
    const resources = {'@glb.bin': new Uint8Array(await file.slice(jsonEnd + 8).arrayBuffer())};
    for (const {uri} of json.images ?? []) if (uri) resources[uri] = new Uint8Array();
    return {json, resources};
  };

  /**
   * An error's message is meant for the reader.
   * @type {(file: File) => Promise<Part[]>}
   */
  demo.readGLB = async file => {
    if ((await file.slice(0, 4).text()) !== 'glTF') throw new Error('It is not a binary glTF (.glb) file.');
    const {json, resources} = await chunksOf(file).catch(damaged);
    if (json.extensionsRequired?.includes('KHR_draco_mesh_compression'))
      throw new Error('It is compressed with Draco, which this page does not decode. Save it plain, or with meshopt.');
    const elsewhere = json.buffers?.find(({uri}) => uri && !uri.startsWith('data:'));
    if (elsewhere) throw new Error(`Some of its data is in another file, ${elsewhere.uri}. Save it as one .glb.`);
    if (!globalThis.gltfTransform) await loadLibrary();
    const {ALL_EXTENSIONS, Logger, MeshoptDecoder, WebIO} = gltfTransform;
    await MeshoptDecoder.ready;
    const io = new WebIO()
      .setLogger(new Logger(Logger.Verbosity.SILENT))
      .registerExtensions(ALL_EXTENSIONS.filter(({EXTENSION_NAME}) => !EXTENSION_NAME.includes('draco')))
      .registerDependencies({'meshopt.decoder': MeshoptDecoder});
    return demo.partsOf(await io.readJSON({json, resources}).catch(damaged));
  };
}
