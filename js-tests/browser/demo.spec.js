import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {Document, NodeIO} from '@gltf-transform/core';
import {root} from '../../scripts/setup/shell.mjs';
import {expect as baseExpect, test as base} from './fixtures.js';

const expect = baseExpect.configure({timeout: 60_000});

// Every test fails on a console error or warning, but for the browser's own note that a context was lost.
const test = base.extend({
  page: async ({page}, use) => {
    const complaints = [];
    page.on('pageerror', error => complaints.push(error.message));
    page.on('console', message => {
      const text = message.text();
      if (['error', 'warning'].includes(message.type()) && !text.includes('CONTEXT_LOST_WEBGL')) complaints.push(text);
    });
    await use(page);
    expect(complaints).toEqual([]);
  },
  baseURL: ({site}, use) => use(site)
});

// With reduced motion the page starts paused, so that pictures can be compared.
test.use({viewport: {width: 375, height: 900}, contextOptions: {reducedMotion: 'reduce'}});

/** The next frame: the share of it that is covered, its main hues (0 is red, 4 green), its shades and a hash. */
const picture = page =>
  page.evaluate(async () => {
    await new Promise(requestAnimationFrame);
    const source = document.querySelector('canvas');
    const {width, height} = source;
    const context = new OffscreenCanvas(width, height).getContext('2d', {willReadFrequently: true});
    context.drawImage(source, 0, 0);
    const {data} = context.getImageData(0, 0, width, height);
    const [hues, shades] = [Array(12).fill(0), new Set()];
    let [covered, hash] = [0, 0];
    for (let at = 0; at < data.length; at += 4) {
      const [r, g, b] = [data[at], data[at + 1], data[at + 2]];
      hash = (Math.imul(hash, 31) + ((r << 16) | (g << 8) | b)) | 0;
      if (!data[at + 3]) continue;
      covered++;
      shades.add(Math.max(r, g, b) >> 4);
      const hue = Math.round((Math.atan2(Math.sqrt(3) * (g - b), 2 * r - g - b) * 6) / Math.PI + 12) % 12;
      if (Math.max(r, g, b) - Math.min(r, g, b) > 40) hues[hue]++;
    }
    const main = [...hues.keys()].filter(hue => hues[hue] > covered / 40);
    return {covered: covered / (width * height), hues: main, shades: shades.size, hash};
  });

const figure = (page, label) => page.locator(`dt:text-is("${label}") + dd`);
const row = (page, name) => page.locator(`#table tr:has(td:first-child:text-is("${name}"))`);
const cells = (page, name) => row(page, name).first().locator('td').allTextContents();

async function choose(page, name) {
  const link = page.getByRole('link', {name, exact: true});
  await link.click();
  await expect(link).toHaveAttribute('aria-current', 'true');
  return picture(page);
}

async function expectMotion(page) {
  const {hash} = await picture(page);
  await page.getByLabel('Pause').uncheck();
  await expect(figure(page, 'Frame')).toHaveText(/^\d+\.\d ms$/);
  await page.getByLabel('Pause').check();
  expect((await picture(page)).hash).not.toBe(hash);
}

async function loseContext(page) {
  await page.evaluate(() => {
    window.noticeOnLoss = new Promise(resolve => {
      const read = () => resolve(document.getElementById('notice').textContent);
      document.querySelector('canvas').addEventListener('webglcontextlost', read);
    });
  });
  await page.getByRole('button', {name: 'Lose context'}).click();
  expect(await page.evaluate(() => window.noticeOnLoss)).toContain('Context lost');
  await expect(page.locator('#notice')).toBeEmpty();
}

async function expectRecovery(page) {
  const before = await picture(page);
  expect(before.covered).toBeGreaterThan(0.03);
  await loseContext(page);
  expect(await picture(page)).toEqual(before);
}

/** A .glb of a green square of four vertices. */
async function square({indices = [0, 1, 2, 0, 2, 3], mode = 4, top = 1} = {}) {
  const gltf = new Document();
  const buffer = gltf.createBuffer();
  const accessor = (type, array) => gltf.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = gltf
    .createPrimitive()
    .setMode(mode)
    .setAttribute('POSITION', accessor('VEC3', new Float32Array([0, 0, 0, 1, 0, 0, 1, top, 0, 0, 1, 0])))
    .setIndices(accessor('SCALAR', new Uint16Array(indices)))
    .setMaterial(gltf.createMaterial().setBaseColorFactor([0, 1, 0, 1]));
  const node = gltf.createNode().setTranslation([50, 0, 0]).setMesh(gltf.createMesh().addPrimitive(primitive));
  gltf.createScene().addChild(node);
  return new NodeIO().writeBinary(gltf);
}

const drop = (page, name, bytes) =>
  page.evaluate(
    ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true}));
    },
    [name, [...bytes]]
  );

for (const version of [2, 1]) {
  test(`the bunnies are lit, coloured, restored and moving on WebGL ${version}`, async ({page}) => {
    await page.goto('/demo/');
    await page.getByLabel('WebGL 1').setChecked(version === 1);
    const {covered, hues, shades} = await picture(page);
    expect(covered).toBeGreaterThan(0.08);
    expect(hues.length).toBeGreaterThanOrEqual(5);
    expect(shades).toBeGreaterThanOrEqual(10);
    await expect(figure(page, 'GL draw calls')).toHaveText('1');
    await expect(row(page, 'tint')).toContainText('constant');
    await expect(row(page, 'instanceModel')).toHaveCount(4);
    expect((await cells(page, 'instanceCoat'))[2]).toBe(version === 2 ? 'uint' : 'float');
    await expect(page.locator('#bytes i')).toHaveCount(12 + 12 + 1 + 64);
    await expectRecovery(page);
    await expectMotion(page);
  });
}

test('a constant at location 0 paints the same through a buffer', async ({page}) => {
  await page.goto('/demo/#attributes');
  const native = await picture(page);
  expect(native.hues.length).toBeLessThanOrEqual(2);
  expect((await cells(page, 'color')).slice(1, 4)).toEqual(['0', 'vec3', expect.stringContaining('constant')]);
  const isNative = () =>
    page.evaluate(
      () => window.stridegl.getCapabilities(document.querySelector('canvas').getContext('webgl2')).nativeConstantZero
    );
  expect(await isNative()).toBe(true);
  await page.getByLabel('Location-0 buffer').check();
  expect(await isNative()).toBe(false);
  expect(await picture(page)).toEqual(native);
  await expectRecovery(page);
  expect((await choose(page, 'Buffer')).hues.length).toBeGreaterThanOrEqual(6);
  await expect(row(page, 'color')).toContainText('buffer "colors"');
});

test('packing shows its bytes, and an error within half a step of the format', async ({page}) => {
  await page.goto('/demo/#packing');
  for (const [stride, padding, steps] of [
    [12, 3, 127],
    [16, 4, 32767],
    [36, 0, Infinity]
  ]) {
    expect((await choose(page, `${stride} bytes`)).covered).toBeGreaterThan(0.1);
    await expect(figure(page, 'Bytes as float32')).toHaveText('66,204');
    await expect(figure(page, 'Bytes packed')).toHaveText((1839 * stride).toLocaleString('en'));
    await expect(page.locator('#bytes i')).toHaveCount(stride);
    await expect(page.locator('#bytes .padding')).toHaveCount(padding);
    const error = parseFloat(await figure(page, 'Largest position error').textContent());
    const bound = (25 * Math.sqrt(3)) / steps;
    expect(error).toBeLessThanOrEqual(bound * 1.05);
    expect(error).toBeGreaterThanOrEqual(bound / 2);
  }
  await expectRecovery(page);
});

for (const id of ['integers', 'particles']) {
  test(`the ${id} scene is restored, moves, and says that it needs WebGL 2`, async ({page}) => {
    await page.goto(`/demo/#${id}`);
    expect((await picture(page)).hues.length).toBeGreaterThanOrEqual(2);
    await expectRecovery(page);
    await expectMotion(page);
    await page.getByLabel('WebGL 1').check();
    await expect(page.locator('#notice')).toContainText(/needs? WebGL 2/);
    await page.getByLabel('WebGL 1').uncheck();
    await expect(page.locator('#notice')).toBeEmpty();
    expect((await picture(page)).covered).toBeGreaterThan(0.03);
  });
}

test('feedback moves the particles away from their seeds', async ({page}) => {
  await page.goto('/demo/#particles');
  await expectMotion(page);
  const moved = await picture(page);
  // A loss puts the seeds back and leaves the camera where it is.
  await loseContext(page);
  const seeded = await picture(page);
  expect(seeded.covered).toBeGreaterThan(0.03);
  expect(seeded.hash).not.toBe(moved.hash);
});

test('10,000 meshes make one picture in 1 or 10,000 draw calls', async ({page}) => {
  await page.goto('/demo/#meshes');
  await picture(page);
  const uploads = await page.evaluateHandle(() => {
    const gl = document.querySelector('canvas').getContext('webgl2');
    const names = [];
    for (const name of ['bufferData', 'bufferSubData']) {
      const upload = gl[name].bind(gl);
      gl[name] = (...args) => names.push(name) && upload(...args);
    }
    return names;
  });
  await expectMotion(page);
  expect(await uploads.jsonValue()).toEqual([]);
  await expect(figure(page, 'GL draw calls')).toHaveText('1');
  await expect(page.locator('#bytes i')).toHaveCount(12 + 16);
  const pooled = await picture(page);
  expect(pooled.covered).toBeGreaterThan(0.1);
  expect(pooled.hues.length).toBeGreaterThanOrEqual(5);
  for (const mode of ['DrawList', 'Single draws']) {
    expect(await choose(page, mode)).toEqual(pooled);
    await expect(figure(page, 'GL draw calls')).toHaveText('10,000');
  }
});

test('the pool is one draw call on WebGL 1, and is restored', async ({page}) => {
  await page.goto('/demo/#packing');
  await page.getByLabel('WebGL 1').check();
  expect((await choose(page, '10,000 meshes')).hues.length).toBeGreaterThanOrEqual(5);
  await expect(figure(page, 'GL draw calls')).toHaveText('1');
  await expectRecovery(page);
});

test('a dropped model is drawn and measured, and its name is only text', async ({page}) => {
  await page.goto('/demo/#packing');
  expect(await page.evaluate(() => 'gltfTransform' in window)).toBe(false);
  const name = `<b>${'square'.repeat(20)}.glb`;
  await drop(page, name, await square());
  await expect(page.locator('#title')).toHaveText(name);
  const {covered, hues} = await picture(page);
  expect(covered).toBeGreaterThan(0.1);
  expect(hues).toEqual([4]);
  await expect(figure(page, 'Bytes as float32')).toHaveText('144');
  await expect(figure(page, 'Bytes packed')).toHaveText('64');
  await expect(figure(page, 'Largest position error')).toHaveText(/^0\.00\d+% of size$/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

test('a file that cannot be read gets a message, and the scene goes on', async ({page}) => {
  await page.goto('/demo/#packing');
  const before = await picture(page);
  for (const [name, bytes, message] of [
    ['empty.glb', [], 'It is not a binary glTF'],
    ['notes.txt', Buffer.from('not a model'), 'It is not a binary glTF'],
    ['cut.glb', (await square()).slice(0, 60), 'It is damaged'],
    ['lines.glb', await square({mode: 1}), 'Its scene has no triangle meshes'],
    ['stray.glb', await square({indices: [0, 1, 9]}), 'Its indices point past its vertices'],
    ['nan.glb', await square({top: NaN}), 'Some of its positions are not finite']
  ]) {
    await drop(page, name, bytes);
    await expect(page.getByRole('alert')).toContainText(`Could not read ${name}. ${message}`);
  }
  expect(await picture(page)).toEqual(before);
  await expectMotion(page);
});

test('nothing is drawn while the tab is hidden', async ({page}) => {
  await page.goto('/demo/#packing');
  const before = await picture(page);
  const setHidden = value =>
    page.evaluate(value => {
      Object.defineProperty(document, 'hidden', {value, configurable: true});
      document.dispatchEvent(new Event('visibilitychange'));
    }, value);
  await setHidden(true);
  await page.getByLabel('Pause').uncheck();
  for (let frame = 0; frame < 3; frame++) expect(await picture(page)).toEqual(before);
  await setHidden(false);
  await expect.poll(() => picture(page)).not.toEqual(before);
});

test('from file://, every scene draws, lists its own code and fits a phone', async ({page}) => {
  await page.goto(pathToFileURL(join(root, 'demo/index.html')).href);
  await page
    .locator('#file')
    .setInputFiles({name: 'square.glb', mimeType: 'model/gltf-binary', buffer: Buffer.from(await square())});
  await expect(page.locator('#title')).toHaveText('square.glb');
  const scenes = await page.evaluate(() => window.demo.scenes.map(({label, create}) => [label, String(create)]));
  expect(scenes).toHaveLength(7);
  const squeeze = text => text.replace(/\s/g, '');
  for (const [label, source] of scenes) {
    expect((await choose(page, label)).covered, label).toBeGreaterThan(0.03);
    expect(`{${squeeze(await page.locator('#code').textContent())}}`).toBe(squeeze(source.slice(source.indexOf('{'))));
    expect(await page.evaluate(() => document.documentElement.scrollWidth), label).toBe(375);
  }
});

test('npm start passes over a port that is taken, and redirects to the demo', async ({page, site}) => {
  const env = {...process.env, PORT: new URL(site).port};
  const server = spawn(process.execPath, ['scripts/start.mjs'], {cwd: root, env, stdio: ['ignore', 'pipe', 'inherit']});
  try {
    const [printed] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    expect(String(printed)).toContain('http://localhost:');
    const [origin, port] = /http:\/\/localhost:(\d+)/.exec(printed);
    expect(Number(port)).toBeGreaterThan(Number(env.PORT));
    await page.goto(origin);
    await expect(page).toHaveURL(`${origin}/demo/`);
    expect((await picture(page)).covered).toBeGreaterThan(0.08);
  } finally {
    server.kill();
  }
});
