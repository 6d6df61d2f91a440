// Shows that `dropCaches` does so in each state that a sequence can be in, and changes no binding.
import {GL, withPass} from 'stridegl';
import {equal} from '../conformance/assert.js';
import {createContext} from '../conformance/harness.js';
import {GREEN, RED, covering, doubler, drawn, rawArrays, spy, tintedProgram, watchUploads} from '../conformance/kit.js';
import {BAR, stage} from '../conformance/pool-kit.js';
import {dropCaches} from './caches.js';

function capturing(gl, isPaused, work) {
  const {transformFeedback} = doubler(gl);
  transformFeedback.begin(GL.POINTS);
  if (isPaused) transformFeedback.pause();
  const names = ['BINDING', 'ACTIVE', 'PAUSED'];
  keeping(() => names.map(name => gl.getParameter(gl[`TRANSFORM_FEEDBACK_${name}`])), work);
  transformFeedback.end();
}

function keeping(read, work) {
  const before = read();
  work();
  equal(read(), before, 'the state changed:');
}

const STATES = {
  idle: (_, work) => work(),
  'in a pass': (gl, work) =>
    withPass(gl, {parameters: {blend: true}}, () => keeping(() => gl.isEnabled(gl.BLEND), work)),
  'with an array bound': (gl, work) => covering(tintedProgram(gl)).bind(() => keeping(rawArrays(gl).bound, work)),
  'during feedback': (gl, work) => capturing(gl, false, work),
  'while feedback is paused': (gl, work) => capturing(gl, true, work)
};

/** Tells what the next draws of a still scene send again, first with its caches and then without. */
export function sentAgain(kind, state) {
  const gl = createContext(kind);
  const {pool, shown} = stage(gl);
  pool.add(BAR, {fields: {color: RED}});
  const program = tintedProgram(gl).setUniforms({tint: GREEN});
  const vertexArray = covering(program);
  const [uploads, calls] = [watchUploads(gl), spy(gl, 'vertexAttribPointer', 'uniform4f', 'uniform4fv')];
  const frame = () => {
    calls.length = 0;
    equal(drawn(program, vertexArray), GREEN);
    const [pointers, uniforms] = ['vertex', 'uniform'].map(start => calls.some(([name]) => name.startsWith(start)));
    uploads();
    equal(shown(1), [RED]);
    equal(gl.getError(), 0, 'GL error:');
    return {pointers, uniforms, meshes: uploads().length > 0};
  };
  frame();
  return [() => {}, () => dropCaches(gl)].map(work => (STATES[state](gl, work), frame()));
}
