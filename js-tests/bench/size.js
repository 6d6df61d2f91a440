// What a visitor meets: the bytes of an app that draws one triangle, and the time from its import to the pixel.
import {mkdtempSync, readFileSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {brotliCompressSync, gzipSync} from 'node:zlib';
import {chromium} from '@playwright/test';
import {build} from 'esbuild';
import {chromiumOptions} from '../../scripts/setup/browsers.mjs';
import {root} from '../../scripts/setup/shell.mjs';
import {serveSlowly} from './network.js';
import {TARGET_COLUMNS, figure, fixed, median, target} from './timing.js';

const SETUP = `
  const vs = '#version 300 es\\nin vec2 position; void main() { gl_Position = vec4(position, 0, 1); }';
  const fs = '#version 300 es\\nprecision highp float; out vec4 color; void main() { color = vec4(1); }';
  const position = new Float32Array([-1, -1, 3, -1, -1, 3]);`;

const WITH_MODEL = 'new Model(gl, {vs, fs, attributes: {position: {value: position, size: 2}}}).draw();';

/** Each app's imports, and the body of its `draw(gl)`. */
const APPS = {
  'stridegl/core': [`import {Model} from 'stridegl/core';`, WITH_MODEL],
  stridegl: [`import {Model} from 'stridegl';`, WITH_MODEL],
  'stridegl/slim': [`import {Model, init} from 'stridegl/slim';`, `await init('/stridegl.wasm'); ${WITH_MODEL}`],
  'luma.gl 8.5': [
    `import {Model} from '@luma.gl/engine'; import {instrumentGLContext} from '@luma.gl/gltools'; import {Buffer} from '@luma.gl/webgl';`,
    'new Model(instrumentGLContext(gl), {vs, fs, vertexCount: 3, attributes: {position: new Buffer(gl, position)}}).draw();'
  ],
  'luma.gl 9': [
    `import {Model} from 'luma9-engine'; import {webgl2Adapter} from 'luma9-webgl';`,
    `const device = await webgl2Adapter.attach(gl);
     const bufferLayout = [{name: 'position', format: 'float32x2'}];
     const model = new Model(device, {vs, fs, vertexCount: 3, bufferLayout, attributes: {position: device.createBuffer(position)}});
     const pass = device.beginRenderPass();
     model.draw(pass);
     pass.end();`
  ],
  twgl: [
    `import {createBufferInfoFromArrays, createProgramInfo, drawObjectList} from 'twgl.js';`,
    `const bufferInfo = createBufferInfoFromArrays(gl, {position: {data: position, numComponents: 2}});
     drawObjectList(gl, [{programInfo: createProgramInfo(gl, [vs, fs]), bufferInfo, uniforms: {}}]);`
  ],
  PicoGL: [
    `import {PicoGL} from 'picogl';`,
    `const app = PicoGL.createApp(gl);
     app.createDrawCall(app.createProgram(vs, fs), app.createVertexArray().vertexAttributeBuffer(0, app.createVertexBuffer(PicoGL.FLOAT, 2, position))).draw();`
  ],
  'three.js': [
    `import {BufferAttribute, BufferGeometry, Camera, Mesh, MeshBasicMaterial, WebGLRenderer} from 'three';`,
    `const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(new Float32Array([-1, -1, 0, 3, -1, 0, -1, 3, 0]), 3));
     new WebGLRenderer({canvas: gl.canvas, context: gl}).render(new Mesh(geometry, new MeshBasicMaterial()), new Camera());`
  ]
};

/** Apps that are only weighed, with the most kilobytes that each should take. */
const IMPORTS = {
  '`Model`, from `stridegl/core`': [APPS['stridegl/core'], 175],
  '`Layout`, from `stridegl/pack`': [
    [`import {Layout} from 'stridegl/pack';`, `return new Layout({position: 'float16x2'}).pack({position});`],
    80
  ],
  'only `GL`, from `stridegl`': [[`import {GL} from 'stridegl';`, 'return GL.FLOAT;'], 3],
  'an unused import, from `stridegl`': [[`import {Model} from 'stridegl';`, ''], 3],
  'a pool app, from `stridegl`': [
    [
      `import {Layout, MeshPool, Program} from 'stridegl';`,
      `const pool = new MeshPool(gl, {layout: new Layout({position: 'float16x2'})});
       pool.add({position});
       pool.draw({program: new Program(gl, {vs, fs})});`
    ],
    300
  ]
};

const ROUNDS = 9;

const compressed = bytes => ({brotli: brotliCompressSync(bytes), gzip: gzipSync(bytes, {level: 9})});

const built = name => compressed(readFileSync(join(root, 'pkg', name)));

/** The kilobytes of some files together, in brotli and in gzip. */
const sizesOf = (...files) =>
  ['brotli', 'gzip'].map(coding => fixed(files.reduce((sum, file) => sum + file[coding].length, 0) / 1000));

async function bundled([imports, body]) {
  const contents = `${imports} ${SETUP} export async function draw(gl) { ${body} }`;
  const options = {stdin: {contents, resolveDir: root}, bundle: true, minify: true, format: 'esm', write: false};
  return compressed((await build(options)).outputFiles[0].contents);
}

/** Opens the app in a new tab, which shares only the browser's caches with earlier ones. */
async function visit(browser, site, path) {
  const page = await browser.newPage();
  await page.goto(site);
  const time = await page.evaluate(async module => {
    const [gl, pixel] = [document.createElement('canvas').getContext('webgl2'), new Uint8Array(4)];
    const read = () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    read();
    // The tab's own start-up would otherwise compete for the cores.
    await new Promise(resolve => setTimeout(resolve, 300));
    const start = performance.now();
    await (await import(module)).draw(gl);
    read();
    if (pixel[0] !== 255) throw new Error(`${module} drew nothing`);
    return performance.now() - start;
  }, path);
  await page.close();
  return time;
}

/** Each round is one visitor, with a new profile on disk, who opens each app twice. */
async function timeVisits(apps, site) {
  for (let round = 0; round < ROUNDS; round++) {
    const profile = mkdtempSync(join(tmpdir(), 'stridegl-'));
    const browser = await chromium.launchPersistentContext(profile, chromiumOptions());
    // The first tab of all also waits for the GPU process to warm up.
    await visit(browser, site, '/warm-up.js');
    for (const [index] of apps.entries()) {
      const app = apps[(index + round) % apps.length];
      app.first.push(await visit(browser, site, app.path));
      app.cached.push(await visit(browser, site, app.path));
    }
    await browser.close();
    rmSync(profile, {recursive: true, maxRetries: 3});
  }
}

export async function measureSizes(only = '') {
  const wasm = built('stridegl.wasm');
  const warmUp = await bundled(['', 'gl.clearColor(1, 1, 1, 1); gl.clear(gl.COLOR_BUFFER_BIT);']);
  const files = new Map([
    ['/stridegl.wasm', wasm.brotli],
    ['/warm-up.js', warmUp.brotli]
  ]);
  const apps = [];
  for (const [name, source] of Object.entries(APPS)) {
    if (!['stridegl/core', 'three.js'].includes(name) && !new RegExp(only).test(name)) continue;
    const [path, script] = [`/app-${apps.length}.js`, await bundled(source)];
    files.set(path, script.brotli);
    apps.push({
      name,
      path,
      first: [],
      cached: [],
      sizes: name.endsWith('slim') ? sizesOf(script, wasm) : sizesOf(script)
    });
  }
  const server = await serveSlowly(files);
  await timeVisits(apps, server.url).finally(server.close);

  const [ours, three] = ['stridegl/core', 'three.js'].map(name => apps.find(app => app.name === name));
  const weights = [];
  for (const [name, [source, most]] of Object.entries(IMPORTS))
    weights.push(target(`${name}, in brotli`, (await bundled(source)).brotli.length / 1000, 'at most', most, ' KB'));
  return [
    {
      title: 'An app that draws one triangle, at 9 Mbit/s and 20 ms',
      columns: ['', 'brotli (KB)', 'gzip (KB)', 'first visit (ms)', 'cached (ms)'],
      rows: apps.map(({name, sizes, first, cached}) => [name, ...sizes, figure(median(first)), figure(median(cached))])
    },
    {
      title: 'Size and start-up targets',
      columns: TARGET_COLUMNS,
      rows: [
        target("the core's first visit, over three.js's", median(ours.first) / median(three.first), 'at most', 1.2),
        target("its cached visit, over three.js's", median(ours.cached) / median(three.cached), 'at most', 1.1),
        ...weights
      ]
    }
  ];
}
