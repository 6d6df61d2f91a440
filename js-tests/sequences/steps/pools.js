import {GL, Layout, MeshPool} from 'stridegl';
import {readUniforms, setUniforms, widen} from '../model.js';
import {components, shade} from '../shaders.js';
import {SEED, numbersFrom} from './buffers.js';
import {PARAMETER, parametersOf} from './draws.js';
import {PROGRAM, UNIFORMS, givenOf, uniformsOf} from './programs.js';

const MESH = {vertices: [2, 1, 5, 200], indices: [undefined, [0], [1, 0, 1], [4]], constant: [true, false], seed: SEED};

function pointsOf({a, b, indices}, {inputs}, uniforms) {
  const vertices = indices ?? Array.from({length: a.length / 2}, (_, vertex) => vertex);
  return vertices.map(vertex => {
    const attributes = {
      a: widen(a.slice(2 * vertex, 2 * vertex + 2), components(inputs.a)),
      b: inputs.b && widen(b ?? [], components(inputs.b))
    };
    return {...shade({...uniforms, ...attributes}), unknown: uniforms.unknown};
  });
}

export const poolSteps = {
  newPool: {
    weight: 0.4,
    args: {program: PROGRAM},
    plan(world, args) {
      const program = world.programs[args.program];
      if (program.deleted) return undefined;
      const pool = (world.pool = world.add({program, meshes: []}));
      const props = {program: program.real, layout: new Layout({a: 'float32x2'}), drawMode: GL.POINTS};
      return {may: 'upload', call: () => void (pool.real = new MeshPool(world.gl, props))};
    }
  },
  setMesh: {
    weight: 3,
    args: {mesh: [undefined, undefined, 0, 1], ...MESH},
    plan(world, {mesh: which, vertices, indices, constant, seed}, verdict) {
      const {pool} = world;
      const old = pool.meshes[which];
      const mesh = old ?? world.add({visible: true});
      const [a, b] = [numbersFrom(seed, 2 * vertices), constant ? numbersFrom(seed + 1, 4) : undefined];
      Object.assign(mesh, {a, b: b ?? mesh.b, indices: indices ?? mesh.indices});
      verdict.refuseIf(pool.program.deleted, 'a deleted program');
      verdict.refuseIf(
        mesh.indices?.some(index => index >= vertices),
        'an index past the vertices'
      );
      if (!old) pool.meshes = [...pool.meshes, mesh];
      const options = {indices, constants: b && {b}};
      return {call: () => (old ? pool.real.update(old.real, {a}, options) : (mesh.real = pool.real.add({a}, options)))};
    }
  },
  changeMesh: {
    weight: 2,
    args: {mesh: [0, 1, 2], change: ['toggle', 'remove']},
    plan({pool}, args) {
      const mesh = pool.meshes[args.mesh];
      if (!mesh) return undefined;
      if (args.change === 'toggle') return {call: () => (mesh.real.visible = mesh.visible = !mesh.visible)};
      pool.meshes = pool.meshes.filter(other => other !== mesh);
      return {call: () => pool.real.remove(mesh.real)};
    }
  },
  drawPool: {
    weight: 4,
    args: {parameters: PARAMETER, ...UNIFORMS},
    plan(world, args, verdict) {
      const {program, meshes, real} = world.pool;
      const [uniforms, parameters] = [uniformsOf(world, program, args), parametersOf(world, args.parameters)];
      const visible = world.lost ? [] : meshes.filter(mesh => mesh.visible);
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
          visible.flatMap(mesh => pointsOf(mesh, program.variant, read)),
          parameters
        );
      world.drewBlocks ||= Boolean(program.variant.blocks);
      const options = {
        uniforms: givenOf(uniforms),
        parameters: parameters?.given,
        framebuffer: parameters?.framebuffer
      };
      return {may: 'draw', draws: true, returns: visible.length > 0, call: () => real.draw(options)};
    }
  }
};
