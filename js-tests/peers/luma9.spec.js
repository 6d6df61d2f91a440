import {shareBundled} from '../browser/bundled.js';
import {expect, test} from '../browser/fixtures.js';
import {GREEN, RED} from '../conformance/kit.js';

const call = shareBundled(new URL('luma9-page.js', import.meta.url));

test("luma.gl 9's index buffers are read as their indexType", async () => {
  expect(await call('indexed')).toEqual(Array(6).fill(RED));
});

test("luma.gl 9's uniform buffer is a block's value", async () => {
  expect(await call('uniformBlock')).toEqual([RED, GREEN]);
});

test("luma.gl 9's GPU geometries draw as its own model draws them, interleaved or not", async () => {
  const {pictures, warnings, error} = await call('geometries');
  expect([warnings, error]).toEqual([[], 0]);
  for (const {ours, theirs} of pictures) {
    expect(new Set(theirs).size).toBeGreaterThan(5);
    expect(ours).toEqual(theirs);
  }
});

test('a model draws inside a deck.gl 9 layer', async () => {
  const frames = [0, 3].map(first => ({red: 4, green: 4, first, error: 0}));
  expect(await call('inDeck')).toEqual({frames, errors: [], warnings: []});
});

test("luma.gl 9's textures, views and framebuffers are samplers' values", async () => {
  expect(await call('sampled')).toEqual([GREEN, GREEN, GREEN]);
});
