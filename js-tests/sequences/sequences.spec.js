import {openBundled} from '../browser/bundled.js';
import {expect, test} from '../browser/fixtures.js';
import {KINDS} from './kinds.js';

for (const kind of new Set(KINDS)) {
  test(`random sequences agree with the model [${kind}]`, async ({page, site}) => {
    const call = await openBundled(page, site, new URL('search.js', import.meta.url));
    const {failure, steps, drawn, refused} = await call('search', {kind, seed: 1, sequences: 20});
    expect(failure).toBeUndefined();
    // A search in which nearly everything is refused, or nothing is, would pass too.
    expect(drawn).toBeGreaterThan(steps / 20);
    expect(refused).toBeGreaterThan(steps / 20);
  });

  test(`random edits of a pool agree with a plain list [${kind}]`, async ({page, site}) => {
    const call = await openBundled(page, site, new URL('pool/search.js', import.meta.url));
    const {failure, steps, drawn} = await call('search', {kind, seed: 1, sequences: 300});
    expect(failure).toBeUndefined();
    expect(drawn).toBeGreaterThan(steps / 10);
  });

  test(`the patterns of real apps cost what they change [${kind}]`, async ({page, site}) => {
    const call = await openBundled(page, site, new URL('pool/search.js', import.meta.url));
    for (const name of await call('patternNames'))
      expect.soft(await call('tryPattern', {kind, name}).catch(error => error.message), name).toBe(2);
  });
}

for (const [kind, states] of Object.entries({
  webgl2: ['idle', 'in a pass', 'with an array bound', 'during feedback', 'while feedback is paused'],
  webgl1: ['idle', 'in a pass', 'with an array bound']
})) {
  test(`a cold replay has every cache dropped [${kind}]`, async ({page, site}) => {
    const call = await openBundled(page, site, new URL('caches-page.js', import.meta.url));
    for (const state of states) {
      expect(await call('sentAgain', kind, state), state).toEqual([
        {pointers: false, uniforms: false, meshes: false},
        {pointers: true, uniforms: true, meshes: true}
      ]);
    }
  });
}
