import {SUITES} from '../conformance/suites.js';
import {test} from './fixtures.js';

for (const {page, module, prefix} of SUITES) {
  const {cases} = await import(`../..${module}`);
  for (const {title} of cases) {
    test(prefix + title, async ({sharedPage}) =>
      (await sharedPage(page)).evaluate(async ([path, name]) => (await import(path)).run(name), [module, title])
    );
  }
}
