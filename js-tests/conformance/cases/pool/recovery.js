// A stack overflow, a trap or an exception ends the call that meets it, and leaves the pool whole.
import {Layout, MeshPool} from 'stridegl';
import {check, equal, refuses, thrownBy} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {BLUE, CLEAR, COVER, GREEN, RED, cover, drawn, flatProgram, pixel} from '../../kit.js';
import {BAR, at, stage} from '../../pool-kit.js';
import {checkWholeOrUnmade, isOverflow, makeFallible, overflowAtEveryDepth} from '../../recovery-kit.js';

test("the user's recursion gets its own error from setMatrix, and the next draw is right", ALL, (gl, another) => {
  const {pool, shown} = stage(gl);
  const mesh = pool.add(BAR, {fields: {color: RED}});
  const matrix = at(1);
  const recurse = () => mesh.setMatrix(matrix) && recurse() + 1;
  check(isOverflow(thrownBy(recurse)));
  equal(shown(2), [CLEAR, RED]);
  const elsewhere = flatProgram(another());
  equal(drawn(elsewhere, cover(elsewhere, GREEN)), GREEN);
});

test('a pool outlasts a stack overflow at any point in its calls', ALL, gl => {
  const {pool, program, shown} = stage(gl);
  const [mesh, shared] = [pool.add(BAR, {fields: {color: RED}}), pool.addGeometry(BAR)];
  const placed = overflowAtEveryDepth(() => pool.place(shared, {matrix: at(2), fields: {color: GREEN}}));
  const added = overflowAtEveryDepth(() => pool.add(BAR, {matrix: at(3), fields: {color: BLUE}}));
  equal(pool.stats.meshes, 1 + placed + added, 'a mesh is there only if its call returned:');
  let turn = 0;
  for (const work of [
    () => mesh.setMatrix(at(1)),
    () => pool.setMatrices([mesh], at(1)),
    () => pool.update(mesh, BAR),
    () => (mesh.visible = !mesh.visible),
    () => pool.draw({program, cull: at(0, ++turn / 1e6), order: 'back-to-front'}),
    () => pool.stats
  ]) {
    overflowAtEveryDepth(work);
    mesh.visible = true;
    equal(shown(4), [CLEAR, RED, GREEN, BLUE], `after ${work}:`);
  }
});

test('a change to a mesh that overflows the stack is made whole or not at all, and can be undone', WEBGL2, gl => {
  const {pool, shown} = stage(gl);
  const mesh = pool.add(BAR, {fields: {color: RED}});
  for (const change of [
    on => (mesh.visible = !on),
    on => (mesh.layers = on ? 0 : 1),
    on => mesh.setMatrix(at(on ? 1 : 0))
  ])
    checkWholeOrUnmade(change, () => shown(2));
});

test("whichever of a pool's GL calls throws, the error passes through and the next draw is right", ALL, gl => {
  const throwInEachCall = makeFallible(gl);
  const program = flatProgram(gl, {color: 0, position: 1});
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
  const mesh = pool.add({position: COVER});
  const steady = cover(program, GREEN);
  throwInEachCall(
    () => pool.update(mesh, {position: COVER}, {constants: {color: RED}}).draw(),
    note => equal([drawn(program, steady), gl.isEnabled(gl.BLEND), gl.getError()], [GREEN, false, 0], note)
  );
  equal(pixel(gl), RED);
});

test('a panic says where it happened, and the next call works', ALL, gl => {
  const {pool, shown} = stage(gl);
  const mesh = pool.add(BAR, {fields: {color: RED}});
  // No public call panics, so this puts the two halves out of step. Each turn would leak some of the core's stack.
  pool._fields.push('ghost');
  for (let turn = 0; turn < 3000; turn++)
    refuses('INTERNAL_ERROR', () => mesh.setFields({ghost: 1}), 'records.rs:', 'index out of bounds');
  equal(shown(1), [RED]);
});
