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
  /** Gives the page at a path, which is opened once for all the cases that a worker runs. */
  sharedPage: [
    async ({browser, site}, use) => {
      const pages = new Map();
      await use(async path => {
        if (!pages.has(path)) {
          const page = await browser.newPage();
          await page.goto(site + path);
          pages.set(path, page);
        }
        return pages.get(path);
      });
    },
    {scope: 'worker'}
  ]
});
