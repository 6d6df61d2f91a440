// Checks every accessor of real models: `node js-tests/peers/gltf/check-files.mjs model.glb model.gltf`.
import {basename} from 'node:path';
import {NodeIO} from '@gltf-transform/core';
import {chromium} from '@playwright/test';
import {serve} from '../../../scripts/serve.mjs';
import {chromiumOptions} from '../../../scripts/setup/browsers.mjs';
import {fail, root} from '../../../scripts/setup/shell.mjs';
import {openBundled} from '../../browser/bundled.js';
import {PAGE, TOLERANCE, compareAccessors} from './compare.js';

const paths = process.argv.slice(2);
if (paths.length === 0) fail('give the paths of .glb or .gltf files');

const [server, browser] = await Promise.all([serve(root), chromium.launch(chromiumOptions())]);
try {
  const call = await openBundled(await browser.newPage(), server.url, PAGE);
  const rows = [];
  for (const path of paths)
    rows.push({
      file: basename(path),
      ...(await compareAccessors(call, await new NodeIO().readAsJSON(path)))
    });
  console.table(rows);
  process.exitCode = rows.every(row => row.largestDifference <= TOLERANCE) ? 0 : 1;
} finally {
  await browser.close();
  server.close();
}
