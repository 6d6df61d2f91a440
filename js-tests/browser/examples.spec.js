// The examples, as `npm start` serves them.
import {expect, test} from './demo-page.js';
import {npmStart} from './npm-start.js';

let server;
test.beforeAll(async () => (server = await npmStart(0)));
test.afterAll(() => server.stop());

async function open(page, name) {
  await page.goto(`${server.origin}/demo/#packing`);
  await page.getByRole('link', {name: 'Examples'}).click();
  await page.getByRole('link', {name}).click();
}

/** The share of the canvas, as the visitor sees it, that is near each of these colours. */
async function shares(page, colors, tolerance = 12) {
  const screenshot = (await page.locator('canvas').screenshot()).toString('base64');
  const count = async ([png, wanted, within]) => {
    const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const {data} = context.getImageData(0, 0, image.width, image.height);
    return wanted.map(color => {
      let near = 0;
      for (let at = 0; at < data.length; at += 4)
        if (color.every((value, channel) => Math.abs(data[at + channel] - value) <= within)) near++;
      return (4 * near) / data.length;
    });
  };
  return page.evaluate(count, [screenshot, colors, tolerance]);
}

test('the skinned model has its texture, and a shadow that moves with its joints', async ({page}) => {
  await page.addInitScript(() => {
    const request = requestAnimationFrame;
    window.requestAnimationFrame = callback => request(() => callback(window.milliseconds ?? 0));
  });
  await open(page, 'A skinned glTF model');
  const [ORANGE, TEAL, LIT_FLOOR, SHADED_FLOOR] = [
    [215, 110, 25],
    [17, 160, 169],
    [172, 172, 172],
    [80, 80, 80]
  ];
  await expect.poll(async () => (await shares(page, [LIT_FLOOR]))[0]).toBeGreaterThan(0.2);
  for (const share of await shares(page, [ORANGE, TEAL], 25)) expect(share).toBeGreaterThan(0.002);
  const [shadow] = await shares(page, [SHADED_FLOOR], 2);
  expect([shadow > 0.004, shadow < 0.05]).toEqual([true, true]);
  expect(await shares(page, [SHADED_FLOOR], 2)).toEqual([shadow]);
  await page.evaluate(() => (window.milliseconds = 750));
  await expect.poll(() => shares(page, [SHADED_FLOOR], 2)).not.toEqual([shadow]);
});

test('a click on the map picks a building, which turns orange', async ({page}) => {
  await open(page, 'Buildings in a MapLibre layer');
  const [BLUE_ROOF, ORANGE_ROOF] = [
    [115, 179, 255],
    [255, 115, 26]
  ];
  await expect.poll(async () => (await shares(page, [BLUE_ROOF]))[0]).toBeGreaterThan(0.2);
  expect(await shares(page, [ORANGE_ROOF])).toEqual([0]);
  await page.locator('canvas').click();
  await expect(page.getByRole('status')).toHaveText(/^Building \d+ is \d+ m high\.$/);
  await expect.poll(async () => (await shares(page, [ORANGE_ROOF]))[0]).toBeGreaterThan(0.0005);
});

test('the point cloud grows to the whole survey, and uploads each point once', async ({page}) => {
  await page.addInitScript(() => {
    window.uploaded = 0;
    for (const name of ['bufferData', 'bufferSubData']) {
      const upload = WebGL2RenderingContext.prototype[name];
      WebGL2RenderingContext.prototype[name] = function (...args) {
        window.uploaded += args.find(ArrayBuffer.isView)?.byteLength ?? 0;
        upload.apply(this, args);
      };
    }
  });
  await open(page, 'A growing point cloud');
  await expect(page.getByRole('status')).toHaveText('250,000 points');
  const [PAGE, VALLEY, PEAK] = [
    [11, 13, 19],
    [51, 132, 204],
    [204, 198, 51]
  ];
  const [empty, ...heights] = await shares(page, [PAGE, VALLEY, PEAK], 16);
  expect(empty).toBeLessThan(0.75);
  for (const share of heights) expect(share).toBeGreaterThan(0.01);
  expect(await page.evaluate('uploaded')).toBe(250_000 * 12);
});

test('the React component draws its props, and deletes every GL object that it makes', async ({page}) => {
  await page.addInitScript(() => {
    const {prototype} = WebGL2RenderingContext;
    Object.assign(window, {alive: new Set(), programs: 0});
    for (const kind of ['Buffer', 'Program', 'Shader', 'VertexArray']) {
      const [create, remove] = [prototype[`create${kind}`], prototype[`delete${kind}`]];
      prototype[`create${kind}`] = function (...args) {
        const made = create.apply(this, args);
        window.alive.add(made);
        if (kind === 'Program') window.programs++;
        return made;
      };
      prototype[`delete${kind}`] = function (object) {
        window.alive.delete(object);
        remove.call(this, object);
      };
    }
  });
  await open(page, 'A React component');
  const area = sides => ((sides / 2) * Math.sin((2 * Math.PI) / sides) * 0.56 * 0.9) / 4;
  const expectPolygon = sides =>
    expect.poll(async () => (await shares(page, [[255, 128, 0]]))[0]).toBeCloseTo(area(sides), 2);
  await expectPolygon(3);
  const alive = await page.evaluate('alive.size');
  expect(await page.evaluate('programs'), 'StrictMode mounts twice').toBe(2);
  for (const sides of [4, 5]) {
    await page.getByRole('button', {name: 'Add a side'}).click();
    await expectPolygon(sides);
    expect(await page.evaluate('alive.size')).toBe(alive);
    await page.getByRole('button', {name: 'Unmount'}).click();
    await expect.poll(() => page.evaluate('[...alive].map(String)')).toEqual([]);
    await page.getByRole('button', {name: 'Mount'}).click();
    await expectPolygon(sides);
  }
});

test('the CAD viewer picks under a section, selects in a band, zooms, and measures between corners', async ({page}) => {
  await open(page, 'A small CAD viewer');
  const [status, canvas] = [page.getByRole('status'), page.locator('canvas')];
  await expect(status).toHaveText('Click a part, or drag a band.');
  const {x, y, width, height} = await canvas.boundingBox();
  const at = (across, down) => [x + across * width, y + down * height];
  const drag = async (from, to) => {
    await page.mouse.move(...at(...from));
    await page.mouse.down();
    await page.mouse.move(...at(...to));
    await page.mouse.up();
  };
  const orange = async () => (await shares(page, [[200, 100, 20]], 45))[0];

  await page.mouse.click(...at(0.5, 0.41));
  await expect(status).toHaveText('Selected: housing');
  await page.getByLabel('Section').check();
  await page.mouse.click(...at(0.5, 0.41));
  await expect(status).toHaveText('Selected: gear');
  await page.getByLabel('Section').uncheck();

  await drag([0.656, 0.83], [0.6, 0.75]);
  await expect(status).toHaveText('Selected: base, bolt 2');
  await drag([0.6, 0.75], [0.656, 0.83]);
  await expect(status).toHaveText('Selected: bolt 2');

  await page.getByLabel('Measure').check();
  for (const corner of [
    [0.36, 0.345],
    [0.64, 0.323]
  ])
    await page.mouse.click(...at(...corner));
  await expect(status).toHaveText(`Distance: ${Math.hypot(200, 140).toFixed(1)} mm`);

  expect(await orange()).toBeLessThan(0.005);
  await page.getByRole('button', {name: 'Zoom to the selection'}).click();
  await expect.poll(orange).toBeGreaterThan(0.15);
});

test('/examples needs no slash', async ({page}) => {
  await page.goto(`${server.origin}/examples`);
  await page.getByRole('link', {name: 'A React component'}).click();
  await expect(page.getByRole('button', {name: 'Add a side'})).toBeVisible();
});

test('an example says what it lacks: a file, or a server', async ({page, complaints}) => {
  for (const file of [
    'react/main.js',
    'skinning/tentacle.glb',
    'points/survey.arrows',
    'points/worker.js',
    'cad/worker.js',
    'map/main.js'
  ]) {
    await page.context().route(`**/dist/${file}`, route => route.fulfill({status: 404, body: 'Not found'}));
    await page.goto(`${server.origin}/examples/${file.split('/')[0]}/`);
    await expect(page.getByRole('alert'), file).toContainText('could not run', {timeout: 20_000});
    await page.context().unrouteAll();
  }
  await page.goto(new URL('../../examples/index.html', import.meta.url).href);
  await page.getByRole('link', {name: 'A small CAD viewer'}).click();
  await expect(page.getByRole('alert')).toContainText('need a server');
  complaints.length = 0;
});
