// Asks a pool about bunnies and balls, and works out the same answers with three.js.
import {GL, Layout, MeshPool} from 'stridegl';
import * as THREE from 'three';
import {toTrianglesDrawMode} from 'three/addons/utils/BufferGeometryUtils.js';
import {bunnyGeometry} from '../bunny.js';
import {createContext} from '../conformance/harness.js';
import {seeded, times} from '../random.js';
import {clipped, zoomTo} from './in-frustum.js';
import {camerasOf, randomMatrix} from './rays-page.js';

const gl = createContext('webgl2');
Object.assign(gl.canvas, {width: 300, height: 200});

const QUANTISED = {format: 'unorm16x3', origin: [-1, -1, -1], scale: 2};
const STORAGES = {
  floats: {layout: new Layout({position: 'float32x3'})},
  fitted: {layout: new Layout({position: 'snorm16x3'}), fit: true},
  quantised: {layout: new Layout({position: QUANTISED})}
};
/** The second is 6,378 km away. */
const ORIGINS = {'at zero': undefined, 'far from zero': [4e6, 3e6, 3.96e6]};
const MODES = {
  triangles: [GL.TRIANGLES],
  strip: [GL.TRIANGLE_STRIP, THREE.TriangleStripDrawMode],
  fan: [GL.TRIANGLE_FAN, THREE.TriangleFanDrawMode],
  lines: [GL.LINES],
  points: [GL.POINTS]
};
const SIDES = {both: THREE.DoubleSide, front: THREE.FrontSide, back: THREE.BackSide};

/** A geometry with its positions as the pool stores them. */
function asStored(geometry, storage) {
  const {position} = geometry.attributes;
  const box = new THREE.Box3().setFromBufferAttribute(position);
  const scale = Math.max(...box.getSize(new THREE.Vector3())) / 2;
  const fitted = {format: 'snorm16x3', origin: [...box.getCenter(new THREE.Vector3())], scale};
  const layout = storage === 'fitted' ? new Layout({position: fitted}) : STORAGES[storage].layout;
  const stored = layout.unpack(layout.pack({position})).position;
  return geometry.clone().setAttribute('position', new THREE.Float32BufferAttribute(stored, 3));
}

/** three.js has the scene around zero, and the pool has it around its origin. The bunnies are large enough for a tree. */
function sceneOf(random, storage, place, mode) {
  const [drawMode, threeMode] = MODES[mode];
  const pool = new MeshPool(gl, {...STORAGES[storage], origin: ORIGINS[place]});
  const origin = new THREE.Vector3(...(ORIGINS[place] ?? []));
  const kinds = [bunnyGeometry(), new THREE.SphereGeometry(0.4, 7, 5)].map(geometry => {
    if (mode === 'points') geometry.setIndex(null);
    const stored = asStored(geometry, storage);
    const listed = threeMode ? toTrianglesDrawMode(stored, threeMode) : stored;
    // Under a shear, three.js's own sphere is too small.
    listed.boundingSphere = new THREE.Sphere(new THREE.Vector3(), 3);
    return {geometry, listed, shared: pool.addGeometry(geometry, {drawMode})};
  });
  const objects = times(24, index => {
    const {geometry, listed, shared} = kinds[Number(index % 3 > 0)];
    const object = new THREE.Mesh(listed, new THREE.MeshBasicMaterial());
    object.matrixWorld.fromArray(randomMatrix(random).elements.map(number => Math.round(4096 * number) / 4096));
    const matrix = new THREE.Matrix4().setPosition(origin).multiply(object.matrixWorld);
    object.userData.mesh = index % 2 ? pool.place(shared, {matrix}) : pool.add(geometry, {matrix, drawMode});
    return object;
  });
  return {pool, origin, objects, size: {lines: 2, points: 1}[mode] ?? 3};
}

/** Each primitive's vertices and their points. */
function primitivesOf({geometry: {index, attributes}, matrixWorld, userData}, size) {
  const {position} = attributes;
  const pointOf = vertex => new THREE.Vector3().fromBufferAttribute(position, vertex).applyMatrix4(matrixWorld);
  return (userData.primitives ??= times(Math.floor((index ?? position).count / size), number => {
    const vertices = times(size, corner => index?.getX(size * number + corner) ?? size * number + corner);
    return {vertices, corners: vertices.map(pointOf)};
  }));
}

const isNear = (ours, theirs, origin = new THREE.Vector3()) =>
  new THREE.Vector3(...ours).sub(origin).distanceTo(theirs) < 1e-4;

const QUERIES = {
  /** Every hit, under each option. */
  rays({pool, origin, objects}, {random, camera, matrix, planes, options, point}) {
    const side = random.pick(Object.keys(SIDES));
    const raycaster = new THREE.Raycaster(undefined, undefined, random.pick([0, 15]), random.pick([Infinity, 19]));
    raycaster.setFromCamera(point, camera);
    for (const object of objects) object.material.side = SIDES[side];
    const theirs = raycaster
      .intersectObjects(objects)
      .filter(hit => planes.every(plane => plane.distanceToPoint(hit.point) >= 0));
    const all = {...options, side, near: raycaster.near, far: raycaster.far};
    const ray = {origin: raycaster.ray.origin.clone().add(origin), direction: raycaster.ray.direction};
    const isSame = ours => hit => {
      const [{normal, corners, barycentric}, {matrixWorld}] = [ours, hit.object];
      const weighed = times(3, axis => corners.reduce((sum, own, at) => sum + barycentric[at] * own[axis], 0));
      const own = primitivesOf(hit.object, 3)[hit.faceIndex].corners;
      const facing = hit.face.normal.clone().applyNormalMatrix(new THREE.Matrix3().getNormalMatrix(matrixWorld));
      return (
        hit.object.userData.mesh === ours.mesh &&
        hit.faceIndex === ours.triangle &&
        Math.abs(hit.distance - ours.distance) < 1e-3 &&
        isNear(weighed, new THREE.Vector3(...ours.point)) &&
        own.every(corner => corners.some(other => isNear(other, corner, origin))) &&
        facing.dot(new THREE.Vector3(...normal)) > 0.999
      );
    };
    const agrees = (hits, first) =>
      hits.length === theirs.length &&
      hits.every((hit, at) => theirs.some(isSame(hit)) && hit.distance >= (hits[at - 1]?.distance ?? 0)) &&
      first?.triangle === hits[0]?.triangle;
    const [along, through] = [pool.raycastAll(ray, all), pool.pickAll(point, matrix, all)];
    return [theirs.length, agrees(along, pool.raycast(ray, all)) && agrees(through, pool.pick(point, matrix, all))];
  },

  rectangles({pool, objects, size}, {random, viewProjection, matrix, planes, options, point}) {
    const rectangle = [[...point], [...point].map(along => along + random.pick([-1.2, -0.9, -0.1, 0.02, 0.6, 1.2]))];
    const frustum = new THREE.Frustum().setFromProjectionMatrix(zoomTo(rectangle).multiply(viewProjection));
    const [touched, inside] = [[], []];
    for (const object of objects) {
      const left = primitivesOf(object, size).map(({corners}) => clipped(corners, planes));
      if (!left.some(corners => clipped(corners, frustum.planes).length)) continue;
      touched.push(object.userData.mesh.id);
      if (left.flat().every(corner => frustum.containsPoint(corner))) inside.push(object.userData.mesh.id);
    }
    const ours = [false, true].map(inside => pool.select(rectangle, matrix, {...options, inside}).map(mesh => mesh.id));
    return [inside.length, JSON.stringify(ours) === JSON.stringify([touched, inside])];
  },

  radii({pool, origin, objects, size}, {random, camera, viewProjection, matrix, planes, options, point}) {
    const radius = random.pick([1, 5, 12]);
    const pixelOf = corner => {
      const {x, y} = corner.clone().applyMatrix4(viewProjection);
      return new THREE.Vector3((x - point.x) * 150, (y - point.y) * 100, 0);
    };
    const gapTo = corners => {
      const pixels = corners.map(pixelOf).sort((a, b) => a.x - b.x || a.y - b.y);
      const [start, end] = [pixels[0], pixels.at(-1)];
      if (start.distanceTo(end) < 1e-9) return start.length();
      return new THREE.Line3(start, end).closestPointToPoint(new THREE.Vector3(), true, new THREE.Vector3()).length();
    };
    const theirs = objects.flatMap(object =>
      primitivesOf(object, size)
        .map(({vertices, corners}) => ({mesh: object.userData.mesh, vertices, left: clipped(corners, planes)}))
        .filter(({left}) => left.length && gapTo(left) <= radius)
    );
    const hits = pool.pickAll(point, matrix, {...options, radius});
    const isSame = hit => {
      const where = new THREE.Vector3(...hit.point).sub(origin);
      const fromEye = where.clone().applyMatrix4(camera.matrixWorldInverse);
      return (
        Math.abs(hit.distance - (camera.isPerspectiveCamera ? fromEye.length() : -fromEye.z)) < 1e-6 &&
        theirs.some(
          ({mesh, vertices, left}) =>
            mesh === hit.mesh && vertices.includes(hit.vertex) && Math.abs(gapTo(left) - gapTo([where])) < 1e-3
        )
      );
    };
    const first = pool.pick(point, matrix, {...options, radius});
    return [theirs.length, hits.length === theirs.length && hits.every(isSame) && first?.vertex === hits[0]?.vertex];
  }
};

export function compare(query, storage, place, mode) {
  const random = seeded(5);
  const scene = sceneOf(random, storage, place, mode);
  const {pool, origin} = scene;
  const result = {found: 0, disagreements: []};
  for (const camera of camerasOf())
    for (let turn = 0; turn < (query === 'rays' ? 60 : 24); turn++) {
      const viewProjection = camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse);
      const planes = times(
        turn % 3,
        () => new THREE.Plane(new THREE.Vector3(...times(3, () => random.next() - 0.5)), 0.7)
      );
      const zeroToOneDepth = random.chance(0.5);
      const toZeroToOne = new THREE.Matrix4().makeScale(1, 1, 0.5).setPosition(0, 0, 0.5);
      const matrix = zeroToOneDepth ? toZeroToOne.multiply(viewProjection) : viewProjection;
      const options = {planes: planes.map(plane => plane.clone().normalize().translate(origin)), zeroToOneDepth};
      const point = new THREE.Vector2(random.next() - 0.5, random.next() - 0.5);
      const [found, agrees] = QUERIES[query](scene, {random, camera, viewProjection, matrix, planes, options, point});
      result.found += found;
      if (!agrees) result.disagreements.push(`${camera.type}, turn ${turn}`);
    }
  pool.delete();
  return result;
}
