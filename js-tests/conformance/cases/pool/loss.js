import {Layout, MeshPool, Program, configure} from 'stridegl';
import {equal} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {BLUE, CLEAR, GREEN, RED, clear, colored, column, loseAndRestore, row} from '../../kit.js';
import {dieInEachCall} from '../../recovery-kit.js';
import {BAR, at, stage} from '../../pool-kit.js';

/** A pool that draws column 1 in blue, by a constant and a uniform. */
function bluePool(gl) {
  configure(gl, {constantAttributeZero: 'buffer'});
  const sources = colored(gl, 'in vec4 color; uniform vec4 tint;', 'color * tint');
  const program = new Program(gl, {...sources, uniforms: {tint: [0, 1, 1, 1]}});
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
  pool.add({position: column(1)}, {constants: {color: [1, 0, 1, 1]}});
  return pool;
}

const shown = pool => (clear(pool.gl), pool.draw(), row(pool.gl, 3));

test('a pool gives the same pixels after two losses in a row, and draws nothing during them', ALL, async gl => {
  const pool = bluePool(gl);
  equal(shown(pool), [CLEAR, BLUE, CLEAR]);
  for (let loss = 0; loss < 2; loss++) {
    await loseAndRestore(gl, () => equal(pool.draw(), false));
    equal(shown(pool), [CLEAR, BLUE, CLEAR]);
  }
});

test('a pool that is made while the context is lost works once it is back', ALL, async gl => {
  let pool;
  await loseAndRestore(gl, () => (pool = bluePool(gl)));
  equal(shown(pool), [CLEAR, BLUE, CLEAR]);
});

test('a pool keeps its meshes, wherever the context died in a draw that uploads them', [...WEBGL2, 'webgl1'], gl =>
  dieInEachCall(gl, {
    prepare: () => stage(gl),
    work(made) {
      made.pool.add(BAR, {fields: {color: RED}});
      made.pool.place(made.pool.addGeometry(BAR), {matrix: at(1), fields: {color: GREEN}});
      made.pool.draw({program: made.program});
      return made;
    },
    checkAfter({pool, program, shown}, note) {
      equal(shown(2), [RED, GREEN], note);
      [pool, program].forEach(made => made.delete());
    }
  })
);
