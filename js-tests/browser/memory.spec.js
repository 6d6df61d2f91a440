import {test} from './fixtures.js';

function testInPage(title, name, ...args) {
  test(title, async ({page, site}) => {
    await page.goto(`${site}/js-tests/conformance/index.html`);
    const run = async ([key, values]) => (await import('/js-tests/browser/memory-page.js'))[key](...values);
    await page.evaluate(run, [name, args]);
  });
}

// Which list is the first that cannot grow depends on how much is left.
for (const way of ['placed', 'own', 'with constants']) {
  for (const mebibytes of [3, 8, 13])
    testInPage(`meshes (${way}) fill ${mebibytes} MiB, and all still works`, 'fillWithMeshes', way, mebibytes);
}

for (const kind of ['buffers', 'models', 'pools', 'list items'])
  testInPage(`${kind} fill the memory, and all still works`, 'fillWithObjects', kind);

testInPage('one argument that the memory cannot hold changes nothing', 'giveTooMuchAtOnce');

testInPage('a wrong size is refused before the memory grows for it', 'giveWrongSizes');

testInPage("a geometry's tree takes no memory until a ray reaches it, and its placements share it", 'askForTrees');
