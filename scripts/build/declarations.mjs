// Writes each entry's types.
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {generateDtsBundle} from 'dts-bundle-generator';
import ts from 'typescript';
import {root} from '../setup/shell.mjs';

/** @param {string} entry */
export const sourceOf = entry => join(root, 'pkg-template/entries', `${entry}.ts`);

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
 * The values and types that an entry exports.
 *
 * @param {string} entry
 */
function namesIn(entry) {
  const program = ts.createProgram([sourceOf(entry)], {module: ts.ModuleKind.NodeNext, noLib: true, types: []});
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(sourceOf(entry)));
  return checker.getExportsOfModule(module).map(symbol => symbol.name);
}

/**
 * `core` and `pack` take their types from the main entry, so that the compiler lets a layout of one take a buffer of another.
 *
 * @param {string} folder
 * @param {string[]} values The names that the main entry exports at run time.
 */
export function writeDeclarations(folder, values) {
  const whole = ['stridegl', 'slim'];
  const entries = whole.map(entry => ({
    filePath: sourceOf(entry),
    output: {noBanner: true, exportReferencedTypes: false}
  }));
  const bundles = generateDtsBundle(entries, {preferredConfigPath: join(root, 'tsconfig.json')});
  const parts = ['core', 'pack'].map(entry => ({entry, names: namesIn(entry).join(',\n  ')}));
  for (const [ending, main] of Object.entries({'d.ts': './stridegl.js', 'd.cts': './stridegl.cjs'})) {
    whole.forEach((entry, index) =>
      writeFileSync(join(folder, `${entry}.${ending}`), withTypeOnlyClasses(bundles[index], values))
    );
    for (const {entry, names} of parts)
      writeFileSync(join(folder, `${entry}.${ending}`), `export {\n  ${names}\n} from '${main}';\n`);
  }
}
