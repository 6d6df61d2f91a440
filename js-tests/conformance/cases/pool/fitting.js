import {Layout, Program} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {BLUE, CLEAR, GREEN, IDENTITY, RED, shaders} from '../../kit.js';
import {BAR, EVERY, at, stage} from '../../pool-kit.js';

const FAR = 6378137.123;

/** Column `x`, a long way along the x axis. */
const farBar = x => ({position: BAR.position.map((value, index) => (index % 3 ? value : value + FAR + at(x)[12]))});
const back = x => Object.assign(at(0), {12: at(x)[12] - FAR});

for (const position of ['snorm16x3', 'unorm8x3', 'float32x3']) {
  test(`a pool that fits ${position} draws and culls meshes where they truly are`, EVERY, gl => {
    const {pool, shown} = stage(gl, {layout: new Layout({position}), fit: true});
    const seen = () => [shown(5, {cull: IDENTITY, order: 'any'}), pool.stats.culled];
    const own = pool.add(farBar(0), {matrix: back(0), fields: {color: RED}});
    const shared = pool.addGeometry(farBar(1));
    const placed = [GREEN, BLUE].map((color, x) => pool.place(shared, {matrix: back(x), fields: {color}}));
    pool.add(farBar(0), {fields: {color: RED}});
    equal(seen(), [[RED, GREEN, BLUE, CLEAR, CLEAR], 1]);
    pool.update(own, farBar(4)).update(shared, farBar(2));
    equal(seen(), [[CLEAR, CLEAR, GREEN, BLUE, RED], 1]);
    pool.setMatrices(placed, new Float64Array([...back(-2), ...back(20)]));
    equal(seen(), [[GREEN, CLEAR, CLEAR, CLEAR, RED], 2]);
    refuses('INVALID_DATA', () => pool.update(own, {position: BAR.position.map(() => NaN)}), '"position"');
    equal(seen(), [[GREEN, CLEAR, CLEAR, CLEAR, RED], 2]);
    pool.remove(own).add(BAR, {fields: {color: BLUE}, layers: 2});
    equal(shown(2, {layers: 2}), [BLUE, CLEAR]);
  });
}

test('a fitted part takes 12 bytes a vertex, and keeps its fit while its normals change', ALL, gl => {
  const {pool, shown} = stage(gl, {layout: new Layout({position: 'snorm16x3', normal: 'oct16'}), fit: true});
  const mesh = pool.add({...farBar(1), normal: BAR.position}, {matrix: back(0), fields: {color: RED}});
  pool.update(mesh, {normal: BAR.position.map(Math.abs)});
  equal([shown(2), pool.layout.stride], [[CLEAR, RED], 12]);
});

test('a pool refuses to fit what meshMatrix() would not decode', ALL, gl => {
  for (const position of ['sint16x3', 'snorm16x4', {format: 'snorm16x3', scale: 2}])
    refuses('INVALID_LAYOUT', () => stage(gl, {layout: new Layout({position}), fit: true}), '"position"');
  refuses('INVALID_ARGUMENT', () => stage(gl, {layout: new Layout({at: 'snorm16x3'}), fit: true}), 'positionAttribute');
  const {pool} = stage(gl, {fit: true});
  pool.add(BAR);
  const program = new Program(gl, shaders(gl, 'in vec4 position;', 'gl_Position = position;'));
  refuses('INCOMPATIBLE_PROGRAM', () => pool.draw({program}), 'meshMatrix()');
});

test('a pool culls by the decoded positions of a layout that has its own origin and scale', ALL, gl => {
  const {pool, shown} = stage(gl, {layout: new Layout({position: {format: 'snorm16x3', origin: [50, 0, 0]}})});
  const mesh = pool.add({position: BAR.position.map((value, index) => (index % 3 ? value : value + 50))});
  const culled = () => (shown(1, {cull: IDENTITY}), pool.stats.culled);
  equal([culled(), mesh.setMatrix(at(-200)) && culled()], [1, 0]);
});
