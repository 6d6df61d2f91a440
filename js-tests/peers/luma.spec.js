import {shareBundled} from '../browser/bundled.js';
import {expect, test} from '../browser/fixtures.js';
import {ANY_VERSION, WEBGL2_ONLY} from './luma-scenes.js';

const call = shareBundled(new URL('luma-page.js', import.meta.url));

for (const [kind, scenes] of Object.entries({webgl1: ANY_VERSION, webgl2: {...ANY_VERSION, ...WEBGL2_ONLY}})) {
  for (const name of Object.keys(scenes)) {
    test(`the same pixels as luma.gl: ${name} [${kind}]`, async () => {
      const {theirs, ...others} = await call('drawBoth', name, kind);
      expect(theirs.error).toBe(0);
      expect(new Set(theirs.pixels).size, 'the colours in the picture').toBeGreaterThan(1);
      expect(others).toEqual({ours: theirs, oursOnTheirContext: theirs});
    });
  }
}
