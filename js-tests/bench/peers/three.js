// three.js with sorting, culling, matrix updates and colour conversion turned off, since the scene needs none.
import * as THREE from 'three';
import {CONTEXT_OPTIONS, INDICES, newCanvas} from '../scene.js';

function stage() {
  const renderer = new THREE.WebGLRenderer({canvas: newCanvas(), ...CONTEXT_OPTIONS, alpha: true});
  Object.assign(renderer, {sortObjects: false, autoClear: false, outputColorSpace: THREE.LinearSRGBColorSpace});
  const scene = Object.assign(new THREE.Scene(), {matrixWorldAutoUpdate: false});
  const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1);
  const add = object => (
    scene.add(Object.assign(object, {frustumCulled: false, matrixAutoUpdate: false, matrixWorldAutoUpdate: false})),
    object
  );
  return {gl: renderer.getContext(), add, render: () => renderer.render(scene, camera)};
}

const geometryOf = position =>
  new THREE.BufferGeometry()
    .setIndex(new THREE.BufferAttribute(INDICES, 1))
    .setAttribute('position', new THREE.BufferAttribute(position, 3));

/** A material for each mesh, since each has its own colour. They share one program. */
export function withThree(meshes) {
  const {gl, add, render} = stage();
  const objects = meshes.map(({position}) =>
    add(new THREE.Mesh(geometryOf(position), new THREE.MeshBasicMaterial({depthTest: false})))
  );
  const draw = () => {
    for (let index = 0; index < objects.length; index++) {
      objects[index].matrixWorld.fromArray(meshes[index].matrix);
      objects[index].material.color.fromArray(meshes[index].color);
    }
    render();
  };
  return {gl, draw};
}

export function withBatchedMesh(meshes) {
  const {gl, add, render} = stage();
  const batch = add(
    new THREE.BatchedMesh(
      meshes.length,
      4 * meshes.length,
      6 * meshes.length,
      new THREE.MeshBasicMaterial({depthTest: false})
    )
  );
  Object.assign(batch, {sortObjects: false, perObjectFrustumCulled: false});
  for (const {position, color} of meshes)
    batch.setColorAt(batch.addInstance(batch.addGeometry(geometryOf(position))), new THREE.Color().fromArray(color));
  let last;
  const draw = visible => {
    if (visible !== last)
      for (let index = 0; index < meshes.length; index++) batch.setVisibleAt(index, !visible || visible[index] === 1);
    last = visible;
    render();
  };
  return {gl, draw};
}
