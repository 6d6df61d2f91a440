import {openBundled} from '../browser/bundled.js';
import {expect, test} from '../browser/fixtures.js';
import {GREEN} from '../conformance/kit.js';
import {DRAWABLES} from './drawables.js';

function check(title, call, expected) {
  test(title, async ({page, site}) => {
    const inPage = await openBundled(page, site, new URL('collection-page.js', import.meta.url));
    expect(await inPage(...call)).toEqual(expected);
  });
}

const COLLECTED = {left: [], stillDraws: true};

check('resources that are dropped in a cycle are collected', ['dropResources'], COLLECTED);
check('every one of many dropped buffers is collected', ['dropManyBuffers'], {made: 200, left: [], isLost: false});

for (const name of Object.keys(DRAWABLES)) {
  for (const kind of ['webgl2', 'webgl1 without VAOs']) {
    check(
      `a dropped ${name} is collected with its buffers and texture [${kind}]`,
      ['dropDrawable', name, kind],
      COLLECTED
    );
    check(`a dropped context is collected with its ${name} [${kind}]`, ['dropContext', name, kind], []);
    check(`a live ${name} keeps what it uses [${kind}]`, ['keepDrawable', name, kind], {
      left: [],
      drew: true,
      pixel: GREEN,
      error: 0
    });
  }
}
