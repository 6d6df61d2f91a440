/** Draws a packed triangle over the canvas in orange, and returns a pixel. */
export function draw({Buffer, Layout, Program, VertexArray}, canvas = document.createElement('canvas')) {
  const gl = canvas.getContext('webgl2');
  const program = new Program(gl, {
    vs: 'attribute vec2 position; attribute vec4 color; varying vec4 v; void main() { gl_Position = vec4(position, 0, 1); v = color; }',
    fs: 'precision highp float; varying vec4 v; void main() { gl_FragColor = v; }'
  });
  const layout = new Layout({position: 'float16x2'});
  const buffer = new Buffer(gl, layout.pack({position: [-1, -1, 3, -1, -1, 3]}));
  const attributes = {...layout.attributes(buffer), color: [1, 0.4, 0, 1]};
  program.draw({vertexArray: new VertexArray(gl, {program, attributes})});
  const pixel = new Uint8Array(4);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  return [...pixel];
}
