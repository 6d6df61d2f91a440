// Each format's loaders, as their documentation calls them.
import {WebIO} from '@gltf-transform/core';
import {ALL_EXTENSIONS} from '@gltf-transform/extensions';
import {parse} from '@loaders.gl/core';
import * as loadersGltf from '@loaders.gl/gltf';
import * as loadersObj from '@loaders.gl/obj';
import * as loadersPly from '@loaders.gl/ply';
import {MeshoptDecoder} from 'meshoptimizer';
import * as THREE from 'three';
import {GLTFLoader} from 'three/addons/loaders/GLTFLoader.js';
import {OBJLoader} from 'three/addons/loaders/OBJLoader.js';
import {PLYLoader} from 'three/addons/loaders/PLYLoader.js';

// Otherwise three.js's PLY and OBJ loaders convert colours, and loaders.gl's do not.
THREE.ColorManagement.enabled = false;

const inThisThread = {core: {worker: false}, gltf: {loadImages: false}};

function drawablesIn(object) {
  const found = [];
  object.updateMatrixWorld(true);
  object.traverse(child => child.geometry && found.push(child));
  return found;
}

const primitivesUnder = (nodes, childrenOf, primitivesOf) =>
  nodes.flatMap(node => [
    ...(primitivesOf(node) ?? []),
    ...primitivesUnder(childrenOf(node) ?? [], childrenOf, primitivesOf)
  ]);

/** By format: `objects` gives three.js's meshes, and each of the others gives the same parts' geometries. */
export const LOADERS = {
  glb: {
    objects: async bytes =>
      drawablesIn((await new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).parseAsync(bytes.buffer, '')).scene),
    async 'loaders.gl'(bytes) {
      const {scenes} = loadersGltf.postProcessGLTF(await parse(bytes.buffer, loadersGltf.GLTFLoader, inThisThread));
      return primitivesUnder(
        scenes[0].nodes,
        node => node.children,
        node => node.mesh?.primitives
      );
    },
    async 'glTF Transform'(bytes) {
      await MeshoptDecoder.ready;
      const io = new WebIO()
        .registerExtensions(ALL_EXTENSIONS)
        .registerDependencies({'meshopt.decoder': MeshoptDecoder});
      const [scene] = (await io.readBinary(bytes)).getRoot().listScenes();
      return primitivesUnder(
        scene.listChildren(),
        node => node.listChildren(),
        node => node.getMesh()?.listPrimitives()
      );
    }
  },
  ply: {
    objects(bytes) {
      const geometry = new PLYLoader().parse(bytes.buffer);
      return [new (geometry.index ? THREE.Mesh : THREE.Points)(geometry)];
    },
    'loaders.gl': async bytes => [await parse(bytes.buffer, loadersPly.PLYLoader, inThisThread)]
  },
  obj: {
    objects: bytes => drawablesIn(new OBJLoader().parse(new TextDecoder().decode(bytes))),
    'loaders.gl': async bytes => [await parse(bytes.buffer, loadersObj.OBJLoader, inThisThread)]
  }
};
