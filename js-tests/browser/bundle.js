import {build} from 'esbuild';
import {root} from '../../scripts/setup/shell.mjs';

/** Bundles a module that imports npm packages, so that a page can load it. Returns its path on the site. */
export async function bundle(entry, name, plugins = []) {
  const path = `/target/bundles/${name}.js`;
  await build({
    entryPoints: [entry],
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    external: ['stridegl', 'node:*'],
    plugins,
    outfile: root + path
  });
  return path;
}
