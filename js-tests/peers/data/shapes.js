// Each library's attribute objects, with what the library itself makes of them.
import {Document, VertexLayout, WebIO} from '@gltf-transform/core';
import {parse} from '@loaders.gl/core';
import {GLTFLoader, postProcessGLTF} from '@loaders.gl/gltf';
import * as lumaEngine from '@luma.gl/engine';
import {instrumentGLContext} from '@luma.gl/gltools';
import * as THREE from 'three';
import * as twgl from 'twgl.js';
import {createContext} from '../../conformance/harness.js';
import {times} from '../../random.js';
import {INSTANCES, SLOTS, VERTICES, expectedOf, probeShaders, received} from './probe.js';

const SMALL = [Int8Array, Uint8Array, Int16Array, Uint16Array];

/** Numbers that all differ, and reach both ends of a small type. */
function numbers(Type, count) {
  if (!SMALL.includes(Type))
    return Type.from(times(count, index => ((index * 37) % 101) + (Type.name[0] === 'F' ? 0.25 : 0)));
  const half = 2 ** (8 * Type.BYTES_PER_ELEMENT - 1);
  return Type.from(times(count, index => [-1, half, half - 1][index] ?? index * 37));
}

const needsWebGL2 = Type => Type === Int32Array || Type === Uint32Array;

function three() {
  const shape = (name, data, rest) => {
    const divisor = (data.data ?? data).meshPerAttribute;
    const getters = ['getX', 'getY', 'getZ', 'getW'];
    const component = (index, at) => (data.itemSize > 4 ? data.getComponent(index, at) : data[getters[at]](index));
    const reading = expectedOf(index => times(data.itemSize, at => component(index, at)), divisor);
    return {name: `three.js ${name}`, data, reading, divisor, ...rest};
  };
  const {BufferAttribute, InstancedBufferAttribute, InterleavedBufferAttribute: Interleaved} = THREE;
  const floats = count => numbers(Float32Array, count);
  const halves = new THREE.Float16BufferAttribute(Array.from(floats(12), THREE.DataUtils.toHalfFloat), 3);
  const integers = Object.assign(new BufferAttribute(numbers(Uint8Array, 16), 4), {gpuType: THREE.IntType});
  return [
    ...[...SMALL, Uint8ClampedArray, Int32Array, Uint32Array, Float32Array].flatMap(Type =>
      [1, 2, 3, 4].flatMap(size =>
        (SMALL.includes(Type) ? [false, true] : [false]).flatMap(normalized => {
          const [name, webgl2] = [`${size} of ${Type.name}, normalized ${normalized}`, needsWebGL2(Type)];
          const woven = new THREE.InterleavedBuffer(numbers(Type, 8 * VERTICES), 8);
          return [
            shape(name, new BufferAttribute(numbers(Type, size * VERTICES), size, normalized), {webgl2}),
            shape(`interleaved ${name}`, new Interleaved(woven, size, 3, normalized), {webgl2})
          ];
        })
      )
    ),
    shape('halves', halves, {webgl2: true}),
    shape('integers', integers, {webgl2: true, input: 'uvec4'}),
    shape('with a lower count', Object.assign(new BufferAttribute(floats(18), 3), {count: VERTICES})),
    shape('instanced', new InstancedBufferAttribute(floats(12), 3)),
    shape('instanced in twos', new InstancedBufferAttribute(floats(4), 2, false, 2)),
    shape('instanced and interleaved', new Interleaved(new THREE.InstancedInterleavedBuffer(floats(10), 5, 2), 3, 1)),
    shape('a column of instanced matrices', new Interleaved(new InstancedBufferAttribute(floats(64), 16), 4, 8), {
      // Its getters do not support this, but its renderer does.
      reading: expectedOf(index => [...floats(64).subarray(16 * index + 8, 16 * index + 12)], 1)
    }),
    shape('instanced matrices', new InstancedBufferAttribute(floats(64), 16), {input: 'mat4'})
  ];
}

/** What twgl itself draws. */
function twglShapes(gl) {
  const shape = (name, data, {input = 'vec4', ...rest} = {}) => {
    const {vs, fs} = probeShaders(gl, input);
    const programInfo = twgl.createProgramInfo(gl, [vs, fs]);
    const [slot, instanceRow] = [0, 1].map(divisor => ({data: SLOTS, numComponents: 1, divisor}));
    const bufferInfo = twgl.createBufferInfoFromArrays(gl, {slot, instanceRow, value: data});
    const reading = received(gl, () => {
      gl.useProgram(programInfo.program);
      twgl.setBuffersAndAttributes(gl, programInfo, bufferInfo);
      twgl.drawBufferInfo(gl, bufferInfo, gl.POINTS, VERTICES, 0, INSTANCES);
    });
    return {name: `twgl ${name}`, data, reading, divisor: data.divisor, input, ...rest};
  };
  const plain = count => times(count, index => (index * 37) % 101);
  const bytes = Object.assign(twgl.primitives.createAugmentedTypedArray(3, VERTICES, Uint8Array), plain(12));
  return [
    ...[...SMALL, Uint8ClampedArray, Float32Array].flatMap(Type =>
      [undefined, false, true].flatMap(normalize => [
        shape(`${Type.name}, normalize ${normalize}`, {data: numbers(Type, 12), numComponents: 3, normalize}),
        shape(`plain as ${Type.name}, normalize ${normalize}`, {
          data: plain(8),
          numComponents: 2,
          type: Type,
          normalize
        })
      ])
    ),
    shape('plain', {data: plain(12), numComponents: 3}),
    shape('plain as a GL type', {data: plain(16), numComponents: 4, type: gl.UNSIGNED_BYTE}),
    shape('a type that a typed array overrides', {data: numbers(Int16Array, 8), numComponents: 2, type: gl.FLOAT}),
    shape('a stride over floats', {data: numbers(Float32Array, 20), numComponents: 3, stride: 20, offset: 8}),
    shape('a stride over plain numbers', {data: plain(20), numComponents: 3, stride: 20, offset: 8}),
    shape('a stride over plain shorts', {data: plain(20), numComponents: 2, type: Int16Array, stride: 10, offset: 2}),
    shape('a divisor', {data: plain(6), numComponents: 3, divisor: 2}),
    shape('a count of zeros', {data: 12, numComponents: 3}),
    shape(
      'bytes for an integer input',
      {data: numbers(Uint8Array, 16), numComponents: 4},
      {input: 'uvec4', webgl2: true}
    ),
    shape('augmented bytes', bytes),
    ...Object.entries(twgl.primitives.createPlaneVertices(2, 3))
      .filter(([name]) => name !== 'indices')
      .map(([name, data]) => shape(`a plane's ${name}`, data))
  ];
}

/** What luma.gl's own `Model` draws of a `Geometry`'s attribute. loaders.gl's meshes are made for it. */
function lumaShapes(gl) {
  const shape = (name, data, rest) => {
    const attributes = {slot: {value: SLOTS, size: 1}, instanceRow: {value: SLOTS, size: 1}, value: {...data}};
    const geometry = new lumaEngine.Geometry({drawMode: gl.POINTS, vertexCount: VERTICES, attributes});
    const model = new lumaEngine.Model(gl, {...probeShaders(gl, 'vec4'), geometry, instanceCount: INSTANCES});
    const reading = received(gl, () => model.draw());
    return {name: `luma.gl ${name}`, data, reading, divisor: data.divisor ?? (data.instanced && 1), ...rest};
  };
  const floats = count => numbers(Float32Array, count);
  const bytesOf = array => new Uint8Array(array.buffer);
  const strided = shape('a stride', {value: floats(20), size: 3, stride: 20, offset: 4});
  return [
    ...SMALL.flatMap(Type =>
      [undefined, true].map(normalized =>
        shape(`${Type.name}, normalized ${normalized}`, {value: numbers(Type, 12), size: 3, normalized})
      )
    ),
    strided,
    {...strided, name: 'loaders.gl byteStride', data: {value: floats(20), size: 3, byteStride: 20, byteOffset: 4}},
    shape('floats in bytes', {value: bytesOf(floats(12)), type: gl.FLOAT, size: 2, stride: 12}),
    shape('bytes in shorts', {
      value: new Int16Array(numbers(Uint8Array, 16).buffer),
      type: gl.UNSIGNED_BYTE,
      size: 4,
      normalized: true
    }),
    // luma.gl has no arrays for these two types, so their readings are WebGL's definitions.
    {
      name: 'halves by type',
      data: {value: Uint16Array.from(floats(8), THREE.DataUtils.toHalfFloat), type: gl.HALF_FLOAT, size: 2},
      reading: expectedOf(index => [...floats(8).subarray(2 * index, 2 * index + 2)]),
      webgl2: true
    },
    {
      name: 'packed words by type',
      data: {
        value: Uint32Array.from(SLOTS, x => x | (511 << 10) | (513 << 20) | (1 << 30)),
        type: gl.INT_2_10_10_10_REV,
        size: 4,
        normalized: true
      },
      reading: expectedOf(x => [x / 511, 1, -1, 1]),
      webgl2: true
    },
    shape('a divisor', {value: floats(4), size: 2, divisor: 2}),
    shape('instanced', {value: floats(12), size: 3, instanced: true})
  ];
}

/** glTF Transform's accessors, and what loaders.gl makes of the files that it writes. */
async function gltf() {
  const document = new Document();
  const [buffer, mesh] = [document.createBuffer(), document.createMesh()];
  const accessors = [...SMALL, Float32Array].flatMap(Type =>
    Object.entries({SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, ...(Type === Float32Array && {MAT4: 16})}).flatMap(
      ([type, size]) =>
        (Type === Float32Array ? [false] : [false, true]).map(normalized =>
          document
            .createAccessor(`${type} of ${Type.name}, normalized ${normalized}`, buffer)
            .setType(type)
            .setArray(numbers(Type, size * VERTICES))
            .setNormalized(normalized)
        )
    )
  );
  const sparse = (name, array) => document.createAccessor(name, buffer).setType('VEC3').setArray(array).setSparse(true);
  accessors.push(sparse('sparse', new Float32Array(12).fill(7, 3, 6)), sparse('with no view', new Float32Array(12)));
  // Two to a primitive, so that interleaving gives strides and offsets.
  for (const [index, accessor] of accessors.entries())
    mesh.addPrimitive(
      document.createPrimitive().setAttribute('_FIRST', accessors[0].clone()).setAttribute(`_${index}`, accessor)
    );

  const shapeOf = (accessor, owner, data) => ({
    name: `${owner} ${accessor.getName()}`,
    data,
    reading: expectedOf(index => accessor.getElement(index, [])),
    input: accessor.getType() === 'MAT4' ? 'mat4' : 'vec4'
  });
  const shapes = accessors.map(accessor => shapeOf(accessor, 'glTF Transform', accessor));
  for (const layout of [VertexLayout.INTERLEAVED, VertexLayout.SEPARATE]) {
    const file = await new WebIO().setVertexLayout(layout).writeBinary(document);
    const {primitives} = postProcessGLTF(await parse(file.slice().buffer, GLTFLoader)).meshes[0];
    shapes.push(
      ...accessors.map((accessor, index) =>
        shapeOf(accessor, `loaders.gl ${layout}`, primitives[index].attributes[`_${index}`])
      )
    );
  }
  return shapes;
}

/** A shape is `{name, data, reading}`, and may have a `divisor`, the `input` to feed, and `webgl2` if it needs that. */
export async function allShapes() {
  const lumas = instrumentGLContext(createContext('webgl2'));
  return [...three(), ...twglShapes(createContext('webgl2')), ...lumaShapes(lumas), ...(await gltf())];
}
