// What happens to the context behind the package's back.
import {Program} from 'stridegl';
import {check} from '../../conformance/assert.js';
import {nextTask, rawArrays} from '../../conformance/kit.js';
import {carriedOver, numbersIn} from '../model.js';
import {sourcesOf, variantOn} from '../shaders.js';
import {fill, restoreBuffer} from './buffers.js';
import {PROGRAM, VARIANT, readLocations} from './programs.js';

function newBuffer(gl, target, data = new Float32Array(8)) {
  const handle = gl.createBuffer();
  gl.bindBuffer(target, handle);
  gl.bufferData(target, data, gl.STATIC_DRAW);
  return handle;
}

const FOREIGN = {
  program: (world, gl) => !world.running() && gl.useProgram(null),
  buffers(world, gl) {
    for (const target of world.webgl2 ? ['ARRAY', 'COPY_READ', 'COPY_WRITE', 'UNIFORM'] : ['ARRAY'])
      newBuffer(gl, gl[`${target}_BUFFER`]);
  },
  textures(_, gl) {
    for (const unit of [1, 0]) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, null);
    }
  },
  attributes(world, gl) {
    if (world.bound) return;
    rawArrays(gl)?.bind(rawArrays(gl).create());
    newBuffer(gl, gl.ARRAY_BUFFER);
    newBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, new Uint16Array(2));
    for (const location of [0, 1, 2]) {
      gl.vertexAttrib4f(location, 9, 9, 9, 9);
      gl.vertexAttribPointer(location, 1, gl.FLOAT, false, 0, 4);
      gl.enableVertexAttribArray(location);
    }
  },
  deletedIndices(world, gl) {
    const arrays = rawArrays(gl);
    if (world.bound || !arrays) return;
    const array = arrays.create();
    arrays.bind(array);
    const indices = newBuffer(gl, gl.ELEMENT_ARRAY_BUFFER, new Uint16Array(2));
    arrays.bind(null);
    gl.deleteBuffer(indices);
    arrays.bind(array);
    world.holdsDeletedIndices = true;
  },
  block(world, gl) {
    if (!world.webgl2) return;
    const data = new Float32Array([1, 2, 3, 4, 5, 6, 7, 8]);
    const handle = newBuffer(gl, gl.UNIFORM_BUFFER, data);
    world.add({bytes: new Uint8Array(data.buffer), real: {handle}});
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, handle);
  }
};

const event = (gl, name) => new Promise(resolve => gl.canvas.addEventListener(name, resolve, {once: true}));

async function lose(world) {
  if (world.lost) return;
  const lost = event(world.gl, 'webglcontextlost');
  world.loser.loseContext();
  world.lost = true;
  await lost;
}

async function restore(world) {
  const {gl} = world;
  if (!world.lost) return;
  await nextTask();
  const restored = event(gl, 'webglcontextrestored');
  gl.getError();
  world.loser.restoreContext();
  await restored;
  check(gl.getError() === 0, 'GL error on restoring');
  Object.assign(world, {lost: false, bound: undefined, outputBinding: undefined, holdsDeletedIndices: false});
  for (const record of world.all.filter(record => !record.deleted)) {
    if (record.bytes) restoreBuffer(record);
    if (record.red) record.lost = true;
    if (record.capture) record.capture = undefined;
    if (!record.variant) continue;
    Object.assign(record, {usersHandle: undefined, values: carriedOver(record.values, record.variant)});
    readLocations(world, record);
  }
  world.makeOwnObjects();
}

/** The steps that the context may die in, by weight. */
const MORTAL = {
  draw: 5,
  drawPool: 2,
  newBuffer: 1,
  setData: 1,
  subData: 1,
  append: 2,
  resize: 1,
  newProgram: 1,
  relink: 2,
  setUniforms: 2,
  setMembers: 1,
  newArray: 1,
  setAttribute: 1,
  newPool: 0.5
};

const NO_RAW_CALLS = {times: 1, raw: false, from: 'source', watch: false};

export const contextSteps = {
  foreign: {
    weight: 4,
    args: {change: Object.keys(FOREIGN)},
    plan: (world, {change}) =>
      world.lost ? undefined : {may: 'anything', call: () => FOREIGN[change](world, world.gl)}
  },
  lose: {weight: 0.3, args: {}, run: lose},
  /** It is here because the context may be lost while the program links. */
  createProgram: {
    weight: 0.6,
    args: {program: PROGRAM, variant: VARIANT, loses: [false, false, false, true]},
    async run(world, args) {
      const variant = variantOn(world.gl, args.variant);
      const created = Program.create(world.gl, sourcesOf(world.gl, variant));
      if (args.loses) await lose(world);
      readLocations(world, world.place('programs', args.program, {variant, values: {}, real: await created}));
    }
  },
  restore: {weight: 8, args: {}, run: restore},
  /** The context dies at one of a step's GL calls, or after the last, and is restored. */
  dieInside: {
    weight: 1.5,
    args: {call: [0, 1, 2, 3, 4, 6, 9, 13, 19, 27, 40], isTold: [true, false]},
    inside: MORTAL,
    async run(world, {steps: [step] = [], ...fuse}, take) {
      if (world.lost || !step) return;
      const [name, given] = step;
      const before = new Map(world.all.map(record => [record, record.bytes]));
      const lost = event(world.gl, 'webglcontextlost');
      world.fuse = fuse;
      take(world, [name, {...given, ...NO_RAW_CALLS, ...(given.kind === 'raw' && {kind: 'plain'})}]);
      world.fuse = undefined;
      if (!world.gl.isContextLost()) world.loser.loseContext();
      world.lost = true;
      await lost;
      // Whether a buffer with no copy has what it was given depends on where the context died. So does an output's state.
      const isUncertain = record => record.bytes !== before.get(record) && (!record.retain || name === 'draw');
      const refills = world.all
        .filter(record => record.bytes && isUncertain(record))
        .map(buffer => [buffer, numbersIn(buffer)]);
      await restore(world);
      for (const [buffer, data] of refills) fill(world, buffer, data).real.setData(data);
    }
  }
};
