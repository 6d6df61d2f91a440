// Section planes, every hit, points, lines and rectangles. js-tests/peers/queries.spec.js compares them with three.js.
import {GL, Layout, MeshPool} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, near, refuses} from '../../assert.js';
import {ALL, SIZE, WEBGL2, test} from '../../harness.js';
import {IDENTITY, RED, loseAndRestore, spy} from '../../kit.js';
import {heard, warnsOnce} from '../../mistake-kit.js';
import {BAR, PERSPECTIVE, SQUARE, at, stage} from '../../pool-kit.js';

const DOWN = {origin: [0.25, 0.5, 10], direction: [0, 0, -1]};
const ids = meshes => meshes.map(mesh => mesh.id);
const box = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y1]
];

test('planes, near, far and side choose among the hits, which come nearest first', ALL, gl => {
  const {pool} = stage(gl);
  const square = pool.addGeometry(SQUARE);
  const facingAway = at(0, 2).with(0, -1).with(10, -1);
  for (const matrix of [at(0, 1), at(0, 3).with(0, -1), facingAway, at(0, 0).with(10, -1)])
    pool.place(square, {matrix});
  for (const [options, heights] of [
    [undefined, [3, 2, 1, 0]],
    [{planes: [[0, 0, -1, 2]]}, [2, 1, 0]],
    [{planes: [{normal: {x: 0, y: 0, z: 3}, constant: -3}, Float32Array.of(0, 0, -1, 2.5)]}, [2, 1]],
    [{planes: [[-1, 0, 0, 0.25]], near: 7.5, far: 9}, [2, 1]],
    [{planes: [[-1, 0, 0, 0.2]]}, []],
    [{side: 'front', planes: []}, [3, 1]],
    [{side: 'back'}, [2, 0]]
  ]) {
    const hits = pool.raycastAll(DOWN, options);
    equal(
      hits.map(hit => hit.point[2]),
      heights,
      JSON.stringify(options)
    );
    equal(pool.raycast(DOWN, options), hits[0] ?? null);
  }
  equal(
    pool.raycastAll(DOWN).map(hit => hit.normal[2]),
    [1, -1, 1, -1]
  );
});

test('a face that lies in a section plane is not cut away', WEBGL2, gl => {
  const {pool} = stage(gl, {origin: [0, 0, 6378137]});
  pool.add(SQUARE, {matrix: at(0, 6378140)});
  for (const [x, sign] of times(200, step => [step / 7 - 14, step % 2 ? 1 : -1])) {
    const ray = {origin: [x, 0.3, 6378150.1], direction: [-x, 0.1, -10.1]};
    check(pool.raycast(ray, {planes: [[0, 0, 3 * sign, -3 * sign * 6378140]]}), `from ${x}`);
  }
});

test('a radius hits the points and lines that near, and whatever is nearest the eye wins', ALL, gl => {
  const {pool} = stage(gl);
  const pixel = 2 / SIZE;
  const dots = pool.add({position: [9, 9, -2, 3 * pixel, 0, -3, 0, 8 * pixel, -4]}, {drawMode: GL.POINTS});
  const line = pool.add({position: [9, 9, -2, -1, -4, -2, 3, 12, -10]}, {indices: [0, 1, 2], drawMode: GL.LINE_STRIP});
  const wall = pool.add(SQUARE, {matrix: at(0, -5).with(12, 0.1)});
  const found = options => pool.pickAll([0, 0], PERSPECTIVE, options).map(hit => [hit.mesh.id, hit.vertex]);
  line.visible = false;
  equal(found(), [[wall.id, undefined]]);
  equal(found({radius: 0.9}), [[wall.id, undefined]]);
  equal(found({radius: 2.1, far: 4.9}), [
    [dots.id, 1],
    [dots.id, 2]
  ]);
  equal(found({radius: 2.1, far: 4.9, viewportHeight: 2 * SIZE}), [[dots.id, 1]]);
  equal(found({radius: 2.1, far: 4.9, planes: [[-1, 0, 0, 0]]}), [[dots.id, 2]]);
  const point = [3 * pixel, 0, -3];
  equal(pool.pick([0, 0], PERSPECTIVE, {radius: 1.1}), {mesh: dots, distance: Math.hypot(...point), point, vertex: 1});
  line.visible = true;
  const hit = pool.pick([0, 0], PERSPECTIVE, {radius: 0.01});
  near([hit.mesh.id, hit.vertex, ...hit.point, hit.distance], [line.id, 1, 0, 0, -4, 4]);
  equal(pool.raycast({origin: [0, 0, 0], direction: [0, 0, -1]}).mesh, wall);
});

test('a rectangle takes the meshes that have a primitive in it, and not those whose boxes alone are', ALL, gl => {
  const {pool} = stage(gl);
  pool.remove(pool.add(BAR));
  const meshes = [
    pool.add({position: [-1, -1, 0, 1, -1, 0, -1, 1, 0]}),
    pool.add({position: [0.2, 0.2, 0.5, 0.4, 0.2, 0.5, 0.2, 0.4, 0.5, 9, 9, 9]}, {indices: [0, 1, 2], layers: 2}),
    pool.add({position: [-1, 0.3, 0, 1, 0.3, 0]}, {drawMode: GL.LINES}),
    pool.add({position: [0.3, 0.3, 0, 0.9, 0.9, 0.9]}, {drawMode: GL.POINTS}),
    pool.add({position: [0.3, 0.3, 0, 0.3, 0.3, 0]}),
    pool.add(SQUARE, {matrix: at(0, 2)}),
    pool.add(SQUARE, {matrix: IDENTITY.map(() => 0)})
  ];
  const chosen = (rectangle, options) => ids(pool.select(rectangle, IDENTITY, options));
  const middle = box(0.5, 0.1, 0.1, 0.5);
  equal(chosen(middle), [1, 2, 3]);
  equal(chosen(middle, {layers: 1}), [2, 3]);
  equal(chosen(middle, {inside: true}), [1]);
  equal(chosen(middle, {planes: [[0, 0, 1, -0.1]]}), [1]);
  equal(chosen(middle, {inside: true, planes: [[0, 0, -1, 0.6]]}), [1, 3]);
  equal(chosen(box(-0.6, -0.6, -0.5, -0.5)), [0]);
  equal(chosen(box(-0.6, -0.6, -0.6, -0.6)), [0]);
  equal(chosen(box(-1, -1, 1, 1), {inside: true}), [0, 1, 2, 3]);
  meshes[2].visible = false;
  equal(chosen(middle), [1, 3]);
});

test('a rectangle does not take the triangles that join two strips, nor count them as outside', ALL, gl => {
  const {pool} = stage(gl);
  const position = [-0.9, 0, 0, -0.8, 0, 0, -0.9, 0.1, 0, 0.8, 0.1, 0, 0.9, 0.1, 0, 0.8, 0.2, 0];
  const joined = pool.add({position}, {indices: [0, 1, 2, 2, 3, 3, 4, 5], drawMode: GL.TRIANGLE_STRIP});
  const padded = pool.add({position}, {indices: [0, 1, 2, 5, 5, 5]});
  equal(pool.select(box(-0.5, -1, 0.5, 1), IDENTITY), []);
  equal(pool.select(box(0.5, -1, 1, 1), IDENTITY), [joined]);
  equal(pool.select(box(-1, -1, 0, 1), IDENTITY, {inside: true}), [padded]);
});

test('getBounds takes some meshes, or some layers', WEBGL2, gl => {
  const {pool} = stage(gl);
  const [a, b, c] = [1, 2, 3].map(z => pool.add(SQUARE, {matrix: at(0, z), layers: z, visible: z < 3}));
  const depths = options => (({min, max}) => [min[2], max[2]])(pool.getBounds(options));
  equal(
    [{}, {layers: 2}, {meshes: new Set([c, b])}, {meshes: [a, b, c], layers: 1}].map(depths).flat(),
    [1, 2, 2, 2, 2, 3, 1, 3]
  );
  equal([pool.getBounds({meshes: []}), pool.getBounds({layers: 4})], [null, null]);
  refuses('INVALID_ARGUMENT', () => pool.getBounds([a]), '{meshes');
  refuses('INVALID_ARGUMENT', () => pool.getBounds({meshes: a}), 'meshes');
  refuses('INVALID_ARGUMENT', () => stage(gl).pool.getBounds({meshes: [a]}), 'another pool');
  refuses('DELETED', () => pool.remove(a).getBounds({meshes: [a]}));
});

test('zeroToOneDepth moves the near plane, for picks, rectangles and culling', WEBGL2, gl => {
  const {pool, shown} = stage(gl);
  const [clipped, first, last] = [-0.5, 0.25, 0.75].map(z => pool.add(BAR, {matrix: at(0, z), fields: {color: RED}}));
  const [point, zeroToOneDepth] = [[-0.9, 0.1], true];
  equal(pool.pick(point, IDENTITY).mesh, clipped);
  const hits = [false, true].map(reversedDepth => pool.pick(point, IDENTITY, {zeroToOneDepth, reversedDepth}));
  equal(
    hits.flatMap(hit => [hit.mesh, hit.distance]),
    [first, 0.25, last, 0.25]
  );
  equal(pool.select(box(-1, -1, 1, 1), IDENTITY, {zeroToOneDepth}), [first, last]);
  equal([shown(1, {cull: IDENTITY, zeroToOneDepth}), pool.stats.culled], [[RED], 1]);
});

/** A grid of many small triangles, at the height `z`. */
function sheet(z, side = 40) {
  const position = times((side + 1) ** 2, at => [at % (side + 1), Math.floor(at / (side + 1))]).flatMap(cell => [
    ...cell.map(along => (2 * along) / side - 1),
    z
  ]);
  const corners = times(side * side, at => at + Math.floor(at / side));
  return {position, indices: corners.flatMap(at => [0, 1, side + 1, side + 1, 1, side + 2].map(step => at + step))};
}

test("a large geometry's tree follows every edit, and makes no GL call", ALL, async gl => {
  const {pool} = stage(gl);
  const geometry = pool.addGeometry(sheet(0));
  const mesh = pool.place(geometry);
  const calls = spy(gl);
  const ray = {origin: [0.26, 0.51, 10], direction: [0, 0, -1]};
  // The first few after an edit go without a tree.
  const always = (height, note) =>
    times(20, () => {
      equal(pool.raycast(ray)?.point[2], height, note);
      equal(pool.select(box(0.26, 0.51, 0.261, 0.511), IDENTITY), height === undefined ? [] : [mesh], note);
    });
  always(0);
  equal(calls, []);
  for (const [sources, options, height] of [
    [{position: sheet(0.5).position}, undefined, 0.5],
    [null, {indices: sheet(0).indices.slice(0, 3000)}, undefined],
    [sheet(-0.5, 30), undefined, -0.5],
    [null, {drawMode: GL.POINTS}, undefined],
    [pool.layout.pack(sheet(0.25, 30)), {drawMode: GL.TRIANGLES}, 0.25],
    [{position: sheet(0.75, 30).position.with(0, NaN).with(4, Infinity)}, undefined, 0.75]
  ]) {
    pool.update(geometry, sources, options);
    always(height, `${height}:`);
  }
  await loseAndRestore(gl, () => {
    pool.update(geometry, sheet(0), {drawMode: GL.POINTS, indices: null});
    equal(pool.pickAll([0, 0], IDENTITY, {radius: 0.025 * SIZE * 1.1}).length, 5);
  });
});

test('no ray slips between the triangles of a tree, even through their corners', WEBGL2, gl => {
  const pool = new MeshPool(gl, {layout: new Layout({position: 'snorm16x3'}), fit: true});
  pool.add(sheet(0, 32));
  for (const [x, y] of times(900, at => [((at % 30) - 15) / 16, (Math.floor(at / 30) - 15) / 16]))
    for (const origin of [
      [x, y, 1e6],
      [0.3, -7, 0.01]
    ])
      check(pool.raycast({origin, direction: [x - origin[0], y - origin[1], -origin[2]]}), `at ${x}, ${y}`);
});

test("a query's wrong options are refused, and those of another query are warned of", WEBGL2, gl => {
  const {pool} = stage(gl);
  const rectangle = box(0, 0, 1, 1);
  const queries = [
    options => pool.raycast(DOWN, options),
    options => pool.pickAll([0, 0], IDENTITY, options),
    options => pool.select(rectangle, IDENTITY, options)
  ];
  const UP = [0, 0, 1, 0];
  for (const [code, planes, ...words] of [
    ['INVALID_ARGUMENT', [UP, [0, 0, 0, 1]], 'planes[1]', 'normal'],
    ['INVALID_ARGUMENT', UP, '[[a, b, c, d]]'],
    ['INVALID_ARGUMENT', {normal: [0, 0, 1], constant: 0}, 'array'],
    ['INVALID_ARGUMENT', [{normal: [0, 0, 1]}], 'planes[0]'],
    ['INVALID_ARGUMENT', [[0, null, 1, 0]], 'planes[0]', '[0, null, 1, 0]'],
    ['INVALID_SIZE', [[0, 0, 1]], 'planes[0]', '4 numbers'],
    ['INVALID_DATA', [UP.with(3, NaN)], 'planes[0]', 'NaN'],
    ['LIMIT_EXCEEDED', Array(257).fill(UP), '256']
  ])
    for (const query of queries) refuses(code, () => query({planes}), ...words);
  for (const wrong of [
    {near: -1},
    {near: 2, far: 1},
    {far: NaN},
    {side: 0},
    {radius: -1},
    {viewportWidth: 0, radius: 1}
  ])
    refuses('INVALID_ARGUMENT', () => queries[1](wrong), Object.keys(wrong)[0]);
  refuses('INVALID_SIZE', () => pool.select([[0, 0]], IDENTITY), 'rectangle');
  refuses('INVALID_ARGUMENT', () => pool.select(rectangle, IDENTITY.with(0, 0)), 'singular');
  warnsOnce('OFF_SCREEN', () => pool.select(box(0, 0, 300, 200), IDENTITY), 'corner');
  warnsOnce('UNKNOWN_OPTION', () => queries[0]({radius: 1}), 'pick()');
  warnsOnce('UNKNOWN_OPTION', () => queries[1]({clippingPlanes: []}), '"planes"');
  warnsOnce('UNKNOWN_OPTION', () => queries[2]({side: 'front'}), 'rays');
  warnsOnce('UNKNOWN_OPTION', () => pool.getBounds({planes: []}), 'select()');
  equal(
    heard(() => queries.forEach(query => query({layers: 1, planes: [UP], zeroToOneDepth: true}))),
    []
  );
});
