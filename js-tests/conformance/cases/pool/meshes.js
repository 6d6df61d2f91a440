// Reading meshes back, their boxes, going through them, and giving them other geometries and windings.
import {GL, Layout, withPass} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {BLUE, CLEAR, GREEN, IDENTITY, RED, loseAndRestore, spy} from '../../kit.js';
import {BAR, EVERY, at, stage} from '../../pool-kit.js';

const dressed = (x, color, more) => ({matrix: at(x), fields: {color}, ...more});
const barAt = x => ({position: BAR.position.map((value, at) => (at % 3 ? value : value + x / 4))});

test('matrices and fields are read back as copies of what is stored', WEBGL2, gl => {
  const {pool} = stage(gl, {fields: {color: 'vec4', kind: 'int', turn: 'mat3'}});
  const turn = times(9, index => index);
  const mesh = pool.add(BAR, {matrix: IDENTITY.with(12, 0.1), fields: {kind: -7, turn}});
  mesh.getMatrix().fill(9);
  mesh.getFields().turn.fill(9);
  equal(mesh.getMatrix(), IDENTITY.with(12, Math.fround(0.1)));
  equal(mesh.getFields(), {color: CLEAR, kind: -7, turn});
  pool.remove(mesh).add(BAR);
  for (const read of ['getMatrix', 'getFields', 'getBounds']) refuses('DELETED', () => mesh[read]());
});

test("a pool's box is around its visible meshes", WEBGL2, gl => {
  const {pool} = stage(gl);
  equal([pool.getBounds(), pool.add({position: []}).getBounds(), pool.getBounds()], [null, null, null]);
  const [first, second] = [pool.add(BAR), pool.add(BAR, {matrix: at(4, 3).with(0, -2)})];
  equal(second.getBounds(), {min: [2.5, -1, 3], max: [3, 1, 3]});
  equal(pool.getBounds(), {min: [-1, -1, 0], max: [3, 1, 3]});
  second.visible = false;
  equal(pool.getBounds(), first.getBounds());
});

test('bounds keep a mesh that its shader moves on screen from being culled', ALL, gl => {
  for (const fit of [false, true]) {
    const {pool, shown} = stage(gl, {fit, layout: new Layout({position: fit ? 'snorm16x3' : 'float32x3'})});
    const bounds = {min: {x: -1, y: -1, z: 0}, max: [0, 1, 0]};
    const mesh = pool.add(barAt(40), {bounds, fields: {color: RED}});
    const seen = () => shown(1, {uniforms: {camera: at(-40)}, cull: IDENTITY})[0];
    equal([seen(), mesh.getBounds()], [RED, {min: [-1, -1, 0], max: [0, 1, 0]}]);
    pool.update(mesh, barAt(40));
    refuses(
      'INVALID_ARGUMENT',
      () => pool.update(mesh, barAt(0), {bounds: {min: [0, 2, 0], max: [1, 1, 1]}}),
      'inside out',
      'along y'
    );
    refuses('INVALID_DATA', () => pool.add(BAR, {bounds: {...bounds, max: [NaN, 1, 1]}}), 'bounds.max');
    refuses(
      'INVALID_ARGUMENT',
      () =>
        pool.add(BAR, {
          bounds: [
            [0, 0, 0],
            [1, 1, 1]
          ]
        }),
      '{min, max}'
    );
    equal(seen(), RED);
    pool.update(mesh, null, {bounds: null});
    equal(seen(), CLEAR);
    const shared = pool.addGeometry(barAt(40));
    pool.place(shared, {fields: {color: GREEN}});
    equal(seen(), CLEAR);
    pool.update(shared, null, {bounds});
    equal(seen(), GREEN);
  }
});

test("a mesh keeps the user's own object", WEBGL2, gl => {
  const {pool} = stage(gl);
  const pump = {name: 'pump'};
  const mesh = pool.place(pool.addGeometry(BAR), {userData: pump});
  check(pool.update(mesh, null, {layers: 2}).pick([-0.9, 0], IDENTITY).mesh.userData === pump);
  equal(pool.update(mesh, null, {userData: 0}).get(mesh.id).userData, 0);
  const plain = pool.add(BAR);
  plain.userData.kind = 'bar';
  equal([plain.userData, pool.add(BAR).userData], [{kind: 'bar'}, {}]);
});

test('a pool is iterated in the order of adding, even while meshes are removed', WEBGL2, gl => {
  const {pool} = stage(gl);
  const add = userData => pool.add(BAR, {userData, visible: userData !== 'c'});
  const [first, , , last] = [...'abcd'].map(add);
  pool.remove(first);
  add('e');
  equal(
    Array.from(pool, mesh => mesh.userData),
    [...'bcde']
  );
  const visited = [];
  for (const mesh of pool) {
    visited.push(mesh.userData);
    pool.remove(last).remove(mesh);
    add('new');
  }
  equal(visited, [...'bce']);
  pool.setMatrices(pool, times(3, at).flat());
  equal([...pool].at(-1).getMatrix(), at(2));
});

test('clear removes meshes and geometries, and the pool starts over', EVERY, gl => {
  const {pool, shown} = stage(gl);
  const shared = pool.addGeometry(BAR);
  const old = times(500, x => (x % 2 ? pool.place(shared, dressed(x, RED)) : pool.add(BAR, dressed(x, RED))));
  equal(shown(2, {cull: IDENTITY}), [RED, RED]);
  check(pool.clear() === pool);
  equal([shown(2, {cull: IDENTITY}), [...pool], pool.get(0), pool.getBounds()], [[CLEAR, CLEAR], [], undefined, null]);
  equal([pool.stats.meshes, pool.stats.vertices, pool.stats.culled], [0, 0, 0]);
  const fresh = [pool.place(pool.addGeometry(BAR), dressed(1, GREEN)), pool.add(BAR, dressed(2, BLUE))];
  refuses('DELETED', () => pool.place(shared));
  refuses('DELETED', () => old[0].setMatrix(IDENTITY));
  pool.remove(old[0]).remove(shared);
  equal(
    [fresh.map(mesh => mesh.id), shown(3, {cull: IDENTITY})],
    [
      [0, 1],
      [CLEAR, GREEN, BLUE]
    ]
  );
});

test('a placed mesh takes another geometry, and keeps its id, its place in the order and its values', EVERY, gl => {
  for (const fit of [false, true]) {
    const {pool, shown} = stage(gl, {fit, layout: new Layout({position: fit ? 'snorm16x3' : 'float32x3'})});
    const [away, here] = [barAt(40), barAt(1)].map(sources => pool.addGeometry(sources));
    const [under, over] = [pool.place(away, dressed(0, RED)), pool.place(here, dressed(0, GREEN))];
    const seen = () => shown(2, {cull: IDENTITY})[1];
    equal(seen(), GREEN);
    check(under.setGeometry(here).setGeometry(here) === pool.get(0));
    equal(seen(), GREEN);
    over.setGeometry(away);
    equal([seen(), pool.stats.culled], [RED, 1]);
    refuses('INVALID_ARGUMENT', () => pool.remove(away), 'still placed');
    refuses('INVALID_ARGUMENT', () => pool.add(BAR).setGeometry(here), 'vertices of its own');
    refuses('INVALID_ARGUMENT', () => under.setGeometry(stage(gl).pool.addGeometry(BAR)), 'another pool');
    refuses('INVALID_ARGUMENT', () => under.setGeometry(BAR), 'addGeometry');
    pool.remove(over).remove(away);
    refuses('DELETED', () => under.setGeometry(away));
    equal(seen(), RED);
  }
});

const mirroredAt = x => at(x).with(5, -1);

test('with keepWinding a mirrored mesh keeps its front faces, whichever way those wind', EVERY, async gl => {
  const {pool, shown} = stage(gl, {keepWinding: true});
  const shared = pool.addGeometry(BAR);
  const meshes = times(6, x => {
    const options = {matrix: x % 2 ? mirroredAt(x) : at(x), fields: {color: RED}};
    return x < 3 ? pool.add(BAR, options) : pool.place(shared, options);
  });
  const [all, none] = [Array(6).fill(RED), Array(6).fill(CLEAR)];
  for (const order of ['added', 'any']) {
    equal(shown(6, {order, parameters: {cull: true}}), all);
    equal(shown(6, {order, parameters: {cull: true, frontFace: GL.CW}}), none);
    withPass(gl, {parameters: {cull: true, cullFace: GL.FRONT, frontFace: GL.CW}}, () => equal(shown(6, {order}), all));
    equal(gl.getParameter(gl.FRONT_FACE), GL.CCW);
  }
  gl.frontFace(gl.CW);
  equal([shown(6, {parameters: {cull: true}}), gl.getParameter(gl.FRONT_FACE)], [none, GL.CW]);
  await loseAndRestore(gl);
  gl.enable(gl.CULL_FACE);
  equal(shown(6), all);
  meshes.forEach((mesh, x) => mesh.setMatrix(at(x)));
  const calls = spy(gl, 'frontFace');
  equal([shown(6), calls], [all, []]);
});

test('without keepWinding a mirrored mesh shows its back faces', WEBGL2, gl => {
  const {pool, shown} = stage(gl);
  pool.add(BAR, {matrix: mirroredAt(0), fields: {color: RED}});
  equal(shown(1, {parameters: {cull: true}}), [CLEAR]);
});
