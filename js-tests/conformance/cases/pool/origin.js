// A pool with an origin keeps the precision of coordinates that are far from zero.
import {Layout, MeshPool} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, near, refuses} from '../../assert.js';
import {ALL, SIZE, WEBGL2, test} from '../../harness.js';
import {BLUE, CLEAR, GREEN, IDENTITY, RED, loseAndRestore, warningsOf} from '../../kit.js';
import {BAR, at, stage} from '../../pool-kit.js';

/** `unit` is a millimetre. */
const WORLDS = {
  '6,378 km from zero': {origin: [6378137.25, -1234567.5, 4321.125], unit: 1e-3},
  'in Mercator units': {origin: [0.537235, 0.327961, 0], unit: 4.1e-11}
};

/** A place that is not the origin itself, where the canvas is eight millimetres wide. */
function siteIn({origin, unit}) {
  const [centre, half] = [origin.map(value => value + 1234.567 * unit), (unit * SIZE) / 2];
  const placing = (scale, place) => [scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, scale, 0, ...place, 1];
  return {
    centre,
    matrixAt: column => placing(half, centre.with(0, centre[0] + column * unit)),
    positionAt: column => BAR.position.map((value, at) => centre[at % 3] + half * value + (at % 3 ? 0 : column * unit)),
    camera: placing(
      1 / half,
      centre.map(value => -value / half)
    )
  };
}

const viewOf = (pool, camera) => ({uniforms: {camera: pool.relative(camera)}, cull: pool.relative(camera)});

for (const [name, world] of Object.entries(WORLDS)) {
  const {origin, unit} = world;
  const {centre, matrixAt, positionAt, camera} = siteIn(world);

  test(`placements keep their millimetres ${name}, and are culled tightly`, ALL, async gl => {
    const {pool, shown} = stage(gl, {origin});
    const bar = pool.addGeometry(BAR);
    const meshes = [RED, GREEN, BLUE].map(color => pool.place(bar, {matrix: matrixAt(0), fields: {color}}));
    meshes[1].setMatrix(matrixAt(1));
    pool.setMatrices([meshes[2]], new Float64Array(matrixAt(3)));
    for (const column of [-2, SIZE + 1]) pool.place(bar, {matrix: matrixAt(column)});
    equal(shown(4, viewOf(pool, camera)), [RED, GREEN, CLEAR, BLUE]);
    equal([pool.stats.drawn, pool.stats.culled], [3, 2]);
    check(Math.abs(meshes[2].getMatrix()[12] - matrixAt(3)[12]) < unit / 1000);
    await loseAndRestore(gl);
    equal(shown(4, viewOf(pool, camera)), [RED, GREEN, CLEAR, BLUE]);
  });

  for (const position of ['snorm16x3', 'float32x3'])
    test(`doubles that are fitted to ${position} keep their millimetres ${name}`, ALL, gl => {
      const {pool, shown} = stage(gl, {origin, fit: true, layout: new Layout({position})});
      const add = (column, color) => pool.add({position: new Float64Array(positionAt(column))}, {fields: {color}});
      const [, green] = [add(0, RED), add(2, GREEN), add(-2, BLUE)];
      equal(shown(3, viewOf(pool, camera)), [RED, CLEAR, GREEN]);
      equal(pool.stats.culled, 1);
      equal(green.getMatrix(), IDENTITY);
      const inMillimetres = point => point.map((value, axis) => (value - centre[axis]) / unit);
      near(inMillimetres(green.getBounds().min), [-2, -4, 0], 1e-3);
      const hit = pool.pick([-0.375, 0.5], pool.relative(camera));
      check(hit.mesh === green);
      near(inMillimetres(hit.point), [-1.5, 2, 0], 1e-3);
      check(pool.raycast({origin: hit.point.with(2, hit.point[2] + 5 * unit), direction: [0, 0, -1]}).mesh === green);
    });

  test(`rounding that moves meshes ${name} is warned of once, unless the pool has an origin`, WEBGL2, gl => {
    const ways = [
      [{}, pool => pool.add(BAR, {matrix: matrixAt(0)})],
      [{}, pool => pool.add(BAR).setMatrix(matrixAt(0))],
      [{}, pool => pool.setMatrices([pool.add(BAR)], matrixAt(0))],
      [{fit: true}, pool => pool.add({position: positionAt(0)})]
    ];
    for (const [props, add] of ways) {
      const warningsWith = more => warningsOf(() => times(3, add.bind(null, stage(gl, {...props, ...more}).pool)));
      const warnings = warningsWith({});
      check(warnings.length === 1 && warnings[0].includes('origin'), `${add}: ${warnings}`);
      equal(warningsWith({origin}), []);
    }
    const [warning] = warningsOf(() => stage(gl, {origin}).pool.add({position: positionAt(0)}));
    check(warning.includes('fit: true'));
  });
}

test('rounding that does not show is not warned of', WEBGL2, gl => {
  const scaled = (scale, x) => [scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, scale, 0, x, 0, 0, 1];
  const warnings = warningsOf(() => {
    const {pool} = stage(gl);
    pool.add(BAR, {matrix: scaled(1, 5000.1)});
    pool.add(BAR, {matrix: scaled(1e4, 6378137.123)});
    pool.add(BAR, {matrix: new Float32Array(scaled(1, 6378137.123))});
    const fading = pool.add(BAR, {matrix: scaled(0, 100.1)});
    for (const scale of [1e-6, 1, 1e-9]) fading.setMatrix(scaled(scale, 100.1));
    // The matrix brings these back to zero.
    const far = {position: BAR.position.map((value, at) => (at % 3 ? value : value + 6378137.123))};
    const fitted = stage(gl, {fit: true}).pool;
    fitted.update(fitted.add(BAR), far, {matrix: scaled(1, -6378137.123)});
    fitted.add(far, {matrix: scaled(1, -6378137.123)});
  });
  equal(warnings, []);
});

test('relative copies a matrix where there is no origin, and wrong origins and matrices are refused', WEBGL2, gl => {
  const {pool} = stage(gl);
  equal(pool.relative({elements: at(3)}), at(3));
  equal(
    stage(gl, {origin: {x: 1, y: 2, z: 3}})
      .pool.relative(IDENTITY)
      .slice(12),
    [1, 2, 3, 1]
  );
  refuses('INVALID_SIZE', () => pool.relative([1, 2, 3]), '16');
  refuses('INVALID_DATA', () => pool.relative(IDENTITY.with(3, NaN)), 'NaN');
  const {layout} = pool;
  refuses('INVALID_SIZE', () => new MeshPool(gl, {layout, origin: [1, 2]}), 'origin');
  refuses('INVALID_DATA', () => new MeshPool(gl, {layout, origin: [1, 2, Infinity]}), 'origin');
  refuses('INVALID_ARGUMENT', () => new MeshPool(gl, {layout, origin: 'here'}), 'origin');
});
