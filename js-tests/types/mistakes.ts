import {
  Layout,
  type LayoutSpec,
  MeshPool,
  Model,
  type ModelProps,
  Program,
  type ProgramProps,
  type StreamBuffer,
  VertexArray,
  setWarningHandler
} from 'stridegl';
import {typeOf} from './exactly.js';

declare const gl: WebGL2RenderingContext, program: Program, props: ModelProps, stream: StreamBuffer;
declare const image: HTMLImageElement, bitmap: ImageBitmap, later: Promise<WebGLTexture>;

interface Light {
  color: number[];
}
interface Scene {
  time: number;
  light: Light;
}
declare const uniforms: Scene;

const layout = new Layout({position: {format: 'float32x3', origin: [0, 0, 0]}});
const layoutOf = <Spec extends LayoutSpec>(spec: Spec): Layout<Spec> => new Layout(spec);
const [bare, drawn] = [new MeshPool(gl, {layout, fields: {color: 'vec4'}}), new MeshPool(gl, {layout, program})];
const pools: MeshPool[] = [bare, drawn];
const models: Model[] = [new Model(gl, props), new Model(gl, {program, uniforms}), new Model(gl, {vs: '', fs: ''})];
declare const programProps: ProgramProps, handle: WebGLProgram;
const programs: Program[] = [
  new Program(gl, programProps),
  new Program(gl, {handle}),
  new Program(gl, {vs: '', fs: ''})
];

new VertexArray(gl, {program: programs[0], attributes: {color: {value: [1, 0], size: 2, constant: true}}});
program.setUniforms(uniforms).draw({uniforms, instanceCount: undefined});
models[0].setUniforms(uniforms).draw({program, uniforms, vertexCount: undefined});
bare.draw({program, uniforms});
if (!bare.program) bare.draw({program});
drawn.program.use();
pools[0].program.use();
stream
  .append([1])
  .subData([1], 4)
  .subData({data: [1], byteOffset: 4});
new Blob([layoutOf({position: 'float32x3'}).pack({position: [0, 0, 0]})]);
setWarningHandler(({code}) => typeOf(code === 'UNSET_UNIFORM'));

// @ts-expect-error: it was given no program
bare.program.use();
// @ts-expect-error: a model needs shaders or a program
new Model(gl, {});
// @ts-expect-error: the prop is indices
new Model(gl, {program, index: [0]});
// @ts-expect-error: the key is origin
new Layout({position: {format: 'float32x3', orgin: [0, 0, 0]}});
// @ts-expect-error: the prop is origin
new MeshPool(gl, {layout, orgin: [0, 0, 0]});
// @ts-expect-error: a promise has to be awaited
program.draw({uniforms: {map: later}});
// @ts-expect-error: so do all of them
program.setUniforms(later);
// @ts-expect-error: an image is not a texture
program.setUniforms({map: image});
// @ts-expect-error: nor is a bitmap
models[0].draw({uniforms: {map: bitmap}});
// @ts-expect-error: a vec4 takes four numbers
bare.add({position: [0, 0, 0]}, {fields: {color: 1}});
// @ts-expect-error: a program needs both shaders
new Program(gl, {vs: ''});
// @ts-expect-error: so does one that is awaited
void Program.create(gl, {fs: ''});
// @ts-expect-error: the program goes in the props
new VertexArray(gl, program);
// @ts-expect-error: only a model uploads data
new VertexArray(gl, {program, attributes: {position: {value: [0, 1], size: 2}}});
