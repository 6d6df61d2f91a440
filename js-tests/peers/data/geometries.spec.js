import {shareBundled} from '../../browser/bundled.js';
import {expect, test} from '../../browser/fixtures.js';

const call = shareBundled(new URL('geometry-page.js', import.meta.url));

test("every library's geometries draw as their owner draws them, or are refused by name", async () => {
  for (const name of await call('names')) {
    const {colors, wrong} = await call('compare', name);
    expect.soft(colors, name).toBeGreaterThan(2);
    expect.soft(wrong, name).toEqual({});
  }
});
