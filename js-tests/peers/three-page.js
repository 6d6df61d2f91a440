import * as THREE from 'three';
import {createContext} from '../conformance/harness.js';
import {GREEN, column, row, solidTexture} from '../conformance/kit.js';
import {DRAWABLES} from './drawables.js';

/** A textured, indexed mesh over column `x`. */
function meshOf(x, color) {
  const map = new THREE.DataTexture(Uint8Array.from(color), 1, 1);
  map.needsUpdate = true;
  const geometry = new THREE.PlaneGeometry(0.25, 2).translate(x / 4 - 0.875, 0, -0.5);
  return new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({map}));
}

/** Draws columns 0 and 2 with three.js, each followed by one of ours. Returns the columns of each frame. */
export function alternate(name) {
  const gl = createContext('webgl2');
  const renderer = Object.assign(new THREE.WebGLRenderer({canvas: gl.canvas, context: gl}), {autoClear: false});
  const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 1);
  const meshes = [meshOf(0, [255, 0, 0, 255]), meshOf(2, [0, 0, 255, 255])];
  const ours = [];
  const frames = [0, 1, 2].map(() => {
    renderer.clear();
    meshes.forEach((mesh, index) => {
      renderer.resetState();
      renderer.render(mesh, camera);
      // Made while the bindings that three.js left are still in place.
      ours[index] ??= DRAWABLES[name](gl, column(2 * index + 1), solidTexture(gl, GREEN));
      ours[index].draw();
    });
    return row(gl, 4);
  });
  return {frames, error: gl.getError()};
}
