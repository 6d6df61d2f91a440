import {Buffer, StreamBuffer, TransformFeedback} from 'stridegl';
import {createContext} from '../conformance/harness.js';
import {
  COVER,
  GREEN,
  RED,
  arrayOf,
  clear,
  column,
  computeProgram,
  cover,
  flatProgram,
  nextTask,
  pixel,
  solidTexture
} from '../conformance/kit.js';
import {DRAWABLES} from './drawables.js';

/** Collects again and again, since each finaliser may release more. Returns the names of what is left. */
async function survivors(references) {
  const alive = () => references.filter(([, reference]) => reference.deref()).map(([name]) => name);
  for (let round = 0; round < 30 && (round < 5 || alive().length); round++) {
    await nextTask();
    await globalThis.gc({type: 'major', execution: 'async'});
    await nextTask();
  }
  return alive();
}

const weakly = objects => Object.entries(objects).map(([name, object]) => [name, new WeakRef(object)]);

/** Weak references to the buffers that `work` makes on a context, and to what it returns. */
function track(gl, work) {
  const references = [];
  const {createBuffer} = gl;
  gl.createBuffer = () => {
    const buffer = createBuffer.call(gl);
    references.push(...weakly({WebGLBuffer: buffer}));
    return buffer;
  };
  references.push(...weakly(work()));
  delete gl.createBuffer;
  return references;
}

/** Makes buffers in one go, deletes every third, and drops the rest. */
export async function dropManyBuffers() {
  const gl = document.createElement('canvas').getContext('webgl2');
  const references = track(gl, () => {
    for (let index = 0; index < 200; index++) {
      const buffer = new Buffer(gl, [index]);
      if (index % 3 === 0) buffer.delete();
    }
    return {};
  });
  return {made: references.length, left: await survivors(references), isLost: gl.isContextLost()};
}

function drawOnce(gl, name) {
  const texture = solidTexture(gl, GREEN);
  const drawable = DRAWABLES[name](gl, column(0), texture);
  drawable.draw();
  return {drawable, texture};
}

/** GL itself holds on to whatever is bound, so something else is drawn over the same bindings. */
const displacer = gl => {
  const other = DRAWABLES.Program(gl, column(1), solidTexture(gl, RED));
  // A location keeps its last buffer even while it is disabled, so this one gives every location another.
  const program = flatProgram(gl);
  const vertexArray = cover(program, new Buffer(gl, [RED, RED, RED]));
  return () => program.draw({vertexArray}) && other.draw();
};

/** Drops a drawable on a context that lives on. */
export async function dropDrawable(name, kind) {
  const gl = createContext(kind);
  const displace = displacer(gl);
  displace();
  const references = track(gl, () => drawOnce(gl, name));
  displace();
  return {left: await survivors(references), stillDraws: displace()};
}

/** Drops one of each resource, with user data and callbacks that point back at them. */
export async function dropResources() {
  const gl = createContext('webgl2');
  const references = track(gl, () => {
    const program = computeProgram(gl, 'in vec2 position; out vec2 next;', 'next = position;', ['next']);
    const buffer = new Buffer(gl, {data: COVER, onRestore: () => buffer.setData(COVER)});
    const stream = new StreamBuffer(gl, {mode: 'ring'}).write(COVER);
    const vertexArray = arrayOf(program, {position: stream});
    const feedback = new TransformFeedback(gl, {program, buffers: {next: buffer}});
    stream.userData.vertexArray = vertexArray;
    return {program, buffer, stream, vertexArray, feedback};
  });
  const displace = displacer(gl);
  displace();
  return {left: await survivors(references), stillDraws: displace()};
}

/** Drops a context with everything on it. */
export function dropContext(name, kind) {
  const make = gl => weakly({gl, canvas: gl.canvas, ...drawOnce(gl, name)});
  return survivors(make(createContext(kind)));
}

/** Keeps a drawable alone while an unused array beside it is collected, and then draws it. */
export async function keepDrawable(name, kind) {
  const gl = createContext(kind);
  const drawable = DRAWABLES[name](gl, column(0), solidTexture(gl, GREEN));
  const unused = weakly({array: cover(flatProgram(gl), RED)});
  displacer(gl)();
  const left = await survivors(unused);
  clear(gl);
  return {left, drew: drawable.draw(), pixel: pixel(gl), error: gl.getError()};
}
