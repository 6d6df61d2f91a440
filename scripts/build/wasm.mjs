// Compiles the core and shrinks it.
import {existsSync, readFileSync, readdirSync, writeFileSync} from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';
import binaryen from 'binaryen';
import {output, run} from '../setup/shell.mjs';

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

/**
 * @param {Uint8Array} wasm With its function names.
 * @returns {Uint8Array}
 */
function shrink(wasm) {
  const module = binaryen.readBinary(wasm);
  module.setFeatures(FEATURES.reduce((all, name) => all | binaryen.Features[name], 0));
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const func = module.getFunctionByIndex(index);
    if (PANICS.test(binaryen.getFunctionInfo(func).name)) binaryen.Function.setBody(func, module.unreachable());
  }
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  // Small, similar functions next to each other gzip best, so they are sorted by name and seldom inlined.
  binaryen.setOneCallerInlineMaxSize(20);
  module.optimize();
  module.runPasses(['reorder-functions-by-name', 'strip-producers', 'strip-target-features']);
  if (!module.validate()) throw new Error('the optimised wasm is not valid');
  return module.emitBinary();
}

/**
 * @param {string} folder Where wasm-bindgen's glue goes.
 * @returns {Uint8Array}
 */
export function buildWasm(folder) {
  // Panic locations hold source paths, which must not be this machine's.
  run('cargo', ['fetch', '--quiet']);
  const registry = join(process.env.CARGO_HOME ?? join(homedir(), '.cargo'), 'registry/src');
  const sources = existsSync(registry) ? readdirSync(registry).map(name => join(registry, name)) : [];
  const remaps = [registry, ...sources, output('rustc', ['--print', 'sysroot'])].map(
    path => `--remap-path-prefix=${path}=`
  );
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
    folder,
    '--',
    '--config',
    config
  ]);
  // The glue lists the host module several times in one object, which users' bundlers would warn of.
  const glue = join(folder, 'stridegl.js');
  writeFileSync(glue, readFileSync(glue, 'utf8').replace(/^.*host\.js": import(?!1,)\d+,$/gm, ''));
  return shrink(readFileSync(join(folder, 'stridegl_bg.wasm')));
}
