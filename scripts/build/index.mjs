// The whole build, skipped when nothing that it reads has changed.
import {createHash} from 'node:crypto';
import {existsSync, readFileSync, readdirSync, statSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {ensureNodeModules} from '../setup/node.mjs';
import {ensureWasmTools} from '../setup/rust.mjs';
import {root, say} from '../setup/shell.mjs';

import {buildDemo} from './demo.mjs';
import {buildProtocol} from './protocol.mjs';
import {buildWasm} from './wasm.mjs';

const BINDINGS = join(root, 'target/bindings');
const INPUTS = [
  'src',
  'kernels',
  'pkg-template',
  'scripts/build',
  'demo/bundles',
  '.cargo',
  'Cargo.toml',
  'Cargo.lock',
  'package-lock.json',
  'tsconfig.json'
];
const OUTPUTS = ['pkg/stridegl.global.js', 'pkg/pack.d.cts', 'demo/vendor/gltf.js'];

function fingerprint() {
  const hash = createHash('sha256');
  /** @param {string} path */
  const add = path => {
    if (statSync(path).isDirectory())
      readdirSync(path)
        .sort()
        .forEach(name => add(join(path, name)));
    else hash.update(path).update(readFileSync(path));
  };
  INPUTS.forEach(path => add(join(root, path)));
  return hash.digest('hex');
}

export async function build() {
  ensureNodeModules();
  const stamp = join(BINDINGS, 'built');
  const current = fingerprint();
  if (
    existsSync(stamp) &&
    readFileSync(stamp, 'utf8') === current &&
    OUTPUTS.every(path => existsSync(join(root, path)))
  )
    return;
  ensureWasmTools();
  say('building pkg/');
  // Imported late, because it needs the npm packages that were only just installed.
  const {buildPackage} = await import('./package.mjs');
  const wasms = {
    whole: buildWasm('pool', BINDINGS),
    core: buildWasm('core', `${BINDINGS}-core`),
    pack: buildWasm('pack', `${BINDINGS}-pack`)
  };
  buildProtocol(BINDINGS);
  await buildPackage(wasms, join(root, 'pkg'));
  await buildDemo();
  writeFileSync(stamp, current);
}
