// The npm development dependencies.
import {existsSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {root, run, say} from './shell.mjs';

/** @param {string} path */
const readJson = path => JSON.parse(readFileSync(join(root, path), 'utf8'));

export function ensureNodeModules() {
  const locked = readJson('package-lock.json').packages;
  const installed = Object.keys(locked[''].devDependencies).every(name => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(join(root, manifest)) && readJson(manifest).version === locked[`node_modules/${name}`].version;
  });
  if (installed) return;
  say('installing npm packages');
  // Without --ignore-scripts, npm would run `postprepare` and so call this script again.
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-dry-run']);
}
