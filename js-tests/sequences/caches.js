// Makes the package forget all that it has cached, as it does when a stack overflow has cut a call short.
import {getCapabilities, withPass} from 'stridegl';
import {check, thrownBy} from '../conformance/assert.js';
import {isWebGL2, rawArrays} from '../conformance/kit.js';

/** Returns a function that puts back the bindings which the package clears when it recovers. */
function saveBindings(gl) {
  const arrays = rawArrays(gl);
  const array = arrays?.bound();
  const feedback = isWebGL2(gl) && gl.getParameter(gl.TRANSFORM_FEEDBACK_BINDING);
  return () => {
    if (array) arrays.bind(array);
    if (feedback && feedback !== gl.getParameter(gl.TRANSFORM_FEEDBACK_BINDING))
      gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, feedback);
  };
}

/** Leaves the context's state as it was. It relies on no one else setting `lineWidth`, so that the call is never skipped. */
export function dropCaches(gl) {
  const overflow = new RangeError('Maximum call stack size exceeded');
  let restoreBindings;
  gl.lineWidth = () => {
    // Not sooner: in a pass, the last draw's VAO is bound until the next pass begins.
    restoreBindings = saveBindings(gl);
    throw overflow;
  };
  const error = thrownBy(() => withPass(gl, {parameters: {lineWidth: 1}, restore: false}, () => {}));
  delete gl.lineWidth;
  check(error === overflow, `dropping the caches threw ${error}`);
  // The package may put off recovering until its next call.
  getCapabilities(gl);
  restoreBindings();
}
