// The peers that draw mesh by mesh. Each keeps a VAO for each mesh, and builds its options once.

import {instrumentGLContext} from '@luma.gl/gltools';
import * as luma8 from '@luma.gl/webgl';

import {PicoGL} from 'picogl';
import createREGL from 'regl';
import * as twgl from 'twgl.js';
import {CONTEXT_OPTIONS, INDICES, merged, newCanvas, newContext, shadersOf, texturesOf} from '../scene.js';

const luma8ArraysOf = (gl, program, meshes) =>
  meshes.map(({position}) => {
    const elements = new luma8.Buffer(gl, {target: gl.ELEMENT_ARRAY_BUFFER, data: INDICES});
    return new luma8.VertexArray(gl, {program, elements, attributes: {position: new luma8.Buffer(gl, position)}});
  });

function luma8ProgramOf() {
  return new luma8.Program(instrumentGLContext(newContext()), shadersOf());
}

export function withLuma8(meshes) {
  const program = luma8ProgramOf();
  const {gl} = program;
  const options = luma8ArraysOf(gl, program, meshes).map(vertexArray => ({
    vertexArray,
    vertexCount: 6,
    isIndexed: true
  }));
  const uniforms = meshes.map(({matrix, color}) => ({matrix, color}));
  const draw = () => {
    for (let index = 0; index < options.length; index++) program.setUniforms(uniforms[index]).draw(options[index]);
  };
  return {gl, draw};
}

/** One pipeline and a vertex array for each mesh, which is lighter than a `Model` for each. */
export async function withLuma9(meshes) {
  // Version 9 refuses to load while it finds the global that 8.5 leaves.
  if (globalThis.luma?.VERSION?.startsWith('8')) delete globalThis.luma;
  const [{luma}, {webgl2Adapter}] = await Promise.all([import('@luma.gl/core'), import('luma9-webgl')]);
  const createCanvasContext = {canvas: newCanvas(), autoResize: false, useDevicePixels: false};
  const device = await luma.createDevice({
    type: 'webgl',
    adapters: [webgl2Adapter],
    createCanvasContext,
    webgl: CONTEXT_OPTIONS,
    debug: false
  });
  const {vs, fs} = shadersOf();
  const bufferLayout = [{name: 'position', format: 'float32x3'}];
  const shaders = {
    vs: device.createShader({stage: 'vertex', source: vs}),
    fs: device.createShader({stage: 'fragment', source: fs})
  };
  const pipeline = device.createRenderPipeline({...shaders, bufferLayout, topology: 'triangle-list'});
  const arrays = meshes.map(({position}) => {
    const array = device.createVertexArray({shaderLayout: pipeline.shaderLayout, bufferLayout});
    array.setIndexBuffer(device.createBuffer({usage: 0x10, data: INDICES}));
    array.setBuffer(0, device.createBuffer({data: position}));
    return array;
  });
  const uniforms = meshes.map(({matrix, color}) => ({matrix, color}));
  const draw = () => {
    const renderPass = device.beginRenderPass({clearColor: false, clearDepth: false, clearStencil: false});
    for (let index = 0; index < arrays.length; index++) {
      pipeline.draw({renderPass, vertexArray: arrays[index], vertexCount: 6, uniforms: uniforms[index]});
    }
    renderPass.end();
  };
  return {gl: device.gl, draw};
}

const twglArraysOf = (gl, programInfo, meshes) =>
  meshes.map(({position, indices = INDICES}) =>
    twgl.createVertexArrayInfo(gl, programInfo, twgl.createBufferInfoFromArrays(gl, {position, indices}))
  );

function twglProgramOf(variant) {
  const [gl, {vs, fs}] = [newContext(), shadersOf(variant)];
  return {gl, programInfo: twgl.createProgramInfo(gl, [vs, fs])};
}

/** It sets the program once, and a shared array once. */
export function withTwgl(meshes, variant) {
  const {gl, programInfo} = twglProgramOf(variant);
  const [arrays, textures] = [
    twglArraysOf(gl, programInfo, variant.shared ? [merged(meshes)] : meshes),
    texturesOf(gl)
  ];
  const items = meshes.map(({matrix, color, texture}, index) => ({
    arrayInfo: arrays[index],
    uniforms: variant.textured ? {matrix, color, map: textures[texture]} : {matrix, color}
  }));
  const drawOwn = visible => {
    gl.useProgram(programInfo.program);
    for (let index = 0; index < items.length; index++) {
      if (visible && !visible[index]) continue;
      const {arrayInfo, uniforms} = items[index];
      twgl.setBuffersAndAttributes(gl, programInfo, arrayInfo);
      twgl.setUniforms(programInfo, uniforms);
      twgl.drawBufferInfo(gl, arrayInfo);
    }
  };
  const drawShared = visible => {
    gl.useProgram(programInfo.program);
    twgl.setBuffersAndAttributes(gl, programInfo, arrays[0]);
    for (let index = 0; index < items.length; index++) {
      if (visible && !visible[index]) continue;
      twgl.setUniforms(programInfo, items[index].uniforms);
      twgl.drawBufferInfo(gl, arrays[0], gl.TRIANGLES, 6, 24 * index);
    }
  };
  return {gl, draw: variant.shared ? drawShared : drawOwn};
}

export function withPicoGL(meshes) {
  const app = PicoGL.createApp(newCanvas(), CONTEXT_OPTIONS);
  const {vs, fs} = shadersOf();
  const program = app.createProgram(vs, fs);
  const calls = meshes.map(({position, matrix, color}) => {
    const array = app.createVertexArray().vertexAttributeBuffer(0, app.createVertexBuffer(PicoGL.FLOAT, 3, position));
    return app
      .createDrawCall(program, array.indexBuffer(app.createIndexBuffer(PicoGL.UNSIGNED_SHORT, INDICES)))
      .uniform('matrix', matrix)
      .uniform('color', color);
  });
  const draw = () => {
    for (let index = 0; index < calls.length; index++) calls[index].draw();
  };
  return {gl: app.gl, draw};
}

/** regl is WebGL 1. This is its batch mode, with VAOs. */
export function withRegl(meshes) {
  const gl = newCanvas().getContext('webgl', CONTEXT_OPTIONS);
  const regl = createREGL({gl, extensions: ['oes_vertex_array_object']});
  const command = regl({
    vert: 'attribute vec3 position; uniform mat4 matrix; uniform vec4 color; varying vec4 tint; void main() { gl_Position = matrix * vec4(position, 1); tint = color; }',
    frag: 'precision highp float; varying vec4 tint; void main() { gl_FragColor = tint; }',
    attributes: {position: 0},
    vao: regl.prop('vao'),
    uniforms: {matrix: regl.prop('matrix'), color: regl.prop('color')},
    depth: {enable: false}
  });
  const all = meshes.map(({position, matrix, color}) => ({
    matrix,
    color,
    vao: regl.vao({attributes: [{buffer: regl.buffer(position), size: 3}], elements: regl.elements(INDICES)})
  }));
  return {gl, draw: () => command(all)};
}
