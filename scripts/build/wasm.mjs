// Compiles the core and its compressor, and shrinks them.
import {existsSync, readFileSync, readdirSync, writeFileSync} from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';
import binaryen from 'binaryen';
import {TARGET} from '../setup/rust.mjs';
import {output, run} from '../setup/shell.mjs';
import {shortenNames} from './names.mjs';

// Named one by one, because with all features on, binaryen writes a module that browsers reject.
const FEATURES = [
  'SIMD128',
  'BulkMemory',
  'BulkMemoryOpt',
  'ReferenceTypes',
  'CallIndirectOverlong',
  'NontrappingFPToInt',
  'SignExt',
  'Multivalue',
  'MutableGlobals'
];

/** The standard library's ways to panic. A panic is a bare trap here, so the code that words its message is waste. */
const PANICS =
  /^(core|alloc|std)\b.*::(panicking::|\w+_fail(ed)?\b|handle_error|handle_alloc_error|capacity_overflow|panic_)/;

/** The same, where wasm-bindgen has not demangled the names. */
const MANGLED_PANICS = /^_R.*_(4core|3std).*(9panicking|_fail$)/;

/** What wasm-bindgen links in to call closures, of which the core has none. */
const CLOSURES = /^wasm_bindgen::convert::closures::/;

/** @param {binaryen.Module} module With its function names. */
function shrink(module) {
  module.setFeatures(FEATURES.reduce((all, name) => all | binaryen.Features[name], 0));
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const func = module.getFunctionByIndex(index);
    const {name} = binaryen.getFunctionInfo(func);
    if ([PANICS, MANGLED_PANICS, CLOSURES].some(pattern => pattern.test(name)))
      binaryen.Function.setBody(func, module.unreachable());
  }
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  // Small, similar functions next to each other gzip best, so they are sorted by name and seldom inlined.
  binaryen.setOneCallerInlineMaxSize(20);
  // The first kilobyte is the far end of the stack. Knowing that lets constant offsets fold into loads and stores.
  binaryen.setLowMemoryUnused(true);
  module.optimize();
  module.optimize();
  module.runPasses(['reorder-functions-by-name', 'strip-producers', 'strip-target-features']);
}

/** Cargo's arguments that keep this machine's paths out of panic locations. */
function withoutPaths() {
  run('cargo', ['fetch', '--quiet']);
  const registry = join(process.env.CARGO_HOME ?? join(homedir(), '.cargo'), 'registry/src');
  const sources = existsSync(registry) ? readdirSync(registry).map(name => join(registry, name)) : [];
  const remaps = [registry, ...sources, output('rustc', ['--print', 'sysroot'])].map(
    path => `--remap-path-prefix=${path}=`
  );
  return ['--config', `target.${TARGET}.rustflags=${JSON.stringify(remaps)}`];
}

/**
 * @param {string} folder Where wasm-bindgen's glue goes.
 * @returns {Uint8Array}
 */
export function buildWasm(folder) {
  run('wasm-pack', [
    '--quiet',
    'build',
    '--target',
    'web',
    '--mode',
    'no-install',
    '--no-pack',
    '--out-dir',
    folder,
    '--',
    '--package=stridegl',
    ...withoutPaths()
  ]);
  const module = binaryen.readBinary(readFileSync(join(folder, 'stridegl_bg.wasm')));
  shrink(module);
  const path = join(folder, 'stridegl.js');
  // The glue lists the host module several times in one object, which users' bundlers would warn of.
  const glue = readFileSync(path, 'utf8')
    .replace(/^.*host\.js": import(?!1,)\d+,$/gm, '')
    // A first use may start the wasm while `init()` is still compiling it. That instance has the user's objects.
    .replace(/^function __wbg_finalize_init\(.*$/m, '$& if (wasm !== undefined) return wasm;');
  writeFileSync(path, shortenNames(module, glue));
  if (!module.validate()) throw new Error('the optimised wasm is not valid');
  return module.emitBinary();
}

/** @returns {{compressor: Uint8Array, expander: Uint8Array}} The `squeeze` crate, whole and as it is shipped. */
export function buildSqueeze() {
  run('cargo', [
    'build',
    '--quiet',
    '--release',
    '--target',
    TARGET,
    '--package',
    'stridegl-squeeze',
    ...withoutPaths()
  ]);
  const {target_directory: folder} = JSON.parse(output('cargo', ['metadata', '--no-deps', '--format-version=1']));
  const compressor = readFileSync(join(folder, TARGET, 'release/squeeze.wasm'));
  const module = binaryen.readBinary(compressor);
  for (const name of ['compress', '__data_end', '__heap_base']) module.removeExport(name);
  shrink(module);
  return {compressor, expander: module.emitBinary()};
}
