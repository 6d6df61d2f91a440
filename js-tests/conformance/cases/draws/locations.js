// An array is drawn by any program that has its names at the same locations, and by no other.
import {Program, VertexArray} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {GREEN, RED, colored, cover, covering, drawn, flatProgram, linkRaw} from '../../kit.js';

test('an array draws with any program that has its names at the same locations', ALL, gl => {
  const vertexArray = cover(flatProgram(gl), GREEN);
  vertexArray.configuration.attributeInfos.forEach(({name, location}) =>
    equal(location, {position: 0, color: 1}[name])
  );
  equal(drawn(flatProgram(gl), vertexArray), GREEN);
});

test('an array made for a program with other locations is refused', ALL, gl => {
  const vertexArray = cover(flatProgram(gl), RED);
  refuses(
    'INCOMPATIBLE_PROGRAM',
    () => flatProgram(gl, {color: 0, position: 1}).draw({vertexArray}),
    '"color"',
    '"position"'
  );
  refuses('INCOMPATIBLE_PROGRAM', () => flatProgram(gl, {position: 0, color: 2}).draw({vertexArray}), '"color"');
  refuses(
    'INCOMPATIBLE_PROGRAM',
    () => flatProgram(gl).draw({vertexArray: new VertexArray(gl, {attributes: {color: RED}}), vertexCount: 3}),
    '"color"'
  );
});

test("a name is not read as unset because another program's unset name is at its location", ALL, gl => {
  const other = new Program(gl, {handle: linkRaw(gl, colored(gl, 'in vec4 tint;', 'tint'), {position: 0, tint: 1})});
  const vertexArray = covering(other).setAttributes({color: RED, tint: null});
  refuses('INCOMPATIBLE_PROGRAM', () => flatProgram(gl).draw({vertexArray}), '"color"');
});
