// Each library's geometries, drawn by their owner, by a model and by a pool under one shader.
import * as lumaEngine from '@luma.gl/engine';
import {instrumentGLContext} from '@luma.gl/gltools';
import * as luma9 from 'luma9-engine';
import {Layout, MeshPool, Model} from 'stridegl';
import * as THREE from 'three';
import * as twgl from 'twgl.js';
import {createContext} from '../../conformance/harness.js';

const SIZE = 48;

/** The inputs are wider than the data. A shader may have `shift` too. */
const shaderFor = ([position, color, shift]) => ({
  vs: `precision highp float; attribute vec4 ${position}; attribute vec4 ${color}; varying vec4 tint;
    ${shift ? `attribute vec4 ${shift};` : ''}
    void main() {
      vec4 at = ${position} + ${shift ? `vec4(${shift}.xyz, 0)` : 'vec4(0)'};
      gl_Position = vec4(0.5 * at.xy + 0.3 * at.zz, 0, at.w);
      gl_PointSize = 2.0;
      tint = vec4(abs(${color}.rgb) * ${color}.a, 1);
    }`,
  fs: 'precision highp float; varying vec4 tint; void main() { gl_FragColor = tint; }'
});

function picture(kind, draw) {
  const gl = createContext(kind);
  gl.canvas.width = gl.canvas.height = SIZE;
  gl.viewport(0, 0, SIZE, SIZE);
  const bytes = new Uint8Array(4 * SIZE * SIZE);
  try {
    draw(gl);
    gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    if (gl.getError()) throw new Error('a GL error');
  } finally {
    gl.getExtension('WEBGL_lose_context').loseContext();
  }
  return new Uint32Array(bytes.buffer);
}

const OWNERS = {
  three(gl, geometry, {vs, fs}) {
    const material = new THREE.RawShaderMaterial({
      vertexShader: vs,
      fragmentShader: fs,
      side: THREE.DoubleSide,
      depthTest: false
    });
    const renderer = Object.assign(new THREE.WebGLRenderer({canvas: gl.canvas, context: gl}), {
      autoClear: false,
      sortObjects: false
    });
    renderer.render(Object.assign(new THREE.Mesh(geometry, material), {frustumCulled: false}), new THREE.Camera());
  },
  twgl(gl, arrays, {vs, fs}) {
    const bufferInfo = arrays.attribs ? arrays : twgl.createBufferInfoFromArrays(gl, arrays);
    twgl.drawObjectList(gl, [{programInfo: twgl.createProgramInfo(gl, [vs, fs]), bufferInfo, uniforms: {}}]);
  },
  luma(gl, geometry, shader) {
    instrumentGLContext(gl).viewport(0, 0, SIZE, SIZE);
    new lumaEngine.Model(gl, {...shader, geometry}).draw();
  },
  // Version 9 makes the same shapes as version 8.
  luma9: (gl, {attributes, indices, topology}, shader) =>
    OWNERS.luma(
      gl,
      new lumaEngine.Geometry({attributes, indices, drawMode: topology === 'triangle-strip' ? 5 : 4}),
      shader
    )
};

const sphere = () => new THREE.SphereGeometry(1, 8, 6);
const ranged = (geometry, start, count) => (geometry.setDrawRange(start, count), geometry);

function instanced(instanceCount) {
  const geometry = new THREE.InstancedBufferGeometry().copy(new THREE.BoxGeometry(0.4, 0.4, 0.4));
  geometry.setAttribute('shift', new THREE.InstancedBufferAttribute(Float32Array.of(-1, -1, 0, 0, 1, 1), 2));
  return Object.assign(geometry, {instanceCount});
}

function onGpu(gl, geometry, count) {
  const buffer = gl.createBuffer();
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.bufferData(gl.ARRAY_BUFFER, geometry.attributes.position.array, gl.STATIC_DRAW);
  return geometry.setAttribute('position', new THREE.GLBufferAttribute(buffer, gl.FLOAT, 3, 4, count));
}

const {primitives} = twgl;
const TRIANGLE = [-1, -1, 0, 1, -1, 0, 0, 1, 0];
const BYTES = Uint8Array.of(255, 0, 0, 255, 0, 128, 0, 255, 0, 0, 64, 128);
const [LIT, LUMA_LIT] = [
  ['position', 'normal'],
  ['positions', 'normals']
];

/** The owner, the shader's names, the geometry, and what a pool must say if it cannot take it. */
const GEOMETRIES = {
  'a box, which has groups': ['three', LIT, () => new THREE.BoxGeometry()],
  'a sphere without indices': ['three', ['position', 'uv'], () => sphere().toNonIndexed()],
  'a range of indices': ['three', LIT, () => ranged(sphere(), 30, 90)],
  'a range of indices that runs past the end': ['three', LIT, () => ranged(sphere(), 120, 1e4)],
  'a range of vertices': ['three', LIT, () => ranged(sphere().toNonIndexed(), 60, 90)],
  'a range of vertices with no end': ['three', LIT, () => ranged(sphere().toNonIndexed(), 120, Infinity)],
  'a name that only looks instanced': [
    'three',
    ['position', 'instanceTint'],
    () => sphere().setAttribute('instanceTint', sphere().attributes.normal)
  ],
  'all instances': ['three', [...LIT, 'shift'], () => instanced(Infinity), '"shift"'],
  'some instances': ['three', [...LIT, 'shift'], () => instanced(2), '"shift"'],
  'more instances than there is data for': ['three', [...LIT, 'shift'], () => instanced(9), '"shift"'],
  'a GL buffer': ['three', LIT, gl => onGpu(gl, sphere(), 63), 'GPU'],
  'part of a GL buffer': ['three', LIT, gl => onGpu(gl, sphere().toNonIndexed(), 120), 'GPU'],
  "twgl's cube": ['twgl', LIT, () => primitives.createCubeVertices()],
  "twgl's torus": ['twgl', ['position', 'texcoord'], () => primitives.createTorusVertices(1, 0.3, 8, 6)],
  "twgl's quad, whose sizes go by name": ['twgl', ['position', 'texcoord'], () => primitives.createXYQuadVertices()],
  "twgl's F, which has byte colours": [
    'twgl',
    ['position', 'color'],
    () => primitives.reorientVertices(primitives.create3DFVertices(), twgl.m4.scaling([0.01, 0.01, 0.01]))
  ],
  "twgl's bare arrays": [
    'twgl',
    ['position', 'color'],
    () => ({position: {data: TRIANGLE, numComponents: 3}, color: BYTES, indices: [0, 1, 2]})
  ],
  "twgl's renamed spec and constant": [
    'twgl',
    ['place', 'color', 'shift'],
    () => ({
      position: {data: TRIANGLE, attrib: 'place'},
      color: {data: BYTES, numComponents: 4},
      shift: {value: [0.5, 0]},
      indices: [0, 1, 2]
    })
  ],
  "twgl's buffer info": ['twgl', LIT, gl => primitives.createSphereBufferInfo(gl, 1, 8, 6), 'GPU'],
  "luma.gl's cube": ['luma', LUMA_LIT, () => new lumaEngine.CubeGeometry()],
  "luma.gl's cone": ['luma', ['positions', 'texCoords'], () => new lumaEngine.ConeGeometry({radius: 1})],
  "luma.gl's strip, count and sizes by name": [
    'luma',
    LUMA_LIT,
    () => {
      const {position, normal} = sphere().attributes;
      return new lumaEngine.Geometry({
        drawMode: 5,
        vertexCount: 40,
        attributes: {positions: position.array, normals: normal.array}
      });
    }
  ],
  "luma.gl 9's sphere": ['luma9', LUMA_LIT, () => new luma9.SphereGeometry()]
};

export const names = () => Object.keys(GEOMETRIES);

/** The colours in the owner's picture, and the pixels that differ from it in each of ours. */
export function compare(name) {
  const [owner, inputs, make, refusal] = GEOMETRIES[name];
  const shader = shaderFor(inputs);
  const expected = picture('webgl2', gl => OWNERS[owner](gl, make(gl), shader));
  const ways = {
    Model: gl => new Model(gl, {...shader, geometry: make(gl)}).draw(),
    MeshPool(gl) {
      const layout = new Layout(Object.fromEntries(inputs.map(input => [input, 'float32x4'])));
      const pool = new MeshPool(gl, {program: new Model(gl, shader).program, layout});
      pool.add(make(gl));
      pool.draw();
    }
  };
  const wrong = {};
  for (const kind of ['webgl2', 'webgl1']) {
    for (const [way, draw] of Object.entries(ways)) {
      const mustRefuse = way === 'MeshPool' && refusal;
      try {
        const count = picture(kind, draw).filter((pixel, at) => pixel !== expected[at]).length;
        if (count || mustRefuse) wrong[`${way} on ${kind}`] = `${count} pixels differ`;
      } catch (error) {
        if (!mustRefuse || !error.message.includes(refusal)) wrong[`${way} on ${kind}`] = error.message;
      }
    }
  }
  return {colors: new Set(expected).size, wrong};
}
