// A pool on a context that other code uses too.
import {Buffer, Layout, MeshPool, Program, VertexArray} from 'stridegl';
import {check, equal} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  COVER,
  GREEN,
  RED,
  block,
  colored,
  cover,
  covering,
  drawn,
  flatProgram,
  indexBuffer,
  pixel,
  rawNeighbour
} from '../../kit.js';
import {BAR, stage} from '../../pool-kit.js';

test("raw GL and a pool take turns, and neither upsets the other's picture or buffer", ALL, gl => {
  const {arrays, drawRaw} = rawNeighbour(gl);
  const program = flatProgram(gl);
  const vertexArray = cover(program, RED).setElementBuffer(indexBuffer(gl, [0, 1, 2]));
  drawRaw();
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
  pool.add({position: COVER}, {constants: {color: RED}});
  for (let frame = 0; frame < 3; frame++) {
    for (const draw of [() => program.draw({vertexArray}), () => pool.draw()]) {
      drawRaw();
      draw();
      equal([pixel(gl), arrays?.bound() ?? null], [RED, null]);
    }
  }
  drawRaw();
});

test("a pool's draws leave the uniform and copy targets as they were", WEBGL2, gl => {
  const program = new Program(gl, {...colored(gl, block('A'), 'inA'), uniforms: {A: new Buffer(gl, GREEN)}});
  const [vertexArray, mine] = [covering(program), gl.createBuffer()];
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
  for (const target of [gl.UNIFORM_BUFFER, gl.COPY_WRITE_BUFFER]) gl.bindBuffer(target, mine);
  for (let frame = 0; frame < 3; frame++) {
    pool.add({position: COVER});
    check(pool.draw() && program.draw({vertexArray}));
    check([gl.UNIFORM_BUFFER_BINDING, gl.COPY_WRITE_BUFFER_BINDING].every(name => gl.getParameter(name) === mine));
  }
});

test("a pool's records are sent though a deleted buffer, which a VAO keeps, was bound for unpacking", WEBGL2, gl => {
  const {pool, shown} = stage(gl);
  const buffer = new Buffer(gl, COVER);
  drawn(flatProgram(gl), new VertexArray(gl).setAttributes({0: [buffer, {size: 2}], 1: RED}));
  gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, buffer.handle);
  buffer.delete();
  pool.add(BAR, {fields: {color: GREEN}});
  equal(shown(1), [GREEN]);
});
