import {shareBundled} from '../browser/bundled.js';
import {expect, test} from '../browser/fixtures.js';
import {BLUE, GREEN, RED} from '../conformance/kit.js';
import {DRAWABLES} from './drawables.js';

const call = shareBundled(new URL('three-page.js', import.meta.url));

for (const name of Object.keys(DRAWABLES)) {
  test(`a ${name} and three.js take turns on one context`, async () => {
    expect(await call('alternate', name)).toEqual({frames: Array(3).fill([RED, GREEN, BLUE, GREEN]), error: 0});
  });
}
