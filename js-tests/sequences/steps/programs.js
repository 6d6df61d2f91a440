import {Program} from 'stridegl';
import {check} from '../../conformance/assert.js';
import {carriedOver, readUniforms, setUniforms} from '../model.js';
import {SECOND_LEVEL} from '../own-objects.js';
import {VARIANTS, components, locationsOf, sourcesOf, variantOn} from '../shaders.js';
import {OWN_UNITS} from '../world.js';
import {BUFFER, SEED, numbersFrom} from './buffers.js';

export const PROGRAM = [0, 1];
export const VARIANT = [...Object.keys(VARIANTS), 'plain', 'textured', 'blocks'];

/** The arguments from which `uniformsOf` makes values. The form `objects` has uniform blocks and sampler objects. */
export const UNIFORMS = {
  names: ['', 'u', 'u w', 'u s t', 'u w l s t A B', 'w[1]', 'w', 'l', 'l.p', 'l.q', 'l.q l', 's', 't', 'A', 'B', 'A B'],
  seed: SEED,
  form: ['plain', 'typed', 'plain', 'typed', 'plain', 'typed', 'units', 'wrong', 'objects', 'objects']
};

/** Values for the model, each with the one that the package is `given`. */
export function uniformsOf(world, {variant}, {names, seed, form}) {
  const valueOf = (name, turn) => {
    const type = variant.uniforms[name[0]];
    if ('AB'.includes(name)) {
      const buffer = (form === 'objects' && world.blocks[name]) || world.buffers[BUFFER[(seed + turn) % BUFFER.length]];
      return {buffer, given: buffer.real};
    }
    if ('st'.includes(name)) {
      const [unit, texture] = [
        OWN_UNITS[(seed >> (turn % 2)) & 1],
        world.textures[type ?? 'sampler2D'][(seed + turn) % 4]
      ];
      if (form === 'objects' && world.sampler)
        return {texture, red: texture.red + SECOND_LEVEL, given: {texture: texture.handle, sampler: world.sampler}};
      return form === 'units' ? {unit, given: unit} : {texture, red: texture.red, given: texture.handle};
    }
    if (name[0] === 'l') {
      const [p, ...q] = numbersFrom(seed + turn, 3);
      return {l: {numbers: [p, ...q], given: {p, q}}, 'l.p': {numbers: [p], given: p}, 'l.q': {numbers: q, given: q}}[
        name
      ];
    }
    const length =
      name === 'u' ? components(type ?? 'float') + (form === 'wrong') : 1 + (seed % (name === 'w' ? 3 : 1));
    const numbers = numbersFrom(seed + turn, length);
    return {numbers, given: form === 'typed' ? new Float32Array(numbers) : length === 1 ? numbers[0] : numbers};
  };
  // What a lost context is given cannot be checked until it is back.
  const isSafe = name => (variant.uniforms[name[0]] && 'uwl'.includes(name[0]) && form !== 'wrong') || !world.lost;
  return Object.fromEntries(
    names
      .split(' ')
      .filter(name => name && isSafe(name))
      .map((name, turn) => [name, valueOf(name, turn)])
  );
}

export const givenOf = uniforms => Object.fromEntries(Object.entries(uniforms).map(([name, {given}]) => [name, given]));

/** Links a raw program, which may be one that has been linked before. */
function link(gl, variant, handle = gl.createProgram()) {
  const {vs, fs, varyings} = sourcesOf(gl, variant);
  for (const shader of gl.getAttachedShaders(handle)) gl.detachShader(handle, shader);
  for (const [stage, source] of [
    [gl.VERTEX_SHADER, vs],
    [gl.FRAGMENT_SHADER, fs]
  ]) {
    const shader = gl.createShader(stage);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(handle, shader);
  }
  for (const [name, location] of Object.entries(locationsOf(variant))) gl.bindAttribLocation(handle, location, name);
  if (varyings) gl.transformFeedbackVaryings(handle, varyings, gl.SEPARATE_ATTRIBS);
  gl.linkProgram(handle);
  return handle;
}

/** On WebGL 1 the compiler chooses them. They are not known while the context is lost. */
export function readLocations({lost}, program) {
  const names = lost ? [] : Object.keys(program.variant.inputs).sort();
  program.readHandle = undefined;
  // Reading `handle` would have the package send every uniform from then on.
  program.locations = Object.fromEntries(names.map(name => [name, program.real.getLocations()[name]]));
  const isChosen = ([name, location]) => location === undefined || location === locationsOf(program.variant)[name];
  check(!program.choosesLocations || Object.entries(program.locations).every(isChosen), 'not the chosen locations');
}

const propsOf = (gl, {variant, choosesLocations}) => ({
  ...sourcesOf(gl, variant),
  locations: choosesLocations ? locationsOf(variant) : undefined
});

const isCapturing = (world, program) => world.all.some(feedback => feedback.capture?.program === program);

export const programSteps = {
  newProgram: {
    weight: 1,
    args: {program: PROGRAM, variant: VARIANT, raw: [false, true], choosesLocations: [false, true]},
    plan(world, args) {
      const [{gl}, {choosesLocations}] = [world, args];
      const program = world.place('programs', args.program, {
        variant: variantOn(gl, args.variant),
        values: {},
        choosesLocations
      });
      const call = () => {
        program.usersHandle = args.raw && !world.lost ? link(gl, program.variant) : undefined;
        program.real = new Program(gl, program.usersHandle ? {handle: program.usersHandle} : propsOf(gl, program));
        readLocations(world, program);
      };
      return {call};
    }
  },
  relink: {
    weight: 2,
    args: {
      program: PROGRAM,
      variant: VARIANT,
      from: ['source', 'handle', 'same handle', 'broken source'],
      watch: [false, true]
    },
    plan(world, args, verdict) {
      const [{gl}, program] = [world, world.programs[args.program]];
      const [variant, {usersHandle}] = [variantOn(gl, args.variant), program];
      const isBusy = program.deleted || isCapturing(world, program);
      if ((world.lost && args.from !== 'source') || (args.from === 'same handle' && (isBusy || !usersHandle)))
        return undefined;
      verdict.refuseIf(isBusy || args.from === 'broken source', 'deleted, capturing or broken');
      // What does not fit is dropped once there are shaders to fit it to.
      Object.assign(program, {variant, values: world.lost ? program.values : carriedOver(program.values, variant)});
      const call = () => {
        const before = args.watch ? program.real.handle : undefined;
        const handle = args.from.endsWith('handle')
          ? link(gl, variant, args.from === 'handle' ? undefined : usersHandle)
          : undefined;
        program.real.initialize(
          handle ? {handle} : {...propsOf(gl, program), ...(args.from === 'source' ? {} : {fs: '?'})}
        );
        program.usersHandle = handle;
        readLocations(world, program);
        if (world.lost || !before || before === handle) return;
        const isDeleted = !gl.isProgram(before) || gl.getProgramParameter(before, gl.DELETE_STATUS);
        check(isDeleted === !usersHandle, usersHandle ? "the user's program was deleted" : 'the old program leaks');
      };
      return {may: 'setAttributes', call};
    }
  },
  setUniforms: {
    weight: 5,
    args: {program: PROGRAM, ...UNIFORMS},
    plan(world, args, verdict) {
      const program = world.programs[args.program];
      const uniforms = uniformsOf(world, program, args);
      verdict.refuseIf(program.deleted, 'a deleted program');
      setUniforms(world, verdict, program, uniforms);
      return {may: 'setUniforms', call: () => program.real.setUniforms(givenOf(uniforms))};
    }
  },
  /** The user overwrites a uniform with a call of their own, and then gives the package its last value again. */
  overwriteUniform: {
    weight: 0.7,
    args: {program: PROGRAM},
    plan(world, args) {
      const [{gl}, {variant, values, real, deleted}] = [world, world.programs[args.program]];
      if (variant.uniforms.u !== 'float' || variant.blind || !values.u || deleted || world.lost || world.running())
        return undefined;
      const call = () => {
        gl.useProgram(real.handle);
        gl.uniform1f(gl.getUniformLocation(real.handle, 'u'), 40);
        real.setUniforms({u: values.u.numbers[0]});
      };
      return {may: 'anything', call};
    }
  },
  blockBinding: {
    weight: 1.5,
    args: {program: PROGRAM, name: ['A', 'B'], point: [0, 1, 2], raw: [false, true]},
    plan(world, {program: which, name, point, raw}) {
      const [{gl}, program] = [world, world.programs[which]];
      if (!program.variant.blocks || program.deleted || world.lost || (raw && program.values[name])) return undefined;
      const index = program.real.getUniformBlockIndex(name);
      return {
        call: () =>
          raw
            ? gl.uniformBlockBinding(program.real.handle, index, point)
            : program.real.uniformBlockBinding(index, point)
      };
    }
  },
  use: {
    weight: 1,
    args: {program: PROGRAM},
    plan(world, args, verdict) {
      const program = world.programs[args.program];
      if (world.lost) return undefined;
      verdict.refuseIf(
        program.deleted || (world.running() && world.running().capture.program !== program),
        'not usable'
      );
      verdict.softenIf(
        () => true,
        () => readUniforms(world, verdict, program)
      );
      return {may: 'use', call: () => program.real.use()};
    }
  },
  deleteProgram: {
    weight: 0.2,
    args: {program: PROGRAM},
    plan(world, args) {
      const program = Object.assign(world.programs[args.program], {deleted: true});
      return {call: () => program.real.delete()};
    }
  }
};
