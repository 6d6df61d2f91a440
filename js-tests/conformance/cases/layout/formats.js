import {Buffer, Layout} from 'stridegl';
import {FORMATS} from '../../../formats.js';
import {seeded, times} from '../../../random.js';
import {equal, near} from '../../assert.js';
import {WEBGL2, test} from '../../harness.js';
import {captured} from '../../kit.js';

test('for every layout format, the shader receives what unpack() returns', WEBGL2, gl => {
  const random = seeded(1);
  for (const {name, components, integer, min, max} of FORMATS) {
    const layout = new Layout({before: 'uint8', value: name});
    const value = times(3 * components, () => (integer ? random.int(min, max) : random.next() * 2 - 1));
    const bytes = layout.pack({before: [1, 2, 3], value});
    const [prefix, Type] = !integer ? ['', Float32Array] : min < 0 ? ['i', Int32Array] : ['u', Uint32Array];
    const type = name.startsWith('mat')
      ? name
      : components > 1
        ? `${prefix}vec${components}`
        : {'': 'float', i: 'int', u: 'uint'}[prefix];
    near(
      captured(gl, type, layout.attributes(new Buffer(gl, bytes)).value, 3, Type),
      layout.unpack(bytes).value,
      integer ? 0 : 1e-6,
      name
    );
  }
});

test("half floats match the browser's own Float16Array", WEBGL2, () => {
  const random = seeded(2);
  const bits = Uint32Array.from({length: 200_003}, () => random.int(0, 2 ** 32 - 1));
  // Every half, and the doubles at and beside each midpoint between two.
  const halves = [...new Float16Array(Uint16Array.from({length: 0x7c01}, (_, index) => index).buffer)];
  const midpoints = halves
    .slice(1)
    .flatMap((high, index) =>
      [-1, 0, 1].map(side => ((Math.min(high, 65536) + halves[index]) / 2) * (1 + side * 2 ** -40))
    );
  const layout = new Layout({value: 'float16x2'});
  for (const values of [
    new Float32Array(bits.buffer),
    Float32Array.from(midpoints),
    Float64Array.from([...midpoints, ...halves.map(half => -half)])
  ]) {
    const value = values.filter(number => !Number.isNaN(number));
    const even = value.subarray(value.length % 2);
    const [ours, theirs] = [
      new Uint16Array(layout.pack({value: even}).buffer),
      new Uint16Array(new Float16Array(even).buffer)
    ];
    equal(
      ours.findIndex((half, index) => half !== theirs[index]),
      -1,
      'first difference:'
    );
  }
  const value = new Float16Array([1.5, -0.25]);
  equal(new Layout({value: 'float32x2'}).pack({value}), new Uint8Array(new Float32Array(value).buffer));
});
