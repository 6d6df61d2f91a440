import 'webgl-lint';
import {createContext} from '../conformance/harness.js';
import {GREEN, column, pixel, solidTexture} from '../conformance/kit.js';
import {DRAWABLES} from './drawables.js';

/** webgl-lint throws at any call that it finds fault with. */
export function drawLinted(name, kind) {
  const gl = createContext(kind);
  const drawable = DRAWABLES[name](gl, column(0), solidTexture(gl, GREEN));
  const drew = [drawable.draw(), drawable.draw()];
  drawable.delete?.();
  return {wrapped: Boolean(gl.getExtension('GMAN_debug_helper')), drew, pixel: pixel(gl), error: gl.getError()};
}
