// Every type, size and reading, from a buffer and as a constant, to the shader.
import {Buffer, GL} from 'stridegl';
import {times} from '../../../random.js';
import {equal, near} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {captured, isWebGL2, probe} from '../../kit.js';

const INTEGERS = [
  [Int8Array, -128, 127, ALL],
  [Uint8Array, 0, 255, ALL],
  [Int16Array, -32768, 32767, ALL],
  [Uint16Array, 0, 65535, ALL],
  [Int32Array, -(2 ** 31), 2 ** 31 - 1, WEBGL2],
  [Uint32Array, 0, 2 ** 32 - 1, WEBGL2]
];
const SIZES = [1, 2, 3, 4];

/** Two vertices of `size` components as a four-component input reads them. */
const padded = (values, size) =>
  times(2, vertex => times(4, at => (at < size ? values[vertex * size + at] : at === 3 ? 1 : 0)));

for (const [Type, min, max, kinds] of INTEGERS) {
  const valuesFor = size => Type.from([min, max, 1, max - 1, min + 1, 0, 77, max >>> 1].slice(0, 2 * size));

  test(`${Type.name} reaches a float input, raw and normalised, at every size`, kinds, gl => {
    const {receive} = probe(gl, 'vec4');
    // WebGL 1 may normalise signed values by an older formula, which differs by up to one step.
    const tolerance = min < 0 && !isWebGL2(gl) ? 1 / max : 1e-6;
    for (const size of SIZES) {
      for (const normalized of [false, true]) {
        const values = valuesFor(size);
        const expected = padded(
          [...values].map(value => (normalized ? Math.max(value / max, -1) : value)),
          size
        );
        near(
          receive([new Buffer(gl, values), {size, normalized}], 2),
          expected,
          normalized ? tolerance : 1e-6,
          `size ${size}`
        );
        near(receive([values.subarray(0, size), {normalized}]), expected.slice(0, 1), 1e-6, `constant of size ${size}`);
      }
    }
  });

  test(`${Type.name} reaches an integer input exactly, at every size`, WEBGL2, gl => {
    const [type, Wide] = min < 0 ? ['ivec4', Int32Array] : ['uvec4', Uint32Array];
    for (const size of SIZES) {
      const values = valuesFor(size);
      equal(captured(gl, type, [new Buffer(gl, values), {size}], 2, Wide), padded(values, size).flat());
      equal(captured(gl, type, values.subarray(0, size), 1, Wide), padded(values, size)[0]);
    }
  });
}

test('floats reach the shader at every size, and normalized leaves them alone', ALL, gl => {
  const {receive} = probe(gl, 'vec4');
  const values = new Float32Array([0.1, -2.5, 1e20, 3, -1e-20, 6, 7, 8]);
  for (const size of SIZES) equal(receive([new Buffer(gl, values), {size, normalized: true}], 2), padded(values, size));
});

test('a Uint16Array declared HALF_FLOAT stays half float, at every size and through setData', WEBGL2, gl => {
  const {receive} = probe(gl, 'vec4');
  const halves = new Uint16Array([0x3c00, 0xc000, 0x3800, 0x7bff, 0x0400, 0, 0x4200, 0xb400]);
  const values = [1, -2, 0.5, 65504, 2 ** -14, 0, 3, -0.25];
  const buffer = new Buffer(gl, {data: new Uint16Array(8), accessor: {type: GL.HALF_FLOAT}}).setData(halves);
  for (const size of SIZES) equal(receive([buffer, {size}], 2), padded(values, size));
  equal(receive(new Buffer(gl, {data: values, type: GL.HALF_FLOAT}), 2), padded(values, 4));
});

test('a Float16Array reaches the shader', WEBGL2, gl => {
  equal(probe(gl, 'vec2').receive(new Buffer(gl, new Float16Array([1.5, -0.25]))), [[1.5, -0.25]]);
});

test('the 2_10_10_10 types reach the shader, raw and normalised', WEBGL2, gl => {
  const {receive} = probe(gl, 'vec4');
  const word = new Uint32Array([0x200 | (0x1ff << 10) | (3 << 20) | (2 << 30)]);
  const rows = [
    [GL.INT_2_10_10_10_REV, false, [-512, 511, 3, -2]],
    [GL.INT_2_10_10_10_REV, true, [-1, 1, 3 / 511, -1]],
    [GL.UNSIGNED_INT_2_10_10_10_REV, false, [512, 511, 3, 2]],
    [GL.UNSIGNED_INT_2_10_10_10_REV, true, [512 / 1023, 511 / 1023, 3 / 1023, 2 / 3]]
  ];
  for (const [type, normalized, expected] of rows) {
    for (const value of [new Buffer(gl, word), word]) near(receive([value, {type, normalized}]), [expected]);
  }
  equal(probe(gl, 'vec3').receive([new Buffer(gl, word), {type: GL.INT_2_10_10_10_REV}]), [[-512, 511, 3]]);
});
