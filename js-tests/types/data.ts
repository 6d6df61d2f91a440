import {Buffer, type GLContext, Layout, Model, type VertexData, indexRange} from 'stridegl';

type ThreeArray = Int8Array | Uint8Array | Uint8ClampedArray | Int16Array | Uint16Array | Float32Array;

// The shapes of three.js's classes, which ships no types of its own.
declare class BufferAttribute {
  array: ThreeArray;
  itemSize: number;
  normalized: boolean;
  readonly count: number;
  getX(index: number): number;
}
declare class InterleavedBufferAttribute {
  data: {array: ThreeArray; stride: number};
  itemSize: number;
  offset: number;
  normalized: boolean;
  get array(): ThreeArray;
}
declare class Vector3 {
  x: number;
  y: number;
  z: number;
  length(): number;
}

declare const gl: GLContext;
const layout = new Layout({position: 'float32x3'});

const forms: VertexData[] = [
  new BufferAttribute(),
  new InterleavedBufferAttribute(),
  [new Vector3()],
  [{r: 1, g: 0, b: 0}],
  [{elements: [1, 0, 0, 1]}],
  [[1, 2, 3]] as const,
  new Float64Array(3),
  new Float32Array(new SharedArrayBuffer(12)),
  {value: new Float32Array(3), size: 3},
  {data: [1, 2, 3], numComponents: 3, type: Uint8Array}
];
for (const position of forms) {
  layout.pack({position});
  new Buffer(gl, position).setData({data: position});
  new Model(gl, {vs: '', fs: '', attributes: {position}});
}

// @ts-expect-error: strings are not numbers
layout.pack({position: ['1', '2', '3']});
// @ts-expect-error: bytes have no type
layout.pack({position: new ArrayBuffer(12)});
// @ts-expect-error: a vector needs a y
layout.pack({position: [{x: 1}]});
// @ts-expect-error: an empty list has no range
indexRange([]).max.toFixed();
