// The DOM declares WebGLBuffer, WebAssembly.Module and their like as empty interfaces, which any value satisfies.
import {Buffer, Program, VertexArray} from 'stridegl';
import {init} from 'stridegl/slim';

declare const gl: WebGL2RenderingContext, program: Program, vertexArray: VertexArray;

new Buffer(gl, {handle: gl.createBuffer()});
new Program(gl, {handle: gl.createProgram()});
new VertexArray(gl, {handle: gl.createVertexArray()})
  .setBuffer(0, gl.createBuffer())
  .setElementBuffer(gl.createBuffer());
program.draw({
  framebuffer: gl.createFramebuffer(),
  uniforms: {map: gl.createTexture(), other: {handle: gl.createTexture()}}
});

// @ts-expect-error: a string is not a uniform
program.setUniforms({tint: 'red'});
// @ts-expect-error: a number is not a framebuffer
program.draw({framebuffer: 0});
// @ts-expect-error: data is not a buffer
vertexArray.setBuffer('position', new Float32Array(6));
// @ts-expect-error: indices are not a buffer
vertexArray.setElementBuffer([0, 1, 2]);
// @ts-expect-error: data is not a descriptor's buffer
vertexArray.setAttributes({position: {buffer: [0, 1], size: 2}});
// @ts-expect-error: a number is not a VAO
vertexArray.bind(1);
// @ts-expect-error: a number is not a GL buffer
new Buffer(gl, {handle: 1});
// @ts-expect-error: source is not a linked program
new Program(gl, {handle: 'void main() {}'});
// @ts-expect-error: a string is not a VAO
new VertexArray(gl, {handle: 'default'});
// @ts-expect-error: a number is not wasm
init(1);
