// A real pool beside a plain list of its meshes. Each mesh is one triangle that covers one pixel, among others of no area.
import {GL, Layout, MeshPool, getCapabilities, withPass} from 'stridegl';
import {check, equal, near} from '../../conformance/assert.js';
import {SAVED_BY_A_POOL, checkUploads, checkWaits, meter} from '../../conformance/costs.js';
import {createContext} from '../../conformance/harness.js';
import {programFor} from '../../conformance/pool-kit.js';
import {Budget} from './budget.js';

export const SIDE = 16;

/** The most that an empty pool may keep on the GPU. */
const EMPTY_BYTES = 128 * 1024;

/** Colours are added up, which shows every mesh that was drawn. Alpha is replaced, which shows the last. */
const BLENDING = [GL.ONE, GL.ONE, GL.ONE, GL.ZERO];

/** Where the user's coordinates have the scene, if its pool has an origin. Floats could not tell its columns apart. */
const FAR = [3e9, -2e9, 1e9];

/** The error of a geometry's one coarser level, in pixels. That level is a triangle in the next column. */
const LEVEL_ERROR = 0.5;

export const hasLevel = ({vertices, indices, coarse}) => Boolean(coarse && indices && vertices >= 6);
export const levelsOf = geometry => (hasLevel(geometry) ? [{indices: [0, 1, 2], error: LEVEL_ERROR}] : null);

/** A geometry whose triangle is at `column`, and is its last, so that an index which falls short is seen. */
export function sourcesOf({vertices, indices, column, coarse}) {
  const corners = [column + 0.1, 0.1, 0, column + 0.9, 0.1, 0, column + 0.5, 0.9, 0];
  const position = new Float32Array(3 * vertices);
  for (let at = 0; at < position.length; at++) position[at] = corners[at % 3];
  position.set(corners, 3 * (vertices - 3));
  if (hasLevel({vertices, indices, coarse})) position.set(corners.map((value, at) => (at % 3 ? value : value + 1)));
  const list = indices ? new Uint32Array(indices) : null;
  list?.set([vertices - 3, vertices - 2, vertices - 1], indices - 3);
  return {position, spare: new Uint8Array(4 * vertices), indices: list};
}

/** Bytes that tell a mesh from its neighbours. */
export const colorOf = ({serial}) => [1 + (serial % 7), 1, 1 + (serial % 11), 1 + (serial % 250)];

/** From z = 0 to a camera's near plane, and to its far one. */
const HALF_DEPTH = 8;

/** It sees `SIDE` columns from `pan` on. Depth grows with z if `facing` is 1, and falls if it is -1. */
function cameraOf({pan, facing}, [x, y, z]) {
  const [scale, depth] = [2 / SIDE, facing / HALF_DEPTH];
  return [scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, depth, 0, -1 - (pan + x) * scale, -1 - y * scale, -z * depth, 1];
}

function poolOn(gl, {fit, hasOrigin, keepWinding}) {
  const layout = new Layout({position: fit ? 'snorm16x3' : 'float32x3', spare: 'uint8x4'});
  return new MeshPool(gl, {layout, fit, keepWinding, origin: hasOrigin ? FAR : undefined, fields: {color: 'vec4'}});
}

/** A context and a program, which all the scenes of a search share. */
export function openCanvas(kind) {
  const gl = createContext(kind);
  gl.canvas.width = gl.canvas.height = SIDE;
  gl.viewport(0, 0, SIDE, SIDE);
  gl.enable(gl.CULL_FACE);
  gl.enable(gl.BLEND);
  gl.blendFuncSeparate(...BLENDING);
  return {gl, measure: meter(gl), program: programFor(poolOn(gl, {}), 'mesh_color() / 255.0')};
}

export class Scene {
  /** In the order of adding. `real` is the package's object. */
  meshes = [];
  /** The shared ones. */
  geometries = [];
  serials = 0;
  budget = new Budget();

  constructor({gl, program, measure}, props) {
    Object.assign(this, {gl, program, measure, props, capabilities: getCapabilities(gl), pool: poolOn(gl, props)});
    this.origin = props.hasOrigin ? FAR : [0, 0, 0];
  }

  /** A mirrored mesh is upside down in its pixel. */
  matrixOf({x, y, z, mirrored}) {
    const place = [x, mirrored ? y + 1 : y, z].map((value, axis) => value + this.origin[axis]);
    return [1, 0, 0, 0, 0, mirrored ? -1 : 1, 0, 0, 0, 0, 1, 0, ...place, 1];
  }

  #expected({pan, facing, layers, order, maxError}, culls) {
    const faces = mesh => this.props.keepWinding || !mesh.mirrored;
    const shown = this.meshes.filter(mesh => mesh.visible && mesh.layers & layers && faces(mesh));
    const direction = {'front-to-back': facing, 'back-to-front': -facing}[order] ?? 0;
    const pixels = new Uint8ClampedArray(4 * SIDE * SIDE);
    for (const mesh of shown.toSorted((a, b) => direction * (a.z - b.z))) {
      const isCoarse = culls && maxError >= LEVEL_ERROR && hasLevel(mesh.geometry);
      const column = mesh.x + mesh.geometry.column + Number(isCoarse) - pan;
      if (column < 0 || column >= SIDE) continue;
      const at = 4 * (mesh.y * SIDE + column);
      colorOf(mesh).forEach(
        (byte, channel) => (pixels[at + channel] = channel < 3 ? pixels[at + channel] + byte : byte)
      );
    }
    return pixels;
  }

  /** Draws, and checks what that cost. In a pass it draws twice, and the second draw must ask GL nothing. */
  #drawAndCount(view, options) {
    const {gl, pool} = this;
    const draw = () => (gl.clear(gl.COLOR_BUFFER_BIT), this.measure(() => pool.draw(options)));
    const [costs, again] = view.isInPass ? withPass(gl, {}, () => [draw(), draw()]) : [draw()];
    // A program's first draw looks for its uniforms.
    const asked = costs.waits.filter(({method}) => method !== 'getUniformLocation');
    checkWaits(gl, {waits: asked}, SAVED_BY_A_POOL);
    checkUploads(costs, this.budget.spend(this, view, costs.result));
    if (again) equal([again.waits, again.uploads], [[], 0], 'the waits and uploads of a warm draw:');
    if (!this.meshes.length && !this.geometries.length)
      check(pool.stats.byteLength <= EMPTY_BYTES, `an empty pool keeps ${pool.stats.byteLength} bytes`);
  }

  /** Draws, and compares the picture with the list's. Tells whether there is anything in it. */
  draw(view) {
    const {gl, pool, program} = this;
    const {layers, order, maxError} = view;
    const [camera, culls] = [pool.relative(cameraOf(view, this.origin)), view.culls || order.includes('-')];
    this.#drawAndCount(view, {program, uniforms: {camera}, layers, order, maxError, cull: culls ? camera : null});
    equal(gl.getError(), 0, 'GL error:');
    const [expected, drawn] = [this.#expected(view, culls), new Uint8Array(4 * SIDE * SIDE)];
    gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, drawn);
    const wrong = drawn.findIndex((byte, at) => byte !== expected[at] && (order !== 'any' || at % 4 < 3));
    equal(drawn[wrong], expected[wrong], `channel ${wrong % 4} of pixel ${wrong >> 2}:`);
    equal(pool.stats.meshes, this.meshes.length, 'meshes:');
    return expected.some(Boolean);
  }

  /** Picks at a pixel, and compares the hit with the list's. */
  pick(view, {x, y}) {
    const {pool, origin} = this;
    const {pan, facing, layers} = view;
    const under = this.meshes.filter(
      mesh => mesh.visible && mesh.layers & layers && mesh.x + mesh.geometry.column === x + pan && mesh.y === y
    );
    const depth = Math.min(...under.map(mesh => facing * mesh.z));
    const point = [x, y].map(pixel => (2 * pixel + 1) / SIDE - 1);
    const hit = pool.pick(point, pool.relative(cameraOf(view, origin)), {layers});
    equal(Boolean(hit), under.length > 0, 'hit:');
    if (!hit) return;
    check(under.includes(hit.mesh.userData) && facing * hit.mesh.userData.z === depth, 'another mesh was hit');
    const {indices, vertices} = hit.mesh.userData.geometry;
    equal(hit.triangle, (indices || vertices) / 3 - 1, 'triangle:');
    near(
      hit.point.map((value, axis) => value - origin[axis]),
      [x + pan + 0.5, y + 0.5, facing * depth],
      1e-4
    );
  }

  /** Compares every hit at a pixel, and the meshes in a rectangle from there, with the list's. */
  query(view, {x, y, width, inside, cut, ...ray}) {
    const {pool, origin} = this;
    const {pan, facing, layers} = view;
    const camera = pool.relative(cameraOf(view, origin));
    const options = {layers, planes: cut ? [[0, 0, 1, -cut - origin[2]]] : null};
    const left = this.meshes.filter(mesh => mesh.visible && mesh.layers & layers && mesh.z >= cut && mesh.y === y);
    const serials = meshes => meshes.map(mesh => mesh.serial);
    const onScreen = pixels => pixels.map(pixel => (2 * pixel) / SIDE - 1);
    const columnOf = mesh => mesh.x + mesh.geometry.column - pan;

    // Every front faces up the z axis, even in a mirror. A radius changes nothing for triangles.
    const {side, near: nearest, far, radius} = ray;
    const isFacing = side === 'both' || (side === 'back') === facing > 0;
    const distanceOf = mesh => HALF_DEPTH + facing * mesh.z;
    const under = left
      .filter(mesh => columnOf(mesh) === x && isFacing && distanceOf(mesh) >= nearest && distanceOf(mesh) <= far)
      .toSorted((a, b) => distanceOf(a) - distanceOf(b));
    const hits = pool.pickAll(onScreen([x + 0.5, y + 0.5]), camera, {...options, side, near: nearest, far, radius});
    equal(serials(hits.map(hit => hit.mesh.userData)), serials(under), 'every hit:');

    // It takes in the right half of its first column, and all of the others.
    const rectangle = [onScreen([x + 0.5, y]), onScreen([x + width, y + 1])];
    const within = left.filter(mesh => columnOf(mesh) >= x + Number(inside) && columnOf(mesh) < x + width);
    const selected = pool.select(rectangle, camera, {...options, inside});
    equal(serials(selected.map(mesh => mesh.userData)), serials(within), 'selected:');
    const bounds = pool.getBounds({meshes: selected});
    if (within.length) near([bounds.max[2] - origin[2]], [Math.max(...within.map(mesh => mesh.z))], 1e-4, 'bounds:');
    else equal(bounds, null);
  }

  /** Compares what the pool says of its meshes with the list. */
  read() {
    const {pool, meshes, origin} = this;
    equal(
      Array.from(pool, mesh => mesh.userData.serial),
      meshes.map(mesh => mesh.serial),
      'order:'
    );
    for (const mesh of meshes.slice(-3))
      equal([mesh.real.getMatrix(), mesh.real.getFields()], [this.matrixOf(mesh), {color: colorOf(mesh)}]);
    const lefts = meshes
      .filter(mesh => mesh.visible)
      .map(({x, geometry}) => x + geometry.column + (geometry.boxed ? -1 : 0.1));
    const bounds = pool.getBounds();
    if (lefts.length) near([bounds.min[0] - origin[0]], [Math.min(...lefts)], 1e-4, 'bounds:');
    else equal(bounds, null);
  }

  close() {
    this.pool.delete();
  }
}
