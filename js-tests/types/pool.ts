import {Layout, type Mesh, MeshPool, type Program, type SharedGeometry} from 'stridegl';
import {typeOf} from './exactly.js';

declare const gl: WebGLRenderingContext, program: Program, position: Float32Array, matrix: Float32Array;

const pool = new MeshPool(gl, {layout: new Layout({position: 'float32x3'}), fields: {color: 'vec4', kind: 'int'}});
const bolt: SharedGeometry = pool.addGeometry({position}, {indices: [0, 1, 2]});
const mesh = pool.place(bolt, {matrix, fields: {color: [1, 0, 0, 1]}, layers: 2});
const kept: Mesh[] = [mesh, pool.add({position}, {matrix})];

mesh.setMatrix(matrix).setFields({kind: 2});
pool.setMatrices(kept, matrix).setField([mesh], 'color', position).remove(bolt);
typeOf(pool.glsl).is<string>(true);
typeOf(pool.draw({program, cull: matrix, layers: 1, order: 'back-to-front'})).is<boolean>(true);

// @ts-expect-error: there is no such field
mesh.setFields({colour: [1, 0, 0, 1]});
// @ts-expect-error: there is no such type
new MeshPool(gl, {layout: pool.layout, fields: {color: 'vec5'}});
// @ts-expect-error: a mesh is not a geometry
pool.place(mesh);
// @ts-expect-error: a geometry has no matrix
pool.addGeometry({position}, {matrix});
// @ts-expect-error: there is no such order
pool.draw({program, order: 'sorted'});
