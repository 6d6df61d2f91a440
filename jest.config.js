export default {
  roots: ['js-tests/unit'],
  transform: {},
  testTimeout: 120_000,
  setupFiles: ['./js-tests/unit/support/quiet.js']
};
