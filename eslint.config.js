import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of pkg-template that each may import from, so that imports point one way. */
const MAY_IMPORT = {
  memory: [],
  data: ['memory'],
  wasm: ['memory', 'data'],
  gl: ['memory'],
  host: ['memory', 'data', 'gl'],
  context: ['memory', 'data', 'wasm', 'gl'],
  staging: ['memory', 'data', 'wasm', 'context'],
  core: ['memory', 'data', 'wasm', 'host', 'context', 'staging'],
  layout: ['memory', 'data', 'wasm'],
  pool: ['memory', 'data', 'wasm', 'context', 'staging', 'core', 'layout']
};

const oneWayImports = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const group = Object.keys(MAY_IMPORT)
    .filter(other => !allowed.includes(other))
    .map(other => `../${other}/*`);
  // A layout names the core's buffers and programs in its types, and has none of their code.
  const patterns = [
    {group, allowTypeImports: folder === 'layout', message: 'See the folders in docs/architecture.md.'}
  ];
  return {files: [`pkg-template/${folder}/*.ts`], rules: {'no-restricted-imports': ['error', {patterns}]}};
});

export default ts.config(
  {ignores: ['pkg', 'target', 'test-results', 'demo/vendor', 'examples/dist']},
  js.configs.recommended,
  {
    languageOptions: {globals: {...globals.browser, ...globals.node}},
    rules: {'no-unused-vars': ['error', {argsIgnorePattern: '^_$'}], eqeqeq: ['error', 'smart']}
  },
  {files: ['**/*.jsx'], languageOptions: {parserOptions: {ecmaFeatures: {jsx: true}}}},
  {files: ['**/*.{ts,cts,mts}'], extends: [ts.configs.recommended]},
  {
    files: ['pkg-template/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: {parserOptions: {projectService: true}},
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      // The per-frame paths pass static methods about, and none of them uses `this`.
      '@typescript-eslint/unbound-method': ['error', {ignoreStatic: true}]
    }
  },
  oneWayImports
);
