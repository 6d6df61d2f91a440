// Scenes of parts, each with a matrix and a colour, around a turning camera. In each frame one part in a hundred moves.
import {Layout, MeshPool, Program} from 'stridegl';
import * as THREE from 'three';
import {seeded, times} from '../random.js';
import {CONTEXT_OPTIONS, newCanvas} from './scene.js';

const OPTIONS = {...CONTEXT_OPTIONS, depth: true};

/** A lumpy ball of about this many triangles. */
function ball(random, triangles) {
  const rings = Math.max(3, Math.round(Math.sqrt(triangles / 2)));
  const geometry = new THREE.SphereGeometry(0.6, Math.max(3, Math.round(triangles / 2 / (rings - 1))), rings);
  return geometry.deleteAttribute('uv').scale(...times(3, () => 0.5 + random.next()));
}

/** Sizes are spread evenly over the logarithm, as small parts are the more common. */
export function sceneOf({parts, most, bolts = 0}) {
  const [random, side] = [seeded(parts), 3 * Math.cbrt(parts + bolts)];
  const shapes = times(parts, () => ball(random, 12 * (most / 12) ** random.next()));
  const bolt = bolts ? new THREE.CylinderGeometry(0.2, 0.2, 1, 16).deleteAttribute('uv') : undefined;
  const meshes = times(parts + bolts, index => ({
    geometry: shapes[index] ?? bolt,
    turn: random.next(),
    matrix: new THREE.Matrix4()
      .makeRotationFromEuler(new THREE.Euler(...times(3, () => 6 * random.next())))
      .setPosition(...times(3, () => side * (random.next() - 0.5))),
    color: new THREE.Vector4(...times(3, () => random.int(1, 255) / 255), 1)
  })).sort((a, b) => a.turn - b.turn);
  const camera = new THREE.PerspectiveCamera(60, 1, 0.5, side);
  const viewProjection = new THREE.Matrix4();

  /** Turns the camera, and gives `move` the index and new matrix of each part that moves. */
  const moved = new THREE.Matrix4();
  function animate(frame, move) {
    camera.rotation.y = frame * 0.02;
    camera.updateMatrixWorld();
    viewProjection.multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
    for (let index = frame % 100; index < meshes.length; index += 100) {
      moved.copy(meshes[index].matrix).elements[13] += Math.sin(frame);
      move(index, moved);
    }
  }
  return {meshes, geometries: bolt ? [...shapes, bolt] : shapes, bolt, camera, viewProjection, animate};
}

/** A contender's `build` fills a new batch, and returns its `draw` and `dispose`. */
export function poolOf({meshes, bolt, viewProjection, animate}) {
  const gl = newCanvas().getContext('webgl2', OPTIONS);
  const props = {layout: new Layout({position: 'float32x3', normal: 'float32x3'}), fields: {color: 'vec4'}};
  const program = new Program(gl, {
    vs: `#version 300 es
      ${new MeshPool(gl, props).glsl}
      in vec3 position, normal;
      uniform mat4 viewProjection;
      out vec4 tint;
      void main() { tint = mesh_color(); gl_Position = viewProjection * (meshMatrix() * vec4(position, 1)); }`,
    fs: '#version 300 es\nprecision highp float; in vec4 tint; out vec4 result; void main() { result = tint; }'
  });
  gl.enable(gl.DEPTH_TEST);
  gl.enable(gl.CULL_FACE);
  const build = () => {
    const pool = new MeshPool(gl, props);
    const shared = bolt && pool.addGeometry(bolt);
    const added = meshes.map(({geometry, matrix, color}) =>
      geometry === bolt ? pool.place(shared, {matrix, fields: {color}}) : pool.add(geometry, {matrix, fields: {color}})
    );
    const draw = (frame, isSorted) => {
      animate(frame, (index, matrix) => added[index].setMatrix(matrix));
      pool.draw({program, uniforms: {viewProjection}, cull: viewProjection, order: isSorted ? 'back-to-front' : 'any'});
    };
    return {
      gl,
      draw,
      dispose: () => pool.delete(),
      bytes: () => pool.stats.byteLength,
      calls: () => pool.stats.drawCalls,
      seen: () => pool.stats.drawn / meshes.length
    };
  };
  return {gl, build};
}

/** It is told its exact size beforehand, so that it never grows. */
export function batchedMeshOf({meshes, geometries, bolt, camera, animate}) {
  const renderer = new THREE.WebGLRenderer({canvas: newCanvas(), ...OPTIONS, alpha: true});
  Object.assign(renderer, {autoClear: false, outputColorSpace: THREE.LinearSRGBColorSpace});
  const [gl, material] = [renderer.getContext(), new THREE.MeshBasicMaterial()];
  const total = count => geometries.reduce((sum, geometry) => sum + count(geometry), 0);
  const [vertices, indices] = [total(({attributes}) => attributes.position.count), total(({index}) => index.count)];
  // A transparent material is what makes it sort back to front. With no blending it costs no more to draw.
  const glass = new THREE.MeshBasicMaterial({transparent: true, blending: THREE.NoBlending});
  const build = () => {
    const batch = new THREE.BatchedMesh(meshes.length, vertices, indices, material);
    const [scene, shared] = [new THREE.Scene().add(batch), bolt && batch.addGeometry(bolt)];
    batch.frustumCulled = false;
    for (const {geometry, matrix, color} of meshes) {
      const id = batch.addInstance(geometry === bolt ? shared : batch.addGeometry(geometry));
      batch.setMatrixAt(id, matrix).setColorAt(id, color);
    }
    const draw = (frame, isSorted) => {
      animate(frame, (index, matrix) => batch.setMatrixAt(index, matrix));
      Object.assign(batch, {sortObjects: isSorted, material: isSorted ? glass : material});
      renderer.render(scene, camera);
    };
    const arrays = () => [
      ...[batch.geometry.index, ...Object.values(batch.geometry.attributes)].map(({array}) => array),
      ...Object.values(batch).flatMap(value => (value?.isDataTexture ? value.image.data : []))
    ];
    return {
      gl,
      draw,
      dispose: () => batch.dispose(),
      bytes: () => arrays().reduce((sum, array) => sum + array.byteLength, 0)
    };
  };
  return {gl, build};
}
