// Casts the same rays at bunnies in a pool and in three.js.
import {GL, Layout, MeshPool} from 'stridegl';
import * as THREE from 'three';
import {toTrianglesDrawMode} from 'three/addons/utils/BufferGeometryUtils.js';
import {bunnyGeometry, levelsOf} from '../bunny.js';
import {createContext} from '../conformance/harness.js';
import {programFor} from '../conformance/pool-kit.js';
import {seeded, times} from '../random.js';

const gl = createContext('webgl2');
const material = new THREE.MeshBasicMaterial({side: THREE.DoubleSide});

const STORAGES = {
  floats: {layout: new Layout({position: 'float32x3'})},
  fitted: {layout: new Layout({position: 'snorm16x3'}), fit: true},
  quantised: {layout: new Layout({position: {format: 'unorm16x3', origin: [-1, -1, -1], scale: 2}})}
};
const MODES = {
  triangles: [GL.TRIANGLES],
  strip: [GL.TRIANGLE_STRIP, THREE.TriangleStripDrawMode],
  fan: [GL.TRIANGLE_FAN, THREE.TriangleFanDrawMode]
};

/** Turned, scaled unevenly, sheared, and as often as not mirrored. */
export function randomMatrix({next, pick}) {
  const vector = make => new THREE.Vector3(make(), make(), make());
  const turn = new THREE.Quaternion(...times(4, () => next() - 0.5)).normalize();
  const matrix = new THREE.Matrix4().compose(
    vector(() => 8 * next() - 4),
    turn,
    vector(() => pick([-1, 1]) * (1 + 2 * next()))
  );
  return matrix.multiply(new THREE.Matrix4().makeShear(...times(6, () => 0.4 * next())));
}

export function camerasOf() {
  const cameras = [new THREE.PerspectiveCamera(40, 1.5, 0.5, 100), new THREE.OrthographicCamera(-5, 6, 4, -5, 0, 100)];
  for (const camera of cameras) {
    camera.position.set(9, 7, 12);
    camera.lookAt(0, 0, 0);
    camera.updateMatrixWorld();
  }
  return cameras;
}

export function compare(storage, mode) {
  const [random, [drawMode, threeMode]] = [seeded(1), MODES[mode]];
  const geometry = bunnyGeometry();
  // three.js is given the positions as the pool stores them, so that rays near an edge meet the same triangle.
  const {position} = geometry.attributes;
  const fitted = {format: 'snorm16x3', scale: Math.max(...position.array.map(Math.abs))};
  const layout = storage === 'fitted' ? new Layout({position: fitted}) : STORAGES[storage].layout;
  const stored = geometry
    .clone()
    .setAttribute('position', new THREE.Float32BufferAttribute(layout.unpack(layout.pack({position})).position, 3));
  const triangles = threeMode ? toTrianglesDrawMode(stored, threeMode) : stored;
  // Under a shear, three.js's own sphere is too small.
  triangles.boundingSphere = new THREE.Sphere(new THREE.Vector3(), 2);

  const pool = new MeshPool(gl, {...STORAGES[storage], drawMode});
  const shared = pool.addGeometry(geometry);
  const objects = times(40, index => {
    const object = new THREE.Mesh(triangles, material);
    object.matrixWorld.copy(randomMatrix(random));
    const options = {matrix: object.matrixWorld, userData: object};
    if (index % 2) pool.place(shared, options);
    else pool.add(geometry, options);
    return object;
  });

  const [raycaster, result] = [new THREE.Raycaster(), {rays: 0, hits: 0, disagreements: []}];
  for (const camera of camerasOf()) {
    const matrix = camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse);
    for (const point of times(60, () => new THREE.Vector2(random.next() - 0.5, random.next() - 0.5))) {
      raycaster.setFromCamera(point, camera);
      const theirs = raycaster.intersectObjects(objects);
      result.rays++;
      result.hits += theirs.length > 0;
      // A strip may have one triangle twice.
      const nearest = theirs.filter(hit => hit.distance - theirs[0].distance < 1e-6);
      const isSame = ours => hit =>
        hit.object === ours.mesh.userData &&
        hit.faceIndex === ours.triangle &&
        Math.abs(hit.distance - ours.distance) < 1e-3 &&
        hit.point.distanceTo(new THREE.Vector3(...ours.point)) < 1e-3;
      for (const ours of [pool.raycast(raycaster.ray), pool.pick(point, matrix)])
        if (ours ? !nearest.some(isSame(ours)) : theirs.length)
          result.disagreements.push([
            point.toArray(),
            ours?.distance,
            ours?.triangle,
            theirs[0]?.distance,
            theirs[0]?.faceIndex
          ]);
    }
  }
  return result;
}

export function triangleInRange() {
  const geometry = bunnyGeometry();
  geometry.setDrawRange(300, Infinity);
  const pool = new MeshPool(gl, STORAGES.floats);
  pool.add(geometry);
  const raycaster = new THREE.Raycaster(new THREE.Vector3(0.01, -0.1, 5), new THREE.Vector3(0, 0, -1));
  return [
    pool.raycast(raycaster.ray).triangle,
    raycaster.intersectObject(new THREE.Mesh(geometry, material))[0].faceIndex
  ];
}

/** Draws rows of bunnies into the distance, at full detail and then with levels. */
export async function simplified() {
  const SIZE = 256;
  const gl = createContext('webgl1');
  gl.canvas.width = gl.canvas.height = SIZE;
  gl.viewport(0, 0, SIZE, SIZE);
  const geometry = bunnyGeometry();
  const pool = new MeshPool(gl, STORAGES.fitted);
  const bunny = pool.addGeometry(geometry, {levels: await levelsOf(geometry)});
  times(200, at =>
    pool.place(bunny, {matrix: new THREE.Matrix4().makeTranslation(2 * (at % 10) - 9, -3, -5 - 0.2 * at)})
  );
  const [program, camera] = [programFor(pool, 'vec4(1)'), new THREE.PerspectiveCamera(70).projectionMatrix];
  const [full, coarse] = [0, 1].map(maxError => {
    const pixels = new Uint8Array(4 * SIZE * SIZE);
    gl.clear(gl.COLOR_BUFFER_BIT);
    pool.draw({program, uniforms: {camera}, cull: camera, order: 'any', maxError});
    gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return {pixels: new Uint32Array(pixels.buffer), triangles: pool.stats.triangles};
  });
  const around = times(25, at => (at % 5) - 2 + SIZE * (Math.floor(at / 5) - 2));
  const strays = (from, to) => from.filter((lit, at) => lit && !around.some(step => to[at + step])).length;
  return {
    covered: full.pixels.filter(Boolean).length,
    strayed: strays(coarse.pixels, full.pixels) + strays(full.pixels, coarse.pixels),
    triangles: {full: full.triangles, coarse: coarse.triangles}
  };
}
