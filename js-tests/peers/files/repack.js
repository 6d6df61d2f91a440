// Quantised and compressed glTF, as gltfpack writes it.
import {pack} from 'gltfpack';

/** The .glb as gltfpack rewrites it with these flags. */
export async function repack(bytes, flags) {
  let packed;
  const files = {read: () => new Uint8Array(bytes), write: (_, data) => (packed = data.slice())};
  // -kv keeps the attributes that the file's materials do not use.
  await pack(['-i', 'in.glb', '-o', 'out.glb', '-kv', ...flags], files);
  return packed;
}
