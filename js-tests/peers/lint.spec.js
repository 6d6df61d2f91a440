import {shareBundled} from '../browser/bundled.js';
import {expect, test} from '../browser/fixtures.js';
import {ALL} from '../conformance/harness.js';
import {GREEN} from '../conformance/kit.js';
import {DRAWABLES} from './drawables.js';

const call = shareBundled(new URL('lint-page.js', import.meta.url));

for (const name of Object.keys(DRAWABLES)) {
  for (const kind of ALL) {
    test(`a ${name} draws on a context that webgl-lint wraps [${kind}]`, async () => {
      expect(await call('drawLinted', name, kind)).toEqual({wrapped: true, drew: [true, true], pixel: GREEN, error: 0});
    });
  }
}
