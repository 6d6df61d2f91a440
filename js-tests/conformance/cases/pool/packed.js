// Packed bytes as a pool's sources, and the `drawMode` of a geometry.
import {GL, Layout, MeshPool} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {BLUE, CLEAR, GREEN, IDENTITY, RED, clear, row} from '../../kit.js';
import {warnsOnce} from '../../mistake-kit.js';
import {BAR, at, programFor, stage} from '../../pool-kit.js';

test("a pool takes its layout's packed bytes as they are, to add and to update", ALL, gl => {
  const layout = new Layout({color: 'unorm8x4', position: 'snorm16x3'});
  const pool = new MeshPool(gl, {layout, constants: {color: BLUE}});
  const program = programFor(pool, 'color', 'in vec4 color;');
  const shown = () => (clear(gl), pool.draw({program}), row(gl, 3));
  const packed = (color, copies = 1) =>
    layout.pack({position: Array(copies).fill(BAR.position).flat(), color: Array(6 * copies).fill(color)});
  const inLonger = new Uint8Array([1, 2, 3, ...packed(RED), 4]).subarray(3, -1);
  const own = pool.add(inLonger);
  const shared = pool.addGeometry(packed(GREEN).buffer, {indices: [0, 1, 2, 3, 4, 5]});
  const placed = pool.place(shared, {matrix: at(2)});
  inLonger.fill(0);
  equal(shown(), [RED, CLEAR, GREEN]);
  equal(pool.pick([-0.4, 0], IDENTITY).mesh, placed);
  pool.update(own, packed(GREEN, 2), {matrix: at(1)}).update(shared, packed(RED));
  equal([shown(), pool.stats.vertices], [[CLEAR, GREEN, RED], 18]);

  refuses('COUNT_MISMATCH', () => pool.add(packed(RED).subarray(1)), '71 packed bytes', 'vertex 5');
  refuses('COUNT_MISMATCH', () => pool.update(own, packed(RED).subarray(1), {matrix: at(0)}));
  refuses('OUT_OF_RANGE', () => pool.update(shared, packed(BLUE).subarray(12)), 'index 5');
  refuses('INVALID_ARGUMENT', () => pool.update(placed, packed(BLUE)), 'placed mesh');
  equal([shown(), pool.stats.vertices], [[CLEAR, GREEN, RED], 18]);
  const fitted = new MeshPool(gl, {layout: new Layout({position: 'snorm16x3'}), fit: true});
  refuses('INVALID_ARGUMENT', () => fitted.add(fitted.layout.pack(BAR)), 'fit', 'packed');
});

test("a geometry's drawMode wins over the pool's, and outlasts new data", WEBGL2, gl => {
  const {pool, shown} = stage(gl, {drawMode: GL.TRIANGLES});
  const strip = {position: [-1, -1, 0, -1, 1, 0, -0.75, 1, 0, -0.75, -1, 0]};
  const whole = {attributes: {position: {value: strip.position, size: 3}}};
  const mesh = pool.add(strip, {drawMode: GL.TRIANGLE_FAN, fields: {color: RED}});
  const placed = pool.place(pool.addGeometry(whole, {drawMode: GL.TRIANGLE_FAN}), {
    matrix: at(1),
    fields: {color: GREEN}
  });
  equal(shown(2), [RED, GREEN]);
  pool.update(mesh, whole);
  refuses('INVALID_ARGUMENT', () => pool.update(mesh, null, {drawMode: 9}), 'drawMode');
  warnsOnce('UNKNOWN_OPTION', () => pool.update(placed, null, {drawMode: GL.POINTS}), 'drawMode', 'geometry');
  equal(shown(2), [RED, GREEN]);
  pool.update(mesh, null, {drawMode: GL.TRIANGLES});
  equal([shown(2), pool.stats.triangles], [[CLEAR, GREEN], 3]);
});
