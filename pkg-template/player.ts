// Plays the command words that the core records. src/gl/commands.rs defines them.
import type {Context} from './context.js';
import {heap, hold, state} from './state.js';

const enum Op {
  UseProgram = 1,
  BindVertexArray,
  VertexAttrib4f,
  VertexAttribI4i,
  VertexAttribI4ui,
  DrawArrays,
  DrawElements,
  DrawArraysInstanced,
  DrawElementsInstanced,
  DrawRangeElements,
  MultiDrawElements,
  Uniform,
  BindTexture,
  BindBuffer,
  VertexAttribPointer,
  VertexAttribIPointer,
  EnableVertexAttribArray,
  DisableVertexAttribArray,
  VertexAttribDivisor,
  BindBufferRange,
  UniformBlockBinding,
  CopyBufferSubData,
  BindTransformFeedback,
  BeginTransformFeedback,
  EndTransformFeedback,
  PauseTransformFeedback,
  ResumeTransformFeedback,
  BindFramebuffer,
  Save
}

const TEXTURE0 = 0x84c0;
const TRANSFORM_FEEDBACK = 0x8e22;
const COPY_READ_BUFFER = 0x8f36;
const COPY_WRITE_BUFFER = 0x8f37;

/** A `uniform*v` method's name, with an array for each count of values that it has been given. */
const setters: {name: string; arrays: (Float32Array | Int32Array | Uint32Array)[]}[] = [];

function setUniform(
  gl: WebGL2RenderingContext,
  location: object | null,
  setter: number,
  at: number,
  count: number
): void {
  const kind = setter & 3;
  const rows = (setter >> 2) & 7;
  const columns = setter >> 5;
  const {f32, i32} = heap();
  const {name, arrays} = (setters[setter] ??= {
    name:
      columns > 1
        ? `uniformMatrix${columns}${rows === columns ? '' : `x${rows}`}fv`
        : `uniform${rows}${['f', 'i', 'ui'][kind]}v`,
    arrays: []
  });
  // WebGL 1 takes no offset into an array, and a view for each call would be garbage.
  const values = (arrays[count] ??= new [Float32Array, Int32Array, Uint32Array][kind](count));
  for (let index = 0; index < count; index++) values[index] = kind ? i32[at + index] : f32[at + index];
  const methods = gl as unknown as Record<string, (...args: unknown[]) => void>;
  if (columns > 1) methods[name](location, false, values);
  else methods[name](location, values);
}

/** The commands that are not part of every draw. Keeping them apart lets the loop in `run` stay small. */
function runOther(context: Context, op: Op, at: number, count: number): void {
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
      return context._webgl2 ? gl.drawArraysInstanced(a, b, c, d) : instancing?.drawArraysInstancedANGLE(a, b, c, d);
    case Op.DrawElementsInstanced:
      return context._webgl2
        ? gl.drawElementsInstanced(a, b, c, d, e)
        : instancing?.drawElementsInstancedANGLE(a, b, c, d, e);
    case Op.DrawRangeElements:
      return gl.drawRangeElements(a, b, c, d, e, i32[at + 5]);
    case Op.MultiDrawElements: {
      const draws = count / 2 - 1;
      const lists = i32.subarray(at + 2, at + count);
      return context._multiDraw?.multiDrawElementsWEBGL(a, lists, 0, b, lists, draws, draws);
    }
    case Op.Uniform:
      return setUniform(gl, objects[a], b, at + 2, count - 2);
    case Op.BindTexture:
      gl.activeTexture(TEXTURE0 + a);
      return gl.bindTexture(b, context._borrowed(c));
    case Op.BindBuffer:
      return gl.bindBuffer(a, objects[b]);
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
      return e ? gl.bindBufferRange(a, b, objects[c], d, e) : gl.bindBufferBase(a, b, objects[c]);
    case Op.UniformBlockBinding:
      return gl.uniformBlockBinding(objects[a] as WebGLProgram, b, c);
    case Op.CopyBufferSubData:
      return gl.copyBufferSubData(COPY_READ_BUFFER, COPY_WRITE_BUFFER, a, b, c);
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
    case Op.BindFramebuffer:
      return gl.bindFramebuffer(a, objects[b] ?? context._borrowed(c));
    case Op.Save:
      objects[b] = gl.getParameter(a) as object | null;
  }
}

function run(context: Context, at: number, end: number): void {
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
        if (webgl2) gl.bindVertexArray(objects[i32[at + 1]]);
        else context._vertexArrays?.bindVertexArrayOES(objects[i32[at + 1]]);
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
      default:
        // There is no op 0: the views have gone empty, because a wrapper's hook made the memory grow.
        if (!op) return run(context, at, end);
        runOther(context, op, at + 1, head >>> 8);
    }
    at += 1 + (head >>> 8);
  }
}

export function play(address: number, count: number): boolean {
  try {
    run(state.context as Context, address >>> 2, (address >>> 2) + count);
    return true;
  } catch (error) {
    return hold(error);
  }
}
