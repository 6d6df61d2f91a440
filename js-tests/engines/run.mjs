// Runs the conformance cases in Chromium, Firefox and WebKit, or in those named. Needs an X display.
import {serve} from '../../scripts/serve.mjs';
import {root} from '../../scripts/setup/shell.mjs';
import {SUITES} from '../conformance/suites.js';
import {ENGINES} from './drivers.mjs';

const names = process.argv.slice(2).filter(word => word in ENGINES);
const pattern = new RegExp(process.env.CASES ?? '');
const server = await serve(root);
let [passed, failed] = [0, 0];

async function runSuite(name, {page: path, module, prefix}) {
  const page = await ENGINES[name](server.url + path);
  try {
    const cases = `import('${module}')`;
    const titles = (await page.evaluate(`${cases}.then(module => module.cases.map(({title}) => title))`)).filter(
      title => pattern.test(prefix + title)
    );
    const before = passed;
    for (const title of titles) {
      const error = await page.evaluate(
        `${cases}.then(module => module.run(${JSON.stringify(title)})).then(() => '', error => error + '\\n' + error.stack)`
      );
      if (error) console.log(`FAIL ${name}: ${prefix}${title}\n${error.slice(0, 1200)}\n`);
      if (error) failed++;
      else passed++;
    }
    console.log(`${prefix}${name} passes ${passed - before} of ${titles.length} cases`);
  } finally {
    await page.close();
  }
}

for (const name of names.length ? names : Object.keys(ENGINES)) for (const suite of SUITES) await runSuite(name, suite);
server.close();
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed || !passed ? 1 : 0;
