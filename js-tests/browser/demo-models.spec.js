import {repack} from '../peers/files/repack.js';
import {rewritten, square} from './demo-files.js';
import {PHONE, expect, expectMotion, expectRecovery, figure, picture, test} from './demo-page.js';

test.use(PHONE);

const drop = (page, name, bytes) =>
  page.evaluate(
    ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true}));
    },
    [name, [...bytes]]
  );

test('a dropped model is drawn and measured, and its name is only text', async ({page}) => {
  await page.goto('/demo/#packing');
  expect(await page.evaluate(() => 'gltfTransform' in window)).toBe(false);
  const name = `<b>${'square'.repeat(20)}.glb`;
  await drop(page, name, await square({top: 0.9}));
  await expect(page.locator('#title')).toHaveText(name);
  const {covered, hues} = await picture(page);
  expect(covered).toBeGreaterThan(0.1);
  expect(hues).toEqual([4]);
  // It has four positions and nothing else. A vertex of the pool's has room for a normal and a colour, and an id.
  await expect(figure(page, 'Bytes as float32')).toHaveText(String(4 * 12));
  await expect(figure(page, 'Bytes packed')).toHaveText(String(4 * 20));
  await expect(figure(page, 'Larger by')).toHaveText('67%');
  await expect(figure(page, 'Largest position error')).toHaveText(/^0\.000\d+% of size$/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

test('a model with normals, whose texture is another file, is drawn after a word that it is being read', async ({
  page
}) => {
  await page.goto('/demo/#packing');
  await picture(page);
  const said = await page.locator('#reading').evaluateHandle(element => {
    const texts = new Set();
    const look = () => (texts.add(element.textContent), requestAnimationFrame(look));
    requestAnimationFrame(look);
    return texts;
  });
  const materials = [{pbrMetallicRoughness: {baseColorFactor: [0, 1, 0, 1], baseColorTexture: {index: 0}}}];
  const textured = {materials, textures: [{source: 0}], images: [{uri: 'skin.png'}]};
  await drop(page, 'robot.glb', rewritten(await square({hasNormals: true}), textured));
  await expect(figure(page, 'Saved')).toHaveText('17%');
  expect((await picture(page)).hues).toEqual([4]);
  expect(await said.evaluate(texts => [...texts])).toContain('Reading robot.glb…');
  await expect(page.locator('#reading')).toBeEmpty();
});

test('a file that cannot be read gets a message, and the scene goes on', async ({page}) => {
  await page.goto('/demo/#packing');
  const before = await picture(page);
  for (const [name, bytes, message] of [
    ['empty.glb', [], 'It is not a binary glTF'],
    ['notes.txt', Buffer.from('not a model'), 'It is not a binary glTF'],
    ['cut.glb', (await square()).slice(0, 60), 'It is damaged'],
    [
      'draco.glb',
      rewritten(await square(), {extensionsRequired: ['KHR_draco_mesh_compression']}),
      'It is compressed with Draco'
    ],
    [
      'half.glb',
      rewritten(await square(), {buffers: [{uri: 'a.bin', byteLength: 60}]}),
      'Some of its data is in another file'
    ],
    ['bare.glb', await square({places: []}), 'Its scene has no meshes'],
    ['stray.glb', await square({indices: [0, 1, 9]}), 'Its indices point past its vertices'],
    ['nan.glb', await square({top: NaN}), 'Some of its positions are not finite']
  ]) {
    await drop(page, name, bytes);
    await expect(page.getByRole('alert')).toContainText(`Could not read ${name}. ${message}`);
  }
  expect(await picture(page)).toEqual(before);
  await expectMotion(page);
});

for (const version of [2, 1]) {
  test(`repeats are stored once, from nodes or from meshopt GPU instances, on WebGL ${version}`, async ({page}) => {
    await page.goto('/demo/#packing');
    await page.getByLabel('WebGL 1').setChecked(version === 1);
    const nodes = await square({places: [0, 1.5, 3]});
    const instances = await repack(nodes, ['-cc', '-mi']);
    expect(Buffer.from(instances).toString()).toMatch(/(?=.*EXT_mesh_gpu_instancing).*_meshopt_compression/);
    const shares = [];
    for (const [name, bytes] of Object.entries({nodes, instances})) {
      await drop(page, name, bytes);
      await expect(page.locator('#title')).toHaveText(name);
      shares.push((await picture(page)).covered);
      for (const [label, text] of Object.entries({
        Geometries: '1',
        Meshes: '3',
        'GL draw calls': '1',
        'Bytes packed': String(4 * 16 + 3 * 4)
      }))
        await expect(figure(page, label)).toHaveText(text);
    }
    expect(shares[1]).toBeCloseTo(shares[0], 2);
    await expectRecovery(page);
  });
}

test('points and lines open', async ({page}) => {
  await page.goto('/demo/#packing');
  for (const [name, mode] of Object.entries({points: 0, lines: 1})) {
    await drop(page, name, await square({mode}));
    await expect(page.locator('#title')).toHaveText(name);
    const {covered, hues} = await picture(page);
    expect([covered < 0.02, hues]).toEqual([true, [4]]);
  }
});
