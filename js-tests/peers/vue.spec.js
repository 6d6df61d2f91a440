import {shareBundled} from '../browser/bundled.js';
import {expect, test} from '../browser/fixtures.js';
import {GREEN, RED, YELLOW} from '../conformance/kit.js';

const call = shareBundled(new URL('vue-page.js', import.meta.url));

for (const store of ['ref', 'reactive', 'readonly']) {
  test(`every class works from Vue's ${store}`, async () => {
    expect(await call('inStore', store)).toEqual({colors: Array(4).fill(GREEN), error: 0});
  });
}

test('props, options and values may be reactive', async () => {
  expect(await call('withReactiveData')).toEqual([RED, YELLOW]);
});

test('through a proxy, each member works or says that there is one', async () => {
  const {unexplained, explained} = await call('behindProxy');
  expect(unexplained).toEqual([]);
  expect(explained).toBeGreaterThan(50);
});

test('a proxy that is given as an argument works or is named', async () => {
  for (const outcome of await call('proxiesAsArguments')) expect(outcome).toMatch(/^done$|behind a Proxy/);
});
