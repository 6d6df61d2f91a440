// The peers that draw mesh by mesh. Each keeps a VAO for each mesh, and builds its options once.

import {instrumentGLContext} from '@luma.gl/gltools';
import * as luma8 from '@luma.gl/webgl';

import {PicoGL} from 'picogl';
import createREGL from 'regl';
import * as twgl from 'twgl.js';
import {CONTEXT_OPTIONS, INDICES, newCanvas, newContext, shadersOf} from '../scene.js';

export function withLuma8(meshes) {
  const gl = instrumentGLContext(newContext());
  const program = new luma8.Program(gl, shadersOf('in'));
  const options = meshes.map(({position, color}) => {
    const elements = new luma8.Buffer(gl, {target: gl.ELEMENT_ARRAY_BUFFER, data: INDICES});
    const vertexArray = new luma8.VertexArray(gl, {
      program,
      elements,
      attributes: {position: new luma8.Buffer(gl, position), color}
    });
    return {vertexArray, vertexCount: 6, isIndexed: true};
  });
  const draw = visible => {
    for (let index = 0; index < options.length; index++) if (!visible || visible[index]) program.draw(options[index]);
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
  const {vs, fs} = shadersOf('in');
  const bufferLayout = [{name: 'position', format: 'float32x3'}];
  const shaders = {
    vs: device.createShader({stage: 'vertex', source: vs}),
    fs: device.createShader({stage: 'fragment', source: fs})
  };
  const pipeline = device.createRenderPipeline({...shaders, bufferLayout, topology: 'triangle-list'});
  const arrays = meshes.map(({position, color}) => {
    const array = device.createVertexArray({shaderLayout: pipeline.shaderLayout, bufferLayout});
    array.setIndexBuffer(device.createBuffer({usage: 0x10, data: INDICES}));
    array.setBuffer(0, device.createBuffer({data: position}));
    array.setConstantWebGL(1, color);
    return array;
  });
  const draw = visible => {
    const renderPass = device.beginRenderPass({clearColor: false, clearDepth: false, clearStencil: false});
    for (let index = 0; index < arrays.length; index++) {
      if (!visible || visible[index]) pipeline.draw({renderPass, vertexArray: arrays[index], vertexCount: 6});
    }
    renderPass.end();
  };
  return {gl: device.gl, draw};
}

export function withTwgl(meshes) {
  const gl = newContext();
  const {vs, fs} = shadersOf('uniform');
  const programInfo = twgl.createProgramInfo(gl, [vs, fs]);
  const items = meshes.map(({position, color}) => {
    const bufferInfo = twgl.createBufferInfoFromArrays(gl, {position, indices: INDICES});
    return {arrayInfo: twgl.createVertexArrayInfo(gl, programInfo, bufferInfo), uniforms: {color}};
  });
  const draw = visible => {
    gl.useProgram(programInfo.program);
    for (let index = 0; index < items.length; index++) {
      if (visible && !visible[index]) continue;
      const {arrayInfo, uniforms} = items[index];
      twgl.setBuffersAndAttributes(gl, programInfo, arrayInfo);
      twgl.setUniforms(programInfo, uniforms);
      twgl.drawBufferInfo(gl, arrayInfo);
    }
  };
  return {gl, draw};
}

export function withPicoGL(meshes) {
  const app = PicoGL.createApp(newCanvas(), CONTEXT_OPTIONS);
  const {vs, fs} = shadersOf('uniform');
  const program = app.createProgram(vs, fs);
  const calls = meshes.map(({position, color}) => {
    const array = app.createVertexArray().vertexAttributeBuffer(0, app.createVertexBuffer(PicoGL.FLOAT, 3, position));
    return app
      .createDrawCall(program, array.indexBuffer(app.createIndexBuffer(PicoGL.UNSIGNED_SHORT, INDICES)))
      .uniform('color', color);
  });
  const draw = visible => {
    for (let index = 0; index < calls.length; index++) if (!visible || visible[index]) calls[index].draw();
  };
  return {gl: app.gl, draw};
}

/** regl is WebGL 1. This is its batch mode, with VAOs. */
export function withRegl(meshes) {
  const gl = newCanvas().getContext('webgl', CONTEXT_OPTIONS);
  const regl = createREGL({gl, extensions: ['oes_vertex_array_object']});
  const command = regl({
    vert: 'attribute vec3 position; uniform vec4 color; varying vec4 tint; void main() { gl_Position = vec4(position, 1); tint = color; }',
    frag: 'precision highp float; varying vec4 tint; void main() { gl_FragColor = tint; }',
    attributes: {position: 0},
    vao: regl.prop('vao'),
    uniforms: {color: regl.prop('color')},
    depth: {enable: false}
  });
  const all = meshes.map(({position, color}) => ({
    color,
    vao: regl.vao({attributes: [{buffer: regl.buffer(position), size: 3}], elements: regl.elements(INDICES)})
  }));
  return {gl, draw: visible => command(visible ? all.filter((_, index) => visible[index]) : all)};
}
