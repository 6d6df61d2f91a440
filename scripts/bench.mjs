// `npm run bench` runs every benchmark and prints Markdown tables. Name some to run only those.
import {cpus} from 'node:os';
import {build} from './build/index.mjs';
import {chromiumOptions} from './setup/browsers.mjs';
import {fail, root} from './setup/shell.mjs';
import {serve} from './serve.mjs';

const SUITES = ['pack', 'draw', 'stream', 'size'];
const named = process.argv.slice(2);
if (named.some(name => !SUITES.includes(name))) fail(`the benchmarks are: ${SUITES.join(', ')}`);
await build();

// Imported late, because they need the npm packages that the build may only just have installed.
const {chromium} = await import('@playwright/test');
const {report} = await import('../js-tests/bench/report.js');
const server = await serve(root);
const browser = await chromium.launch(chromiumOptions());
console.log(`Chromium ${browser.version()} with SwiftShader, on ${cpus().length} cores of ${cpus()[0].model}`);
try {
  for (const suite of named.length ? named : SUITES) await report(suite, browser, server.url);
} finally {
  await browser.close();
  server.close();
}
