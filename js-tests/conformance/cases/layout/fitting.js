// What a shader receives from fitted layouts and `oct16`.
import {Buffer, Layout, OCT16_GLSL} from 'stridegl';
import {seeded, times} from '../../../random.js';
import {near} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {probe} from '../../kit.js';

const packed = (gl, layout, value) => layout.attributes(new Buffer(gl, layout.pack({value}))).value;

test('a shader decodes a fitted attribute by layout.decoding', ALL, gl => {
  const value = [-40, 1000, 7, 25.5, 1300, 7, 3.25, 1100.5, 7];
  const layout = new Layout({value: 'unorm16x3'}).fit({value});
  const declarations = 'uniform vec3 origin, scale;';
  const {program, receive} = probe(gl, 'vec3', {declarations, expression: 'vec4(origin + scale * value, 0)'});
  program.setUniforms(layout.decoding.value);
  near(
    receive(packed(gl, layout, value), 3).map(vertex => vertex.slice(0, 3)),
    value,
    2e-4
  );
});

test('OCT16_GLSL gives the direction that was packed', ALL, gl => {
  const random = seeded(3);
  const axes = times(6, side => times(3, axis => (axis === side >> 1 ? (-1) ** side : 0)));
  const value = [...axes, ...times(58, () => times(3, () => random.next() - 0.5))];
  const {receive} = probe(gl, 'vec2', {declarations: OCT16_GLSL, expression: 'vec4(decodeOct16(value), 0)'});
  const expected = value.map(vector => [...vector.map(number => number / Math.hypot(...vector)), 0]);
  near(receive(packed(gl, new Layout({value: 'oct16'}), value), 64), expected, 2e-4);
});
