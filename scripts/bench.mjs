// `npm run bench` runs every benchmark three times in Chromium, and prints Markdown tables.
// Its arguments may name benchmarks, `firefox`, which needs a display, and another count of runs.
import {cpus} from 'node:os';
import {build} from './build/index.mjs';
import {chromiumOptions, ensureOtherEngines} from './setup/browsers.mjs';
import {fail, root} from './setup/shell.mjs';
import {serve} from './serve.mjs';

const SUITES = [
  'pack',
  'draw',
  'ranges',
  'blocks',
  'change',
  'deck',
  'pool',
  'scale',
  'cliffs',
  'rays',
  'queries',
  'levels',
  'quads',
  'stream',
  'append',
  'size'
];
const words = process.argv.slice(2);
const named = words.filter(word => SUITES.includes(word));
const engine = words.includes('firefox') ? 'firefox' : 'chromium';
const runs = Number(words.find(word => /^[1-9]\d*$/.test(word)) ?? 3);
if (words.some(word => !named.includes(word) && word !== engine && Number(word) !== runs))
  fail(`the arguments are ${SUITES.join(', ')}, firefox, and a count of runs`);
await build();
chromiumOptions();
if (engine === 'firefox') ensureOtherEngines();

// Imported late, because it needs the npm packages that the build may only just have installed.
const {report} = await import('../js-tests/bench/report.js');
const server = await serve(root);
console.log(`${engine} on ${cpus().length} cores of ${cpus()[0].model}: the median of ${runs} runs, with their spread`);
try {
  for (const suite of named.length ? named : SUITES) await report(suite, engine, server.url, runs);
} finally {
  server.close();
}
