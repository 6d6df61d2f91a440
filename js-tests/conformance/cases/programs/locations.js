// The `locations` prop.
import {Model, Program} from 'stridegl';
import {ALL, WEBGL2, test} from '../../harness.js';
import {FLAT, GREEN, cover, drawn, linkRaw, loseAndRestore, shaders} from '../../kit.js';
import {equal, refuses} from '../../assert.js';
import {warnsOnce} from '../../mistake-kit.js';

const CHOSEN = {position: 3, color: 0};

test('chosen locations let two programs share a vertex array, and outlast a relink and a loss', ALL, async gl => {
  const sources = shaders(gl, ...FLAT);
  const first = new Program(gl, {
    ...sources,
    locations: {...CHOSEN, absent: 3, 'no name': 1, gl_Position: 2, gone: -1}
  });
  const props = {...sources, locations: first.getLocations()};
  const others = [new Model(gl, props).program, await Program.create(gl, props)];
  const vertexArray = cover(first, GREEN, {retain: true});
  const checkAll = () => {
    for (const program of [first, ...others])
      equal([program.getLocations(), drawn(program, vertexArray)], [CHOSEN, GREEN]);
  };
  checkAll();
  first.initialize(sources);
  await loseAndRestore(gl, () => others.push(new Program(gl, props)));
  checkAll();
  equal(first.initialize({...sources, locations: {position: 1, color: 2}}).getLocations(), {position: 1, color: 2});
  equal(drawn(first, vertexArray), GREEN);
});

test('locations that cannot be had are refused, and leave the program as it was', ALL, gl => {
  const sources = shaders(gl, ...FLAT);
  const program = new Program(gl, {...sources, locations: CHOSEN});
  const relink = locations => () => program.initialize({...sources, locations});
  refuses('INVALID_LOCATION', relink({color: 99}), '"color"');
  refuses('INVALID_ARGUMENT', relink({color: 0.5}), 'color');
  refuses('INVALID_ARGUMENT', relink('color'), 'locations');
  refuses('PROGRAM_LINK', relink({color: 1, position: 1}));
  equal([program.getLocations(), program.initialize(sources).getLocations()], [CHOSEN, CHOSEN]);
  warnsOnce('UNKNOWN_OPTION', relink({colour: 1}), '"colour"', '"color"');
  warnsOnce('UNKNOWN_OPTION', () => new Model(gl, {program, locations: CHOSEN}), '"locations"');
  warnsOnce('UNKNOWN_OPTION', () => new Program(gl, {handle: linkRaw(gl, sources), locations: CHOSEN}), '"handle"');
});

test("a location that the shader's own contradicts is refused", WEBGL2, gl => {
  const sources = shaders(gl, `layout(location = 1) ${FLAT[0]}`, FLAT[1]);
  refuses('INVALID_LOCATION', () => new Program(gl, {...sources, locations: CHOSEN}), '"position" at 3', 'at 1');
});
