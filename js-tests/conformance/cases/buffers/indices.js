import {Buffer, GL} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {COVER, GREEN, RED, arrayOf, cover, drawn, flatProgram, indexBuffer, pixel} from '../../kit.js';

test('plain indices are 16-bit until the largest is 65535', ALL, gl => {
  equal(
    [[0, 1], [65534], [65535]].map(data => indexBuffer(gl, data).accessor.type),
    [GL.UNSIGNED_SHORT, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT]
  );
  const program = flatProgram(gl);
  const positions = new Float32Array(65536 * 2);
  positions.set(COVER, 65533 * 2);
  equal(
    drawn(
      program,
      arrayOf(program, {position: new Buffer(gl, positions), color: RED}).setElementBuffer(
        indexBuffer(gl, [[65533, 65534, 65535]])
      )
    ),
    RED
  );
  refuses('INVALID_DATA', () => indexBuffer(gl, [0, -1]), 'position 1');
});

test("a bound array keeps its indices while another's are made and updated", ALL, gl => {
  const program = flatProgram(gl).use();
  const own = indexBuffer(gl, [0, 1, 2]);
  cover(program, RED).setElementBuffer(own).bind();
  const other = indexBuffer(gl, [0, 0, 0]);
  cover(program, GREEN).setElementBuffer(other);
  other.setData([1, 1, 1]).subData([2]);
  gl.drawElements(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 0);
  check(gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING) === own.handle);
  equal(pixel(gl), RED);
});
