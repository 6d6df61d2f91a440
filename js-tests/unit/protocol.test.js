import {expect, test} from '@jest/globals';
import {readProtocol, unusedNames} from '../../scripts/build/protocol.mjs';

const RUST = `
  pub enum Op {
      /// A comment, with a comma.
      First,
      Second,
  }
  pub struct Request {
      pub vertex_count: f64,
  }`;

test('the build reads enums and structs in their order', () => {
  expect([...readProtocol(RUST)]).toEqual([
    ['Op', ['First', 'Second']],
    ['Request', ['VertexCount']]
  ]);
});

test('the build finds a name that the TypeScript does not use', () => {
  expect(unusedNames(readProtocol(RUST), 'Op.First + Op.SecondBest + Request.VertexCount')).toEqual(['Op.Second']);
});

test.each([
  ['Second,', 'Second = 7,'],
  ['f64', 'u32']
])('the build refuses %s as %s, which would move the numbers', (from, to) => {
  expect(() => readProtocol(RUST.replace(from, to))).toThrow(/no bare variant or f64 field/);
});
