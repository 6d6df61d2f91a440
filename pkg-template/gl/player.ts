// Plays the command words that the wasm encodes. `Op` gives their format.
import {GL} from '../constants.js';
import {Op} from '../protocol.js';
import {VERTEX_ARRAY_BINDING, ask, forgetUnit, note, noteBuffer} from './answers.js';
import {type GlObjects, currentContext} from './objects.js';
import {heap, hold} from '../memory/state.js';
import {TEXTURE0, swapTexture, writeTexels} from './textures.js';
import {setUniform, wordsAt} from './uniforms.js';

const TRANSFORM_FEEDBACK = 0x8e22;

function drawArraysInstanced(context: GlObjects, mode: number, first: number, count: number, instances: number): void {
  if (context._webgl2) context._gl.drawArraysInstanced(mode, first, count, instances);
  else context._instancing?.drawArraysInstancedANGLE(mode, first, count, instances);
}

function drawElementsInstanced(
  context: GlObjects,
  mode: number,
  count: number,
  type: number,
  offset: number,
  instances: number
): void {
  if (context._webgl2) context._gl.drawElementsInstanced(mode, count, type, offset, instances);
  else context._instancing?.drawElementsInstancedANGLE(mode, count, type, offset, instances);
}

function multiDraw(gl: WEBGL_multi_draw, mode: number, type: number, draws: number, lists: Int32Array): void {
  const [counts, starts, instances] = [0, draws, 2 * draws];
  if (lists.length === instances) {
    if (type) gl.multiDrawElementsWEBGL(mode, lists, counts, type, lists, starts, draws);
    else gl.multiDrawArraysWEBGL(mode, lists, starts, lists, counts, draws);
  } else if (type) {
    gl.multiDrawElementsInstancedWEBGL(mode, lists, counts, type, lists, starts, lists, instances, draws);
  } else {
    gl.multiDrawArraysInstancedWEBGL(mode, lists, starts, lists, counts, lists, instances, draws);
  }
}

/** The commands that are not part of every draw. Keeping them apart lets the loop in `run` stay small. */
function runOther(context: GlObjects, op: Op, at: number, count: number): void {
  const {_gl: gl, _objects: objects, _instancing: instancing} = context;
  const {i32} = heap();
  const a = i32[at];
  const b = count > 1 ? i32[at + 1] : 0;
  const c = count > 2 ? i32[at + 2] : 0;
  const d = count > 3 ? i32[at + 3] : 0;
  const e = count > 4 ? i32[at + 4] : 0;
  switch (op) {
    case Op.VertexAttribI4i:
      return gl.vertexAttribI4i(a, b, c, d, e);
    case Op.VertexAttribI4ui:
      return gl.vertexAttribI4ui(a, b >>> 0, c >>> 0, d >>> 0, e >>> 0);
    case Op.DrawArraysInstanced:
      return drawArraysInstanced(context, a, b, c, d);
    case Op.DrawElementsInstanced:
      return drawElementsInstanced(context, a, b, c, d, e);
    case Op.DrawRangeElements:
      return gl.drawRangeElements(a, b, c, d, e, i32[at + 5]);
    case Op.MultiDraw:
      return multiDraw(context._multiDraw as WEBGL_multi_draw, a, b, c, i32.subarray(at + 3, at + count));
    case Op.FrontFace:
      return gl.frontFace(a);
    case Op.ActiveTexture:
      forgetUnit(context, a);
      return gl.activeTexture(TEXTURE0 + a);
    case Op.BindTexture:
      return gl.bindTexture(a, context._borrowed(b));
    case Op.BindSampler:
      note(context, gl.SAMPLER_BINDING, context._borrowed(b), a);
      return gl.bindSampler(a, context._borrowed(b));
    case Op.VertexAttribPointer:
      return gl.vertexAttribPointer(a, b, c, d !== 0, e, i32[at + 5]);
    case Op.VertexAttribIPointer:
      return gl.vertexAttribIPointer(a, b, c, d, e);
    case Op.EnableVertexAttribArray:
      return gl.enableVertexAttribArray(a);
    case Op.DisableVertexAttribArray:
      return gl.disableVertexAttribArray(a);
    case Op.VertexAttribDivisor:
      return context._webgl2 ? gl.vertexAttribDivisor(a, b) : instancing?.vertexAttribDivisorANGLE(a, b);
    case Op.BindBufferRange:
      noteBuffer(context, a, objects[c], b);
      return e ? gl.bindBufferRange(a, b, objects[c], d, e) : gl.bindBufferBase(a, b, objects[c]);
    case Op.UniformBlockBinding:
      return gl.uniformBlockBinding(objects[a] as WebGLProgram, b, c);
    case Op.CopyBufferSubData:
      return gl.copyBufferSubData(GL.COPY_READ_BUFFER, GL.COPY_WRITE_BUFFER, a, b, c);
    case Op.BindTransformFeedback:
      return gl.bindTransformFeedback(TRANSFORM_FEEDBACK, objects[a]);
    case Op.BeginTransformFeedback:
      return gl.beginTransformFeedback(a);
    case Op.EndTransformFeedback:
      return gl.endTransformFeedback();
    case Op.PauseTransformFeedback:
      return gl.pauseTransformFeedback();
    case Op.ResumeTransformFeedback:
      return gl.resumeTransformFeedback();
    case Op.SwapTexture:
      return swapTexture(context, a, b);
    case Op.WriteTexels:
      return writeTexels(context, i32.slice(at, at + count));
    case Op.Save:
      objects[b] = ask(context, a) as object | null;
  }
}

function run(context: GlObjects, at: number, end: number): void {
  const {_gl: gl, _objects: objects, _webgl2: webgl2} = context;
  const {i32, f32} = heap();
  while (at < end) {
    const head = i32[at];
    const op: Op = head & 255;
    switch (op) {
      case Op.UseProgram:
        gl.useProgram(objects[i32[at + 1]]);
        break;
      case Op.BindVertexArray:
        note(context, VERTEX_ARRAY_BINDING, objects[i32[at + 1]]);
        if (webgl2) gl.bindVertexArray(objects[i32[at + 1]]);
        else context._vertexArrays?.bindVertexArrayOES(objects[i32[at + 1]]);
        break;
      case Op.Uniform:
        setUniform(gl, i32[at + 2], objects[i32[at + 1]], f32, at + 3, (head >>> 8) - 2);
        break;
      case Op.BindBuffer:
        noteBuffer(context, i32[at + 1], objects[i32[at + 2]]);
        gl.bindBuffer(i32[at + 1], objects[i32[at + 2]]);
        break;
      case Op.VertexAttrib4f:
        gl.vertexAttrib4f(i32[at + 1], f32[at + 2], f32[at + 3], f32[at + 4], f32[at + 5]);
        break;
      case Op.DrawArrays:
        gl.drawArrays(i32[at + 1], i32[at + 2], i32[at + 3]);
        break;
      case Op.DrawElements:
        gl.drawElements(i32[at + 1], i32[at + 2], i32[at + 3], i32[at + 4]);
        break;
      case Op.BufferSubData:
        gl.bufferSubData(i32[at + 1], i32[at + 2], wordsAt(i32, at + 3, (head >>> 8) - 2));
        break;
      case Op.None:
        // The views have gone empty, because a wrapper's hook made the memory grow.
        return run(context, at, end);
      default:
        runOther(context, op, at + 1, head >>> 8);
    }
    at += 1 + (head >>> 8);
  }
}

export function play(address: number, count: number): boolean {
  try {
    run(currentContext(), address >>> 2, (address >>> 2) + count);
    return true;
  } catch (error) {
    return hold(error);
  }
}
