import {GL, Layout, MeshPool} from 'stridegl';
import {equal, near, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {POINTS, primitive} from '../../geometry-kit.js';
import {BLUE, CLEAR, GREEN, RED, clear, column, flatProgram, row} from '../../kit.js';

const shown = (drawable, options) => (clear(drawable.gl), drawable.draw(options), row(drawable.gl, 3));

test("a pool's meshes keep their geometries' modes, unless the pool has one", ALL, gl => {
  const props = {program: flatProgram(gl), layout: new Layout({position: 'float32x2', color: 'unorm8x4'})};
  const pool = new MeshPool(gl, {...props, constants: {color: BLUE}});
  const points = pool.add(primitive(POINTS, RED, GL.POINTS));
  pool.add(primitive(column(1), GREEN));
  equal([shown(pool), pool.stats.drawCalls], [[RED, GREEN, RED], 2]);
  pool.update(points, primitive(column(0)));
  equal([shown(pool), pool.stats.drawCalls], [[BLUE, GREEN, CLEAR], 1]);
  const triangles = new MeshPool(gl, {...props, drawMode: GL.TRIANGLES});
  refuses('INVALID_ARGUMENT', () => triangles.add(primitive(POINTS, RED, GL.POINTS)), 'mode is 0');
  equal(triangles.stats.meshes, 0);
});

test('a pool takes indices from among its sources, and lets no other name displace a constant', ALL, gl => {
  const layout = new Layout({position: 'float32x2', color: 'unorm8x4'});
  const pool = new MeshPool(gl, {program: flatProgram(gl), layout, constants: {color: BLUE}});
  pool.add({positions: [...column(0), ...column(1)], colors: Array(12).fill(RED), indices: [6, 7, 8, 9, 10, 11]});
  pool.add(primitive(column(2), RED), {constants: {color: GREEN}});
  equal(shown(pool), [CLEAR, BLUE, GREEN]);
});

test("a pool's constant is read as vertex data of its type is", ALL, gl => {
  const pool = new MeshPool(gl, {
    program: flatProgram(gl),
    layout: new Layout({position: 'float32x2', color: 'unorm8x4'})
  });
  const bytes = Uint8Array.of(128, 64, 0, 255);
  const colors = [
    bytes,
    [bytes, {normalized: true}],
    Uint16Array.from(bytes, byte => 257 * byte),
    {r: 128 / 255, g: 64 / 255, b: 0}
  ];
  colors.forEach((color, x) => pool.add({position: column(x)}, {constants: {color}}));
  pool.add({position: column(4), color: {value: bytes, constant: true}});
  pool.draw();
  near(row(gl, 5), Array(5).fill([128 / 255, 64 / 255, 0, 1]));
});
