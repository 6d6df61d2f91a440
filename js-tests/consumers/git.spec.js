import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {root} from '../../scripts/setup/shell.mjs';
import {MEASURE, PACK, PACKED, expect, test} from './project.js';

test('installing the last commit from git builds the package', async ({emptyProject: project}) => {
  test.setTimeout(20 * 60_000);
  // npm builds in a clone of its own. Only cargo's cache is kept from run to run.
  const cache = {CARGO_TARGET_DIR: join(root, 'target/git-install')};
  await project.install(`git+${pathToFileURL(root).href.replace(/\/$/, '')}`, '--prefer-offline', cache);
  for (const entry of ['stridegl', 'stridegl/pack']) {
    project.write({'main.mjs': `import {Layout} from '${entry}'; console.log(${PACK});`});
    expect(await project.node('main.mjs')).toBe(PACKED);
  }
  project.write({'main.mjs': `import {Accessor} from 'stridegl/core'; console.log(${MEASURE});`});
  expect(await project.node('main.mjs')).toBe('12');
});
