// What `raycast` and `pick` hit. js-tests/peers/rays.spec.js compares them with three.js on real models.
import {GL, Layout, MeshPool} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, near, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {IDENTITY, loseAndRestore, spy} from '../../kit.js';
import {BAR, PERSPECTIVE, SQUARE, at, stage} from '../../pool-kit.js';

/** A ray down the middle of a column, towards greater z. */
const down = (column, y = 0.5) => ({origin: [(column + 0.5) / 4 - 1, y, -10], direction: [0, 0, 2]});

test('a ray hits the nearest visible mesh in its layers, from either side, and follows edits', ALL, gl => {
  const {pool} = stage(gl);
  const [far, close] = [pool.add(BAR, {matrix: at(2, 5)}), pool.add(BAR, {matrix: at(2, -3), layers: 2})];
  const {mesh, ...rest} = pool.raycast(down(2));
  check(mesh === close);
  equal(rest, {
    distance: 7,
    point: [-0.375, 0.5, -3],
    triangle: 1,
    normal: [0, 0, 1],
    corners: [
      [-0.5, 1, -3],
      [-0.25, -1, -3],
      [-0.25, 1, -3]
    ],
    barycentric: [0.5, 0.25, 0.25]
  });
  equal(pool.raycast(down(2, -0.5)).triangle, 0);
  check(pool.raycast(down(2), {layers: 1}).mesh === far);
  check(pool.raycast({origin: [-0.375, 0, 9], direction: {x: 0, y: 0, z: -1}}).mesh === far);
  check(pool.raycast({origin: [-0.375, 0, 0], direction: [0, 0, 1e-200]}).mesh === far);
  equal([pool.raycast(down(1)), pool.raycast(down(2), {layers: 4})], [null, null]);
  close.visible = false;
  check(pool.raycast(down(2)).mesh === far);
  far.setMatrix(at(1));
  check(pool.raycast(down(2)) === null && pool.raycast(down(1)).mesh === far);
  pool.update(far, {position: BAR.position.map((value, at) => (at % 3 ? value : value + 1))});
  check(pool.raycast(down(5)).mesh === far);
  equal(pool.remove(far).raycast(down(5)), null);
});

test('rays make no GL call, and work while the context is lost', ALL, async gl => {
  const {pool} = stage(gl);
  const mesh = pool.add(BAR);
  const calls = spy(gl);
  check(pool.raycast(down(0)).mesh === mesh && pool.pick([-0.9, 0], IDENTITY).mesh === mesh);
  equal(calls, []);
  await loseAndRestore(gl, () => {
    const added = pool.add(BAR, {matrix: at(1)});
    check(pool.raycast(down(1)).mesh === added);
  });
});

test('no ray slips between triangles, and of meshes in one place the first is hit', WEBGL2, gl => {
  const {pool} = stage(gl);
  const square = pool.addGeometry(SQUARE);
  const [first] = times(40, () => pool.place(square));
  for (const along of times(200, step => step / 101 - 0.99)) {
    const hit = pool.raycast({origin: [0.3, 0.7, 3], direction: [along - 0.3, -along - 0.7, -3]});
    check(hit?.mesh === first, `at ${along}`);
  }
});

test('a mesh is hit under a matrix that flattens it, or that is projective', WEBGL2, gl => {
  const {pool} = stage(gl);
  const mesh = pool.add(SQUARE, {matrix: IDENTITY.with(10, 0).with(14, 2)});
  equal(pool.raycast(down(3)).distance, 12);
  mesh.setMatrix(IDENTITY.with(14, 2).with(15, 4));
  equal([pool.raycast(down(3, 0.1)).distance, pool.raycast(down(3, 0.3))], [10.5, null]);
  equal(mesh.getBounds(), {min: [-0.25, -0.25, 0.5], max: [0.25, 0.25, 0.5]});
});

test('triangles are counted through strips, fans and restarts, and points and lines are never hit', WEBGL2, gl => {
  const triangleAt = (drawMode, indices, x, y) => {
    const {pool} = stage(gl, {drawMode});
    pool.add({...SQUARE, indices: indices && new Uint8Array(indices)});
    return pool.raycast({origin: [x, y, 1], direction: [0, 0, -1]})?.triangle;
  };
  equal([triangleAt(GL.TRIANGLE_STRIP, null, -0.5, -0.5), triangleAt(GL.TRIANGLE_STRIP, null, 0.5, 0.5)], [0, 1]);
  equal(
    [0.5, -0.5].map(x => triangleAt(GL.TRIANGLE_FAN, [0, 1, 3, 2], x, -x)),
    [0, 1]
  );
  equal(triangleAt(GL.TRIANGLE_STRIP, [0, 1, 255, 2, 1, 3], 0.5, 0.5), 0);
  for (const mode of [GL.POINTS, GL.LINES, GL.LINE_LOOP]) equal(triangleAt(mode, [0, 1, 2], -1, -1), undefined);
});

test("positions are read in every kind of format, with the layout's origin and scale", WEBGL2, gl => {
  const formats = ['float16x4', 'snorm8x4', 'sint16x3', {format: 'unorm16x3', origin: [-1, -1, -1], scale: 2}];
  for (const position of formats) {
    const pool = new MeshPool(gl, {layout: new Layout({color: 'unorm8x4', position}), constants: {color: [1, 1, 1]}});
    pool.add({position: {value: SQUARE.position, size: 3}, indices: SQUARE.indices});
    near(pool.raycast(down(7, 0.9)).point, [0.875, 0.9, 0], 1e-4, JSON.stringify(position));
    equal(pool.raycast(down(8)), null);
  }
  const flat = new MeshPool(gl, {layout: new Layout({position: 'float32x2'})});
  flat.add({position: [0, 0, 1, 0, 0, 1]});
  equal(flat.raycast(down(4)).distance, 10);
});

test('pick measures from the eye, and skips what the camera clips', WEBGL2, gl => {
  const {pool} = stage(gl);
  const [, seen] = [-0.5, -1.5].map(z => pool.add(SQUARE, {matrix: at(0, z)}));
  const hit = pool.pick({x: 0.5, y: 0}, {elements: PERSPECTIVE});
  check(hit.mesh === seen);
  near([...hit.point, hit.distance], [0.75, 0, -1.5, Math.hypot(0.75, 1.5)]);
  equal(pool.pick([0.9, 0], PERSPECTIVE), null);

  const [nearer, further] = [pool.get(0), pool.add(SQUARE, {matrix: at(0, 0.5)})];
  check(pool.pick([0, 0], IDENTITY).mesh === nearer);
  check(pool.pick([0, 0], IDENTITY, {reversedDepth: true}).mesh === further);
});

test('a wrong ray, point or camera is refused', WEBGL2, gl => {
  const {pool} = stage(gl);
  const origin = [0, 0, 0];
  refuses('INVALID_ARGUMENT', () => pool.raycast({origin, direction: [0, 0, 0]}), 'direction');
  refuses('INVALID_ARGUMENT', () => pool.raycast({origin}), 'direction');
  refuses('INVALID_ARGUMENT', () => pool.raycast(), 'origin');
  refuses('INVALID_DATA', () => pool.raycast({origin, direction: [0, NaN, 1]}), 'direction', 'NaN');
  refuses('INVALID_SIZE', () => pool.raycast({origin: [0, 0], direction: [0, 0, 1]}), 'origin');
  refuses('INVALID_ARGUMENT', () => pool.raycast(down(0), {layers: 0.5}), 'layers');
  refuses('INVALID_SIZE', () => pool.pick([0, 0, 0], IDENTITY), 'point');
  refuses('INVALID_ARGUMENT', () => pool.pick([0, 0]), 'camera');
  refuses('INVALID_ARGUMENT', () => pool.pick([0, 0], IDENTITY.with(0, 0)), 'singular');
  const unplaced = new MeshPool(gl, {layout: new Layout({corner: 'float32x3'})});
  refuses('INVALID_ARGUMENT', () => unplaced.raycast(down(0)), 'positionAttribute');
  refuses('DELETED', () => pool.delete().raycast(down(0)));
});
