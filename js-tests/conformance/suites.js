/** For each entry of the package: the page whose 'stridegl' it is, the module of its cases, and their mark in reports. */
export const SUITES = [
  {page: '/js-tests/conformance/index.html', module: '/js-tests/conformance/index.js', prefix: ''},
  {page: '/js-tests/conformance/core.html', module: '/js-tests/conformance/core.js', prefix: 'core: '}
];
