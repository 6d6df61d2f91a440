// Other libraries' objects as constants and uniforms.
import {instrumentGLContext} from '@luma.gl/gltools';
import * as luma from '@luma.gl/webgl';
import {Buffer, DrawList, GL, Layout, MeshPool, Model, Program} from 'stridegl';
import * as THREE from 'three';
import * as twgl from 'twgl.js';
import {equal, near, refuses} from '../../conformance/assert.js';
import {SIZE, createContext} from '../../conformance/harness.js';
import {BLUE, CLEAR, COVER, GREEN, RED, clear, nextTask, pixel, probe, shaders} from '../../conformance/kit.js';
import {times} from '../../random.js';
import {SLOTS, expectedOf, probeShaders, received} from './probe.js';

const turn = new THREE.Quaternion().setFromEuler(new THREE.Euler(1, 2, 3));
const matrix = new THREE.Matrix4().compose(new THREE.Vector3(1, 2, 3), turn, new THREE.Vector3(4, 5, 6));

const MATHS = [
  ['vec2', new THREE.Vector2(1, 2)],
  ['vec3', new THREE.Vector3(1, 2, 3)],
  ['vec4', new THREE.Vector4(1, 2, 3, 4)],
  ['vec4', turn],
  ['vec3', new THREE.Color(0.25, 0.5, 0.75)],
  ['mat2', new THREE.Matrix2(1, 2, 3, 4)],
  ['mat3', new THREE.Matrix3().setFromMatrix4(matrix)],
  ['mat4', matrix]
];

const numbersOf = value => value.toArray?.() ?? value.elements;

export function constants(kind) {
  const gl = createContext(kind);
  for (const [type, value] of MATHS.filter(([type]) => !/mat[23]/.test(type))) {
    const input = type === 'mat4' ? type : 'vec4';
    const program = new Program(gl, probeShaders(gl, input));
    const expected = expectedOf(() => numbersOf(value)).slice(0, 16);
    const check = (drawable, way) =>
      near(
        received(gl, () => drawable.draw({drawMode: GL.POINTS}), 1),
        expected,
        1e-5,
        `${way}, ${type}:`
      );
    const model = () => new Model(gl, {program, attributes: {slot: SLOTS, instanceRow: [0]}});
    check(model().setAttributes({value}), 'Model');
    for (const set of [
      array => array.setAttributes({value}),
      array => array.setConstant('value', value),
      array => array.setGeneric('value', value)
    ]) {
      const other = model();
      set(other.vertexArray);
      check(other, String(set));
    }
    for (const stored of [{}, {value: input === 'mat4' ? input : 'float32x4'}]) {
      const props = {program, layout: new Layout({slot: 'float32', ...stored})};
      const pools = [
        new MeshPool(gl, {...props, constants: {instanceRow: [0]}}),
        new MeshPool(gl, {...props, constants: {instanceRow: [0], value}})
      ];
      pools[0].add({slot: SLOTS}, {constants: {value}});
      pools[1].add({slot: SLOTS});
      pools.forEach(pool => check(pool, 'MeshPool'));
    }
  }
  const {receive} = probe(gl, 'vec4');
  equal(receive(twgl.createAttribsFromArrays(gl, {value: {value: [1, 2]}}).value), [[1, 2, 0, 1]]);
  equal(receive(new Buffer(gl, 16).subData(new THREE.Vector4(5, 6, 7, 8))), [[5, 6, 7, 8]]);
}

export function uniforms(kind) {
  const gl = createContext(kind);
  for (const [type, value] of MATHS) {
    const size = Number(type.at(-1));
    const isMatrix = type.startsWith('mat');
    const read = name => `vec4(${name}${isMatrix ? '[1]' : ''}${', 0'.repeat(4 - size)})`;
    const expected = [
      ...numbersOf(value)
        .slice(isMatrix ? size : 0)
        .slice(0, size),
      0,
      0
    ].slice(0, 4);
    for (const [declarations, name, given] of [
      [`uniform ${type} one;`, 'one', {one: value}],
      [`uniform ${type} many[2];`, 'many[1]', {many: [new value.constructor(), value]}],
      [`struct Holder { ${type} x; float y; }; uniform Holder held[1];`, 'held[0].x', {held: [{x: value, y: 0}]}]
    ]) {
      const shader = probe(gl, 'float', {declarations, expression: `${read(name)} + value`});
      near(shader.receive([0], 1, {uniforms: given}), [expected], 1e-6, `${name} of ${type}:`);
    }
  }
  const {program} = probe(gl, 'float', {declarations: 'uniform vec3 one;', expression: 'vec4(one, value)'});
  for (const one of [new THREE.Vector4(), new THREE.Plane(), new THREE.BufferAttribute(new Float32Array(3), 3)])
    refuses('INVALID_UNIFORM', () => program.setUniforms({one}), '"one"');
}

export function interleavedBuffer(kind) {
  const gl = createContext(kind);
  const {receive} = probe(gl, 'vec3');
  const rows = [
    [1, 2, 3],
    [4, 5, 6]
  ];
  const buffer = new Buffer(gl, new THREE.InterleavedBuffer(new Float32Array(rows.flat()), 3));
  near(receive(buffer, 2), rows);
  near(receive([buffer, {size: 1, stride: 12, offset: 8}], 2), [
    [3, 0, 0],
    [6, 0, 0]
  ]);
}

export function gpuBuffers(kind) {
  const gl = instrumentGLContext(createContext(kind));
  const {receive, read} = probe(gl, 'vec4');
  const data = Uint8Array.of(255, 0, 51, 0, 255, 0);
  const expected = [
    [1, 0, 0.2, 1],
    [0, 1, 0, 1]
  ];
  const lumas = new luma.Buffer(gl, {data, accessor: {size: 3, normalized: true}});
  near(receive(lumas, 2), expected);
  near(receive([lumas, {offset: 3}]), [expected[1]]);
  near(receive(twgl.createAttribsFromArrays(gl, {value: {data, numComponents: 3}}).value, 2), expected);
  near(receive({buffer: lumas.handle, numComponents: 3, type: Uint8Array}, 2), expected);
  near(receive(new THREE.GLBufferAttribute(lumas.handle, gl.UNSIGNED_BYTE, 3, 1, 2, true), 2), expected);

  const twgls = twgl.createAttribsFromArrays(gl, {value: {data, numComponents: 3}}).value;
  const repeated = copies => Uint8Array.from(times(copies, () => [...data]).flat());
  const refill = copies => twgl.setAttribInfoBufferFromArray(gl, twgls, repeated(copies));
  const twice = [...expected, ...expected];
  receive(twgls);

  // A draw with no count goes by the old length, until the attribute is set again.
  refill(2);
  near(read(4), [...expected, CLEAR, CLEAR]);
  near(receive(twgls, 4, {vertexCount: undefined}), twice);

  // A draw that would be refused asks GL for the size first.
  refill(3);
  near(read(6, {vertexCount: 6}), [...twice, ...expected]);
  refuses('BUFFER_TOO_SHORT', () => read(7, {vertexCount: 7}));

  refill(1);
  refuses('BUFFER_TOO_SHORT', () => receive(twgls, 4));
}

/** A model, a pool and a list that all show `map`, with a function that draws each. */
function texturedWays(gl) {
  gl.viewport(0, 0, SIZE, SIZE);
  const sources = shaders(
    gl,
    'in vec2 position; uniform sampler2D map;',
    'gl_Position = vec4(position, 0, 1); v = texture(map, vec2(0.5));'
  );
  const model = new Model(gl, {...sources, attributes: {position: COVER}});
  const {program, vertexArray} = model;
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
  const list = new DrawList(gl);
  pool.add({position: COVER});
  list.add({program, vertexArray});
  const drawAll = () => [model, pool, list].map(drawable => (clear(gl), [drawable.draw(), pixel(gl)]));
  return {program, drawAll};
}

const allOf = (drew, color) => Array(3).fill([drew, color]);
const image = color =>
  new ImageData(
    Uint8ClampedArray.from(color, value => 255 * value),
    1
  );

export async function textures(kind) {
  const gl = instrumentGLContext(createContext(kind));
  const {program, drawAll} = texturedWays(gl);
  const framebuffer = new luma.Framebuffer(gl, {width: 2, height: 2}).clear({color: BLUE});
  program.setUniforms({map: framebuffer});
  equal(drawAll(), allOf(true, BLUE), 'a framebuffer');
  refuses('INVALID_UNIFORM', () => program.setUniforms({map: luma.Framebuffer.getDefaultFramebuffer(gl)}), '"map"');

  const {promise, resolve} = Promise.withResolvers();
  const loading = new luma.Texture2D(gl, {data: promise});
  program.setUniforms({map: loading});
  equal(drawAll(), allOf(false, CLEAR), 'loading');
  framebuffer.texture.bind(3);
  program.setUniforms({map: 3});
  equal(drawAll(), allOf(true, BLUE), 'replaced by a unit');
  program.setUniforms({map: loading});
  equal(drawAll(), allOf(false, CLEAR), 'loading again');
  resolve(image(GREEN));
  await nextTask();
  equal(drawAll(), allOf(true, GREEN), 'loaded');
}

export async function video(kind) {
  const gl = instrumentGLContext(createContext(kind));
  const {program, drawAll} = texturedWays(gl);
  const film = Object.assign(document.createElement('canvas'), {width: 16, height: 16}).getContext('2d');
  const data = Object.assign(document.createElement('video'), {muted: true, srcObject: film.canvas.captureStream()});
  program.setUniforms({map: new luma.Texture2D(gl, {data})});
  equal(drawAll(), allOf(false, CLEAR), 'before its first frame');
  data.play();
  for (const [fillStyle, color] of [
    ['red', RED],
    ['lime', GREEN]
  ]) {
    for (let frame = 0; frame < 4; frame++) {
      const shown = new Promise(resolve => data.requestVideoFrameCallback(resolve));
      Object.assign(film, {fillStyle}).fillRect(0, 0, 16, 16);
      await shown;
    }
    near(
      drawAll().map(([, seen]) => seen),
      Array(3).fill(color),
      0.05,
      fillStyle
    );
  }
}
