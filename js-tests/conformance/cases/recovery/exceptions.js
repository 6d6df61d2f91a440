// An exception from the context or from a getter ends the call that meets it, and no later one.
import {Buffer, StreamBuffer, VertexError} from 'stridegl';
import {check, equal, refuses, thrownBy} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {COVER, GREEN, RED, cover, drawn, flatProgram, indexBuffer, pixel} from '../../kit.js';
import {makeFallible} from '../../recovery-kit.js';

test("whichever of the context's calls throws, the error passes through and the next draw is right", ALL, gl => {
  const throwInEachCall = makeFallible(gl);
  const program = flatProgram(gl, {color: 0, position: 1});
  const steady = cover(program, GREEN);
  const work = () => {
    steady.setBuffer('position', new Buffer(gl, COVER)).setElementBuffer(indexBuffer(gl, [0, 1, 2]));
    program.draw({vertexArray: steady, parameters: {blend: true}});
  };
  throwInEachCall(work, note =>
    equal([drawn(program, steady), gl.isEnabled(gl.BLEND), gl.getError()], [GREEN, false, 0], note)
  );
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

test("an exception is passed on even if describing a getter's exception raised it", WEBGL2, gl => {
  // A stack overflow can do the same, but at no depth that a test can choose.
  const {proxy: indescribable, revoke} = Proxy.revocable({}, {});
  revoke();
  const get = (props, name) => {
    if (name === 'mode') throw indescribable;
    return props[name];
  };
  const error = thrownBy(() => new StreamBuffer(gl, new Proxy({data: COVER}, {get})));
  check(error instanceof TypeError, `it threw ${error}`);
});
