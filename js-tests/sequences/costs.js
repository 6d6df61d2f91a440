// The most that a step may cost, from what it has changed.
import {SAVED_BY_A_DRAW, SAVED_BY_A_POOL, checkUploads, checkWaits} from '../conformance/costs.js';

const ofBothFaces = (...names) => names.flatMap(name => [`STENCIL_${name}`, `STENCIL_BACK_${name}`]);

/** The state that each parameter replaces. */
const REPLACED = {
  blend: ['BLEND'],
  blendEquation: ['BLEND_EQUATION_RGB', 'BLEND_EQUATION_ALPHA'],
  blendFunc: ['BLEND_SRC_RGB', 'BLEND_DST_RGB', 'BLEND_SRC_ALPHA', 'BLEND_DST_ALPHA'],
  colorMask: ['COLOR_WRITEMASK'],
  scissorTest: ['SCISSOR_TEST'],
  scissor: ['SCISSOR_BOX'],
  stencilTest: ['STENCIL_TEST'],
  stencilFunc: ofBothFaces('FUNC', 'REF', 'VALUE_MASK'),
  stencilOp: ofBothFaces('FAIL', 'PASS_DEPTH_FAIL', 'PASS_DEPTH_PASS'),
  stencilMask: ofBothFaces('WRITEMASK'),
  rasterizerDiscard: ['RASTERIZER_DISCARD']
};

/** Where the user may have left an output, from which a capture takes it. */
const CLEARED_BY_A_CAPTURE = ['UNIFORM_BUFFER_BINDING', 'PIXEL_PACK_BUFFER_BINDING', 'PIXEL_UNPACK_BUFFER_BINDING'];

const changedBy = ({program, parameters, feedback}) => [
  ...Object.keys(parameters?.given ?? {}).flatMap(name => REPLACED[name]),
  ...(parameters?.framebuffer ? ['FRAMEBUFFER_BINDING'] : []),
  // A program with no colours has them masked, unless it only captures.
  ...(program.variant.blind ? ['COLOR_WRITEMASK', 'RASTERIZER_DISCARD'] : []),
  ...(feedback ? CLEARED_BY_A_CAPTURE : [])
];

/** A constant at location 0 is repeated for each vertex: at most 64 here, or all that unreadable indices might reach. */
const zeroBufferOf = world => ({uploads: 1, bytes: 2 * 16 * (world.all.some(buffer => buffer.raw) ? 2 ** 16 : 64)});
/** Its vertices, constants, indices, instances, two lists and records. Each is a few kilobytes at most. */
const POOL = {uploads: 7, bytes: 64 * 1024};
const NOTHING = {uploads: 0, bytes: 0};

const sum = parts => ({
  uploads: parts.reduce((total, {uploads}) => total + uploads, 0),
  bytes: parts.reduce((total, {bytes}) => total + bytes, 0)
});

/**
 * `step.calls` are its draws, and `step.uploaded` the bytes that it gives a buffer. A step `isWarm` if it repeats the
 * one before it. A pass is checked by the steps inside it.
 */
export function checkCosts(world, step, costs, isWarm) {
  const {calls, uploaded, isOfPool} = step;
  if (uploaded !== undefined)
    checkUploads(
      costs,
      sum([{uploads: 2, bytes: uploaded}, world.hasReachableArray() ? zeroBufferOf(world) : NOTHING])
    );
  if (!calls) return;
  const zeroBuffers = Array(calls.length + 1).fill(zeroBufferOf(world));
  const isStill = isWarm && !step.moves;
  checkUploads(costs, isStill ? NOTHING : sum([...zeroBuffers, isOfPool ? POOL : NOTHING]));
  // Only GL can tell whether a buffer that the user has put on a feedback point is still there.
  if (!isStill || world.outputBinding) return;
  const changed = [...(isOfPool ? SAVED_BY_A_POOL : SAVED_BY_A_DRAW), ...calls.flatMap(changedBy)];
  // After a loss each texture is checked when it is first given, and a repeat gives others.
  const waits = costs.waits.filter(({method}) => method !== 'isTexture');
  checkWaits(world.gl, {waits}, world.pointsBeforePass ? [] : changed);
}
