import {GL, Layout, MeshPool, Program} from 'stridegl';
import {readUniforms, setUniforms, widen} from '../model.js';
import {VARIANTS, components, shade, sourcesOf} from '../shaders.js';
import {SEED, numbersFrom} from './buffers.js';
import {PARAMETER, parametersOf} from './draws.js';
import {PROGRAM, UNIFORMS, givenOf, uniformsOf} from './programs.js';

const GEOMETRY = {
  vertices: [2, 1, 5, 200],
  indices: [undefined, [0], [1, 0, 1], [4]],
  constant: [true, false],
  seed: SEED
};
const VALUES = {x: [undefined, 1, 5, 40, 3, NaN], z: [0, 1, -1], shift: [undefined, 2, 7], layers: [undefined, 2, 3]};

/** The shaders place each point by its numbers, so `cull` is a camera that sees every mesh whose x is under 20. */
const CULL = [1e-9, 0, 0, 0, 0, 1e-9, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 1];
const FAR = 1e12;
const PLACE = '(meshMatrix()[3].x > 99.0 ? 0.0 : meshMatrix()[3].x) + mesh_shift()';

function pointsOf({geometry, b = geometry.b, x, shift}, {variant: {inputs}, readsRecords}, uniforms) {
  const {a, indices} = geometry;
  const vertices = indices ?? Array.from({length: a.length / 2}, (_, vertex) => vertex);
  return vertices.map(vertex => {
    const attributes = {
      a: widen(a.slice(2 * vertex, 2 * vertex + 2), components(inputs.a)),
      b: inputs.b && widen(b ?? [], components(inputs.b))
    };
    return {
      ...shade({...uniforms, ...attributes}, readsRecords ? (x < 20 ? x : 0) + shift : 0),
      unknown: uniforms.unknown
    };
  });
}

/** Changes a geometry in the model, and returns the sources and options that do so in the pool. */
function setGeometry(world, verdict, geometry, {vertices, indices, constant, seed}) {
  const [a, b] = [numbersFrom(seed, 2 * vertices), constant ? numbersFrom(seed + 1, 4) : undefined];
  Object.assign(geometry, {a, b: b ?? geometry.b, indices: indices ?? geometry.indices});
  verdict.refuseIf(world.pool.program.deleted, 'a deleted program');
  verdict.refuseIf(
    geometry.indices?.some(index => index >= vertices),
    'an index past the vertices'
  );
  return [{a}, {indices, constants: b && {b}}];
}

/** The same for a mesh's own values. */
function setValues(verdict, mesh, {x, z, shift, layers}) {
  verdict.refuseIf(Number.isNaN(x), 'a matrix with NaN');
  Object.assign(mesh, x !== undefined && {x, z}, shift && {shift}, layers && {layers});
  const matrix = x === undefined ? x : [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x >= 20 ? FAR : x, 0, z, 1];
  return {matrix, fields: {shift}, layers};
}

function newMesh(world, geometry) {
  const mesh = world.add({visible: true, geometry, x: 0, z: 0, shift: 0, layers: 1});
  world.pool.meshes = [...world.pool.meshes, mesh];
  return mesh;
}

export const poolSteps = {
  newPool: {
    weight: 0.4,
    args: {program: PROGRAM},
    plan(world, args) {
      const [{gl}, program] = [world, world.programs[args.program]];
      if (program.deleted) return undefined;
      const reader = world.add({variant: VARIANTS.textured, values: {}, readsRecords: true});
      const pool = (world.pool = world.add({program, reader, meshes: [], shared: []}));
      const props = {layout: new Layout({a: 'float32x2'}), positionAttribute: 'a', fields: {shift: 'float'}};
      const call = () => {
        pool.real = new MeshPool(gl, {program: program.real, drawMode: GL.POINTS, ...props});
        reader.real = new Program(gl, sourcesOf(gl, reader.variant, [pool.real.glsl, PLACE]));
      };
      return {may: 'upload', call};
    }
  },
  setMesh: {
    weight: 3,
    args: {mesh: [undefined, undefined, 0, 1], ...GEOMETRY, ...VALUES},
    plan(world, args, verdict) {
      const {real, meshes} = world.pool;
      const mesh = meshes[args.mesh] ?? newMesh(world, world.add({}));
      verdict.refuseIf(mesh.isPlaced, 'vertices for a placed mesh');
      const [sources, own] = setGeometry(world, verdict, mesh.geometry, args);
      const options = {...own, ...setValues(verdict, mesh, args)};
      return {
        call: () => (mesh.real ? real.update(mesh.real, sources, options) : (mesh.real = real.add(sources, options)))
      };
    }
  },
  setShared: {
    weight: 1.5,
    args: {shared: [0, 1], remove: [false, false, false, true], ...GEOMETRY},
    plan(world, args, verdict) {
      const {pool} = world;
      const geometry = pool.shared[args.shared] ?? world.add({});
      const removes = args.remove && geometry.real;
      pool.shared = Object.assign([...pool.shared], {[args.shared]: removes ? undefined : geometry});
      verdict.refuseIf(removes && pool.meshes.some(mesh => mesh.geometry === geometry), 'a geometry that is placed');
      if (removes) return {call: () => pool.real.remove(geometry.real)};
      const given = setGeometry(world, verdict, geometry, args);
      return {
        call: () =>
          geometry.real ? pool.real.update(geometry.real, ...given) : (geometry.real = pool.real.addGeometry(...given))
      };
    }
  },
  placeMesh: {
    weight: 2.5,
    args: {shared: [0, 1], constant: [false, true], seed: SEED, ...VALUES},
    plan(world, args, verdict) {
      const {real, shared, program} = world.pool;
      if (!shared[args.shared]) return undefined;
      const b = args.constant ? numbersFrom(args.seed, 4) : undefined;
      const mesh = Object.assign(newMesh(world, shared[args.shared]), {b, isPlaced: true});
      const options = {...setValues(verdict, mesh, args), constants: b && {b}};
      verdict.refuseIf(program.deleted, 'a deleted program');
      return {call: () => (mesh.real = real.place(mesh.geometry.real, options))};
    }
  },
  changeMesh: {
    weight: 3,
    args: {mesh: [0, 1, 2], change: ['toggle', 'remove', 'matrix', 'fields'], ...VALUES},
    plan({pool}, {mesh: which, change, x = 2, z, shift = 1}, verdict) {
      const mesh = pool.meshes[which];
      if (!mesh) return undefined;
      if (change === 'toggle') return {call: () => (mesh.real.visible = mesh.visible = !mesh.visible)};
      if (change === 'remove') {
        pool.meshes = pool.meshes.filter(other => other !== mesh);
        return {call: () => pool.real.remove(mesh.real)};
      }
      const {matrix, fields} = setValues(verdict, mesh, change === 'matrix' ? {x, z} : {shift});
      return {call: () => (matrix ? mesh.real.setMatrix(matrix) : mesh.real.setFields(fields))};
    }
  },
  drawPool: {
    weight: 6,
    repeats: true,
    args: {
      program: ['own', 'reader', 'reader', ...PROGRAM],
      order: [undefined, undefined, 'any', 'front-to-back', 'back-to-front'],
      layers: [undefined, undefined, 1, 2],
      parameters: PARAMETER,
      ...UNIFORMS
    },
    plan(world, args, verdict) {
      const {meshes, real, reader} = world.pool;
      const program = args.program === 'reader' ? reader : (world.programs[args.program] ?? world.pool.program);
      // Only a sum is the same in any order.
      const parameters = parametersOf(world, args.order === 'any' ? 'add' : args.parameters);
      const [uniforms, {order, layers = -1}] = [uniformsOf(world, program, args), args];
      const sign = {'front-to-back': 1, 'back-to-front': -1}[order] ?? 0;
      const visible = meshes
        .filter(mesh => !world.lost && mesh.visible && mesh.layers & layers && (!order || mesh.x < 20))
        .sort((a, b) => sign * (a.z - b.z));
      verdict.refuseIf(program.deleted, 'a deleted program');
      verdict.refuseIf(world.running() && !world.lost, 'feedback is running');
      setUniforms(world, verdict, program, uniforms);
      world.checkParameters(verdict, parameters);
      const read = world.lost
        ? {}
        : verdict.softenIf(
            () => !visible.length,
            () => readUniforms(world, verdict, program)
          );
      if (!program.variant.blind)
        world.picture.paint(
          visible.flatMap(mesh => pointsOf(mesh, program, read)),
          parameters
        );
      world.drewBlocks ||= Boolean(program.variant.blocks);
      const options = {
        program: args.program === 'own' ? undefined : program.real,
        cull: order && CULL,
        order,
        layers: args.layers,
        uniforms: givenOf(uniforms),
        parameters: parameters?.given,
        framebuffer: parameters?.framebuffer
      };
      const step = {may: 'draw', draws: true, calls: [{program, parameters}], isOfPool: true};
      return {...step, returns: visible.length > 0, call: () => real.draw(options)};
    }
  }
};
