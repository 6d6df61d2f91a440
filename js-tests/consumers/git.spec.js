import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {root} from '../../scripts/setup/shell.mjs';
import {PACK, PACKED, expect, test} from './project.js';

test('installing the last commit from git builds the package', async ({emptyProject: project}) => {
  test.setTimeout(20 * 60_000);
  // npm builds in a clone of its own. Only cargo's cache is kept from run to run.
  const cache = {CARGO_TARGET_DIR: join(root, 'target/git-install')};
  await project.install(`git+${pathToFileURL(root).href.replace(/\/$/, '')}`, '--prefer-offline', cache);
  project.write({'main.mjs': `import {Layout} from 'stridegl'; console.log(${PACK});`});
  expect(await project.node('main.mjs')).toBe(PACKED);
});
