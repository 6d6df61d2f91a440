// An edit of a pool changes what it should and no more, and uploads about its own bytes.
import {Layout} from 'stridegl';
import {seeded, times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {BLUE, CLEAR, GREEN, RED, watchUploads} from '../../kit.js';
import {BAR, EVERY, at, stage} from '../../pool-kit.js';

const dressed = (x, color, more) => ({matrix: at(x), fields: {color}, ...more});

/** `BAR`, after vertices that draw nothing. */
function padded(vertices) {
  const position = new Float32Array(3 * vertices);
  position.set(BAR.position, position.length - BAR.position.length);
  return {position};
}

const sum = numbers => numbers.reduce((total, number) => total + number, 0);

/** A position, an id and an index for each vertex, and a matrix and a colour. */
const bytesOf = vertices => (12 + 4 + 4) * vertices + 80;

test('a removed mesh does not put a hidden one in place of its neighbour', EVERY, gl => {
  const {pool, shown} = stage(gl);
  const [first] = [RED, GREEN, BLUE].map((color, x) => pool.add(BAR, dressed(x, color, {visible: x < 2})));
  const large = pool.add(padded(9000), dressed(3, RED, {visible: false}));
  equal(shown(4), [RED, GREEN, CLEAR, CLEAR]);
  pool.remove(first);
  large.visible = true;
  equal(shown(4), [CLEAR, GREEN, CLEAR, RED]);
});

test('a refused mesh that would have widened the indices leaves every draw as it was', EVERY, gl => {
  const {pool, shown} = stage(gl, {
    layout: new Layout({position: 'float32x3', kind: 'uint8x4'}),
    constants: {kind: [0, 0, 0, 0]}
  });
  pool.add(BAR, dressed(0, RED));
  pool.add(padded(60_000), dressed(1, GREEN, {layers: 2}));
  equal(shown(2, {layers: 1}), [RED, CLEAR]);
  refuses('INVALID_DATA', () => pool.add({...padded(9000), kind: new Float32Array(4 * 9000).fill(300, -1)}), 'kind');
  equal([shown(2, {layers: 2}), shown(2, {layers: 1})].flat(), [CLEAR, GREEN, RED, CLEAR]);
});

test('an update, a removal or a newcomer uploads no more than its own bytes', ALL, gl => {
  const {pool, program} = stage(gl);
  const meshes = times(2000, () => pool.add(padded(300), dressed(0, RED)));
  pool.draw({program});
  const uploads = watchUploads(gl);
  const sent = () => (pool.draw({program}), sum(uploads()));
  for (const index of [1000, 3, 1500]) {
    pool.update(meshes[index], padded(300));
    equal(sent(), 12 * 300, 'for an update:');
    pool.remove(meshes[index]);
    equal(sent(), 0, 'for a removal:');
    pool.add(padded(300), dressed(0, RED));
    equal(sent(), bytesOf(300), 'for a newcomer:');
  }
});

test('many edits between two draws upload their own bytes, and those between near ones', WEBGL2, gl => {
  const {pool, program} = stage(gl);
  const meshes = times(4000, () => pool.add(padded(30)));
  pool.draw({program});
  const uploads = watchUploads(gl);
  const sent = nth => {
    for (const index of times(200, turn => nth * turn)) pool.update(meshes[index], padded(30));
    pool.draw({program});
    return uploads();
  };
  equal(sum(sent(20)), 200 * 12 * 30);
  equal(sent(3), [(3 * 199 + 1) * 12 * 30], 'for edits that are near each other:');
});

test('placements that come and go upload their own records and ids', ALL, gl => {
  const [{pool, program}, random] = [stage(gl), seeded(1)];
  const geometries = times(20, () => pool.addGeometry(BAR));
  const place = () => pool.place(random.pick(geometries), dressed(100, RED));
  const meshes = times(5000, place);
  pool.draw({program, order: 'any'});
  const uploads = watchUploads(gl);
  for (const index of times(100, () => random.int(0, meshes.length - 1))) {
    pool.remove(meshes[index]);
    meshes[index] = place();
    pool.draw({program, order: 'any'});
    equal(pool.stats.drawCalls, geometries.length);
    // The record, the id, and the id that fills the gap, with any ids between those two if they are near.
    const sent = uploads();
    check(sent.length <= 3 && sum(sent) <= 80 + 4 + 4096 + 4, `${sent}`);
  }
});

test('a pool that grows between draws uploads each mesh about three times', WEBGL2, gl => {
  const {pool, program} = stage(gl);
  const uploads = watchUploads(gl);
  let sent = 0;
  const shares = times(300, turn => {
    times(10, () => pool.add(padded(300), dressed(100, RED)));
    pool.draw({program, cull: at(0)});
    sent += sum(uploads());
    return sent / (10 * (turn + 1) * bytesOf(300));
  }).slice(30);
  check(sum(shares) / shares.length < 3 && Math.max(...shares) < 3.5, `shares of up to ${Math.max(...shares)}`);
});

test('meshes are joined into calls no longer than the browser takes', WEBGL2, gl => {
  const {pool, shown} = stage(gl);
  const indices = new Uint8Array(300_000);
  indices.set([0, 1, 2, 3, 4, 5], indices.length - 6);
  times(101, index => pool.add(BAR, dressed(index < 100 ? 0 : 1, index < 100 ? RED : GREEN, {indices})));
  equal(shown(2), [RED, GREEN]);
});
