// Users keep these bytes and this JSON. A change that fails here needs a new format version, not a new fixture.
import {readFileSync} from 'node:fs';
import {describe, expect, test} from '@jest/globals';
import {Layout} from 'stridegl';
import {hex} from './support/expectations.js';

describe.each([1, 2])('layout format version %i', version => {
  const stored = JSON.parse(readFileSync(new URL(`stored/v${version}.json`, import.meta.url), 'utf8'));
  const bytes = Buffer.from(stored.vertices.join(''), 'hex');
  const open = () => Layout.fromJSON(stored.layout);

  test('opens, and is written back the same', () => expect(open().toJSON()).toEqual(stored.layout));

  test('packs its sources to the same bytes', () => expect(hex(open().pack(stored.sources))).toBe(hex(bytes)));

  test('unpacks to the same values', () => {
    const unpacked = Object.entries(open().unpack(bytes)).map(([name, values]) => [name, [...values]]);
    expect(Object.fromEntries(unpacked)).toEqual(stored.unpacked);
  });

  test('packs what it unpacked to the same bytes', () =>
    expect(hex(open().pack(open().unpack(bytes)))).toBe(hex(bytes)));
});
