import {withPass} from 'stridegl';
import {check} from '../../conformance/assert.js';
import {PARAMETERS} from '../picture.js';
import {parametersOf} from './draws.js';

/** The steps that make no raw GL call, by how often a pass takes them. */
const INSIDE = {
  draw: 14,
  drawList: 3,
  drawPool: 2,
  setUniforms: 1,
  setMembers: 3,
  setAttribute: 1,
  replaceAttribute: 3,
  setData: 1,
  subData: 1,
  changeItem: 1,
  changeMesh: 1
};

function resetState(gl) {
  for (const name of ['BLEND', 'SCISSOR_TEST', 'STENCIL_TEST', 'RASTERIZER_DISCARD'])
    if (name in gl) gl.disable(gl[name]);
  gl.colorMask(true, true, true, true);
  gl.stencilFunc(gl.ALWAYS, 0, 0xff);
  gl.stencilOp(gl.KEEP, gl.KEEP, gl.KEEP);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
}

const passStep = inside => ({
  weight: 5,
  inside,
  args: {
    parameters: [undefined, undefined, ...Object.keys(PARAMETERS)],
    restore: [true, true, false],
    throws: [false, false, false, true]
  },
  plan(world, args, verdict) {
    const [{gl, picture, pointsBeforePass}, parameters] = [world, parametersOf(world, args.parameters)];
    const [{ambient}, stop] = [picture, new Error('thrown by the callback')];
    const restore = args.restore || Boolean(pointsBeforePass);
    world.checkParameters(verdict, parameters);
    const pointAt = point => world.webgl2 && gl.getIndexedParameter(gl.UNIFORM_BUFFER_BINDING, point);
    const callback = () => {
      world.pointsBeforePass ??= [0, 1, 2].map(pointAt);
      picture.ambient = {...ambient, ...parameters};
      args.takeInside();
      if (args.throws) throw stop;
      return stop;
    };
    const call = () => {
      try {
        const options = {parameters: parameters?.given, framebuffer: parameters?.framebuffer, restore};
        check(withPass(gl, options, callback) === stop, "the callback's result was not returned");
      } catch (error) {
        if (error !== stop) throw error;
      }
      [picture.ambient, world.pointsBeforePass] = [ambient, pointsBeforePass];
      if (!restore) resetState(gl);
    };
    return {may: 'pass', draws: true, call};
  }
});

export const passSteps = {pass: passStep({...INSIDE, innerPass: 2}), innerPass: {...passStep(INSIDE), weight: 0}};
