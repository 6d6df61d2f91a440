// How a draw's options reach the wasm: as numbers on the stage. `Request` gives the format.
import {numeric} from '../data/arrays.js';
import {expected} from '../errors.js';
import {state} from '../memory/state.js';
import {ABSENT, DrawOption, Request} from '../protocol.js';
import type {Context} from '../context/context.js';
import {FEEDBACK, VERTEX_ARRAY, idOf} from '../context/resource.js';
import {stageParameters} from './parameters.js';
import {stageRanges} from './ranges.js';
import {reserve} from '../wasm/stage.js';
import type {UniformTable} from './uniforms.js';

export const NO_OPTIONS = {};

/** What a draw needs of its program. */
interface Drawer {
  readonly _context: Context;
  readonly _wasmId: number;
  readonly _uniforms: UniformTable;
}

/** What a model gives its draws. Its uniforms have had the draw's own merged into them. */
export interface ModelSettings {
  readonly program: unknown;
  readonly vertexArray: unknown;
  readonly transformFeedback: unknown;
  readonly drawMode: unknown;
  readonly vertexCount: unknown;
  readonly instanceCount: unknown;
  readonly isInstanced: unknown;
  readonly uniforms: object;
}

function stageOption(option: DrawOption, value: number): void {
  const stage = reserve(2);
  const {top} = state;
  stage[top] = option;
  stage[top + 1] = value;
  state.top = top + 2;
}

function flag(what: string, value: unknown): number {
  if (typeof value !== 'boolean' && value !== 0 && value !== 1) throw expected(what, 'true or false', value);
  return +value;
}

/** Stages a draw's uniforms, parameters and options. Tells whether a texture is still loading. */
export function stageRequest(program: Drawer, given: object, parameters: unknown, model?: ModelSettings): boolean {
  if (typeof given !== 'object' || !given) throw expected("a draw's options", 'an object', given);
  const {_context: context, _uniforms: uniforms} = program;
  const options = given as Record<string, unknown>;
  const {offset, firstIndex, firstInstance, indexType, start, end, isIndexed, framebuffer, ranges, baseVertex} =
    options;
  let {vertexArray, transformFeedback, drawMode, vertexCount, instanceCount, isInstanced} = options;
  const isGuest = model !== undefined && model.program !== program;
  if (model) {
    vertexArray ??= model.vertexArray;
    if (transformFeedback === undefined && !isGuest) transformFeedback = model.transformFeedback;
    drawMode ??= model.drawMode;
    if (ranges == null) vertexCount ??= model.vertexCount;
  }
  uniforms.begin();
  uniforms.stage(model ? model.uniforms : options.uniforms);
  const isWaiting = uniforms.poll();
  const rangesStart = state.top;
  const hasInstanceCounts = ranges != null && stageRanges(ranges);
  if (model && !hasInstanceCounts) {
    instanceCount ??= model.instanceCount;
    isInstanced ??= model.isInstanced;
  }
  const parametersStart = state.top;
  const target =
    parameters == null && framebuffer === undefined ? ABSENT : stageParameters(context, parameters, framebuffer);
  const array = vertexArray == null ? 0 : idOf(context, 'vertexArray', VERTEX_ARRAY, vertexArray);

  const optionsStart = state.top;
  if (transformFeedback != null)
    stageOption(DrawOption.TransformFeedback, idOf(context, 'transformFeedback', FEEDBACK, transformFeedback));
  if (drawMode != null) stageOption(DrawOption.DrawMode, numeric(drawMode));
  if (vertexCount != null) stageOption(DrawOption.VertexCount, numeric(vertexCount));
  if (instanceCount != null) stageOption(DrawOption.InstanceCount, numeric(instanceCount));
  if (offset != null) stageOption(DrawOption.Offset, numeric(offset));
  if (firstIndex != null) stageOption(DrawOption.FirstIndex, numeric(firstIndex));
  if (firstInstance != null) stageOption(DrawOption.FirstInstance, numeric(firstInstance));
  if (baseVertex != null) stageOption(DrawOption.BaseVertex, numeric(baseVertex));
  if (ranges != null) stageOption(DrawOption.Ranges, parametersStart - rangesStart);
  if (indexType != null) stageOption(DrawOption.IndexType, numeric(indexType));
  if (start != null) stageOption(DrawOption.Start, numeric(start));
  if (end != null) stageOption(DrawOption.End, numeric(end));
  if (isIndexed != null) stageOption(DrawOption.IsIndexed, flag('isIndexed', isIndexed));
  if (isInstanced != null) stageOption(DrawOption.IsInstanced, flag('isInstanced', isInstanced));
  if (target !== ABSENT) stageOption(DrawOption.Framebuffer, target);
  if (isGuest) stageOption(DrawOption.ByName, 1);

  const stage = reserve(Request.Length);
  const at = state.top;
  stage[at + Request.Program] = program._wasmId;
  stage[at + Request.VertexArray] = array;
  stage[at + Request.Parameters] = optionsStart - parametersStart;
  stage[at + Request.Options] = at - optionsStart;
  state.top = at + Request.Length;
  return isWaiting;
}
