import {shareBundled} from '../../browser/bundled.js';
import {expect, test} from '../../browser/fixtures.js';

const call = shareBundled(new URL('page.js', import.meta.url));

for (const kind of ['webgl2', 'webgl1']) {
  test(`every library's attributes read as their owner reads them, by every way in [${kind}]`, async () => {
    for (const entry of await call('entries')) {
      const {tried, failures} = await call('cross', entry, kind);
      expect(tried).toBeGreaterThan(250);
      expect.soft(failures.slice(0, 8), entry).toEqual([]);
    }
  });
}
