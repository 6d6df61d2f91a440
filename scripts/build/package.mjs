// Bundles the TypeScript and the wasm into pkg/.
import {mkdirSync, rmSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {build} from 'rolldown';
import {root} from '../setup/shell.mjs';
import {sourceOf, writeDeclarations} from './declarations.mjs';

/** @typedef {import('./wasm.mjs').Wasm} Wasm */

/** What the minifier keeps in the script tag's file, so that a console shows `Buffer {…}`. */
const CLASS_NAMES = {class: true, function: false};

/**
 * One of Rolldown's helpers, which is not in the bundle, mentions Node's `Buffer`, so Rolldown renames our class.
 * The spaces keep the source map's columns right.
 *
 * @type {import('rolldown').Plugin}
 */
const KEEP_BUFFERS_NAME = {
  name: "keep Buffer's name",
  renderChunk(code) {
    if (!code.includes('class Buffer$1')) throw new Error('Rolldown no longer renames Buffer: remove this plugin.');
    return {code: code.replace(/\bBuffer\$1\b/g, 'Buffer  '), map: null};
  }
};

/** A CommonJS module's own URL. It has no `require('url')`, which a bundler would try to resolve. */
const OWN_URL =
  'typeof __filename=="string"&&globalThis.process?.getBuiltinModule?.("url").pathToFileURL(__filename)||globalThis.location?.href';

/**
 * @param {string} entry
 * @param {Wasm} wasm
 * @param {import('rolldown').OutputOptions} output
 * @param {Record<string, string>} [define]
 */
function bundle(entry, wasm, output, define) {
  const standIns = join(root, 'pkg-template/host/text.ts');
  return build({
    input: sourceOf(entry),
    cwd: root,
    plugins: entry === 'pack' ? [] : [KEEP_BUFFERS_NAME],
    resolve: {alias: {'../../target/bindings/stridegl.js': wasm.glue}},
    transform: {
      target: 'es2022',
      define: {EMBEDDED_WASM: JSON.stringify(entry === 'slim' ? '' : wasm.bytes.toString('hex')), ...define},
      inject: {TextEncoder: [standIns, 'TextEncoder'], TextDecoder: [standIns, 'TextDecoder']}
    },
    onLog(_, {message}) {
      throw new Error(message);
    },
    output: {
      // A script tag on a page that declares no charset would misread anything else.
      charset: 'ascii',
      // The annotations let an app's bundler drop what the app does not use.
      comments: {annotation: true, jsdoc: false},
      strict: true,
      ...output
    }
  });
}

/**
 * @param {{whole: Wasm, core: Wasm, pack: Wasm}} wasms
 * @param {string} folder
 */
export async function buildPackage({whole, core, pack}, folder) {
  rmSync(folder, {recursive: true, force: true});
  mkdirSync(folder);
  /** @param {string} name */
  const file = name => join(folder, name);
  writeFileSync(file('stridegl.wasm'), whole.bytes);

  const minify = {compress: {keepNames: CLASS_NAMES}, mangle: {keepNames: CLASS_NAMES}};
  const script = {file: file('stridegl.global.js'), name: 'stridegl', minify, comments: false};
  const {output} = await bundle('stridegl', whole, {...script, format: 'iife'});
  for (const [entry, wasm] of Object.entries({stridegl: whole, slim: whole, core, pack})) {
    await bundle(entry, wasm, {file: file(`${entry}.js`), format: 'esm', sourcemap: true});
    const intro = entry === 'slim' ? `var __url = ${OWN_URL};` : '';
    await bundle(entry, wasm, {file: file(`${entry}.cjs`), format: 'cjs', intro}, {'import.meta.url': '__url'});
  }
  writeDeclarations(folder, output[0].exports);
}
