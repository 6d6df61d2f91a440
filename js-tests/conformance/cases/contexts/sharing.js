import {Buffer, DrawList} from 'stridegl';
import {check, equal} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  COVER,
  GREEN,
  RED,
  arrayOf,
  cover,
  drawn,
  flatProgram,
  indexBuffer,
  pixel,
  rawArrays,
  rawNeighbour
} from '../../kit.js';

test("raw GL and the package take turns, and neither upsets the other's picture or buffer", ALL, gl => {
  const {arrays, rawArray, drawRaw} = rawNeighbour(gl);
  const between = work => (drawRaw(), work());

  const program = between(() => flatProgram(gl));
  const position = between(() => new Buffer(gl, 24));
  between(() => position.subData(COVER));
  const indices = between(() => indexBuffer(gl, [0, 1, 2]));
  const vertexArray = between(() => arrayOf(program, {position, color: RED, indices}));
  check(
    !arrays || (arrays.bound() === rawArray && gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING) === null),
    "set-up calls changed the user's VAO"
  );
  const list = new DrawList(gl);
  list.add({program, vertexArray});
  for (let frame = 0; frame < 3; frame++) {
    for (const draw of [() => program.draw({vertexArray}), () => list.draw()]) {
      between(draw);
      equal([pixel(gl), arrays?.bound() ?? null], [RED, null]);
    }
  }
  drawRaw();
});

test("raw calls made while one of the package's arrays is bound do not stay in it", ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, RED).setElementBuffer(indexBuffer(gl, [0, 1, 2]));
  vertexArray.bind(() => {
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, null);
    gl.enableVertexAttribArray(1);
  });
  equal(drawn(program, vertexArray), RED);
});

test('the context is never patched', WEBGL2, gl => {
  const program = flatProgram(gl);
  drawn(program, cover(program, RED));
  equal(Reflect.ownKeys(gl), []);
});

test("an iframe's context works", ALL, (_, another) => {
  const frame = document.body.appendChild(document.createElement('iframe'));
  const program = flatProgram(another(frame.contentDocument.createElement('canvas')));
  equal(drawn(program, cover(program, GREEN)), GREEN);
});

test("making indices leaves alone another's VAO that holds deleted ones", [...WEBGL2, 'webgl1'], gl => {
  const [arrays, deleted] = [rawArrays(gl), gl.createBuffer()];
  const foreign = arrays.create();
  arrays.bind(foreign);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, deleted);
  arrays.bind(null);
  gl.deleteBuffer(deleted);
  arrays.bind(foreign);
  const before = gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING);
  indexBuffer(gl, [0, 1, 2]).subData([1]);
  check(arrays.bound() === foreign && gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING) === before);
});
