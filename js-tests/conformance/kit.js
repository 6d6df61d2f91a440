// Shaders, meshes and ways to see what was drawn.
import {Buffer, GL, Program, TransformFeedback, VertexArray, wasmMemoryBytes} from 'stridegl';
import {check, equal} from './assert.js';
import {SIZE} from './harness.js';

export const RED = [1, 0, 0, 1];
export const GREEN = [0, 1, 0, 1];
export const BLUE = [0, 0, 1, 1];
export const YELLOW = [1, 1, 0, 1];
export const BLACK = [0, 0, 0, 1];
export const CLEAR = [0, 0, 0, 0];

/** A triangle that covers the canvas. */
export const COVER = [-1, -1, 3, -1, -1, 3];

export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

export const isWebGL2 = gl => 'beginTransformFeedback' in gl;

/** Shaders in the context's own GLSL, from GLSL 3 declarations and a body that may set `v`, the fragment's colour. */
export function shaders(gl, declarations, body) {
  const main = `void main() { gl_PointSize = 1.0; v = vec4(1); ${body} }`;
  if (!isWebGL2(gl)) {
    return {
      vs: `${declarations.replace(/\bin /g, 'attribute ')} varying vec4 v; ${main.replace(/\btexture\(/g, 'texture2D(')}`,
      fs: 'precision highp float; varying vec4 v; void main() { gl_FragColor = v; }'
    };
  }
  return {
    vs: `#version 300 es\n${declarations} out vec4 v; ${main}`,
    fs: '#version 300 es\nprecision highp float; in vec4 v; out vec4 result; void main() { result = v; }'
  };
}

/** Shaders that draw `position` in `color`, an expression. */
export const colored = (gl, declarations, color) =>
  shaders(gl, `in vec2 position; ${declarations}`, `gl_Position = vec4(position, 0, 1); v = ${color};`);

export const block = name => `layout(std140) uniform ${name} { vec4 in${name}; };`;

export const twoBlocks = (gl, order = 'AB') => colored(gl, [...order].map(block).join(''), 'vec4(inA.r, inB.g, 0, 1)');

export function linkRaw(gl, {vs, fs}, locations = {}) {
  const handle = gl.createProgram();
  for (const [stage, source] of [
    [gl.VERTEX_SHADER, vs],
    [gl.FRAGMENT_SHADER, fs]
  ]) {
    const shader = gl.createShader(stage);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    check(gl.getShaderParameter(shader, gl.COMPILE_STATUS), gl.getShaderInfoLog(shader));
    gl.attachShader(handle, shader);
  }
  for (const [name, location] of Object.entries(locations)) gl.bindAttribLocation(handle, location, name);
  gl.linkProgram(handle);
  return handle;
}

export const FLAT = ['in vec2 position; in vec4 color;', 'gl_Position = vec4(position, 0, 1); v = color;'];

/** Draws `position` in `color`, at the given locations. */
export const flatProgram = (gl, locations = {position: 0, color: 1}) =>
  new Program(gl, {handle: linkRaw(gl, shaders(gl, ...FLAT), locations)});

/** Draws `position` in the uniform `tint`. */
export const tintedProgram = gl =>
  new Program(gl, shaders(gl, 'in vec2 position; uniform vec4 tint;', 'gl_Position = vec4(position, 0, 1); v = tint;'));

export const arrayOf = (program, attributes) => new VertexArray(program.gl, {program, attributes});

export const cover = (program, color, props) =>
  arrayOf(program, {position: new Buffer(program.gl, {data: COVER, ...props}), color});

export const covering = program => arrayOf(program, {position: new Buffer(program.gl, {data: COVER, retain: true})});

export const indexBuffer = (gl, data, props) => new Buffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, data, ...props});

/** The two triangles that cover column `x` of the canvas. */
export function column(x) {
  const [left, right] = [x, x + 1].map(edge => (2 * edge) / SIZE - 1);
  return [left, -1, right, -1, left, 1, left, 1, right, -1, right, 1];
}

export function pixels(gl) {
  const bytes = new Uint8Array(SIZE * SIZE * 4);
  gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  return bytes;
}

/** A pixel with its channels from 0 to 1. */
export const pixel = (gl, x = 0, y = 0) =>
  [
    ...pixels(gl)
      .subarray((y * SIZE + x) * 4)
      .slice(0, 4)
  ].map(byte => byte / 255);

/** The first pixels of the bottom row. */
export const row = (gl, count) => Array.from({length: count}, (_, x) => pixel(gl, x));

export const clear = gl => gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);

/** Clears, draws, and returns the first pixel. */
export function drawn(program, vertexArray, options) {
  clear(program.gl);
  check(program.draw({vertexArray, ...options}), 'draw() returned false');
  return pixel(program.gl);
}

export function solidTexture(gl, color, target = gl.TEXTURE_2D) {
  const texture = gl.createTexture();
  gl.bindTexture(target, texture);
  const faces =
    target === gl.TEXTURE_2D ? [target] : [0, 1, 2, 3, 4, 5].map(face => gl.TEXTURE_CUBE_MAP_POSITIVE_X + face);
  for (const face of faces)
    gl.texImage2D(
      face,
      0,
      gl.RGBA,
      1,
      1,
      0,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      Uint8Array.from(color, value => value * 255)
    );
  gl.bindTexture(target, null);
  return texture;
}

export function framebufferOf(gl, internalFormat, type, width, height) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texImage2D(gl.TEXTURE_2D, 0, internalFormat, width, height, 0, gl.RGBA, type, null);
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  return framebuffer;
}

const SLOTS = 64;
const floatTargets = new WeakMap();

/**
 * Shows what a shader receives for `value`, on any context. Each vertex is a point in a float framebuffer,
 * at the pixel that its `slot` attribute gives.
 */
export function probe(gl, type, {declarations = '', expression, locations = {slot: 0}} = {}) {
  if (!floatTargets.has(gl)) {
    const names = isWebGL2(gl) ? ['EXT_color_buffer_float'] : ['OES_texture_float', 'WEBGL_color_buffer_float'];
    for (const name of names) check(gl.getExtension(name), `${name} is missing`);
    floatTargets.set(gl, framebufferOf(gl, gl.RGBA32F ?? gl.RGBA, gl.FLOAT, SLOTS, 1));
  }
  const components = Number(/\d$/.exec(type)?.[0] ?? 1);
  const body = `gl_Position = vec4((slot + 0.5) / ${SLOTS / 2}.0 - 1.0, 0, 0, 1); v = ${expression ?? `vec4(value${', 0'.repeat(4 - components)})`};`;
  const program = new Program(gl, {
    handle: linkRaw(gl, shaders(gl, `in float slot; in ${type} value; ${declarations}`, body), locations)
  });
  const vertexArray = arrayOf(program, {
    slot: new Buffer(
      gl,
      Float32Array.from({length: SLOTS}, (_, index) => index)
    )
  });

  /** Draws, and returns the first `count` slots. One that nothing reached holds zeros. */
  function read(count, options) {
    const values = new Float32Array(SLOTS * 4);
    gl.bindFramebuffer(gl.FRAMEBUFFER, floatTargets.get(gl));
    gl.viewport(0, 0, SLOTS, 1);
    try {
      clear(gl);
      program.draw({vertexArray, drawMode: GL.POINTS, ...options});
      gl.readPixels(0, 0, SLOTS, 1, gl.RGBA, gl.FLOAT, values);
    } finally {
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      gl.viewport(0, 0, SIZE, SIZE);
    }
    return Array.from({length: count}, (_, slot) => [
      ...values.subarray(slot * 4, slot * 4 + (expression ? 4 : components))
    ]);
  }

  const receive = (value, count = 1, options) => (
    vertexArray.setAttributes({value}),
    read(count, {vertexCount: count, ...options})
  );
  return {program, vertexArray, read, receive};
}

/** A probe whose vertices have the values 1 to 4. */
export function counting(gl) {
  const found = probe(gl, 'float');
  found.vertexArray.setAttributes({value: new Buffer(gl, [1, 2, 3, 4])});
  return {...found, values: options => found.read(4, options).flat()};
}

/** A function from uniforms to the value that an expression then has. */
export function evaluator(gl, declarations, expression) {
  const {receive, program} = probe(gl, 'float', {declarations, expression: `value * (${expression})`});
  return Object.assign(uniforms => receive([1], 1, {uniforms})[0], {program});
}

/** A WebGL 2 program that only computes `varyings`. */
export function computeProgram(gl, declarations, body, varyings, bufferMode) {
  return new Program(gl, {...shaders(gl, declarations, body), varyings, bufferMode});
}

export function doubler(gl) {
  const program = computeProgram(gl, 'in float value; out float twice;', 'twice = 2.0 * value;', ['twice']);
  const twice = new Buffer(gl, 16);
  const vertexArray = arrayOf(program, {value: new Buffer(gl, {data: [0, 0.5, 0, 0.5], retain: true})});
  return {program, twice, vertexArray, transformFeedback: new TransformFeedback(gl, {program, buffers: {twice}})};
}

export const CAPTURE = {drawMode: GL.POINTS, parameters: {rasterizerDiscard: true}};

/** The exact bits that a WebGL 2 shader receives for `value`. */
export function captured(gl, type, value, count, ArrayType) {
  const program = computeProgram(
    gl,
    `in ${type} value; flat out ${type} copy;`,
    'copy = value;',
    ['copy'],
    GL.INTERLEAVED_ATTRIBS
  );
  const {size} = program.configuration.getVaryingAccessor('copy');
  const copy = new Buffer(gl, 4 * size * count);
  const transformFeedback = new TransformFeedback(gl, {program, buffers: {copy}});
  program.draw({vertexArray: arrayOf(program, {value}), transformFeedback, vertexCount: count, ...CAPTURE});
  return copy.getData({dstData: new ArrayType(size * count)});
}

/** Logs calls of the context's methods, or of those named, as `[name, ...args]`. */
export function spy(gl, ...names) {
  const calls = [];
  for (const name in gl) {
    const method = gl[name];
    if (typeof method === 'function' && (names.length === 0 || names.includes(name))) {
      gl[name] = (...args) => (calls.push([name, ...args]), method.apply(gl, args));
    }
  }
  return calls;
}

/** Returns a function that gives the bytes of each upload since it was last called. */
export function watchUploads(gl) {
  const lengths = [];
  for (const name of ['bufferData', 'bufferSubData', 'texImage2D', 'texSubImage2D']) {
    const method = gl[name];
    // Measured at once: a view of the wasm's memory is emptied when that grows.
    gl[name] = (...args) => (lengths.push(args.find(ArrayBuffer.isView)?.byteLength ?? 0), method.apply(gl, args));
  }
  return () => lengths.splice(0);
}

/** Counts the buffers and VAOs that are made and not deleted. */
export function countObjects(gl) {
  const counter = {live: 0};
  for (const owner of [gl, gl.getExtension('OES_vertex_array_object') ?? {}]) {
    for (const name in owner) {
      const [method, step] = [owner[name], name.startsWith('create') ? 1 : -1];
      if (/^(create|delete)(Buffer|VertexArray)/.test(name))
        owner[name] = (...args) => ((counter.live += step), method.apply(owner, args));
    }
  }
  return counter;
}

export function growMemory(gl) {
  const program = flatProgram(gl);
  const [before, arrays] = [wasmMemoryBytes(), []];
  while (wasmMemoryBytes() === before) arrays.push(arrayOf(program, {['x'.repeat(100_000)]: [1]}));
  arrays.forEach(array => array.delete());
}

export function warningsOf(work) {
  const [warn, warnings] = [console.warn, []];
  console.warn = message => warnings.push(message);
  try {
    work();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

/** Raw VAO calls on either version. Undefined if the context has no VAOs. */
export function rawArrays(gl) {
  const extension = gl.getExtension('OES_vertex_array_object');
  if (isWebGL2(gl))
    return {
      create: () => gl.createVertexArray(),
      bind: array => gl.bindVertexArray(array),
      bound: () => gl.getParameter(0x85b5)
    };
  if (!extension) return undefined;
  return {
    create: () => extension.createVertexArrayOES(),
    bind: array => extension.bindVertexArrayOES(array),
    bound: () => gl.getParameter(0x85b5)
  };
}

/** Raw GL code that shares the context. `drawRaw` draws, and checks its own picture. */
export function rawNeighbour(gl) {
  const [arrays, rawProgram, rawBuffer] = [
    rawArrays(gl),
    linkRaw(gl, shaders(gl, ...FLAT), {position: 2, color: 1}),
    gl.createBuffer()
  ];
  const rawArray = arrays?.create();
  const point = () => {
    gl.bindBuffer(gl.ARRAY_BUFFER, rawBuffer);
    gl.vertexAttribPointer(2, 2, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(2);
  };
  arrays?.bind(rawArray);
  point();
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(COVER), gl.STATIC_DRAW);
  const drawRaw = () => {
    if (arrays) arrays.bind(rawArray);
    else point();
    gl.useProgram(rawProgram);
    gl.bindBuffer(gl.ARRAY_BUFFER, rawBuffer);
    gl.vertexAttrib4f(1, ...BLUE);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    equal(pixel(gl), BLUE);
  };
  return {arrays, rawArray, drawRaw};
}

export const nextTask = () => new Promise(resolve => setTimeout(resolve));

/** Loses the context, runs `meanwhile`, and restores it. The package has to be the one that allows that. */
export async function loseAndRestore(gl, meanwhile) {
  const extension = gl.getExtension('WEBGL_lose_context');
  const event = name => new Promise(resolve => gl.canvas.addEventListener(name, resolve, {once: true}));
  const lost = event('webglcontextlost');
  extension.loseContext();
  await meanwhile?.();
  await lost;
  await nextTask();
  const restored = event('webglcontextrestored');
  gl.getError();
  extension.restoreContext();
  await restored;
  floatTargets.delete(gl);
}
