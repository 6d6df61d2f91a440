// Runs the conformance cases in Chromium, Firefox and WebKit, or in those named. Needs an X display.
import {serve} from '../../scripts/serve.mjs';
import {root} from '../../scripts/setup/shell.mjs';
import {ENGINES} from './drivers.mjs';

const names = process.argv.slice(2).filter(word => word in ENGINES);
const pattern = new RegExp(process.env.CASES ?? '');
const server = await serve(root);
let [passed, failed] = [0, 0];

for (const name of names.length ? names : Object.keys(ENGINES)) {
  const page = await ENGINES[name](`${server.url}/js-tests/conformance/index.html`);
  try {
    const cases = `import('/js-tests/conformance/index.js')`;
    const titles = (await page.evaluate(`${cases}.then(module => module.cases.map(({title}) => title))`)).filter(
      title => pattern.test(title)
    );
    const before = passed;
    for (const title of titles) {
      const error = await page.evaluate(
        `${cases}.then(module => module.run(${JSON.stringify(title)})).then(() => '', error => error + '\\n' + error.stack)`
      );
      if (error) console.log(`FAIL ${name}: ${title}\n${error.slice(0, 1200)}\n`);
      if (error) failed++;
      else passed++;
    }
    console.log(`${name} passes ${passed - before} of ${titles.length} cases`);
  } finally {
    await page.close();
  }
}
server.close();
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed || !passed ? 1 : 0;
