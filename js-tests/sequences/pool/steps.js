// The edits that a sequence makes to a pool. `args` lists the choices for each argument, simplest first.
import {GL} from 'stridegl';
import {refuses} from '../../conformance/assert.js';
import {SIDE, colorOf, levelsOf, sourcesOf} from './scene.js';

/** On both sides of the sizes at which a pool lists its own indices, or needs 32-bit indices. */
const VERTICES = [3, 3, 3, 3, 3, 3, 6, 6, 51, 51, 1026, 2100, 2100, 9000, 60_000, 60_000, 66_000];
const GEOMETRY = {
  vertices: VERTICES,
  indices: [0, 0, 3, 3, 6, 1200, 3000],
  column: [0, 1, 2],
  coarse: [false, true],
  boxed: [false, false, true],
  packed: [false, true]
};
const PLACE = {x: [0, 1, 2, 9, 20, 60], y: [0, 1], z: [0, 1, 2], mirrored: [false, false, true]};
const MESH = {...PLACE, layers: [1, 2, 3], visible: [true, false]};
/** Counted round the meshes or geometries that there are. */
const WHICH = [0, 1, 2, 3, 5, 8, 40, 77];

const pick = (list, which) => list[which % list.length];
const geometryOf = ({vertices, indices, column, coarse, boxed}) => ({vertices, indices, column, coarse, boxed});
const geometryOptionsOf = args => ({
  levels: levelsOf(args),
  bounds: args.boxed ? {min: [args.column - 1, 0, 0], max: [args.column + 3, 1, 0]} : null
});

/** A geometry's sources, which may be packed, and its options. */
function dataOf({pool, props}, args) {
  const [sources, options] = [sourcesOf(args), geometryOptionsOf(args)];
  if (!args.packed || props.fit) return [sources, options];
  return [pool.layout.pack(sources), {...options, indices: sources.indices, drawMode: GL.TRIANGLES}];
}

const fits = ({capabilities}, {vertices, indices}) => capabilities.uint32Indices || !indices || vertices <= 2 ** 16;

/** Makes a mesh in the list, and in the pool by calling `make` with its options. */
function addMesh(scene, {x, y, z, mirrored, layers, visible}, geometry, make) {
  const mesh = {x, y, z, mirrored, layers, visible, geometry, serial: scene.serials++};
  mesh.real = make({matrix: scene.matrixOf(mesh), fields: {color: colorOf(mesh)}, layers, visible, userData: mesh});
  scene.meshes.push(mesh);
  scene.budget.noteRecord(mesh);
  if (geometry.real) scene.budget.notePlacement(geometry);
  else scene.budget.noteGeometry(geometry);
}

function add(scene, args) {
  if (!fits(scene, args)) return;
  const [sources, own] = dataOf(scene, args);
  addMesh(scene, args, geometryOf(args), options => scene.pool.add(sources, {...options, ...own}));
}

function place(scene, args) {
  const geometry = pick(scene.geometries, args.which);
  if (geometry) addMesh(scene, args, geometry, options => scene.pool.place(geometry.real, options));
}

/** Repeats a step for meshes that are scattered on and off the screen, and through the layers. */
export const many = step => (scene, args) => {
  for (let turn = 0; turn < args.count; turn++) {
    const [x, y, z] = [(turn * 7) % (3 * SIDE), turn % SIDE, turn % 3];
    step(scene, {...args, x, y, z, layers: turn % 5 ? 1 : 2, visible: turn % 13 > 0, mirrored: turn % 11 === 3});
  }
};

/** A step that edits one mesh, if there is any. */
const onMesh = edit => (scene, args) => scene.meshes.length && edit(pick(scene.meshes, args.which), args, scene);

export function move(mesh, {x, y, z, mirrored}, scene) {
  mesh.real.setMatrix(scene.matrixOf(Object.assign(mesh, {x, y, z, mirrored})));
  scene.budget.noteRecord(mesh);
}

export function remove(mesh, _, scene) {
  if (mesh.geometry.real) scene.budget.notePlacement(mesh.geometry);
  scene.pool.remove(mesh.real);
  scene.meshes.splice(scene.meshes.indexOf(mesh), 1);
}

/** Its last value does not fit, which is found only once the pool has made room for the rest. */
function spoiltSources(args) {
  const spare = new Float32Array(4 * args.vertices);
  spare[spare.length - 1] = 300;
  return {...sourcesOf({...args, indices: 0}), spare};
}

/** What `update` takes for a mesh's vertices: its shared geometry, or else the mesh itself. */
const ownerOf = mesh => mesh.geometry.real ?? mesh.real;

export const EDITS = {
  add: {weight: 6, args: {...GEOMETRY, ...MESH}, take: add},
  addMany: {weight: 1, args: {...GEOMETRY, vertices: [3, 51], indices: [0, 3, 300], count: [10, 70]}, take: many(add)},
  addGeometry: {
    weight: 2,
    args: GEOMETRY,
    take(scene, args) {
      if (!fits(scene, args)) return;
      scene.geometries.push({
        ...geometryOf(args),
        real: scene.pool.addGeometry(...dataOf(scene, args))
      });
      scene.budget.noteGeometry(scene.geometries.at(-1));
    }
  },
  place: {weight: 4, args: {which: WHICH, ...MESH}, take: place},
  placeMany: {
    weight: 1,
    args: {which: WHICH, count: [10, 70, 400]},
    take: (scene, args) => pick(scene.geometries, args.which)?.vertices < 2000 && many(place)(scene, args)
  },
  remove: {weight: 5, args: {which: WHICH}, take: onMesh(remove)},
  removeMany: {weight: 0.5, args: {which: WHICH, count: [10, 70]}, take: many(onMesh(remove))},
  removeGeometry: {
    weight: 1,
    args: {which: WHICH},
    take({geometries, meshes, pool}, {which}) {
      const geometry = pick(geometries, which);
      if (!geometry) return;
      if (meshes.some(mesh => mesh.geometry === geometry))
        refuses('INVALID_ARGUMENT', () => pool.remove(geometry.real));
      else pool.remove(geometries.splice(geometries.indexOf(geometry), 1)[0].real);
    }
  },
  update: {
    weight: 2,
    args: {which: WHICH, ...GEOMETRY},
    take: onMesh((mesh, args, scene) => {
      const users = scene.meshes.filter(other => other.geometry === mesh.geometry);
      // Many placements of a large geometry take too long to draw.
      if (!fits(scene, args) || users.length * args.vertices > 200_000) return;
      scene.pool.update(ownerOf(mesh), ...dataOf(scene, args));
      scene.budget.noteGeometry(Object.assign(mesh.geometry, geometryOf(args)));
      // In a pool that fits, a record holds its geometry's decoding.
      users.forEach(scene.budget.noteRecord);
    })
  },
  toggle: {weight: 6, args: {which: WHICH}, take: onMesh(mesh => (mesh.real.visible = mesh.visible = !mesh.visible))},
  setLayers: {
    weight: 2,
    args: {which: WHICH, layers: MESH.layers},
    take: onMesh((mesh, {layers}) => (mesh.real.layers = mesh.layers = layers))
  },
  move: {
    weight: 3,
    args: {which: WHICH, ...PLACE},
    take: onMesh(move)
  },
  setGeometry: {
    weight: 2,
    args: {which: WHICH, other: WHICH},
    take: onMesh((mesh, {other}, {geometries, budget}) => {
      const geometry = pick(geometries, other);
      if (!geometry) return;
      if (!mesh.geometry.real) return refuses('INVALID_ARGUMENT', () => mesh.real.setGeometry(geometry.real));
      mesh.real.setGeometry(geometry.real);
      [mesh.geometry, geometry].forEach(budget.notePlacement);
      budget.noteRecord(Object.assign(mesh, {geometry}));
    })
  },
  clear: {
    weight: 0.5,
    args: {},
    take(scene) {
      scene.pool.clear();
      Object.assign(scene, {meshes: [], geometries: []});
    }
  },
  read: {weight: 2, args: {}, take: scene => scene.read()},
  refusedLevel: {
    weight: 1,
    args: {which: WHICH, ...GEOMETRY, vertices: [3, 51, 9000]},
    refused: true,
    take: onMesh((mesh, args, {pool}) => {
      const levels = [{indices: [0, 1, args.vertices], error: 0}];
      refuses('OUT_OF_RANGE', () => pool.update(ownerOf(mesh), sourcesOf(args), {levels}));
    })
  },
  refusedAdd: {
    weight: 5,
    args: {...GEOMETRY, vertices: [3, 9000, 9000]},
    refused: true,
    take({pool, budget}, args) {
      refuses('INVALID_DATA', () => pool.add(spoiltSources(args)));
      budget.noteGeometry(args);
    }
  },
  refusedUpdate: {
    weight: 1,
    args: {which: WHICH, ...GEOMETRY},
    refused: true,
    take: onMesh((mesh, args, {pool, budget}) => {
      refuses('INVALID_DATA', () => pool.update(ownerOf(mesh), spoiltSources(args)));
      budget.noteGeometry(args);
    })
  }
};
