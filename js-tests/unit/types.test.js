import {spawnSync} from 'node:child_process';
import {readdirSync} from 'node:fs';
import {fileURLToPath} from 'node:url';
import {expect, test} from '@jest/globals';

const folder = fileURLToPath(new URL('../types', import.meta.url));
const tsc = fileURLToPath(new URL('../../node_modules/typescript/bin/tsc', import.meta.url));
const files = readdirSync(folder).filter(name => name.endsWith('ts'));

const {status, stdout, stderr} = spawnSync(process.execPath, [tsc], {cwd: folder, encoding: 'utf8'});
const errors = stdout.split('\n').filter(line => /^\S/.test(line));

test.each(files)('in %s, right use compiles under strict and wrong use does not', name => {
  expect(errors.filter(line => line.startsWith(name))).toEqual([]);
});

test('tsc finds no fault elsewhere, such as in the declarations', () => {
  expect(errors.filter(line => !files.some(name => line.startsWith(name)))).toEqual([]);
  expect({stderr, failed: status !== 0}).toEqual({stderr: '', failed: errors.length > 0});
});
