// Fields of cones, one to every four square units, around a turning camera that sees about 3,000 of them.
import {extendBatchedMeshPrototype} from '@three.ez/batched-mesh-extensions';
import {InstancedMesh2} from '@three.ez/instanced-mesh';
import {Layout, MeshPool, Program} from 'stridegl';
import * as THREE from 'three';
import {seeded, times} from '../random.js';
import {CONTEXT_OPTIONS, newCanvas} from './scene.js';

extendBatchedMeshPrototype();

const OPTIONS = {...CONTEXT_OPTIONS, depth: true};
const FAR = 144;

/** Of 6 to 22 triangles, with a colour for each vertex. */
function cone(random) {
  const geometry = new THREE.ConeGeometry(0.3 + 0.3 * random.next(), 1 + random.next(), random.int(3, 11));
  const colors = Float32Array.from(geometry.attributes.position.array, () => random.int(64, 255) / 255);
  return geometry
    .deleteAttribute('uv')
    .deleteAttribute('normal')
    .setAttribute('color', new THREE.BufferAttribute(colors, 3));
}

/** Places in a square, in no order. Those of any smaller count are among them, and fill the middle of it. */
function placesOf(count) {
  const random = seeded(1);
  const places = times(count, index => {
    const [half, along] = [Math.sqrt(index), 2 * random.next() - 1];
    const [x, z] = random.chance(0.5) ? [along, random.pick([-1, 1])] : [random.pick([-1, 1]), along];
    return {x: half * x, z: half * z, kind: random.int(0, 2 ** 20), turn: random.next()};
  });
  return places.sort((a, b) => a.turn - b.turn);
}

/** In each frame, `churn` of the cones go and as many come; and if `moves`, all of them move. */
export function fieldOf({count, kinds = 1, churn = 0, moves = false}) {
  const random = seeded(kinds);
  const geometries = times(kinds, () => cone(random));
  const camera = new THREE.PerspectiveCamera(60, 1, 0.5, FAR);
  const viewProjection = new THREE.Matrix4();
  camera.position.y = 6;
  function turn(frame) {
    camera.rotation.y = frame * 0.02;
    camera.updateMatrixWorld();
    viewProjection.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
  }
  /** The places whose cones are replaced in a frame. */
  const replaced = frame => times(churn, index => ((frame * churn + index) * 7919) % count);
  return {places: placesOf(count), geometries, camera, viewProjection, turn, replaced, moves};
}

const heightOf = (index, frame) => ((index + frame) % 16) / 16;

const matrix = new THREE.Matrix4();
const matrixOf = ({x, z}, y = 0) => matrix.makeTranslation(x, y, z);

/** A contender's `build` fills a new batch, and returns a function that draws a frame of it. */
export function poolOf({places, geometries, viewProjection, turn, replaced, moves}, {ownVertices = false} = {}) {
  const gl = newCanvas().getContext('webgl2', OPTIONS);
  const pool = new MeshPool(gl, {layout: new Layout({position: 'float32x3', color: 'float32x3'})});
  const program = new Program(gl, {
    vs: `#version 300 es
      ${pool.glsl}
      in vec3 position, color;
      uniform mat4 viewProjection;
      out vec3 tint;
      void main() { tint = color; gl_Position = viewProjection * (meshMatrix() * vec4(position, 1)); }`,
    fs: '#version 300 es\nprecision highp float; in vec3 tint; out vec4 result; void main() { result = vec4(tint, 1); }'
  });
  gl.enable(gl.DEPTH_TEST);
  gl.enable(gl.CULL_FACE);
  const matrices = new Float32Array(moves ? 16 * places.length : 0);
  if (moves) places.forEach((place, index) => matrixOf(place).toArray(matrices, 16 * index));
  let meshes;
  /** Lifts the cone at an index, and moves it along x. */
  const move = (index, y, along = 0) =>
    meshes[index].setMatrix(matrixOf({x: places[index].x + along, z: places[index].z}, y));

  function build() {
    const shared = ownVertices ? [] : geometries.map(geometry => pool.addGeometry(geometry));
    const add = (place, y) => {
      const [kind, options] = [place.kind % geometries.length, {matrix: matrixOf(place, y)}];
      return ownVertices ? pool.add(geometries[kind], options) : pool.place(shared[kind], options);
    };
    meshes = places.map(place => add(place, 0));
    return (frame, order = 'any') => {
      turn(frame);
      for (const index of replaced(frame)) {
        pool.remove(meshes[index]);
        meshes[index] = add(places[index], 1);
      }
      if (moves) {
        for (let index = 0; index < places.length; index++) matrices[16 * index + 13] = heightOf(index, frame);
        pool.setMatrices(meshes, matrices);
      }
      pool.draw({program, uniforms: {viewProjection}, cull: viewProjection, order});
    };
  }
  return {gl, pool, build, move, meshAt: index => meshes[index]};
}

function rendererOf({camera, turn}) {
  const renderer = new THREE.WebGLRenderer({canvas: newCanvas(), ...OPTIONS, alpha: true});
  Object.assign(renderer, {autoClear: false, outputColorSpace: THREE.LinearSRGBColorSpace});
  const scene = new THREE.Scene();
  const render = frame => (turn(frame), renderer.render(scene, camera));
  return {renderer, scene, render, material: new THREE.MeshBasicMaterial({vertexColors: true})};
}

/** For one kind of cone. It is told its size beforehand, and has a tree unless all of them move. */
export function instancedMesh2Of(field) {
  const {places, geometries, replaced, moves} = field;
  const {renderer, scene, render, material} = rendererOf(field);
  function build() {
    const mesh = new InstancedMesh2(geometries[0].clone(), material, {capacity: places.length, renderer});
    const ids = places.map((_, index) => index);
    mesh.addInstances(places.length, (instance, index) => instance.position.set(places[index].x, 0, places[index].z));
    mesh.frustumCulled = false;
    if (moves) mesh.matricesTexture.partialUpdate = false;
    else mesh.computeBVH();
    scene.add(mesh);
    return frame => {
      for (const index of replaced(frame)) {
        mesh.removeInstances(ids[index]).addInstances(1, (instance, id) => {
          instance.position.set(places[index].x, 1, places[index].z);
          ids[index] = id;
        });
      }
      if (moves)
        mesh.updateInstancesPosition((instance, index) => {
          instance.position.set(places[index].x, heightOf(index, frame), places[index].z);
        });
      render(frame);
    };
  }
  return {gl: renderer.getContext(), build};
}

/** For many kinds of cone. It is told its size beforehand, has a tree, and does not sort. */
export function batchedMeshOf(field) {
  const {places, geometries} = field;
  const {renderer, scene, render, material} = rendererOf(field);
  const total = count => geometries.reduce((sum, geometry) => sum + count(geometry), 0);
  const [vertices, indices] = [total(({attributes}) => attributes.position.count), total(({index}) => index.count)];
  function build() {
    const batch = new THREE.BatchedMesh(places.length, vertices, indices, material);
    const ids = geometries.map(geometry => batch.addGeometry(geometry));
    for (const place of places) batch.setMatrixAt(batch.addInstance(ids[place.kind % ids.length]), matrixOf(place));
    Object.assign(batch, {frustumCulled: false, sortObjects: false}).computeBVH(renderer.coordinateSystem);
    scene.add(batch);
    return render;
  }
  return {gl: renderer.getContext(), build};
}
