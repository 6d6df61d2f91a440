// The manual's samples run, and its lists are complete.
import {existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import * as stridegl from 'stridegl';
import {root} from '../../scripts/setup/shell.mjs';
import {bundle, expect, test} from './fixtures.js';

const read = path => readFileSync(join(root, path), 'utf8');
const blocksOf = (path, language) =>
  [...read(path).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(match => match[1]);
const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs'), {recursive: true})
    .filter(name => name.endsWith('.md'))
    .map(name => `docs/${name}`)
];

/** Opens a page with this body, failing the test on any error, warning or failed `console.assert`. */
async function open(page, site, body) {
  const problems = [];
  page.on('pageerror', error => problems.push(error.message));
  // Chromium remarks on the stall of every readPixels.
  page.on(
    'console',
    message =>
      /error|warning|assert/.test(message.type()) && !/GPU stall/.test(message.text()) && problems.push(message.text())
  );
  await page.route('**/node_modules/stridegl/pkg/*', route =>
    route.fulfill({path: join(root, 'pkg', route.request().url().split('/').pop())})
  );
  await page.route('**/sample.html', route =>
    route.fulfill({contentType: 'text/html', body: `<link rel="icon" href="data:,">${body}`})
  );
  await page.goto(`${site}/sample.html`);
  return problems;
}

/** A script that notes whether the canvas has been drawn on. It must run in the task that drew. */
const LOOK = `{
  const gl = document.querySelector('canvas').getContext('webgl2') ?? document.querySelector('canvas').getContext('webgl');
  const pixels = new Uint8Array(4 * gl.drawingBufferWidth * gl.drawingBufferHeight);
  gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  globalThis.drawn ||= pixels.some(Boolean);
  console.assert(gl.getError() === 0, 'a GL error');
}`;

for (const path of PAGES.filter(page => blocksOf(page, 'js').length)) {
  test(`the samples of ${path} run in order, and log what the page says`, async ({page, site}) => {
    const samples = blocksOf(path, 'js').map(code =>
      code.replace(/^import (\{.*\}) from (.*);$/gm, 'const $1 = await import($2);')
    );
    const name = `samples-${path.replace(/\W/g, '-')}`;
    mkdirSync(join(root, 'target/bundles'), {recursive: true});
    writeFileSync(
      join(root, `target/bundles/${name}.source.js`),
      samples.map(code => `{${code}${LOOK}`).join('\n') + '}'.repeat(samples.length)
    );
    const problems = await open(
      page,
      site,
      '<script type="importmap">{"imports": {"stridegl": "/pkg/stridegl.js", "stridegl/core": "/pkg/core.js"}}</script><canvas></canvas>'
    );
    const logs = [];
    page.on('console', message => logs.push(message.text()));
    await page.evaluate(
      module => import(module).then(() => {}),
      await bundle(`target/bundles/${name}.source.js`, name)
    );
    // Some reference pages only pack or compute.
    const mustDraw = !/api.(buffer|context|layout|queries|transform-feedback)/.test(path);
    expect([await page.evaluate('drawn'), problems]).toEqual([mustDraw, []]);
    for (const output of blocksOf(path, 'text')) expect(logs).toContain(output.trim().replace(/\n/g, ' '));
  });
}

test("the README's script-tag page draws", async ({page, site}) => {
  const [html] = blocksOf('README.md', 'html');
  const problems = await open(page, site, html.replace(/<\/script>\s*$/, `${LOOK}</script>`));
  expect([await page.evaluate('drawn'), problems]).toEqual([true, []]);
});

test("the format page's JSON is a layout's", () => {
  const [json] = blocksOf('docs/layout-format.md', 'json');
  expect(stridegl.Layout.fromJSON(json).toJSON()).toEqual(JSON.parse(json));
});

const codes = (path, pattern) => [...read(path).matchAll(pattern)].map(match => match[1]).sort();

test('the errors page, the types and the core list the same codes', () => {
  const documented = codes('docs/errors.md', /^\| `([A-Z_]+)` \|/gm);
  expect(codes('pkg-template/errors.ts', /\| '([A-Z_]+)'/g)).toEqual(documented);
  expect([...codes('src/error.rs', /= "([A-Z_]+)"/g), 'INVALID_CONTEXT', 'NOT_INITIALIZED'].sort()).toEqual(documented);
});

test('the errors page, the types and the core list the same warnings', () => {
  const documented = codes('docs/errors.md', /^- \*\*`([A-Z_]+)`/gm);
  expect(codes('pkg-template/warnings.ts', /\| '([A-Z_]+)'/g)).toEqual(documented);
  expect([...codes('src/warning.rs', /= "([A-Z_]+)"/g), 'ASYNC_PASS'].sort()).toEqual(documented);
});

test('the API reference has every export, and every member of each class', () => {
  const missing = (names, text) => names.filter(name => !new RegExp(`\\b${name}\\b`).test(text));
  expect(missing(Object.keys(stridegl), read('docs/api.md'))).toEqual([]);
  const members = Object.values(stridegl)
    .filter(value => /^class\b/.test(String(value)))
    .flatMap(Class => [Class, Class.prototype].flatMap(Object.getOwnPropertyNames))
    .filter(name => !/^(_.*|constructor|prototype|toString)$/.test(name));
  expect(members.length).toBeGreaterThan(100);
  const reference = PAGES.filter(path => path.startsWith('docs/api')).map(read);
  expect(missing(members, reference.join())).toEqual([]);
});

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = path =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replace(/ /g, '-')
    );
  const broken = PAGES.flatMap(page =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const path = file ? join(dirname(page), file) : page;
        return !existsSync(join(root, path)) || (anchor && !anchorsOf(path).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`)
  );
  expect(broken).toEqual([]);
});
