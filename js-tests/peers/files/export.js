// Model files, written by three.js's exporters.
import * as THREE from 'three';
import {GLTFExporter} from 'three/addons/exporters/GLTFExporter.js';
import {OBJExporter} from 'three/addons/exporters/OBJExporter.js';
import {PLYExporter} from 'three/addons/exporters/PLYExporter.js';

function coloured(geometry) {
  const bytes = Uint8Array.from(geometry.attributes.normal.array, value => 100 + 100 * value);
  return geometry.setAttribute('color', new THREE.BufferAttribute(bytes, 3, true));
}

const knot = () => new THREE.Mesh(coloured(new THREE.TorusKnotGeometry(0.5, 0.15, 48, 8)));
const cloud = () => new THREE.Points(coloured(new THREE.SphereGeometry(0.9, 12, 8).toNonIndexed()));
const line = () => new THREE.Line(coloured(new THREE.TorusGeometry(0.95, 0.03, 3, 20).toNonIndexed()));

function ply(object, binary) {
  // loaders.gl reads only byte colours, which the exporter writes unless `normalized` is exactly true.
  object.geometry.attributes.color.normalized = 1;
  return new PLYExporter().parse(object, null, {binary, littleEndian: true});
}

const WRITERS = {
  glb: () => new GLTFExporter().parseAsync([knot(), cloud(), line()], {binary: true}),
  ply: () => ply(knot(), false),
  'binary ply': () => ply(knot(), true),
  'ply of points': () => ply(cloud(), true),
  obj: () => new OBJExporter().parse(knot())
};

export async function write(kind) {
  const file = await WRITERS[kind]();
  return typeof file === 'string' ? new TextEncoder().encode(file) : new Uint8Array(file);
}
