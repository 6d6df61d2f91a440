import {shareBundled} from '../../browser/bundled.js';
import {expect, test} from '../../browser/fixtures.js';
import {repack} from './repack.js';

const call = shareBundled(new URL('page.js', import.meta.url));

const ALL = ['normal', 'color', 'uv'];
const packed = flags => async () => repack(await call('write', 'glb'), flags);

/** How to make each file, its format, the attributes that it has besides positions, and a word that must be in it. */
const FILES = {
  'plain glTF': [() => call('write', 'glb'), 'glb', ALL, 'POSITION'],
  'quantised glTF': [packed([]), 'glb', ALL, 'KHR_mesh_quantization'],
  'quantised glTF with normalised positions': [packed(['-vpn']), 'glb', ALL, 'KHR_mesh_quantization'],
  'meshopt glTF': [packed(['-cc']), 'glb', ALL, 'EXT_meshopt_compression'],
  'ASCII PLY': [() => call('write', 'ply'), 'ply', ALL, 'ascii'],
  'binary PLY': [() => call('write', 'binary ply'), 'ply', ALL, 'binary'],
  'a PLY point cloud': [() => call('write', 'ply of points'), 'ply', ['normal', 'color'], 'binary'],
  OBJ: [() => call('write', 'obj'), 'obj', ['normal', 'uv'], 'vn ']
};

for (const [name, [make, format, attributes, word]] of Object.entries(FILES)) {
  test(`${name}, as each loader returns it, draws as in three.js`, async () => {
    const file = await make();
    expect(new TextDecoder().decode(file)).toContain(word);
    const {colors, differences} = await call('compare', format, file, attributes);
    expect(colors).toBeGreaterThan(30);
    expect(Object.keys(differences)).toHaveLength(format === 'glb' ? 12 : 8);
    expect(Object.entries(differences).filter(([, pixels]) => pixels)).toEqual([]);
  });
}

test("a PLY's properties may have the names of an attribute's or a colour's fields", async () => {
  for (const name of ['r', 'value', 'size', 'data', 'buffer', 'array', 'type', 'elements'])
    expect(await call('withProperty', name), name).toEqual([0xff000033, 0xff000033]);
});
