// Compiles the core and shrinks it.
import {readFileSync} from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';
import {output, root, run} from '../setup/shell.mjs';

export const BINDINGS = join(root, 'target/bindings');

// Named one by one, because with all features on, wasm-opt writes a module that browsers reject.
const FEATURES = ['simd', 'bulk-memory', 'reference-types', 'nontrapping-float-to-int', 'sign-ext', 'multivalue'];

/** @returns {Uint8Array} */
export function buildWasm() {
  // Panic messages hold source paths, which must not be this machine's.
  const registry = join(process.env.CARGO_HOME ?? join(homedir(), '.cargo'), 'registry');
  const remaps = [registry, output('rustc', ['--print', 'sysroot'])].map(path => `--remap-path-prefix=${path}=`);
  const config = `target.wasm32-unknown-unknown.rustflags=${JSON.stringify(remaps)}`;
  run('wasm-pack', [
    '--quiet',
    'build',
    '--target',
    'web',
    '--mode',
    'no-install',
    '--no-pack',
    '--out-dir',
    BINDINGS,
    '--',
    '--config',
    config
  ]);
  const optimised = join(BINDINGS, 'optimised.wasm');
  run(process.execPath, [
    join(root, 'node_modules/binaryen/bin/wasm-opt'),
    join(BINDINGS, 'stridegl_bg.wasm'),
    ...FEATURES.map(feature => `--enable-${feature}`),
    ...['-Oz', '-ocimfs', '20', '--reorder-functions-by-name', '--strip-producers', '--strip-target-features'],
    ...['-o', optimised]
  ]);
  return readFileSync(optimised);
}
