/* global demo */

/**
 * Counts the draw calls that really reach a context, its extensions' included.
 * @type {(gl: GLContext) => {calls: number}}
 */
demo.countDraws = gl => {
  const counter = {calls: 0};
  const watched = new WeakSet();
  /** @type {<T>(object: T) => T} */
  const watch = object => {
    if (!object || watched.has(object)) return object;
    watched.add(object);
    for (const name in object) {
      if (!/^(multiD|d)raw(Arrays|Elements|RangeElements)/.test(name)) continue;
      const draw = object[name];
      object[name] = (...args) => {
        counter.calls++;
        draw.apply(object, args);
      };
    }
    return object;
  };
  const getExtension = gl.getExtension.bind(gl);
  watch(gl).getExtension = name => watch(getExtension(name));
  return counter;
};
