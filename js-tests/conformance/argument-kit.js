// Puts odd values in place of every argument of a call, and of everything inside one.
import {Program, VertexError} from 'stridegl';
import {check, equal} from './assert.js';
import {GREEN, RED, cover, drawn, shaders, solidTexture, warningsOf} from './kit.js';

function oddValues() {
  const fail = () => {
    throw new Error('from a getter');
  };
  const detached = new Float32Array(4);
  structuredClone(detached.buffer, {transfer: [detached.buffer]});
  const cycle = {};
  cycle.self = cycle;
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  return [
    ...[
      undefined,
      null,
      NaN,
      Infinity,
      -Infinity,
      -1,
      0,
      1.5,
      2 ** 32,
      2 ** 53,
      true,
      '',
      'text',
      '\ud800',
      1n,
      Symbol('odd'),
      () => {}
    ],
    ...[
      {},
      Object.create(null),
      cycle,
      [],
      [NaN],
      ['1'],
      [[1], [1, 2]],
      [null],
      new Array(3),
      {length: 2 ** 40},
      new Uint8Array(0),
      detached,
      detached.buffer
    ],
    new Proxy({}, {get: fail, ownKeys: fail, has: fail}),
    Object.defineProperty([1, 2], 0, {get: fail}),
    revoked.proxy
  ];
}

const isPlain = value => Array.isArray(value) || (value && Object.getPrototypeOf(value) === Object.prototype);

/** Copies of `value` with `odd` in place of it, and of each thing inside it in turn. */
function* spoil(value, odd) {
  yield odd;
  if (!isPlain(value)) return;
  for (const key of Object.keys(value).slice(0, Array.isArray(value) ? 2 : Infinity)) {
    for (const inner of spoil(value[key], odd))
      yield Object.assign(Array.isArray(value) ? [...value] : {...value}, {[key]: inner});
  }
}

export const make =
  Class =>
  (...args) =>
    new Class(...args).delete?.();

export const on =
  (subject, method) =>
  (...args) =>
    (typeof subject === 'function' && !subject.prototype ? subject() : subject)[method](...args);

/** A program and its uniforms. `healthy` draws with them, in green. */
export function subjects(gl) {
  const sources = shaders(
    gl,
    'in vec2 position; in vec4 color; uniform vec4 tint; uniform sampler2D map;',
    'gl_Position = vec4(position, 0, 1); v = color + tint * texture(map, position);'
  );
  const program = new Program(gl, sources);
  const uniforms = {tint: [0, 0, 0, 0], map: solidTexture(gl, RED)};
  return {program, uniforms, healthy: () => drawn(program, cover(program, GREEN), {uniforms})};
}

/** Each row is a function and arguments that are valid for it. Spoilt, they must work or give a VertexError. */
export function checkOddArguments(gl, table) {
  const failures = [];
  warningsOf(() => {
    table.forEach(([work, ...args], row) => {
      oddValues().forEach((odd, oddIndex) => {
        args.forEach((arg, position) => {
          for (const spoilt of spoil(arg, odd)) {
            try {
              work(...args.with(position, spoilt));
            } catch (error) {
              if (!(error instanceof VertexError) || error.cause instanceof WebAssembly.RuntimeError)
                failures.push(`row ${row}, argument ${position}, value ${oddIndex}: ${error}`);
            }
          }
        });
      });
      check(gl.getError() === 0, `row ${row} left a GL error`);
    });
  });
  equal(failures.slice(0, 12), []);
}
