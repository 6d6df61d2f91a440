// Counts calls into the wasm. It has to be imported before the package is first used.
export const entered = {count: 0};

const counting = exported =>
  typeof exported === 'function' ? (...args) => (entered.count++, exported(...args)) : exported;

WebAssembly.Instance = class extends WebAssembly.Instance {
  get exports() {
    return Object.fromEntries(Object.entries(super.exports).map(([name, exported]) => [name, counting(exported)]));
  }
};
