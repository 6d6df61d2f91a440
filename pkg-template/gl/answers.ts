// In a pass only the player changes the context. So GL is asked for a binding once, and the player keeps the answer true.
import {GL} from '../constants.js';
import type {GlObjects} from './objects.js';

export const VERTEX_ARRAY_BINDING = 0x85b5;
export const FRAMEBUFFER_BINDING = 0x8ca6;
const UNIFORM_BUFFER_BINDING = 0x8a28;

/** What `getParameter` calls the buffer at a target. */
function bindingOf(target: number): number {
  if (target === GL.UNIFORM_BUFFER) return UNIFORM_BUFFER_BINDING;
  if (target === GL.ARRAY_BUFFER || target === GL.ELEMENT_ARRAY_BUFFER || target === GL.PIXEL_PACK_BUFFER)
    return target + 2;
  return target === GL.PIXEL_UNPACK_BUFFER ? target + 3 : target;
}

/** These change in more ways than the player follows. A VAO has an index buffer of its own. */
const isFollowed = ({_gl: gl, _webgl2: webgl2, _vertexArrays: arrays}: GlObjects, name: number): boolean =>
  name !== gl.CURRENT_PROGRAM &&
  name !== gl.TRANSFORM_FEEDBACK_BUFFER_BINDING &&
  !(name === gl.ELEMENT_ARRAY_BUFFER_BINDING && (webgl2 || arrays));

const keyOf = (name: number, place: number): number => name + 0x10000 * (place + 1);

/** `getParameter`. `place` is the active texture unit, for what belongs to that, or with `isPoint` a binding point. */
export function ask(context: GlObjects, name: number, place = -1, isPoint = false): unknown {
  const {_gl: gl, _answers: answers} = context;
  const key = keyOf(name, place);
  if (context._passes && answers.has(key)) return answers.get(key);
  const answer: unknown = isPoint ? gl.getIndexedParameter(name, place) : gl.getParameter(name);
  if (context._passes && isFollowed(context, name)) answers.set(key, answer);
  return answer;
}

/** The player has changed what GL would answer. */
export function note({_answers: answers}: GlObjects, name: number, value: unknown, place = -1): void {
  if (answers.size && answers.has(keyOf(name, place))) answers.set(keyOf(name, place), value);
}

export function noteBuffer(context: GlObjects, target: number, buffer: object | null, point?: number): void {
  if (!context._answers.size) return;
  note(context, bindingOf(target), buffer);
  if (point !== undefined) note(context, bindingOf(target), buffer, point);
}

export function forgetUnit({_gl: gl, _answers: answers}: GlObjects, unit: number): void {
  if (answers.size) answers.delete(keyOf(gl.TEXTURE_BINDING_2D, unit));
}

/** GL unbinds what is deleted. */
export function forgetObject({_answers: answers}: GlObjects, object: object | null): void {
  answers.forEach((answer, key) => answer === object && answers.delete(key));
}
