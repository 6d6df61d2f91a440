// `npm run test:sequences -- 200000 7` plays that many random steps from that seed, and prints the first failure, shrunk.
// With `pool` first, the steps are those of the pools' own tester.
import {build} from './build/index.mjs';
import {serve} from './serve.mjs';
import {chromiumOptions} from './setup/browsers.mjs';
import {fail, root} from './setup/shell.mjs';

const isOfPools = process.argv[2] === 'pool';
const [steps = 200_000, firstSeed = Date.now() % 1_000_000] = process.argv.slice(isOfPools ? 3 : 2).map(Number);
if (!(steps > 0 && Number.isInteger(firstSeed)))
  fail('the arguments are an optional `pool`, a count of steps and a seed');
await build();

// Imported late, because they need the npm packages that the build may only just have installed.
const {chromium} = await import('@playwright/test');
const {bundle} = await import('../js-tests/browser/bundle.js');
const {KINDS} = await import('../js-tests/sequences/kinds.js');
const module = await bundle(
  `js-tests/sequences/${isOfPools ? 'pool/' : ''}search.js`,
  isOfPools ? 'pool-sequences' : 'sequences'
);
const server = await serve(root);
const browser = await chromium.launch(chromiumOptions());
const total = {steps: 0, drawn: 0, refused: 0};
try {
  for (let seed = firstSeed; total.steps < steps && !process.exitCode; seed++) {
    const page = await browser.newPage();
    await page.goto(`${server.url}/js-tests/conformance/index.html`);
    const options = {kind: KINDS[seed % KINDS.length], seed, sequences: isOfPools ? 500 : 25};
    const found = await page.evaluate(async ([path, given]) => (await import(path)).search(given), [module, options]);
    await page.close();
    total.steps += found.steps;
    total.drawn += found.drawn;
    total.refused += found.refused;
    console.log(
      found.failure ?? `seed ${seed}: ${total.steps} steps so far; ${total.drawn} drew, ${total.refused} were refused`
    );
    if (found.failure) process.exitCode = 1;
  }
} finally {
  await browser.close();
  server.close();
}
