// The guide's "Share a context" table: what each kind of call may do to the context's bindings.
import {check} from '../conformance/assert.js';

const VERTEX_ARRAY_BINDING = 0x85b5;
const SHARED = ['ARRAY_BUFFER_BINDING', 'CURRENT_PROGRAM', 'ACTIVE_TEXTURE', 'FRAMEBUFFER_BINDING'];
const WEBGL2 = ['COPY_READ_BUFFER', 'COPY_WRITE_BUFFER', 'UNIFORM_BUFFER', 'PIXEL_UNPACK_BUFFER', 'TRANSFORM_FEEDBACK'];
const SWITCHES = ['BLEND', 'SCISSOR_TEST', 'STENCIL_TEST'];
const STENCIL = ['STENCIL_FUNC', 'STENCIL_BACK_REF', 'STENCIL_FAIL'];

export function readBindings({gl, webgl2, capabilities}) {
  const read = Object.fromEntries([
    ...[...SHARED, ...STENCIL].map(name => [name.replace('_BINDING', ''), gl.getParameter(gl[name])]),
    ...SWITCHES.map(name => [name, gl.isEnabled(gl[name])])
  ]);
  read.indices = gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING);
  if (capabilities.vertexArrayObjects) read.VAO = gl.getParameter(VERTEX_ARRAY_BINDING);
  if (!webgl2) return read;
  for (const name of WEBGL2) read[name] = gl.getParameter(gl[`${name}_BINDING`]);
  for (const point of [0, 1, 2]) read[`point ${point}`] = gl.getIndexedParameter(gl.UNIFORM_BUFFER_BINDING, point);
  return read;
}

const rule = (outcome, ...names) => Object.fromEntries(names.map(name => [name, outcome]));
const POINTS = ['point 0', 'point 1', 'point 2'];

/** For each row of the table, the bindings that may become null, or anything. */
export const MAY = {
  nothing: () => ({}),
  upload: world => ({
    ...(world.webgl2 ? rule('null', 'COPY_READ_BUFFER', 'COPY_WRITE_BUFFER') : rule('null', 'ARRAY_BUFFER')),
    ...MAY.setAttributes(world)
  }),
  setAttributes: world => (world.hasReachableArray() ? {ARRAY_BUFFER: 'null', indices: 'any'} : {}),
  bind: () => ({...rule('any', 'VAO', 'indices'), ARRAY_BUFFER: 'null'}),
  setUniforms: () => ({CURRENT_PROGRAM: 'any'}),
  use: () => rule('any', 'CURRENT_PROGRAM', 'ACTIVE_TEXTURE', ...POINTS),
  draw: world => ({
    ...rule('any', 'CURRENT_PROGRAM', 'ACTIVE_TEXTURE', 'indices'),
    ...rule('null', 'ARRAY_BUFFER', ...(world.bound ? [] : ['VAO']), ...(world.drewBlocks ? POINTS : []))
  }),
  capture: world => ({...MAY.draw(world), ...rule('null', ...WEBGL2, ...POINTS), TRANSFORM_FEEDBACK: 'any'}),
  /** It may hold any of the others, and draws. */
  pass: world => MAY.capture(world),
  /** GL itself unbinds what is deleted. */
  delete: world => ({...rule('null', ...Object.keys(readBindings(world))), indices: 'any'}),
  anything: world => rule('any', ...Object.keys(readBindings(world)))
};

export function checkBindings(before, after, may) {
  for (const [name, value] of Object.entries(after))
    check(
      value === before[name] || may[name] === 'any' || (may[name] === 'null' && value === null),
      `wrong binding: ${name} changed`
    );
}
