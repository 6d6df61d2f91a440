import {Buffer, DrawList, Layout, MeshPool, VertexError} from 'stridegl';
import {check, equal, refuses, thrownBy} from '../assert.js';
import {ALL, WEBGL2, test} from '../harness.js';
import {
  BLUE,
  COVER,
  FLAT,
  GREEN,
  RED,
  arrayOf,
  cover,
  drawn,
  flatProgram,
  indexBuffer,
  linkRaw,
  pixel,
  rawArrays,
  shaders
} from '../kit.js';

test("raw GL and the package take turns, and neither upsets the other's picture or buffer", ALL, gl => {
  const [arrays, rawProgram, rawBuffer] = [
    rawArrays(gl),
    linkRaw(gl, shaders(gl, ...FLAT), {position: 2, color: 1}),
    gl.createBuffer()
  ];
  const rawArray = arrays?.create();
  const point = () => {
    gl.bindBuffer(gl.ARRAY_BUFFER, rawBuffer);
    gl.vertexAttribPointer(2, 2, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(2);
  };
  arrays?.bind(rawArray);
  point();
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(COVER), gl.STATIC_DRAW);
  const drawRaw = () => {
    if (arrays) arrays.bind(rawArray);
    else point();
    gl.useProgram(rawProgram);
    gl.bindBuffer(gl.ARRAY_BUFFER, rawBuffer);
    gl.vertexAttrib4f(1, ...BLUE);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    equal(pixel(gl), BLUE);
  };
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
  const [list, pool] = [new DrawList(gl), new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})})];
  list.add({program, vertexArray});
  pool.add({position: COVER}, {constants: {color: RED}});
  for (let frame = 0; frame < 3; frame++) {
    for (const draw of [() => program.draw({vertexArray}), () => list.draw(), () => pool.draw()]) {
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

test("whichever of the context's calls throws, the error passes through and the next draw is right", ALL, gl => {
  let countdown = Infinity;
  const error = new Error('from the context');
  for (const name in gl) {
    const method = gl[name];
    if (typeof method !== 'function' || name === 'isContextLost') continue;
    gl[name] = (...args) => {
      const result = method.apply(gl, args);
      if (countdown-- === 0) throw error;
      return result;
    };
  }
  const program = flatProgram(gl, {color: 0, position: 1});
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
  const mesh = pool.add({position: COVER});
  const steady = cover(program, GREEN);
  const work = () => {
    steady.setBuffer('position', new Buffer(gl, COVER)).setElementBuffer(indexBuffer(gl, [0, 1, 2]));
    program.draw({vertexArray: steady, parameters: {blend: true}});
    pool.update(mesh, {position: COVER}, {constants: {color: RED}}).draw();
  };
  for (let calls = 0; ; calls++) {
    countdown = calls;
    try {
      work();
      check(countdown >= 0, `the error of call ${calls} was swallowed`);
      break;
    } catch (thrown) {
      if (thrown !== error) throw thrown;
    } finally {
      countdown = Infinity;
    }
    equal([drawn(program, steady), gl.isEnabled(gl.BLEND), gl.getError()], [GREEN, false, 0], `after call ${calls}:`);
  }
});

test('a call from inside a GL call is refused, and one from a getter works', WEBGL2, gl => {
  const program = flatProgram(gl);
  const [red, green] = [cover(program, RED), cover(program, GREEN)];
  const options = {
    get vertexCount() {
      equal(drawn(program, green), GREEN);
      return 3;
    },
    vertexArray: red
  };
  program.draw(options);
  equal(pixel(gl), RED);
  const {useProgram} = gl;
  gl.useProgram = handle => {
    refuses('REENTRANT_CALL', () => program.draw({vertexArray: red}));
    // This needs no context, and makes the wasm memory grow under the draw in progress.
    new Layout({['x'.repeat(8_000_000)]: 'float32'});
    useProgram.call(gl, handle);
  };
  equal(drawn(program, green), GREEN);
  const failing = thrownBy(() =>
    program.draw({
      get vertexArray() {
        throw new RangeError('from the getter');
      }
    })
  );
  check(failing instanceof VertexError && failing.cause instanceof RangeError);
});
