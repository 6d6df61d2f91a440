import {UniformBlock} from 'stridegl';
import {patched} from '../model.js';
import {SEED, fill, numbersFrom} from './buffers.js';
import {PROGRAM} from './programs.js';

const NAME = ['A', 'B'];

export const blockSteps = {
  newBlock: {
    weight: 3,
    args: {program: PROGRAM, name: NAME, seed: SEED},
    plan(world, {program: which, name, seed}, verdict) {
      const {variant, real, deleted} = world.programs[which];
      if (world.lost) return undefined;
      const length = variant.blocks?.[name];
      verdict.refuseIf(deleted || !length, 'no such block');
      const data = new Float32Array(numbersFrom(seed, 4 * (length ?? 1)));
      const block = world.add(fill(world, {retain: true, member: `in${name}`}, data));
      world.blocks = {...world.blocks, [name]: block};
      const props = {program: real, name, uniforms: {[block.member]: data}};
      return {may: 'upload', call: () => void (block.real = new UniformBlock(world.gl, props))};
    }
  },
  setMembers: {
    weight: 3,
    args: {name: NAME, seed: SEED, length: [4, 4, 4, 3], isLast: [true, false]},
    plan(world, {name, seed, length, isLast}, verdict) {
      const block = world.blocks[name];
      if (!block) return undefined;
      const [numbers, element] = [numbersFrom(seed, length), isLast ? block.bytes.length / 16 - 1 : 0];
      verdict.refuseIf(length !== 4, 'a member of the wrong length');
      const bytes = patched(block.bytes, block.bytes.length, new Float32Array(numbers), 16 * element);
      fill(world, block, new Float32Array(bytes.buffer));
      const call = () => block.real.setUniforms({[`${block.member}[${element}]`]: numbers});
      return {may: 'upload', uploaded: 16, call};
    }
  }
};
