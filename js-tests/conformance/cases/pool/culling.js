// Culling and ordering. A culled picture must be the unculled one, pixel for pixel.
import {GL, Layout, Program} from 'stridegl';
import {seeded, times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {ALL, SIZE, test} from '../../harness.js';
import {BLUE, CLEAR, GREEN, IDENTITY, RED, clear, isWebGL2, pixels, row, shaders, warningsOf} from '../../kit.js';
import {BAR, EVERY, at, programFor, stage} from '../../pool-kit.js';

const multiply = (a, b) =>
  b.map((_, index) => [0, 1, 2, 3].reduce((sum, k) => sum + a[k * 4 + (index & 3)] * b[(index & 12) + k], 0));

const PROJECTIONS = {
  perspective: [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1.1, -1, 0, 0, -1.05, 0],
  infinite: [1, 0, 0, 0, 0, 1, 0, 0, 0.3, 0, -1, -1, 0, 0, -0.2, 0],
  reversed: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, -1, 0, 0, 0.2, 0],
  orthographic: [0.2, 0, 0, 0, 0, 0.2, 0, 0, 0, 0, -0.1, 0, 0.1, 0, -0.5, 1]
};

/** Any affine matrix, so that it scales, shears and half the time mirrors. */
const affine = (random, scale, spread) =>
  times(16, index => (index % 4 === 3 ? +(index === 15) : (2 * random.next() - 1) * (index < 12 ? scale : spread)));

for (const [name, projection] of Object.entries(PROJECTIONS)) {
  test(`culling drops nothing that is on screen, with a projection that is ${name}`, EVERY, gl => {
    const random = seeded(name.length);
    const {pool, program} = stage(gl, {layout: new Layout({position: isWebGL2(gl) ? 'float16x3' : 'float32x3'})});
    // Off its own origin, and now and then large enough to be drawn as a range.
    const shape = () => ({position: times(9 * random.pick([1, 2, 60]), index => random.next() + (index % 3))});
    const shared = times(3, () => pool.addGeometry(shape()));
    const meshes = times(150, () => (random.chance(0.5) ? pool.add(shape()) : pool.place(random.pick(shared))));
    // Sums do not depend on the order, and no mesh hides another.
    const parameters = {blend: true, blendFunc: [GL.ONE, GL.ONE]};
    const picture = options => (clear(gl), pool.draw({program, parameters, ...options}), pixels(gl));
    let [culled, lit] = [0, 0];
    for (let round = 0; round < 30; round++) {
      for (const mesh of meshes.filter(() => round === 0 || random.chance(0.2))) {
        mesh
          .setMatrix(affine(random, random.pick([0.3, 2, 4]), 9))
          .setFields({color: times(4, () => random.int(0, 2) / 255)});
        mesh.visible = random.chance(0.9);
      }
      pool.update(random.pick(shared), shape());
      const camera = multiply(projection, affine(random, 1, 3));
      program.setUniforms({camera});
      const expected = picture();
      lit += expected.filter(Boolean).length;
      for (const order of ['added', 'any', 'front-to-back', 'back-to-front'])
        equal(picture({cull: camera, order}), expected, order);
      equal(pool.stats.drawn + pool.stats.culled, meshes.filter(mesh => mesh.visible).length);
      culled += pool.stats.culled;
    }
    check(culled > 30 * 40 && lit > 4 * SIZE * SIZE, `only ${culled} were culled, and ${lit} bytes lit`);
  });
}

test('meshes are ordered by depth, with ties in the order of adding', EVERY, gl => {
  const {pool, shown} = stage(gl);
  const bar = pool.addGeometry(BAR);
  pool.add(BAR, {matrix: at(0, 0), fields: {color: GREEN}});
  pool.place(bar, {matrix: at(0, -0.5), fields: {color: RED}});
  const far = pool.add(BAR, {matrix: at(0, 0.5), fields: {color: BLUE}});
  const top = order => shown(1, {cull: IDENTITY, order})[0];
  equal(['added', 'back-to-front', 'front-to-back'].map(top), [BLUE, RED, BLUE]);
  far.setMatrix(at(0, -0.5));
  equal(['back-to-front', 'front-to-back'].map(top), [BLUE, GREEN]);
});

test('bounds come from positionAttribute as the shader reads it, and follow an update', ALL, gl => {
  const layout = new Layout({position: 'float32x3', place: 'snorm16x3'});
  const {pool, shown} = stage(gl, {layout, positionAttribute: 'place'});
  const mesh = pool.add({...BAR, place: BAR.position}, {matrix: at(-3), fields: {color: RED}});
  const counts = () => (shown(1, {cull: IDENTITY}), [pool.stats.drawn, pool.stats.culled]);
  equal(counts(), [0, 1]);
  equal(pool.update(mesh, {place: BAR.position.map(Math.abs)}) && counts(), [1, 0]);
});

test('a layout with no position cannot be culled', ALL, gl => {
  const {pool} = stage(gl, {layout: new Layout({place: 'float32x3'})});
  refuses('INVALID_ARGUMENT', () => pool.draw({program: programFor(pool), cull: IDENTITY}), 'positionAttribute');
});

test('a hidden mesh between two that are drawn stays hidden', ALL, gl => {
  const {pool, shown} = stage(gl);
  const large = {position: times(30, () => BAR.position).flat()};
  const meshes = times(100, index => pool.add(large, {matrix: at(index % 2 ? 50 : 0), fields: {color: RED}}));
  equal([shown(2, {cull: IDENTITY}), pool.stats.drawCalls], [[RED, CLEAR], 1]);
  meshes[51].setMatrix(at(1)).visible = false;
  equal(shown(2, {cull: IDENTITY}), [RED, CLEAR]);
});

test('with reversedDepth, far meshes are those of less depth', ALL, gl => {
  const {pool, shown} = stage(gl);
  pool.add(BAR, {matrix: at(0, 0.75), fields: {color: RED}});
  pool.add(BAR, {matrix: at(0, 0.25), fields: {color: BLUE}});
  const top = reversedDepth => shown(1, {cull: IDENTITY, order: 'back-to-front', reversedDepth})[0];
  equal([false, true, undefined].map(top), [BLUE, RED, BLUE]);
  refuses('INVALID_ARGUMENT', () => top('yes'), 'reversedDepth');
});

test('a position is not culled for being far off until it is divided by its w', ALL, gl => {
  const {pool} = stage(gl, {layout: new Layout({position: 'float32x4'})});
  const program = new Program(gl, shaders(gl, 'in vec4 position;', `gl_Position = position; v = vec4(${GREEN});`));
  pool.add({position: [-8, -8, 4, 8, 24, -8, 4, 8, -8, 24, 4, 8]});
  equal([pool.draw({program, cull: IDENTITY}), row(gl, 1)], [true, [GREEN]]);
});

test("a cull that leaves out the layout's origin is warned of, and one that has it is not", ALL, gl => {
  const layout = new Layout({position: {format: 'float32x3', origin: [1000, 0, 0]}});
  const position = BAR.position.map((value, index) => (index % 3 ? value : value + 1000));
  const [warned, quiet] = [IDENTITY, [...IDENTITY.slice(0, 12), -1000, 0, 0, 1]].map(cull => {
    const {pool, shown} = stage(gl, {layout});
    pool.add({position}, {fields: {color: RED}});
    return [warningsOf(() => times(2, () => shown(1, {cull}))), shown(1, {cull})];
  });
  check(warned[0].length === 1 && warned[0][0].includes('origin'));
  equal(quiet, [[], [RED]]);
});

test('placements of one geometry take one call, however few of them are culled', ALL, gl => {
  const {pool, shown} = stage(gl);
  const bar = pool.addGeometry(BAR);
  for (let index = 0; index < 3000; index++) pool.place(bar, {matrix: at(index % 500 ? 0 : 99), fields: {color: RED}});
  equal([shown(1, {cull: IDENTITY, order: 'any'}), pool.stats.culled, pool.stats.drawCalls], [[RED], 6, 1]);
});

test('a mesh with no heights, or a matrix of zeros, is nowhere', ALL, gl => {
  const {pool, shown} = stage(gl);
  const bar = pool.add(BAR, {fields: {color: GREEN}});
  const nowhere = [
    pool.add({position: BAR.position.map((value, index) => (index % 3 === 2 ? NaN : value + 5))}),
    pool.add(BAR, {matrix: Array(16).fill(0)})
  ];
  equal([pool.getBounds(), ...nowhere.map(mesh => mesh.getBounds())], [bar.getBounds(), null, null]);
  equal(shown(1, {cull: IDENTITY}), [GREEN]);
});

test('a matrix that rounding has left not quite affine is culled as any other', ALL, gl => {
  const {pool, shown} = stage(gl);
  for (const x of [0, 50]) {
    pool.add(BAR, {matrix: at(x).with(15, 0.99999994), fields: {color: GREEN}});
    pool.add(BAR, {matrix: at(x + 1).with(3, 1e-9), fields: {color: RED}});
  }
  equal([shown(2, {cull: IDENTITY}), pool.stats.culled], [[GREEN, RED], 2]);
});
