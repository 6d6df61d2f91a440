// Many tests pack values that are out of range on purpose. range.test.js tests the warning itself.
const {warn} = console;
console.warn = (...parts) => /are clamped/.test(parts[0]) || warn(...parts);
