import {Program} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {YELLOW, colored, covering, drawn, evaluator, isWebGL2} from '../../kit.js';

test('uniforms of every type arrive', ALL, gl => {
  const values = {
    '': [0.5, -2, 3, 4],
    i: [-1, 2, 3, 4],
    b: [true, false, true, true],
    ...(isWebGL2(gl) && {u: [1, 2, 3, 4e9]})
  };
  for (const [prefix, all] of Object.entries(values)) {
    for (const size of [1, 2, 3, 4]) {
      const type = size > 1 ? `${prefix}vec${size}` : {'': 'float', i: 'int', b: 'bool', u: 'uint'}[prefix];
      const given = all.slice(0, size);
      const received = evaluator(
        gl,
        `uniform ${type} u;`,
        `vec4(u${', 0'.repeat(4 - size)})`
      )({u: size > 1 ? given : given[0]});
      equal(received.slice(0, size), given.map(Number), type);
    }
  }
  for (const columns of [2, 3, 4]) {
    for (const rows of isWebGL2(gl) ? [2, 3, 4] : [columns]) {
      const type = rows === columns ? `mat${columns}` : `mat${columns}x${rows}`;
      const u = Float32Array.from({length: columns * rows}, (_, index) => index);
      equal(
        evaluator(gl, `uniform ${type} u;`, `vec4(u[0][1], u[1][0], u[${columns - 1}][${rows - 1}], 0)`)({u}),
        [1, rows, u.length - 1, 0],
        type
      );
    }
  }
});

test('arrays are set flat, in rows, in part, or by element', ALL, gl => {
  const evaluate = evaluator(gl, 'uniform vec2 pairs[2];', 'vec4(pairs[0], pairs[1])');
  equal(evaluate({pairs: [1, 2, 3, 4]}), [1, 2, 3, 4]);
  equal(evaluate({pairs: [[5, 6], new Float64Array([7, 8])]}), [5, 6, 7, 8]);
  equal(evaluate({'pairs[1]': [0, 9]}), [5, 6, 0, 9]);
  equal(evaluate({pairs: [1, 1]}), [1, 1, 0, 9]);
});

test('structs are set by object or by full name', ALL, gl => {
  const declarations = 'struct Lamp { vec2 at; float power[2]; }; struct Room { Lamp lamps[2]; }; uniform Room room;';
  const evaluate = evaluator(
    gl,
    declarations,
    'vec4(room.lamps[0].at, room.lamps[1].power[0], room.lamps[1].power[1])'
  );
  equal(evaluate({room: {lamps: [{at: [1, 2], extra: 'ignored'}, {power: [3, 4]}]}}), [1, 2, 3, 4]);
  equal(evaluate({'room.lamps[0].at': [5, 6]}), [5, 6, 3, 4]);
  refuses('INVALID_UNIFORM', () => evaluate({room: 1}), '"room"');
});

test('a bad uniform is named, and none of those given with it is set', ALL, gl => {
  const evaluate = evaluator(gl, 'uniform vec3 tint; uniform int level;', 'vec4(tint, level)');
  evaluate.program.setUniforms({tint: [1, 2, 3], level: 4, inactive: 'anything'});
  for (const tint of [[1, 2], 'red', {x: 1, y: 2}, {u: 1, v: 2, w: 3}, null, [1, 2, '3']])
    refuses('INVALID_UNIFORM', () => evaluate({level: 9, tint}), '"tint"', 'vec3');
  refuses('INVALID_UNIFORM', () => evaluate.program.setUniforms({tint: [0, 0, 0], level: 0.5}), '"level"');
  equal([evaluate({}), evaluate.program.uniforms], [[1, 2, 3, 4], {tint: [1, 2, 3], level: 4}]);
});

test('a short array does not bring back an element that was set since', ALL, gl => {
  const sources = colored(gl, 'uniform float w[2];', 'vec4(w[0], w[1], 0, 1)');
  const program = new Program(gl, {...sources, uniforms: {w: [0, 0]}}).setUniforms({'w[1]': 1}).setUniforms({w: [1]});
  equal(drawn(program.initialize(sources), covering(program)), YELLOW);
});
