// `npm test` runs every stage but `browsers`. Name stages to run only those: `npm test -- lint unit`.
import {join} from 'node:path';
import {build} from './build/index.mjs';
import {chromiumOptions, ensureOtherEngines} from './setup/browsers.mjs';
import {TARGET, ensureLinters, ensureTarget} from './setup/rust.mjs';
import {fail, root, run, say} from './setup/shell.mjs';

/**
 * @param {string} command
 * @param {...string} args
 */
const check = (command, ...args) => run(command, args, {stdio: 'inherit'});

/**
 * @param {string} path A program in node_modules.
 * @param {...string} args
 */
const node = (path, ...args) => check(process.execPath, join(root, 'node_modules', path), ...args);

/** @type {Record<string, () => void>} */
const STAGES = {
  lint() {
    ensureLinters();
    check('cargo', 'fmt', '--all', '--check');
    check('cargo', 'clippy', '--quiet', '--all-targets', '--', '-Dwarnings');
    for (const feature of ['core', 'pack', 'pool'])
      check(
        'cargo',
        'clippy',
        '--quiet',
        '--target',
        TARGET,
        '--no-default-features',
        '-F',
        feature,
        '--',
        '-Dwarnings'
      );
    node('prettier/bin/prettier.cjs', '--check', '--log-level=warn', '.');
    node('eslint/bin/eslint.js', '--max-warnings=0');
    node('typescript/bin/tsc');
  },
  rust() {
    ensureTarget();
    check('cargo', 'test', '--quiet');
  },
  unit() {
    check(process.execPath, '--experimental-vm-modules', join(root, 'node_modules/jest/bin/jest.js'));
  },
  chromium() {
    chromiumOptions();
    node('@playwright/test/cli.js', 'test');
  },
  browsers() {
    chromiumOptions();
    ensureOtherEngines();
    check('xvfb-run', '--auto-servernum', process.execPath, 'js-tests/engines/run.mjs');
  }
};

const named = process.argv.slice(2);
if (named.some(name => !Object.hasOwn(STAGES, name))) fail(`the stages are: ${Object.keys(STAGES).join(', ')}`);
await build();
for (const name of named.length ? named : ['lint', 'rust', 'unit', 'chromium']) {
  say(`stage: ${name}`);
  STAGES[name]();
}
