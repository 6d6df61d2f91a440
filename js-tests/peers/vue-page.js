// The package's objects in Vue's state, and behind a proxy that something else has made.
import * as stridegl from 'stridegl';
import {reactive, readonly, ref} from 'vue';
import {createContext} from '../conformance/harness.js';
import {COVER, FLAT, GREEN, RED, clear, pixel, shaders} from '../conformance/kit.js';
import {changeEveryClass, deleteEveryClass, makeEveryClass} from './every-class.js';

const STORES = {reactive, readonly, ref: objects => ref(objects).value};

export function inStore(store) {
  const gl = createContext('webgl2');
  const state = STORES[store]({gl, objects: makeEveryClass(stridegl, gl)});
  const colors = changeEveryClass(state.objects).map(draw => (clear(state.gl), draw(), pixel(state.gl)));
  deleteEveryClass(state.objects);
  return {colors, error: gl.getError()};
}

/** The colours of two frames, whose props, options and values are all reactive. */
export function withReactiveData() {
  const gl = createContext('webgl2');
  const {vs, fs} = shaders(gl, `${FLAT[0]} uniform vec4 tint;`, `${FLAT[1]} v += tint;`);
  const props = reactive({vs, fs, attributes: {position: {value: COVER, size: 2}, color: RED}, indices: [0, 1, 2]});
  const options = reactive({uniforms: {tint: [0, 0, 0, 0]}, parameters: {colorMask: [true, true, true, true]}});
  const model = new stridegl.Model(gl, props);
  const frame = () => (clear(gl), model.draw(options), pixel(gl));
  const first = frame();
  options.uniforms.tint.splice(0, 4, ...GREEN);
  return [first, frame()];
}

function* membersOf(object) {
  for (let own = Object.getPrototypeOf(object); own !== Object.prototype; own = Object.getPrototypeOf(own))
    yield* Object.getOwnPropertyNames(own).filter(name => !/^(_|constructor)/.test(name));
}

async function outcomeOf(gl, choose, name) {
  const fresh = makeEveryClass(stridegl, gl);
  const object = choose(fresh);
  try {
    await (typeof object[name] === 'function' ? object[name]() : undefined);
    return 'done';
  } catch (error) {
    return `${error.code ?? error.name}${/Proxy/.test(error.message) ? ', of a proxy' : ''}`;
  } finally {
    fresh.feedback.delete();
    fresh.output.delete();
  }
}

/** The members that end differently through a proxy without saying why, and the count of those that say so. */
export async function behindProxy() {
  const gl = createContext('webgl2');
  const [unexplained, explained] = [[], []];
  for (const [key, object] of Object.entries(makeEveryClass(stridegl, gl))) {
    for (const name of membersOf(object)) {
      const plain = await outcomeOf(gl, fresh => fresh[key], name);
      const proxied = await outcomeOf(gl, fresh => new Proxy(fresh[key], {}), name);
      if (proxied === 'INVALID_ARGUMENT, of a proxy') explained.push(name);
      else if (proxied !== plain) unexplained.push(`${key}.${name}: ${proxied}`);
    }
  }
  return {unexplained, explained: explained.length};
}

/** The errors for proxies that are given as arguments. */
export function proxiesAsArguments() {
  const gl = createContext('webgl2');
  const own = makeEveryClass(stridegl, gl);
  const proxied = Object.fromEntries(Object.entries(own).map(([key, object]) => [key, new Proxy(object, {})]));
  return [
    () => own.program.draw({vertexArray: proxied.vertexArray}),
    () => own.vertexArray.setAttributes({position: proxied.buffer}),
    () => own.model.setAttributes({position: proxied.buffer}),
    () => own.pool.draw({program: proxied.program}),
    () => own.pool.remove(proxied.mesh),
    () => own.list.remove(proxied.item)
  ].map(work => {
    try {
      work();
      return 'done';
    } catch (error) {
      return error.message;
    }
  });
}
