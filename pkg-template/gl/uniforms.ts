// The WebGL methods that set uniforms.
import {heap} from '../memory/state.js';
import {UniformSetter} from '../protocol.js';

/** An array of each type for each count of values. WebGL 1 takes no offset into an array, and views would be garbage. */
const floats: Float32Array[] = [];
const ints: Int32Array[] = [];
const uints: Uint32Array[] = [];

/** V8 keeps a small array on its own heap unless it is given a buffer, and WebGL then takes longer to read it. */
function floatsAt(f32: Float32Array, at: number, count: number): Float32Array {
  const values = (floats[count] ??= new Float32Array(new ArrayBuffer(4 * count)));
  // `| 0` spares the engine a test for overflow in each step.
  for (let index = 0; index < count; index++) values[index] = f32[(at + index) | 0];
  return values;
}

/** Some words for a block. Copying a few costs less than making a view of them. */
export function wordsAt(i32: Int32Array, at: number, count: number): Int32Array {
  if (count > 64) return i32.subarray(at, at + count);
  const words = (ints[count] ??= new Int32Array(new ArrayBuffer(4 * count)));
  for (let index = 0; index < count; index++) words[index] = i32[(at + index) | 0];
  return words;
}

function integersAt(setter: UniformSetter, at: number, count: number): ArrayLike<number> {
  const {i32} = heap();
  const values =
    setter < UniformSetter.Uint ? (ints[count] ??= new Int32Array(count)) : (uints[count] ??= new Uint32Array(count));
  for (let index = 0; index < count; index++) values[index] = i32[at + index];
  return values;
}

/** Any uniform that `setUniform` has no quicker way to set. */
function setList(
  gl: WebGL2RenderingContext,
  setter: UniformSetter,
  location: object | null,
  values: ArrayLike<number>
): void {
  const list = values as number[];
  switch (setter) {
    case UniformSetter.Float:
      return gl.uniform1fv(location, list);
    case UniformSetter.Vec2:
      return gl.uniform2fv(location, list);
    case UniformSetter.Vec3:
      return gl.uniform3fv(location, list);
    case UniformSetter.Vec4:
      return gl.uniform4fv(location, list);
    case UniformSetter.Mat2:
      return gl.uniformMatrix2fv(location, false, list);
    case UniformSetter.Mat2x3:
      return gl.uniformMatrix2x3fv(location, false, list);
    case UniformSetter.Mat2x4:
      return gl.uniformMatrix2x4fv(location, false, list);
    case UniformSetter.Mat3x2:
      return gl.uniformMatrix3x2fv(location, false, list);
    case UniformSetter.Mat3:
      return gl.uniformMatrix3fv(location, false, list);
    case UniformSetter.Mat3x4:
      return gl.uniformMatrix3x4fv(location, false, list);
    case UniformSetter.Mat4x2:
      return gl.uniformMatrix4x2fv(location, false, list);
    case UniformSetter.Mat4x3:
      return gl.uniformMatrix4x3fv(location, false, list);
    case UniformSetter.Int:
      return gl.uniform1iv(location, list);
    case UniformSetter.IVec2:
      return gl.uniform2iv(location, list);
    case UniformSetter.IVec3:
      return gl.uniform3iv(location, list);
    case UniformSetter.IVec4:
      return gl.uniform4iv(location, list);
    case UniformSetter.Uint:
      return gl.uniform1uiv(location, list);
    case UniformSetter.UVec2:
      return gl.uniform2uiv(location, list);
    case UniformSetter.UVec3:
      return gl.uniform3uiv(location, list);
    case UniformSetter.UVec4:
      return gl.uniform4uiv(location, list);
  }
}

/** Sets a uniform to `count` words of the wasm memory. WebGL reads single numbers much more quickly than an array. */
export function setUniform(
  gl: WebGL2RenderingContext,
  setter: UniformSetter,
  location: object | null,
  f32: Float32Array,
  at: number,
  count: number
): void {
  if (setter === UniformSetter.Mat4) gl.uniformMatrix4fv(location, false, floatsAt(f32, at, count));
  else if (setter === UniformSetter.Vec4 && count === 4)
    gl.uniform4f(location, f32[at], f32[at + 1], f32[at + 2], f32[at + 3]);
  else if (setter === UniformSetter.Vec3 && count === 3) gl.uniform3f(location, f32[at], f32[at + 1], f32[at + 2]);
  else if (setter === UniformSetter.Vec2 && count === 2) gl.uniform2f(location, f32[at], f32[at + 1]);
  else if (count === 1 && setter === UniformSetter.Float) gl.uniform1f(location, f32[at]);
  else if (count === 1 && setter === UniformSetter.Int) gl.uniform1i(location, heap().i32[at]);
  else
    setList(
      gl,
      setter,
      location,
      setter < UniformSetter.Int ? floatsAt(f32, at, count) : integersAt(setter, at, count)
    );
}
