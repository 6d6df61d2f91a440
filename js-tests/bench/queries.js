// A pool's queries beside three-mesh-bvh's: rays on one large mesh, and a rectangle among many parts.
import {Layout, MeshPool, wasmMemoryBytes} from 'stridegl';
import * as THREE from 'three';
import {MeshBVH} from 'three-mesh-bvh';
import {clipped, zoomTo} from '../peers/in-frustum.js';
import {seeded, times} from '../random.js';
import {sceneOf} from './parts.js';
import {newContext} from './scene.js';
import {TARGET_COLUMNS, compare, figure, target, timed} from './timing.js';

const layout = new Layout({position: 'float32x3'});
const RAYS = 5000;

/** Each makes a geometry of about this many triangles, some hundred units wide. */
const SHAPES = {
  terrain(triangles) {
    const side = Math.round(Math.sqrt(triangles / 2));
    const geometry = new THREE.PlaneGeometry(100, 100, side, side).rotateX(-Math.PI / 2);
    const {position} = geometry.attributes;
    for (let at = 0; at < position.count; at++) {
      const [x, z] = [position.getX(at), position.getZ(at)];
      position.setY(at, 5 * Math.sin(x / 9) * Math.cos(z / 7) + 0.4 * Math.sin(x * 1.7 + z * 2.3));
    }
    return geometry;
  },
  knot(triangles) {
    const around = Math.round(Math.sqrt(triangles / 50));
    return new THREE.TorusKnotGeometry(28, 10, 25 * around, around);
  }
};

function raysAt() {
  const [random, eye] = [seeded(3), new THREE.Vector3(30, 60, 110)];
  const along = () => 90 * (random.next() - 0.5);
  return times(RAYS, () => new THREE.Ray(eye, new THREE.Vector3(along(), 0, along()).sub(eye).normalize()));
}

function poolOf(gl, geometry) {
  const pool = new MeshPool(gl, {layout});
  pool.add(geometry);
  return pool;
}

/** The wasm memory never shrinks, so the first trees' scratch space serves the later ones. */
function bytesForEachTriangle(gl, geometry, [ray]) {
  const pools = times(12, () => poolOf(gl, geometry));
  const sizes = pools.map(pool => (pool.raycast(ray), wasmMemoryBytes()));
  pools.forEach(pool => pool.delete());
  return (sizes[11] - sizes[3]) / 8 / (geometry.index.count / 3);
}

/** The milliseconds to build, and the microseconds for a ray: the pool's and then the peer's. */
async function onOneMesh(gl, geometry, rays, rounds) {
  let pool, bvh;
  const builders = {
    pool() {
      pool?.delete();
      pool = poolOf(gl, geometry);
      return [timed(() => pool.raycast(rays[0]))];
    },
    bvh() {
      const copy = geometry.clone();
      return [timed(() => (bvh = new MeshBVH(copy)))];
    }
  };
  const built = await compare(builders, {rounds, warmUp: 1});
  const casters = [ray => pool.raycast(ray), ray => bvh.raycastFirst(ray, THREE.DoubleSide)];
  const [ours, theirs] = casters.map(cast => rays.map(ray => cast(ray)?.distance ?? -1));
  if (ours.some((distance, at) => Math.abs(distance - theirs[at]) > 1e-4)) throw new Error('the hits differ');
  if (ours.filter(distance => distance > 0).length < RAYS / 3) throw new Error('too few rays hit');
  const timers = casters.map(cast => () => [(1000 * timed(() => rays.forEach(ray => cast(ray)))) / RAYS]);
  const cast = await compare(timers, {rounds: 15, warmUp: 5});
  pool.delete();
  return {build: Object.values(built).flat(), ray: Object.values(cast).flat()};
}

/** The milliseconds of `select`, of a `shapecast` on each part, and of one on each whose sphere is in the frustum. */
async function amongParts(gl) {
  const {meshes, viewProjection, animate} = sceneOf({parts: 20_000, most: 200});
  animate(0, () => {});
  const pool = new MeshPool(gl, {layout});
  const parts = meshes.map(({geometry, matrix}) => {
    pool.add(geometry, {matrix});
    geometry.computeBoundingSphere();
    return {bvh: new MeshBVH(geometry), matrix, sphere: geometry.boundingSphere.clone().applyMatrix4(matrix)};
  });
  // The camera stands back, to see the whole scene.
  const camera = new THREE.PerspectiveCamera(50, 1, 1, 1000).projectionMatrix;
  viewProjection.copy(camera).multiply(new THREE.Matrix4().makeTranslation(0, 0, -130));
  const half = Math.sqrt(0.1);
  const rectangle = [-half, half].map(end => [0.2 + end, end - 0.1]);
  const [zoomed, local, frustum] = [
    zoomTo(rectangle).multiply(viewProjection),
    new THREE.Matrix4(),
    new THREE.Frustum()
  ];
  const whole = new THREE.Frustum().setFromProjectionMatrix(zoomed);
  const shape = {
    intersectsBounds: box => frustum.intersectsBox(box),
    intersectsTriangle: ({a, b, c}) =>
      frustum.containsPoint(a) ||
      (!frustum.planes.some(plane => [a, b, c].every(corner => plane.distanceToPoint(corner) < 0)) &&
        clipped([a, b, c], frustum.planes).length > 0)
  };
  const isIn = ({bvh, matrix}) => {
    frustum.setFromProjectionMatrix(local.multiplyMatrices(zoomed, matrix));
    return bvh.shapecast(shape);
  };
  const selectors = [
    () => pool.select(rectangle, viewProjection),
    () => parts.filter(isIn),
    () => parts.filter(part => whole.intersectsSphere(part.sphere) && isIn(part))
  ];
  const counts = selectors.map(select => select().length);
  if (counts[0] < 1000 || counts.some(count => count !== counts[0])) throw new Error(`they select ${counts}`);
  const found = await compare(
    selectors.map(select => () => [timed(select)]),
    {rounds: 21, warmUp: 5}
  );
  pool.delete();
  return Object.values(found).flat();
}

/** The milliseconds to add 30,000 parts: as a worker has packed them, and from their floats. */
async function adding(gl) {
  const small = new Layout({position: 'float32x3', normal: 'oct16'});
  const parts = sceneOf({parts: 30_000, most: 200}).meshes.map(({geometry: {attributes, index}, matrix, color}) => {
    const floats = {position: attributes.position.array, normal: attributes.normal.array};
    return {packed: small.pack(floats), floats, options: {indices: index.array, matrix, fields: {color}}};
  });
  const adder = form => () => {
    const pool = new MeshPool(gl, {layout: small, fields: {color: 'vec4'}});
    const time = timed(() => parts.forEach(part => pool.add(part[form], part.options)));
    pool.delete();
    return [time];
  };
  return Object.values(await compare(['packed', 'floats'].map(adder), {rounds: 5, warmUp: 1})).flat();
}

export async function run() {
  const [gl, rays] = [newContext(), raysAt()];
  const bytes = bytesForEachTriangle(gl, SHAPES.terrain(500_000), rays);
  const meshes = {
    'a terrain of 500,000': await onOneMesh(gl, SHAPES.terrain(500_000), rays, 5),
    'a knot of 500,000': await onOneMesh(gl, SHAPES.knot(500_000), rays, 5)
  };
  const larger = await onOneMesh(gl, SHAPES.terrain(5_000_000), rays, 1);
  const [[select, each, culled], [packed, floats]] = [await amongParts(gl), await adding(gl)];
  const over = ([ours, theirs]) => ours / theirs;
  return [
    {
      title: 'One mesh of many triangles',
      columns: ['', 'a ray (µs)', '`raycastFirst`', 'the first ray (ms)', '`new MeshBVH`'],
      rows: Object.entries({...meshes, 'a terrain of five million': larger}).map(([name, {ray, build}]) => [
        name,
        ...[...ray, ...build].map(time => figure(time))
      ])
    },
    {
      title: 'Other queries, and packed bytes',
      columns: ['', 'result'],
      rows: [
        ["a tree's bytes for each triangle, with its positions", figure(bytes)],
        ['`select` among 20,000 parts (ms)', figure(select)],
        ['`shapecast` on each (ms)', figure(each)],
        ['the same, after a test of its sphere (ms)', figure(culled)],
        ['adding 30,000 packed parts (ms)', figure(packed)],
        ['the same, from floats (ms)', figure(floats)]
      ]
    },
    {
      title: "CPU time over three-mesh-bvh's",
      columns: TARGET_COLUMNS,
      rows: [
        ...Object.entries(meshes).flatMap(([name, {ray, build}]) => [
          target(`a ray on ${name}`, over(ray), 'at most', 1),
          target(`building the tree of ${name}`, over(build), 'at most', 1)
        ]),
        target('a rectangle over a tenth of the screen', select / each, 'at most', 0.5),
        target('the same, where the peer tests spheres first', select / culled, 'at most', 0.5)
      ]
    }
  ];
}
