// Whether a context answers. One that has died does not, and nor does the mock of a unit test.

/** A mock answers every question with the same stand-in, and WebGL answers these with a boolean. */
export const isMock = (gl: Partial<WebGL2RenderingContext>): boolean =>
  typeof gl.isContextLost?.() !== 'boolean' || typeof gl.isProgram?.(null) !== 'boolean';

/** The common mocks have only WebGL 1's methods, and stand in for either version. */
export const withEveryMethod = (mock: WebGL2RenderingContext): WebGL2RenderingContext =>
  new Proxy(mock, {get: (target, name): unknown => Reflect.get(target, name) ?? (() => null)});

/** After a reset of the GPU this is false, some time before `isContextLost()` is true. It waits for the GPU. */
export function isAnswering(gl: WebGL2RenderingContext): boolean {
  const program = gl.createProgram();
  try {
    return gl.isProgram(program);
  } finally {
    gl.deleteProgram(program);
  }
}
