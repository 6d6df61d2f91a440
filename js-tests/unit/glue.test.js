import {readFileSync, readdirSync} from 'node:fs';
import {expect, test} from '@jest/globals';
import {patchGlue} from '../../scripts/build/glue.mjs';

const IMPORTS = '  "./imports.js": import1,\n  "./context.js": import2,\n  "./imports.js": import3,\n';
const START = 'function __wbg_finalize_init(instance, module) {\n}\n';

test('the build patches the glue', () => {
  const patched = patchGlue(IMPORTS + START);
  expect(patched.match(/import\d/g)).toEqual(['import2', 'import3']);
  expect(patched).toContain('return wasm');
});

test.each([IMPORTS, START])('the build fails if a patch finds nothing to change', glue => {
  expect(() => patchGlue(glue)).toThrow('no longer applies');
});

test('no export borrows a JsValue, for the reason in src/bindings/mod.rs', () => {
  const rust = readdirSync('src/bindings', {recursive: true})
    .filter(name => name.endsWith('.rs'))
    .map(name => readFileSync(`src/bindings/${name}`, 'utf8'));
  const exports = rust.join('').match(/#\[wasm_bindgen\]\npub fn [^{]*/g);
  expect(exports.length).toBeGreaterThan(50);
  expect(exports.filter(signature => /&(JsValue|Array)/.test(signature))).toEqual([]);
});
