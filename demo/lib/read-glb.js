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

  /**
   * An error's message is meant for the reader.
   * @type {(file: File) => Promise<Part[]>}
   */
  demo.readGLB = async file => {
    if ((await file.slice(0, 4).text()) !== 'glTF') throw new Error('It is not a binary glTF (.glb) file.');
    if (!globalThis.gltfTransform) await loadLibrary();
    const {ALL_EXTENSIONS, Logger, MeshoptDecoder, WebIO} = gltfTransform;
    await MeshoptDecoder.ready;
    const io = new WebIO()
      .setLogger(new Logger(Logger.Verbosity.SILENT))
      .registerExtensions(ALL_EXTENSIONS.filter(({EXTENSION_NAME}) => !EXTENSION_NAME.includes('draco')))
      .registerDependencies({'meshopt.decoder': MeshoptDecoder});
    const gltf = await io.readBinary(new Uint8Array(await file.arrayBuffer())).catch(cause => {
      throw new Error(`It is damaged, or uses a feature that this page lacks (${cause.message}).`, {cause});
    });
    return demo.partsOf(gltf);
  };
}
