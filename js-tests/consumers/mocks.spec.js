// A user's unit tests, on the mock contexts that Jest and Vitest projects use.
import {readFileSync, symlinkSync} from 'node:fs';
import {join} from 'node:path';
import {chromiumOptions} from '../../scripts/setup/browsers.mjs';
import {root} from '../../scripts/setup/shell.mjs';
import {expect, test} from './project.js';

const read = path => readFileSync(join(root, path), 'utf8');

const TESTS = `
  const open = () => document.createElement('canvas').getContext('webgl');
  stridegl.setWarningHandler(({message}) => { throw new Error(message); });

  test('every class is made, changed, drawn and deleted', async () => {
    const gl = open();
    const objects = makeEveryClass(stridegl, gl);
    const draws = changeEveryClass(objects);
    expect(stridegl.withPass(gl, {parameters: {blend: true}}, () => draws.map(draw => draw()))).toEqual([false, false, false, false]);
    expect([...await objects.stream.getDataAsync()]).toEqual([-1, -1, 3, -1, -1, 3]);
    expect(objects.program.getLocations()).toEqual({position: 0, color: 1});
    expect(objects.pool.raycast({origin: [0, 0, 1], direction: [0, 0, -1]}).distance).toBe(1);
    deleteEveryClass(objects);
    expect(() => objects.buffer.setData([1])).toThrow('deleted');
  });

  test("the mock's own objects pass for textures, framebuffers and buffers", async () => {
    const gl = open();
    const program = await stridegl.Program.create(gl, {vs: 'attribute vec2 position;', fs: ''});
    const vertexArray = new stridegl.VertexArray(gl, {program, attributes: {position: gl.createBuffer()}});
    expect(program.draw({vertexArray, uniforms: {map: gl.createTexture()}, framebuffer: gl.createFramebuffer()})).toBe(false);
  });

  test('what needs no answer from GL is still refused', () => {
    expect(() => new stridegl.Buffer(open(), 4).subData([1, 2])).toThrow(stridegl.VertexError);
  });`;

const EVERY_CLASS = read('js-tests/peers/every-class.js').replaceAll('export ', '');

const sampleIn = language => new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'm').exec(read('docs/guide/apps.md'))[1];

const borrow = (project, name) => symlinkSync(join(root, 'node_modules', name), project.path('node_modules', name));

test("Jest runs every class, and the guide's sample, on jest-webgl-canvas-mock", async ({project}) => {
  borrow(project, 'jest-webgl-canvas-mock');
  project.write({
    'classes.test.js': `require('jest-webgl-canvas-mock'); const stridegl = require('stridegl'); ${EVERY_CLASS} ${TESTS}`,
    'guide.test.js': sampleIn('cjs')
  });
  const report = JSON.parse(await project.tool('jest', '--env=jsdom', '--json', '--cacheDirectory=cache'));
  expect(report).toMatchObject({success: true, numPassedTests: 4});
});

test('Vitest runs every class on vitest-webgl-canvas-mock', async ({project}) => {
  borrow(project, 'vitest-webgl-canvas-mock');
  project.write({
    'classes.test.js': `import 'vitest-webgl-canvas-mock'; import * as stridegl from 'stridegl'; ${EVERY_CLASS} ${TESTS}`
  });
  const report = JSON.parse(await project.tool('vitest', 'run', '--environment=jsdom', '--globals', '--reporter=json'));
  expect(report).toMatchObject({success: true, numPassedTests: 3});
});

test("the guide's Playwright test passes a right page, and fails one with a mistake", async ({project}) => {
  borrow(project, '@playwright');
  const page = options => `<!doctype html><script src="node_modules/stridegl/pkg/stridegl.global.js"></script><script>
    const gl = document.createElement('canvas').getContext('webgl');
    new stridegl.Program(gl, {vs: 'void main() { gl_Position = vec4(0); }', fs: 'void main() {}'}).draw(${options});</script>`;
  const use = {baseURL: await project.serve(), launchOptions: chromiumOptions()};
  project.write({
    'page.spec.mjs': sampleIn('mjs'),
    'playwright.config.mjs': `export default ${JSON.stringify({use})};`
  });
  const outcomeOf = options => {
    project.write({'index.html': page(options)});
    return project.tool('playwright', 'test').catch(error => error.message);
  };
  expect(await outcomeOf('{vertexCount: 3}')).toContain('1 passed');
  expect(await outcomeOf('{vertexCount: 3, depthTest: true}')).toMatch(/"depthTest[^]*1 failed/);
});
