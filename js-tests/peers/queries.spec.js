import {shareBundled} from '../browser/bundled.js';
import {expect, test} from '../browser/fixtures.js';

const call = shareBundled(new URL('queries-page.js', import.meta.url));

for (const storage of ['floats', 'fitted', 'quantised', 'far from zero'])
  for (const [query, modes] of [
    ['rays', ['triangles', 'strip', 'fan']],
    ['rectangles', ['triangles', 'strip', 'lines', 'points']],
    ['radii', ['lines', 'points']]
  ])
    test(`${query} agree with three.js, on ${storage} positions`, async () => {
      for (const mode of modes) {
        const {found, disagreements} = await call('compare', query, storage, mode);
        expect(disagreements, mode).toEqual([]);
        expect(found, mode).toBeGreaterThan(20);
      }
    });
