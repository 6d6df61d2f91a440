// Programs written for luma.gl 8.5. Each is given the context and one library's classes.
import {GL} from 'stridegl';
import {BLUE, COVER, FLAT, GREEN, RED, column, shaders, solidTexture} from '../conformance/kit.js';

const floats = (...lists) => new Float32Array(lists.flat());
const TRIANGLE = floats(-0.9, -0.8, 0.8, -0.6, 0.1, 0.9);
const QUAD = floats(-0.8, -0.8, 0.8, -0.8, -0.8, 0.8, 0.8, 0.8);
const COLORS = floats(RED, GREEN, BLUE, [1, 1, 0, 1]);

const INSTANCED = [
  'in vec2 position; in vec2 instanceOffset; in vec4 color;',
  'gl_Position = vec4(position + instanceOffset, 0, 1); v = color;'
];
const SHIFTED = ['in vec2 position; out vec2 next;', 'next = position * 0.5 + 0.3;'];

/** A program with its array, and a function that draws them. */
function setUp(gl, {Program, VertexArray}, attributes, source = FLAT, props = {}) {
  const program = new Program(gl, {...shaders(gl, ...source), ...props});
  const vertexArray = new VertexArray(gl, {program}).setAttributes(attributes);
  return {program, vertexArray, draw: options => program.draw({vertexArray, vertexCount: 3, ...options})};
}

const triangle = (gl, api, position = new api.Buffer(gl, TRIANGLE)) =>
  setUp(gl, api, {position, color: new api.Buffer(gl, COLORS)});

export const ANY_VERSION = {
  'separate buffers': (gl, api) => triangle(gl, api).draw(),

  constants(gl, api) {
    const position = new api.Buffer(gl, floats(column(1), column(5)));
    const {vertexArray, draw} = setUp(gl, api, {position, color: floats(RED)});
    draw({vertexCount: 6});
    vertexArray.setConstant('color', floats(0.2, 0.4, 0.6, 1));
    draw({vertexCount: 6, offset: 6});
  },

  'interleaved floats and normalised bytes'(gl, api) {
    const data = floats(-1, -1, 0, 1, -1, 0, 0, 1, 0);
    [0xff0000ff, 0xff00ff00, 0xffff8000].forEach((color, at) => (new Uint32Array(data.buffer)[3 * at + 2] = color));
    const buffer = new api.Buffer(gl, data);
    const color = new api.Accessor({type: GL.UNSIGNED_BYTE, size: 4, normalized: true, stride: 12, offset: 8});
    setUp(gl, api, {position: [buffer, {size: 2, stride: 12}], color: [buffer, color]}).draw();
  },

  'a range of indices'(gl, api) {
    const {vertexArray, draw} = triangle(gl, api, new api.Buffer(gl, QUAD));
    vertexArray.setElementBuffer(
      new api.Buffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, data: Uint16Array.of(0, 1, 2, 2, 1, 3)})
    );
    draw({isIndexed: true, indexType: GL.UNSIGNED_SHORT, offset: 6});
  },

  'instancing by name and by divisor'(gl, api) {
    const attributes = {
      position: new api.Buffer(gl, floats(column(0))),
      instanceOffset: new api.Buffer(gl, floats(0, 0, 0.5, 0.5, 1, -0.5, 1.5, 0)),
      color: [new api.Buffer(gl, COLORS), {divisor: 2}]
    };
    setUp(gl, api, attributes, INSTANCED).draw({vertexCount: 6, instanceCount: 4});
  },

  uniforms(gl, api) {
    const source = [
      'in vec2 position; uniform mat2 turn; uniform vec3 tint; uniform float levels[2]; uniform bool lit;',
      'gl_Position = vec4(turn * position, 0, 1); v = vec4(tint * levels[1], lit ? 1.0 : levels[0]);'
    ];
    const {program, draw} = setUp(gl, api, {position: new api.Buffer(gl, TRIANGLE)}, source);
    program.setUniforms({turn: [0, 1, -1, 0], tint: [1, 0.5, 0.25], levels: [0.2, 0.8], lit: true});
    draw();
  },

  'parameters that last for one draw'(gl, api) {
    const cover = setUp(gl, api, {position: new api.Buffer(gl, floats(COVER)), color: floats(0, 0.5, 0.5, 0.5)});
    cover.draw({parameters: {scissorTest: true, scissor: [0, 0, 6, 7]}});
    cover.draw({parameters: {blend: true, blendFunc: [GL.ONE, GL.ONE], viewport: [4, 4, 4, 4]}});
    cover.draw({parameters: {cull: true, cullFace: GL.FRONT}});
    cover.draw({parameters: {depthTest: true, depthFunc: GL.NEVER}});
    triangle(gl, api).draw();
  },

  'a framebuffer'(gl, api) {
    const [handle, texture] = [gl.createFramebuffer(), solidTexture(gl, BLUE)];
    gl.bindFramebuffer(gl.FRAMEBUFFER, handle);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    const position = new api.Buffer(gl, floats(COVER));
    setUp(gl, api, {position, color: floats(1, 0.4, 0, 1)}).draw({framebuffer: {handle}});
    triangle(gl, api).draw();
    // Shows the framebuffer's one pixel as a column of the canvas.
    const bytes = new Uint8Array(4);
    gl.bindFramebuffer(gl.FRAMEBUFFER, handle);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    const color = Float32Array.from(bytes, byte => byte / 255);
    setUp(gl, api, {position: new api.Buffer(gl, floats(column(0))), color}).draw({vertexCount: 6});
  },

  bindForDraw(gl, api) {
    const {program, vertexArray} = setUp(gl, api, {position: new api.Buffer(gl, TRIANGLE), color: floats(GREEN)});
    gl.useProgram(program.handle);
    vertexArray.bindForDraw(3, 0, () => gl.drawArrays(gl.TRIANGLES, 0, 3));
  },

  'reallocate and subData'(gl, api) {
    const position = new api.Buffer(gl, floats(0, 0));
    position.reallocate(24);
    position.subData({data: TRIANGLE}).subData({data: floats(-1, 1), offset: 16});
    triangle(gl, api, position).draw();
  },

  'a Model with a Geometry'(gl, {Model, Geometry}) {
    const geometry = new Geometry({
      attributes: {POSITION: {value: QUAD, size: 2}, colors: {value: COLORS, size: 4}},
      indices: Uint16Array.of(0, 1, 2, 2, 1, 3)
    });
    const source = shaders(
      gl,
      'in vec2 positions; in vec4 colors; uniform float scale;',
      'gl_Position = vec4(positions * scale, 0, 1); v = colors;'
    );
    new Model(gl, {...source, geometry, uniforms: {scale: 0.1}}).draw({uniforms: {scale: 0.9}});
  },

  'an instanced Model'(gl, {Buffer, Model}) {
    const attributes = {
      position: new Buffer(gl, floats(column(0))),
      instanceOffset: new Buffer(gl, floats(0, 0, 1, 0.5)),
      color: floats(BLUE)
    };
    new Model(gl, {
      ...shaders(gl, ...INSTANCED),
      attributes,
      vertexCount: 6,
      isInstanced: true,
      instanceCount: 2
    }).draw();
  }
};

export const WEBGL2_ONLY = {
  'integer attributes'(gl, api) {
    const source = [
      'in vec2 position; in uvec3 level;',
      'gl_Position = vec4(position, 0, 1); v.rgb = vec3(level) / 9.0;'
    ];
    const level = [new api.Buffer(gl, Uint32Array.of(9, 0, 1, 2, 7, 3, 4, 5, 8)), {integer: true}];
    setUp(gl, api, {position: new api.Buffer(gl, TRIANGLE), level}, source).draw();
  },

  'copyData and getData'(gl, api) {
    const copy = new api.Buffer(gl, floats(0, 0, 0, 0, 0, 0, 0, 0));
    copy.copyData({sourceBuffer: new api.Buffer(gl, QUAD), readOffset: 8, writeOffset: 4, size: 24});
    triangle(gl, api, new api.Buffer(gl, copy.getData({srcByteOffset: 4, length: 6}))).draw();
  },

  'transform feedback'(gl, api) {
    const next = new api.Buffer(gl, new Float32Array(6));
    const {program, draw} = setUp(gl, api, {position: new api.Buffer(gl, TRIANGLE)}, SHIFTED, {varyings: ['next']});
    const transformFeedback = new api.TransformFeedback(gl, {program, buffers: {next}});
    draw({transformFeedback, drawMode: GL.POINTS, parameters: {[GL.RASTERIZER_DISCARD]: true}});
    triangle(gl, api, next).draw();
  }
};
