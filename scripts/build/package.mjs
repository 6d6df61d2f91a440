// Bundles the TypeScript and the wasm into pkg/.
import {mkdirSync, rmSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {generateDtsBundle} from 'dts-bundle-generator';
import {build} from 'esbuild';
import {root} from '../setup/shell.mjs';
import {embed} from './embed.mjs';

const ENTRIES = ['stridegl', 'slim'];

/** A CommonJS module's own URL. It has no `require('url')`, which a bundler would try to resolve. */
const OWN_URL =
  'typeof __filename=="string"&&globalThis.process?.getBuiltinModule?.("url").pathToFileURL(__filename)||globalThis.location?.href';

/** @param {string} name */
const source = name => join(root, 'pkg-template', `${name}.ts`);

/**
 * dts-bundle-generator exports every class as a value, even one that the module exports only as a type.
 *
 * @param {string} types
 * @param {string[]} values The names that the module does export.
 */
function withTypeOnlyClasses(types, values) {
  const names = [];
  const declared = types.replace(/^export (declare (?:abstract )?class (\w+))/gm, (whole, declaration, name) => {
    if (values.includes(name)) return whole;
    names.push(name);
    return declaration;
  });
  return `${declared}export type {${names.join(', ')}};\n`;
}

/**
 * @param {Uint8Array} wasm
 * @param {string} folder
 */
export async function buildPackage(wasm, folder) {
  rmSync(folder, {recursive: true, force: true});
  mkdirSync(folder);
  writeFileSync(join(folder, 'stridegl.wasm'), wasm);

  const {expander, text} = embed(wasm);
  const define = {
    EMBEDDED_EXPANDER: JSON.stringify(expander),
    EMBEDDED_TEXT: JSON.stringify(text),
    EMBEDDED_LENGTH: String(wasm.length)
  };
  const common = {
    bundle: true,
    minify: true,
    target: 'es2022',
    define,
    inject: [source('runtime/text')],
    // Members that start with an underscore are internal, apart from luma.gl's one.
    mangleProps: /^_[a-z]/,
    reserveProps: /^_feedbackBuffers$/,

    logLevel: 'warning'
  };
  const ownUrl = {
    define: {...define, 'import.meta.url': '__url'},
    banner: {js: `"use strict";var __url=${OWN_URL};`}
  };
  const [{metafile}] = await Promise.all([
    ...ENTRIES.map(name =>
      build({
        ...common,
        entryPoints: [source(name)],
        format: 'esm',
        metafile: true,
        outfile: join(folder, `${name}.js`)
      })
    ),
    build({
      ...common,
      entryPoints: [source('stridegl')],
      format: 'cjs',
      platform: 'node',
      outfile: join(folder, 'stridegl.cjs')
    }),
    build({
      ...common,
      ...ownUrl,
      entryPoints: [source('slim')],
      format: 'cjs',
      platform: 'node',
      outfile: join(folder, 'slim.cjs')
    }),
    build({
      ...common,
      entryPoints: [source('stridegl')],
      format: 'iife',
      globalName: 'stridegl',
      outfile: join(folder, 'stridegl.global.js')
    })
  ]);

  const entries = ENTRIES.map(name => ({
    filePath: source(name),
    output: {noBanner: true, exportReferencedTypes: false}
  }));
  const [{exports}] = Object.values(metafile.outputs);
  generateDtsBundle(entries, {preferredConfigPath: join(root, 'tsconfig.json')}).forEach((bundled, index) => {
    const types = withTypeOnlyClasses(bundled, exports);
    for (const ending of ['d.ts', 'd.cts']) writeFileSync(join(folder, `${ENTRIES[index]}.${ending}`), types);
  });
}
