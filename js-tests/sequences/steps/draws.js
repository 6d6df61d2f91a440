import {DrawList, GL} from 'stridegl';
import {rawArrays} from '../../conformance/kit.js';
import {draw} from '../model.js';
import {PARAMETERS} from '../picture.js';
import {ARRAY} from './arrays.js';
import {PROGRAM, UNIFORMS, givenOf, uniformsOf} from './programs.js';

const mostly = (usual, times, ...others) => [...Array(times).fill(usual), ...others];

export const PARAMETER = mostly(undefined, 36, ...Object.keys(PARAMETERS), 'add', 'offscreen');

const RANGES = {
  two: {starts: [3, 0], counts: [1, 2]},
  overlapping: {starts: [0, 99, 1], counts: [3, 0, 1]},
  instanced: {starts: [1, 0, 2], counts: [2, 1, 1], instanceCounts: [2, 0, 1]},
  far: {starts: [0, 7], counts: [1, 2]},
  none: {starts: [], counts: []}
};

const DRAW = {
  array: ARRAY,
  /** By default the array's own. */
  program: mostly(undefined, 10, ...PROGRAM),
  vertexCount: mostly(undefined, 6, 1, 2, 3, 2, 9, 0),
  first: mostly(undefined, 12, 1, 2, 1, 20),
  instanceCount: mostly(undefined, 14, 1, 2, 5),
  firstInstance: mostly(undefined, 20, 1, 3),
  ranges: mostly(undefined, 24, ...Object.keys(RANGES), 'two'),
  baseVertex: mostly(undefined, 20, 1, 2, 9),
  feedback: mostly(undefined, 16, 0, 1),
  parameters: PARAMETER,
  ...UNIFORMS
};

export function parametersOf(world, name) {
  const parameters = PARAMETERS[name];
  return parameters?.offscreen ? {...parameters, framebuffer: world.framebuffer} : parameters;
}

function callOf(world, args) {
  const array = world.arrays[args.array];
  const program = world.programs[args.program] ?? array.program;
  const [feedback, parameters] = [world.feedbacks[args.feedback], parametersOf(world, args.parameters)];
  // Most draws of ranges leave out what those take the place of.
  const single = args.ranges && args.seed < 7 ? {vertexCount: undefined, first: undefined} : {};
  const options = {...args, ...single, ranges: RANGES[args.ranges]};
  return {program, array, feedback, parameters, options, uniforms: uniformsOf(world, program, args)};
}

function optionsOf({array, feedback, parameters, options, uniforms}) {
  const {vertexCount, first, instanceCount, firstInstance, ranges, baseVertex} = options;
  return {
    vertexArray: array.real,
    drawMode: GL.POINTS,
    vertexCount,
    [array.elements ? 'firstIndex' : 'offset']: first,
    instanceCount,
    firstInstance,
    ranges,
    baseVertex,
    transformFeedback: feedback?.real,
    parameters: parameters?.given,
    framebuffer: parameters?.framebuffer,
    uniforms: givenOf(uniforms)
  };
}

/** Objects that give a draw the same uniforms. */
const UNIFORM_OBJECTS = {
  plain: uniforms => uniforms,
  inherited: uniforms => Object.create(uniforms),
  withUndefined: uniforms => ({...uniforms, u: uniforms.u, s: uniforms.s})
};

const rowOf = calls => (calls.some(call => call.feedback) ? 'capture' : 'draw');

export const drawSteps = {
  draw: {
    weight: 22,
    repeats: true,
    args: {...DRAW, slide: [false, true], object: mostly('plain', 4, 'inherited', 'withUndefined')},
    plan(world, args, verdict) {
      // Its repeats then move through the array, and off its end.
      const call = callOf(world, args.slide ? {...args, first: args.repeat * 2} : args);
      const {array, program} = call;
      const options = {...optionsOf(call), uniforms: UNIFORM_OBJECTS[args.object](givenOf(call.uniforms))};
      const model = program === array.program && !world.lost ? array.model : undefined;
      // A model sets all the uniforms that it has ever been given, the latest last.
      const earlier = Object.entries(array.ownUniforms).filter(([name]) => !(name in call.uniforms));
      if (model) call.uniforms = array.ownUniforms = {...Object.fromEntries(earlier), ...call.uniforms};
      const returns = draw(world, verdict, call);
      const step = {may: rowOf([call]), draws: true, calls: [call], moves: args.slide, returns};
      return {...step, call: () => (model ?? program.real).draw(options)};
    }
  },
  /** The user's own `drawArrays`, from the array that they bound or whose handle they read, however long ago. */
  ownDraw: {
    weight: 4,
    args: {array: ARRAY},
    plan(world, args, verdict) {
      const [{gl}, array] = [world, world.bound ?? world.arrays[args.array]];
      const {program, settings} = array;
      const inputs = Object.keys(program.variant.inputs).map(name => settings[name]);
      const fed = inputs.filter(setting => setting?.buffer);
      const isReachable = world.bound || (array.exposed && rawArrays(gl) && fed.length === inputs.length);
      const isPlain =
        fed.length && fed.every(setting => !setting.divisor) && !array.locations && !program.variant.blind;
      if (!isReachable || !isPlain || world.lost || world.running() || world.outputBinding) return undefined;
      draw(world, verdict, {program, array: {...array, elements: undefined}, options: {vertexCount: 2}});
      if (verdict.faults.length || verdict.doubts.length) return undefined;
      const call = () => {
        program.real.use();
        if (!world.bound) rawArrays(gl).bind(array.real.handle);
        gl.drawArrays(gl.POINTS, 0, 2);
        if (!world.bound) rawArrays(gl).bind(null);
      };
      return {may: 'anything', draws: true, call};
    }
  }
};

const ITEM = [0, 1, 2];

export const listSteps = {
  newList: {
    weight: 0.3,
    args: {},
    plan(world) {
      const list = (world.list = world.add({items: []}));
      return {call: () => void (list.real = new DrawList(world.gl))};
    }
  },
  addItem: {
    weight: 4,
    args: DRAW,
    plan(world, args, verdict) {
      if (world.list.items.length === 5) return undefined;
      const item = {...callOf(world, args), visible: true};
      item.indexed = Boolean(item.array.elements);
      world.suppose(() => draw(world, verdict, item));
      const mayInherit = world.list.items.some(other => other.program === item.program);
      if (world.lost || mayInherit) verdict.doubts.push(...verdict.faults.splice(0));
      world.list.items = [...world.list.items, world.add(item)];
      return {
        may: 'draw',
        call: () => void (item.real = world.list.real.add({program: item.program.real, ...optionsOf(item)}))
      };
    }
  },
  changeItem: {
    weight: 4,
    args: {item: ITEM, change: ['toggle', 'uniforms', 'uniforms', 'remove'], ...UNIFORMS},
    plan(world, args) {
      const {list} = world;
      const item = list.items[args.item];
      if (!item) return undefined;
      if (args.change === 'toggle') return {call: () => (item.real.visible = item.visible = !item.visible)};
      if (args.change === 'remove') {
        list.items = list.items.filter(other => other !== item);
        return {call: () => list.real.remove(item.real)};
      }
      const uniforms = uniformsOf(world, item.program, {
        ...args,
        form: args.form === 'wrong' && args.seed > 2 ? 'plain' : args.form
      });
      item.uniforms = {...item.uniforms, ...uniforms};
      return {call: () => Object.assign(item.real.uniforms, givenOf(uniforms))};
    }
  },
  drawList: {
    weight: 6,
    repeats: true,
    args: {},
    plan(world, _, verdict) {
      const {items, real} = world.list;
      const visible = world.lost ? [] : items.filter(item => item.visible);
      // Its `first` was given as a vertex or as an index.
      if (visible.some(item => item.options.first && item.indexed !== Boolean(item.array.elements))) return undefined;
      verdict.doubtIf(
        items.some(item => item.program.deleted),
        'a deleted program'
      );
      verdict.refuseIf(world.running() && !world.lost, 'feedback is running');
      const returns = visible.map(item => draw(world, verdict, item)).includes(true);
      return {may: rowOf(visible), draws: true, calls: visible, returns, call: () => real.draw()};
    }
  }
};
