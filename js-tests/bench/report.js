// Runs one benchmark in a new page and prints its tables.
import {bundle} from '../browser/bundle.js';
import {measureSizes} from './size.js';

function print({title, columns, rows}) {
  console.log(`\n### ${title}\n`);
  for (const cells of [columns, columns.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
}

async function inPage(suite, browser, site) {
  const path = await bundle(`js-tests/bench/${suite}.js`, `bench-${suite}`);
  const page = await browser.newPage();
  page.on('console', message => message.type() === 'info' && console.error(message.text()));
  await page.goto(`${site}/js-tests/conformance/index.html`);
  const tables = await page.evaluate(
    async ([module, only]) => (await import(module)).run(only),
    [path, process.env.ONLY]
  );
  await page.close();
  return tables;
}

export async function report(suite, browser, site) {
  (await (suite === 'size' ? measureSizes(browser, site) : inPage(suite, browser, site))).forEach(print);
}
