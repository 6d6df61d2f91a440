import {test as base} from '@playwright/test';
import {serve} from '../../scripts/serve.mjs';
import {root} from '../../scripts/setup/shell.mjs';

export {expect} from '@playwright/test';
export {bundle} from './bundle.js';

export const test = base.extend({
  /** The URL at which the repository is served. */
  site: [
    // Playwright reads the pattern to find a fixture's dependencies.
    async ({browserName: _}, use) => {
      const server = await serve(root);
      await use(server.url);
      server.close();
    },
    {scope: 'worker'}
  ],
  /** One page for all the cases that a worker runs. Each case makes contexts of its own. */
  casePage: [
    async ({browser, site}, use) => {
      const page = await browser.newPage();
      await page.goto(`${site}/js-tests/conformance/index.html`);
      await use(page);
    },
    {scope: 'worker'}
  ]
});

/** Makes a Playwright test of each case that has been declared, run in the page by `module`'s `run`. */
export function declare(cases, module) {
  for (const {title} of cases) {
    test(title, ({casePage}) =>
      casePage.evaluate(async ([path, name]) => (await import(path)).run(name), [module, title])
    );
  }
}
