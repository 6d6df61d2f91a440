import {Accessor, Buffer, GL} from 'stridegl';
import {createContext} from '../../conformance/harness.js';
import {captured} from '../../conformance/kit.js';

/** The GLSL type that takes an accessor's values unchanged, and the array that holds them. */
function inputFor({type, componentType, normalized}) {
  const name = type.toLowerCase();
  if (componentType === GL.FLOAT || normalized || name.startsWith('mat'))
    return [name === 'scalar' ? 'float' : name, Float32Array];
  const [scalar, ArrayType] = [GL.BYTE, GL.SHORT].includes(componentType) ? ['int', Int32Array] : ['uint', Uint32Array];
  return [name === 'scalar' ? scalar : scalar[0] + name, ArrayType];
}

/** What a vertex shader receives for each accessor, reading the glTF buffers as they are. */
export function receive(accessors, bufferViews, contents) {
  const gl = createContext('webgl2');
  const buffers = contents.map(bytes => new Buffer(gl, bytes));
  return accessors.map(accessor => {
    const view = bufferViews[accessor.bufferView];
    const [type, ArrayType] = inputFor(accessor);
    return captured(gl, type, [buffers[view.buffer], Accessor.fromGLTF(accessor, view)], accessor.count, ArrayType);
  });
}
