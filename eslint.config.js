import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

export default ts.config(
  {ignores: ['pkg', 'target', 'test-results', 'demo/vendor']},
  js.configs.recommended,
  {
    languageOptions: {globals: {...globals.browser, ...globals.node}},
    rules: {'no-unused-vars': ['error', {argsIgnorePattern: '^_$'}], eqeqeq: ['error', 'smart']}
  },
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
  }
);
