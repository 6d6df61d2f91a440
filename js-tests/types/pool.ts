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

const mapped = new MeshPool(gl, {layout: pool.layout, origin: [6378137, 0, 0], keepWinding: true});
const camera = mapped.relative(matrix);
const part = pool.addGeometry(
  {position},
  {levels: [{indices: new Uint32Array(3), error: 0.1}], bounds: mapped.getBounds()}
);
pool
  .place(part, {userData: {name: 'pump'}})
  .setGeometry(bolt)
  .setMatrix(mesh.getMatrix())
  .setFields(mesh.getFields());
pool.draw({program, uniforms: {camera}, cull: camera, maxError: 2, viewportHeight: 512});
for (const each of pool.clear()) typeOf(each.getFields()).is<{color: number[]; kind: number}>(true);
typeOf(pool.pick([0, 0], camera, {layers: 1})?.mesh.userData.name).is<unknown>(true);
typeOf(pool.raycast({origin: [0, 0, 0], direction: position})?.point[2]).is<number | undefined>(true);

const planes = [[0, 0, 1, 0], {normal: {x: 0, y: 0, z: 1}, constant: 0}];
const corners = [Float32Array.of(0, 0), {x: 1, y: 1}];
const chosen = pool.select(corners, camera, {inside: true, planes, zeroToOneDepth: true});
typeOf(chosen[0].getFields().kind).is<number>(true);
pool.getBounds({meshes: chosen, layers: 1});
typeOf(pool.pick([0, 0], camera, {planes, side: 'front'})?.triangle).is<number | undefined>(true);
typeOf(pool.raycastAll({origin: position, direction: position}, {near: 1})[0].corners[2][0]).is<number>(true);
for (const hit of pool.pickAll([0, 0], camera, {radius: 4}))
  typeOf(hit.vertex === undefined ? hit.normal[0] : hit.vertex).is<number>(true);
pool.update(pool.add(pool.layout.pack({position}), {drawMode: 0}), new ArrayBuffer(12));

// @ts-expect-error: a point has no normal
typeOf(pool.pick([0, 0], camera, {radius: 4})?.normal);
// @ts-expect-error: there is no such side
pool.raycast({origin: position, direction: position}, {side: 'double'});
// @ts-expect-error: a ray has no pixels
pool.raycast({origin: position, direction: position}, {radius: 4});
// @ts-expect-error: a ray needs a direction
pool.raycast({origin: [0, 0, 0]});
// @ts-expect-error: a level needs its error
pool.addGeometry({position}, {levels: [{indices: [0, 1, 2]}]});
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
