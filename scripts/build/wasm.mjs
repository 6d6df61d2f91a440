// Compiles the Rust with wasm-pack, which runs wasm-bindgen and wasm-opt.
import {existsSync, readFileSync, readdirSync, writeFileSync} from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';
import {TARGET} from '../setup/rust.mjs';
import {output, preferOnPath, root, run} from '../setup/shell.mjs';
import {patchGlue} from './glue.mjs';

/**
 * The entries that are chosen for their size inline only what is tiny, is called once, or is marked #[inline], as a draw's
 * path is. That takes a twentieth off the download, and adds a fiftieth to a draw. A pool's work would take a tenth longer.
 */
const LESS_INLINING = '-Cllvm-args=-inline-threshold=25';

/** The flags that keep this machine's paths out of panic locations. */
function withoutPaths() {
  run('cargo', ['fetch', '--quiet']);
  const registry = join(process.env.CARGO_HOME ?? join(homedir(), '.cargo'), 'registry/src');
  const sources = existsSync(registry) ? readdirSync(registry).map(name => join(registry, name)) : [];
  return [registry, ...sources, output('rustc', ['--print', 'sysroot'])].map(path => `--remap-path-prefix=${path}=`);
}

/**
 * @typedef {object} Wasm
 * @property {Buffer} bytes
 * @property {string} glue The path of wasm-bindgen's JS for it.
 */

/**
 * @param {string} feature One of those in Cargo.toml.
 * @param {string} folder Where wasm-bindgen's glue goes.
 * @returns {Wasm}
 */
export function buildWasm(feature, folder) {
  // wasm-pack then finds the wasm-opt of npm's binaryen, and downloads none.
  preferOnPath(join(root, 'node_modules/.bin'));
  const options = ['--target', 'web', '--mode', 'no-install', '--no-pack', '--out-dir', folder];
  const isSmall = feature !== 'pool';
  const flags = `target.${TARGET}.rustflags=${JSON.stringify([...withoutPaths(), ...(isSmall ? [LESS_INLINING] : [])])}`;
  const cargo = ['--package=stridegl', '--no-default-features', `--features=${feature}`, '--config', flags];
  // In one folder, each change of flags would compile the dependencies again.
  const targetDir = ['--target-dir', join(root, isSmall ? 'target/small' : 'target')];
  run('wasm-pack', ['--quiet', 'build', ...options, '--', ...cargo, ...targetDir]);
  const glue = join(folder, 'stridegl.js');
  writeFileSync(glue, patchGlue(readFileSync(glue, 'utf8')));
  return {bytes: readFileSync(join(folder, 'stridegl_bg.wasm')), glue};
}
