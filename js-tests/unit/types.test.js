import {spawnSync} from 'node:child_process';
import {readdirSync} from 'node:fs';
import {fileURLToPath} from 'node:url';
import {describe, expect, test} from '@jest/globals';

const tsc = fileURLToPath(new URL('../../node_modules/typescript/bin/tsc', import.meta.url));

// Other libraries' declarations do not all pass `strict`, so the files that import them are a project of their own.
describe.each(['types', 'types/libraries'])('%s', name => {
  const folder = fileURLToPath(new URL(`../${name}`, import.meta.url));
  const files = readdirSync(folder).filter(file => file.endsWith('ts'));
  const {status, stdout, stderr} = spawnSync(process.execPath, [tsc], {cwd: folder, encoding: 'utf8'});
  const errors = stdout.split('\n').filter(line => /^\S/.test(line));

  test.each(files)('in %s, right use compiles under strict and wrong use does not', file => {
    expect(errors.filter(line => line.startsWith(file))).toEqual([]);
  });

  test('tsc finds no fault elsewhere, such as in the declarations', () => {
    expect(errors.filter(line => !files.some(file => line.startsWith(file)))).toEqual([]);
    expect({stderr, failed: status !== 0}).toEqual({stderr: '', failed: errors.length > 0});
  });
});
