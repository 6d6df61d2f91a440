import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {root} from '../../scripts/setup/shell.mjs';
import {square} from './demo-files.js';
import {
  PHONE,
  cells,
  choose,
  expect,
  expectMotion,
  expectRecovery,
  figure,
  loseContext,
  picture,
  row,
  test
} from './demo-page.js';
import {npmStart} from './npm-start.js';

test.use(PHONE);

for (const version of [2, 1]) {
  test(`the bunnies are lit, coloured, restored and moving on WebGL ${version}`, async ({page}) => {
    await page.goto('/demo/#bunnies');
    await page.getByLabel('WebGL 1').setChecked(version === 1);
    const {covered, hues, shades} = await picture(page);
    expect(covered).toBeGreaterThan(0.08);
    expect(hues.length).toBeGreaterThanOrEqual(5);
    expect(shades).toBeGreaterThanOrEqual(10);
    await expect(figure(page, 'GL draw calls')).toHaveText('1');
    await expect(row(page, 'tint')).toContainText('constant');
    await expect(row(page, 'instanceModel')).toHaveCount(4);
    expect((await cells(page, 'instanceCoat'))[2]).toBe(version === 2 ? 'uint' : 'float');
    // On WebGL 1, the tint goes through the location-0 buffer.
    await expect(page.locator('#bytes i')).toHaveCount(12 + 12 + 1 + 64 + (version === 1 ? 16 : 0));
    await expectRecovery(page);
    await expectMotion(page);
  });
}

test('a constant at location 0 paints the same through a buffer, which the table, the bytes and the words show', async ({
  page
}) => {
  await page.goto('/demo/#attributes');
  const native = await picture(page);
  expect(native.hues.length).toBeLessThanOrEqual(2);
  expect((await cells(page, 'color')).slice(1, 4)).toEqual(['0', 'vec3', expect.stringContaining('constant')]);
  const isNative = () =>
    page.evaluate(
      () => window.stridegl.getCapabilities(document.querySelector('canvas').getContext('webgl2')).nativeConstantZero
    );
  const expectRepeated = async isRepeated => {
    await expect(page.getByLabel('Location-0 buffer')).toBeChecked({checked: isRepeated});
    await expect(page.locator('#location-zero')).toContainText(
      isRepeated ? '4,000 vertices: 64,000 bytes' : 'no vertex memory'
    );
    await expect(page.locator('#bytes i')).toHaveCount(12 + 12 + (isRepeated ? 16 : 0));
    expect((await cells(page, 'color')).slice(4)).toEqual(
      isRepeated ? ['float32x4', '0', '16', '0', '4000'] : Array(5).fill('·')
    );
  };
  expect(await isNative()).toBe(true);
  await expectRepeated(false);
  await page.getByLabel('WebGL 1').check();
  await expectRepeated(true);
  await page.getByLabel('Location-0 buffer').uncheck();
  await expectRepeated(false);
  await page.getByLabel('WebGL 1').uncheck();
  await page.getByLabel('Location-0 buffer').check();
  expect(await isNative()).toBe(false);
  await expectRepeated(true);
  expect(await picture(page)).toEqual(native);
  await expectRecovery(page);
  expect((await choose(page, 'Buffer')).hues.length).toBeGreaterThanOrEqual(6);
  await expect(row(page, 'color')).toContainText('buffer "colors"');
  await expect(page.locator('#location-zero')).toContainText('No constant');
});

test('packing shows its bytes, and an error within half a step of the format', async ({page}) => {
  await page.goto('/demo/#packing');
  for (const [stride, padding, steps] of [
    [12, 2, 255 / 2],
    [16, 3, 65535 / 2],
    [20, 1, 2 ** 24]
  ]) {
    expect((await choose(page, `${stride} bytes`)).covered).toBeGreaterThan(0.1);
    await expect(figure(page, 'Bytes as float32')).toHaveText('66,204');
    await expect(figure(page, 'Bytes packed')).toHaveText((1839 * stride).toLocaleString('en'));
    await expect(page.locator('#bytes i')).toHaveCount(stride);
    await expect(page.locator('#bytes .padding')).toHaveCount(padding);
    const error = parseFloat(await figure(page, 'Largest position error').textContent());
    const bound = (25 * Math.sqrt(3)) / steps;
    expect(error).toBeLessThanOrEqual(bound * 1.05);
    expect(error).toBeGreaterThanOrEqual(stride === 20 ? 0 : bound / 2);
    expect(parseFloat(await figure(page, 'Largest normal error').textContent())).toBeLessThan(0.005);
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
  await page.goto('/demo/#calls');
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
  await expect(page.locator('#bytes i')).toHaveCount(12 + 4);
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
  expect((await choose(page, 'Draw calls')).hues.length).toBeGreaterThanOrEqual(5);
  await expect(figure(page, 'GL draw calls')).toHaveText('1');
  await expectRecovery(page);
});

for (const version of [2, 1]) {
  test(`the city is culled, picked from, restored and moving on WebGL ${version}`, async ({page}) => {
    await page.goto('/demo/#meshes');
    await page.getByLabel('WebGL 1').setChecked(version === 1);
    const before = await picture(page);
    const count = async label => Number((await figure(page, label).textContent()).replace(/\D/g, ''));
    expect((await count('Drawn')) + (await count('Culled'))).toBe(10_000);
    expect(await count('Culled')).toBeGreaterThan(5000);

    // The tower under the pointer turns red.
    const canvas = page.locator('canvas');
    const position = {x: 157, y: 279};
    const redness = () =>
      canvas.evaluate((source, {x, y}) => {
        const context = new OffscreenCanvas(1, 1).getContext('2d');
        context.drawImage(source, -x, -y);
        const [red, green] = context.getImageData(0, 0, 1, 1).data;
        return red - green;
      }, position);
    const unpicked = await redness();
    await canvas.click({position});
    await expect(figure(page, 'Picked')).toHaveText(/^#\d+$/);
    expect(await redness()).toBeGreaterThan(unpicked + 30);
    expect((await picture(page)).hash).not.toBe(before.hash);
    await expectRecovery(page);
    await expectMotion(page);
  });
}

test('the city grows to a million meshes, of which it draws few, and those at less than full detail', async ({
  page
}) => {
  await page.goto('/demo/#meshes/1000000');
  const count = async label => Number((await figure(page, label).textContent()).replace(/\D/g, ''));
  await expect.poll(async () => (await count('Drawn')) + (await count('Culled')), {timeout: 150_000}).toBe(1_000_000);
  expect(await count('Drawn')).toBeLessThan(50_000);
  expect(await count('Triangles')).toBeLessThan(100 * (await count('Drawn')));
  expect((await picture(page)).covered).toBeGreaterThan(0.5);
});

test('a dropped model is framed, and a click picks one of its meshes', async ({page}) => {
  await page.goto('/demo/#packing');
  await page
    .locator('#file')
    .setInputFiles({name: 'one.glb', mimeType: 'model/gltf-binary', buffer: Buffer.from(await square())});
  await expect(page.locator('#title')).toHaveText('one.glb');
  const before = await picture(page);
  expect([before.hues, before.covered > 0.2]).toEqual([[4], true]);
  await page.locator('canvas').click();
  await expect(figure(page, 'Picked')).toHaveText('#0');
  expect((await picture(page)).hues).toEqual([0]);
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
  expect(scenes).toHaveLength(9);
  const squeeze = text => text.replace(/\s/g, '');
  for (const [label, source] of scenes) {
    expect((await choose(page, label)).covered, label).toBeGreaterThan(0.03);
    expect(`{${squeeze(await page.locator('#code').textContent())}}`).toBe(squeeze(source.slice(source.indexOf('{'))));
    expect(await page.evaluate(() => document.documentElement.scrollWidth), label).toBe(375);
    const [frame, stats] = await Promise.all(['canvas', '#stats'].map(part => page.locator(part).boundingBox()));
    expect(stats.y, label).toBeGreaterThan(frame.y + frame.height);
  }
});

for (const width of [390, 1024, 1360])
  test(`at ${width} px, each scene's table is whole, and its paused picture is neither squashed nor covered`, async ({
    page
  }) => {
    await page.setViewportSize({width, height: 900});
    await page.goto('/demo/#packing');
    const measure = parts => page.locator(parts).evaluateAll(all => all.map(it => it.scrollWidth - it.clientWidth));
    const stretch = () =>
      page.locator('canvas').evaluate(it => [it.width - it.clientWidth, it.height - it.clientHeight]);
    for (const label of await page.evaluate(() => window.demo.scenes.map(scene => scene.label))) {
      await choose(page, label);
      await expect.poll(stretch, label).toEqual([0, 0]);
      expect(await measure(width > 390 ? '#code, .scroll' : '.scroll'), label).toEqual(width > 390 ? [0, 0] : [0]);
      const [frame, stats] = await Promise.all(['canvas', '#stats'].map(part => page.locator(part).boundingBox()));
      const covered =
        stats.y < frame.y + frame.height ? (stats.width * stats.height) / (frame.width * frame.height) : 0;
      expect(covered, label).toBeLessThan(0.15);
    }
  });

for (const version of [2, 1]) {
  test(`each mistake gets our message, beside what raw WebGL says, on WebGL ${version}`, async ({page, complaints}) => {
    await page.goto('/demo/#mistakes');
    await page.getByLabel('WebGL 1').setChecked(version === 1);
    await expectRecovery(page);
    for (const [mode, raw, ours] of [
      ['Misspelt attribute', 'NO_ERROR', /^UNSET_ATTRIBUTE: .*"color".*"colour"/],
      ['Misspelt uniform', 'NO_ERROR', /^UNKNOWN_UNIFORM: .*"viewProjecton".*"viewProjection"/],
      ['Short buffer', 'gl.getError()', /^BUFFER_TOO_SHORT: attribute "normal"/],
      ['Wrong matrix', 'INVALID_VALUE', /^INVALID_UNIFORM: .*"viewProjection"/],
      ['Wrong count', 'INVALID_OPERATION', /^[A-Z_]+: .*vertexCount/],
      ['None', 'NO_ERROR', 'Nothing is wrong.']
    ]) {
      await choose(page, mode);
      await expect(figure(page, 'Raw WebGL')).toContainText(raw);
      await expect(figure(page, 'stridegl')).toHaveText(ours);
    }
    // The browser logs the raw draw's GL errors.
    expect(complaints.splice(0).filter(text => !/glDrawElements|uniformMatrix4fv/.test(text))).toEqual([]);
  });
}

test('npm start passes over a port that is taken, and redirects to the demo', async ({page, site}) => {
  const taken = Number(new URL(site).port);
  const {origin, stop} = await npmStart(taken);
  try {
    expect(Number(new URL(origin).port)).toBeGreaterThan(taken);
    await page.goto(origin);
    await expect(page).toHaveURL(`${origin}/demo/`);
    expect((await picture(page)).covered).toBeGreaterThan(0.08);
  } finally {
    stop();
  }
});
