// The changes that wasm-bindgen's generated JS needs.

const PATCHES = [
  {
    reason: 'The glue lists each host module several times in one object, which bundlers warn of.',
    pattern: /^ *(".*\.js"): import\d+,\n(?=[^}]*\1:)/gm,
    replacement: ''
  },
  {
    reason:
      "A first use may start the wasm while `init()` is still compiling it. That instance has the user's objects.",
    pattern: /^function __wbg_finalize_init\(instance, module\) \{$/m,
    replacement: '$&\n    if (wasm !== undefined) return wasm;'
  }
];

/**
 * Throws if a patch finds nothing to change, as it may after an upgrade of wasm-bindgen.
 *
 * @param {string} glue
 * @returns {string}
 */
export function patchGlue(glue) {
  return PATCHES.reduce((text, {reason, pattern, replacement}) => {
    const patched = text.replace(pattern, replacement);
    if (patched === text)
      throw new Error(`a patch in scripts/build/glue.mjs no longer applies. It is for this: ${reason}`);
    return patched;
  }, glue);
}
