// Gives the wasm's imports and exported functions short names. Only wasm-bindgen's glue uses them, and those that it
// chooses end in hashes, which do not compress.
import binaryen from 'binaryen';

/**
 * Renames them in the module, and returns the glue to match.
 *
 * @param {binaryen.Module} module
 * @param {string} glue
 */
export function shortenNames(module, glue) {
  let count = 0;
  const nextName = () => `$${(count++).toString(36)}`;
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const {name, module: from, base, params, results} = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
    if (!from || !base?.startsWith('__wb')) continue;
    const short = nextName();
    module.addFunctionImport(name, from, short, params, results);
    glue = glue.replace(`${base}:`, () => `${short}:`);
  }
  const exports = Array.from({length: module.getNumExports()}, (_, index) =>
    binaryen.getExportInfo(module.getExportByIndex(index))
  );
  for (const {kind, name, value} of exports) {
    if (kind !== binaryen.ExternalFunction) continue;
    const short = nextName();
    module.removeExport(name);
    module.addFunctionExport(value, short);
    glue = glue.replace(new RegExp(`\\bwasm\\.${name}\\b`, 'g'), () => `wasm.${short}`);
  }
  return glue;
}
