import {fileURLToPath} from 'node:url';
import {bundle, test} from './fixtures.js';

/**
 * Loads a module that imports npm packages into a page where 'stridegl' is the built package.
 * Resolves to a function that calls one of the module's exports by name.
 */
export async function openBundled(page, site, url, plugins = []) {
  // Workers bundle at the same time, so each has files of its own.
  const name = [
    ...url.pathname.split('/').slice(-2),
    ...plugins.map(plugin => plugin.name),
    process.env.TEST_PARALLEL_INDEX
  ];
  const path = await bundle(fileURLToPath(url), name.join('-'), plugins);
  await page.goto(`${site}/js-tests/conformance/index.html`);
  return (name, ...args) =>
    page.evaluate(async ([module, key, values]) => (await import(module))[key](...values), [path, name, args]);
}

/** The same, on one page that all the tests of a spec share. */
export function shareBundled(url, plugins) {
  let page, call;
  test.beforeAll(async ({browser, site}) => {
    page = await browser.newPage();
    call = await openBundled(page, site, url, plugins);
  });
  test.afterAll(() => page.close());
  return (...args) => call(...args);
}
