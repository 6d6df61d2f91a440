// Bytes on the wire, and the time from import to a drawn triangle, for an app that only does that.
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {gzipSync} from 'node:zlib';
import {chromium} from '@playwright/test';
import {build} from 'esbuild';
import {chromiumOptions} from '../../scripts/setup/browsers.mjs';
import {root} from '../../scripts/setup/shell.mjs';
import {TARGET_COLUMNS, figure, fixed, median, target} from './timing.js';

const SETUP = `
  const vs = '#version 300 es\\nin vec2 position; void main() { gl_Position = vec4(position, 0, 1); }';
  const fs = '#version 300 es\\nprecision highp float; out vec4 color; void main() { color = vec4(1); }';
  const position = new Float32Array([-1, -1, 3, -1, -1, 3]);`;

const WITH_MODEL = 'new Model(gl, {vs, fs, attributes: {position: {value: position, size: 2}}}).draw();';

/** Each app's imports, and the body of its `draw(gl)`. */
const APPS = {
  stridegl: [`import {Model} from 'stridegl';`, WITH_MODEL],
  'stridegl/slim': [`import {Model, init} from 'stridegl/slim';`, `await init('/pkg/stridegl.wasm'); ${WITH_MODEL}`],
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

const kilobytes = (...paths) =>
  paths.reduce((sum, path) => sum + gzipSync(readFileSync(join(root, path)), {level: 9}).length, 0) / 1000;

async function firstDraw(browser, site, path) {
  // A page of its own has an empty cache, for compiled code too.
  const page = await browser.newPage();
  await page.goto(`${site}/js-tests/conformance/index.html`);
  const time = await page.evaluate(async module => {
    const [gl, pixel] = [document.createElement('canvas').getContext('webgl2'), new Uint8Array(4)];
    const read = () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    read();
    const start = performance.now();
    await (await import(module)).draw(gl);
    read();
    if (pixel[0] !== 255) throw new Error(`${module} drew nothing`);
    return performance.now() - start;
  }, path);
  await page.close();
  return time;
}

export async function measureSizes(site) {
  const apps = [];
  for (const [name, [imports, body]] of Object.entries(APPS)) {
    const path = `/target/bundles/app-${apps.length}.js`;
    const contents = `${imports} ${SETUP} export async function draw(gl) { ${body} }`;
    await build({
      stdin: {contents, resolveDir: root},
      bundle: true,
      minify: true,
      format: 'esm',
      outfile: join(root, path)
    });
    apps.push({name, path, times: [], size: kilobytes(path, ...(name.endsWith('slim') ? ['pkg/stridegl.wasm'] : []))});
  }
  const browser = await chromium.launch(chromiumOptions());
  for (let round = 0; round < 9; round++)
    for (const app of apps) app.times.push(await firstDraw(browser, site, app.path));
  await browser.close();
  return [
    {
      title: 'An app that draws one triangle',
      columns: ['', 'minified and gzipped (KB)', 'import to first draw (ms)'],
      rows: apps.map(({name, size, times}) => [name, fixed(size), figure(median(times))])
    },
    {
      title: 'The whole package',
      columns: ['', 'gzipped (KB)'],
      rows: [
        ['main entry', fixed(kilobytes('pkg/stridegl.js'))],
        ['slim entry', fixed(kilobytes('pkg/slim.js'))],
        ['its wasm', fixed(kilobytes('pkg/stridegl.wasm'))]
      ]
    },
    {
      title: 'Size target',
      columns: TARGET_COLUMNS,
      rows: [target('main entry', kilobytes('pkg/stridegl.js'), 'at most', 130, ' KB')]
    }
  ];
}
