// Each mesh is drawn at its coarsest level whose error is too small to see.
import {GL, Layout} from 'stridegl';
import {seeded, times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {ALL, SIZE, WEBGL2, test} from '../../harness.js';
import {CLEAR, IDENTITY, RED, column, loseAndRestore, watchUploads} from '../../kit.js';
import {EVERY, at, stage} from '../../pool-kit.js';

/** The indices of the bar over a column. */
const bar = x => times(6, corner => 6 * x + corner);

/** Full detail is column 0, and each level is the next column. Under the identity, a pixel is a quarter long. */
const STEPS = {
  position: times(3, column)
    .flat()
    .flatMap((value, at) => (at % 2 ? [value, 0] : value)),
  indices: bar(0)
};
const levels = [
  {indices: bar(1), error: 0.2},
  {indices: new Uint16Array(bar(2)), error: 1}
];
const red = {fields: {color: RED}};
const levelOf = (shown, options) => shown(3, {cull: IDENTITY, ...options}).findIndex(color => color[0]);

test('maxError and viewportHeight choose the level, which is full without cull', EVERY, async gl => {
  for (const fit of [false, true]) {
    const {pool, shown} = stage(gl, {fit, layout: new Layout({position: fit ? 'snorm16x3' : 'float32x3'})});
    const mesh = pool.add(STEPS, {levels, ...red});
    equal(
      [0, 0.7, 0.9, undefined, 3.9, 4.1, Infinity].map(maxError => levelOf(shown, {maxError})),
      [0, 0, 1, 1, 1, 2, 2]
    );
    equal(
      [1, 100].map(viewportHeight => levelOf(shown, {viewportHeight})),
      [2, 0]
    );
    equal(levelOf(shown, {cull: null, maxError: 9}), 0);
    mesh.setMatrix(IDENTITY.with(10, 2));
    equal(levelOf(shown), 0, 'under a scale:');
    check(pool.pick([-0.9, 0], IDENTITY).mesh === mesh && pool.pick([-0.6, 0], IDENTITY) === null);
    await loseAndRestore(gl);
    equal(levelOf(shown, {maxError: 2}), 1);
  }
});

test('levels may be given in any order, and one may be empty', ALL, gl => {
  const {pool, shown} = stage(gl);
  pool.add(STEPS, {levels: [{indices: [], error: 5}, ...levels.toReversed()], ...red});
  equal(
    [1, 5, 50].map(maxError => levelOf(shown, {maxError})),
    [1, 2, -1]
  );
});

test('under a perspective, placements are instanced by level, and a change of level uploads no vertices', ALL, gl => {
  const [{pool, program}, random] = [stage(gl), seeded(1)];
  const indices = Array(100).fill(bar(0)).flat();
  const steps = pool.addGeometry(
    {...STEPS, indices},
    {
      levels: [
        {indices: indices.slice(0, 60), error: 1},
        {indices: bar(0), error: 10}
      ]
    }
  );
  const depths = times(300, () => random.pick([2, 10, 100]));
  for (const depth of depths) pool.place(steps, {matrix: at(0, -depth)});
  const draw = back => {
    const cull = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, back - 2, back];
    pool.draw({program, cull, order: 'any'});
    return [pool.stats.drawCalls, pool.stats.triangles];
  };
  const triangles = depths.reduce((sum, depth) => sum + {2: 200, 10: 20, 100: 2}[depth], 0);
  equal(draw(0), [3, triangles]);
  const uploads = watchUploads(gl);
  equal([draw(0), uploads()], [[3, triangles], []]);
  equal(draw(50), [1, 600]);
  check(uploads().every(bytes => bytes <= 4 * depths.length));
});

test('strips keep apart at every level', ALL, gl => {
  const {pool, shown} = stage(gl, {drawMode: GL.TRIANGLE_STRIP});
  const strip = x => [0, 1, 2, 5].map(corner => 6 * x + corner);
  for (const x of [0, 3])
    pool.add(STEPS, {indices: strip(0), levels: [{indices: strip(1), error: 0.1}], matrix: at(x), ...red});
  equal(shown(5, {cull: IDENTITY}), [CLEAR, RED, CLEAR, CLEAR, RED]);
  equal(pool.stats.triangles, 4);
});

test('levels stay through an update unless the triangles change', ALL, gl => {
  const {pool, shown} = stage(gl);
  const steps = pool.addGeometry(STEPS, {levels});
  pool.place(steps, red);
  const after = (...args) => (pool.update(steps, ...args), levelOf(shown));
  equal([after(STEPS), after(null, {levels: [{indices: bar(2), error: 0}]}), after(null, {levels: null})], [1, 2, 0]);
  equal([after(null, {levels}), after(null, {indices: bar(0).toReversed()})], [1, 0]);
  equal([after(STEPS, {levels}), after({position: STEPS.position.slice(0, 18)})], [1, 0]);
});

test('stats count the triangles of every instance, and none for lines', WEBGL2, gl => {
  const {pool, program} = stage(gl);
  times(SIZE + 2, x => pool.add(STEPS, {matrix: at(2 * x)}));
  const sent = options => (pool.draw({program, ...options}), pool.stats.triangles);
  equal(
    [sent(), sent({cull: IDENTITY}), sent({instanceCount: 3}), sent({drawMode: GL.LINES}), sent({layers: 0})],
    [20, 10, 60, 0, 0]
  );
});

test('wrong levels are refused, and change nothing', WEBGL2, gl => {
  const {pool, program, shown} = stage(gl);
  const mesh = pool.add(STEPS, {levels, ...red});
  const refused = (code, level, ...words) => {
    refuses(code, () => pool.add(STEPS, {levels: [levels[0], level]}), 'levels[1]', ...words);
    refuses(code, () => pool.update(mesh, {position: Array(54).fill(0)}, {levels: [levels[1], level]}), ...words);
  };
  refused('OUT_OF_RANGE', {indices: [0, 1, 18], error: 1}, 'index 18');
  refused('INVALID_DATA', {indices: [0, 1, -1], error: 1}, '-1');
  refused('INVALID_ARGUMENT', {indices: bar(0), error: -1}, 'error');
  refused('INVALID_ARGUMENT', {indices: bar(0), error: NaN}, 'error');
  refused('INVALID_ARGUMENT', {indices: bar(0)}, 'error');
  refused('INVALID_ARGUMENT', bar(0), '{indices, error}');
  refuses('INVALID_ARGUMENT', () => pool.add(STEPS, {levels: levels[0]}), 'array');
  refuses('LIMIT_EXCEEDED', () => pool.add(STEPS, {levels: Array(256).fill(levels[0])}));
  const shared = pool.addGeometry(STEPS);
  refuses('INVALID_ARGUMENT', () => pool.place(shared, {levels}), 'levels');
  for (const options of [{maxError: -1}, {maxError: NaN}, {maxError: '1'}, {viewportHeight: 0}])
    refuses('INVALID_ARGUMENT', () => pool.draw({program, cull: IDENTITY, ...options}), Object.keys(options)[0]);
  equal([pool.stats.meshes, pool.stats.vertices, levelOf(shown)], [1, 36, 1]);
});
