import {shareBundled} from '../browser/bundled.js';
import {expect, test} from '../browser/fixtures.js';

const call = shareBundled(new URL('queries-page.js', import.meta.url));

const scenes = ['floats', 'fitted', 'quantised'].flatMap(storage =>
  ['at zero', 'far from zero'].map(place => [storage, place])
);

for (const [storage, place] of scenes)
  for (const [query, modes] of [
    ['rays', ['triangles', 'strip', 'fan']],
    ['rectangles', ['triangles', 'strip', 'fan', 'lines', 'points']],
    ['radii', ['lines', 'points']]
  ])
    test(`${query} agree with three.js, on ${storage} positions ${place}`, async () => {
      for (const mode of modes) {
        const {found, disagreements} = await call('compare', query, storage, place, mode);
        expect(disagreements, mode).toEqual([]);
        expect(found, mode).toBeGreaterThan(20);
      }
    });
