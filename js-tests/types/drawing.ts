import {
  Accessor,
  Buffer,
  DrawList,
  GL,
  Program,
  StreamBuffer,
  UniformBlock,
  VertexArray,
  VertexError,
  configure
} from 'stridegl';
import {typeOf} from './exactly.js';

declare const gl: WebGL2RenderingContext, canvas2d: CanvasRenderingContext2D, error: unknown;

const program = new Program(gl, {vs: '', fs: ''});
const buffer = new Buffer(gl, {data: [0, 1], accessor: {size: 2}});
const vertexArray = new VertexArray(gl, {program}).setAttributes({
  position: buffer,
  uv: [buffer, new Accessor({size: 2, stride: 32})],
  normal: {buffer, size: 3, offset: 12},
  raw: {buffer: gl.createBuffer(), size: 3},
  color: [1, 0, 0, 1],
  instanceOffset: new StreamBuffer(gl, {mode: 'ring'}),
  3: null
});
const uniforms = {time: 1, map: gl.createTexture(), lights: [{color: [1, 1, 1]}], Camera: buffer};

typeOf(program.draw({vertexArray, uniforms, parameters: {blend: true, [GL.DEPTH_TEST]: false}})).is<boolean>(true);
typeOf(vertexArray.bindForDraw(3, 0, () => 1 + 1)).is<number>(true);
typeOf(buffer.getData({dstData: new Int16Array(2)})).is<Int16Array<ArrayBuffer>>(true);
typeOf(GL.FLOAT).is<5126>(true);
new DrawList(gl).add({program, vertexArray}).visible = false;

const Camera = new UniformBlock(gl, {program, name: 'Camera', uniforms: {view: new Float32Array(16)}});
typeOf(Camera.setUniforms({'lights[1].color': [1, 0, 0]})).is<UniformBlock>(true);
new Program(gl, {vs: '', fs: '', locations: program.getLocations()}).draw({
  uniforms: {Camera, map: {texture: gl.createTexture(), sampler: gl.createSampler()}},
  ranges: {starts: Int32Array.of(0), counts: [3]},
  baseVertex: 1,
  parameters: {stencilFunc: [GL.EQUAL, 1, 0xff], stencilOp: [GL.KEEP, GL.KEEP, GL.REPLACE], stencilMask: 0}
});

// @ts-expect-error: a block needs its name
new UniformBlock(gl, {program});
// @ts-expect-error: ranges need counts
program.draw({ranges: {starts: [0]}});
// @ts-expect-error: a location is a number
new Program(gl, {vs: '', fs: '', locations: {position: 'first'}});
// @ts-expect-error: a 2D context is not WebGL
new Buffer(canvas2d);
// @ts-expect-error: accessors are immutable
buffer.accessor.size = 3;
// @ts-expect-error: a size is a number
new Accessor({size: '3'});
// @ts-expect-error: a string is not an attribute
vertexArray.setAttributes({color: 'red'});
// @ts-expect-error: the option is vertexCount
program.draw({count: 3});
// @ts-expect-error: a buffer is not a vertex array
program.draw({vertexArray: buffer});
// @ts-expect-error: the parameter is depthTest
program.draw({parameters: {depth: true}});
// @ts-expect-error: an item needs a program
new DrawList(gl).add({vertexArray});
// @ts-expect-error: there is no such mode
configure(gl, {constantAttributeZero: 'emulate'});
// @ts-expect-error: there is no such code
typeOf(error instanceof VertexError && error.code === 'TOO_SHORT');
