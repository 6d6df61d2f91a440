import {type Accessor, type Buffer, Layout, MeshPool, type Program, type VertexArray} from 'stridegl';
import {BoxGeometry} from 'three';
import {typeOf} from './exactly.js';

declare const buffer: Buffer, program: Program, vertexArray: VertexArray, data: Float32Array;

const layout = new Layout({
  position: 'float32x3',
  joints: {format: 'uint8x4', divisor: 1},
  uvShine: {format: 'float16x3', from: {uv: 2, shininess: 1}}
});
const sources = {position: data, joints: data, uv: data, shininess: data};
const unpacked = layout.unpack(layout.pack(sources, {out: new ArrayBuffer(64)}));

typeOf(unpacked).is<{position: Float32Array; joints: Uint8Array; uv: Float32Array; shininess: Float32Array}>(true);
typeOf(layout.accessors.uvShine).is<Accessor>(true);
vertexArray.setAttributes(layout.attributes(buffer, {divisor: 1}));
new Layout({a: 'snorm10-10-10-2', b: 'mat3', c: 'mat2x4', d: 'sint32', e: 'unorm16x2'});
Layout.fromJSON(layout.toJSON()).pack({anyName: data});
Layout.fromProgram(program, {normal: 'snorm8x3', color: null});

const ranged = new Layout({position: 'unorm16x3', normal: 'oct16', id: 'uint8', uv: {format: 'uint8x2', scale: 2}});
const fitted = ranged.fit({position: data, id: data});
typeOf(fitted.unpack(data)).is<{position: Float64Array; normal: Float32Array; id: Uint8Array; uv: Float32Array}>(true);
typeOf(fitted.decoding.position.origin).is<number[]>(true);
typeOf(ranged.fit({}).unpack(data).position).is<Float32Array | Float64Array>(true);
typeOf(new Layout({at: {format: 'float32x2', origin: [1, 2]}}).unpack(data).at).is<Float64Array>(true);
fitted.pack({position: data, normal: data, id: data, uv: data});
layout.fit(sources).pack(sources);
program.setUniforms(fitted.decoding.position);
ranged.fit(new BoxGeometry()).pack(new BoxGeometry());
Layout.fromJSON(fitted.toJSON()).fit({anyName: data}).pack({anyName: data});

// @ts-expect-error: the name is misspelt
ranged.fit({positions: data});
// @ts-expect-error: no format has five components
new Layout({position: 'float32x5'});
// @ts-expect-error: no normalised format has 32 bits
new Layout({position: {format: 'unorm32'}});
// @ts-expect-error: overrides are formats too
Layout.fromProgram(program, {normal: 'vec3'});
// @ts-expect-error: a source is missing
layout.pack({position: data, joints: data, uv: data});
// @ts-expect-error: a merged attribute is given as its parts
layout.pack({position: data, joints: data, uvShine: data});
// @ts-expect-error: a part has no accessor
typeOf(layout.accessors.uv);
// @ts-expect-error: the layout has no such attribute
typeOf(unpacked.normal);
// @ts-expect-error: the stride is read-only
layout.stride = 4;
// @ts-expect-error: bytes are not a Buffer
layout.attributes(layout.pack(sources));

const pool = new MeshPool(program.gl, {program, layout});
const mesh = pool.add(sources, {indices: [0, 1, 2], constants: {color: [1, 0, 0, 1]}});
pool.update(mesh, {uv: data});
// @ts-expect-error: the name is misspelt
pool.update(mesh, {positions: data});
// @ts-expect-error: an id is not a mesh
pool.remove(mesh.id);
