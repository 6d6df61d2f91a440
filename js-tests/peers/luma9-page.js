// luma.gl 9's buffers and geometries on a shared context, and a model in a deck.gl 9 layer.
import {Buffer as LumaBuffer} from '@luma.gl/core';
import {Deck, Layer, OrthographicView} from 'deck9-core';
import {CubeGeometry, GPUGeometry, Model as LumaModel} from 'luma9-engine';
import {webgl2Adapter} from 'luma9-webgl';
import {Model, Program, VertexArray, setWarningHandler} from 'stridegl';
import {SIZE, createContext} from '../conformance/harness.js';
import {
  COVER,
  GREEN,
  RED,
  arrayOf,
  clear,
  colored,
  covering,
  drawn,
  flatProgram,
  pixels,
  shaders
} from '../conformance/kit.js';

const warnings = [];
setWarningHandler(({message}) => warnings.push(message));

async function open() {
  const gl = createContext('webgl2');
  const device = await webgl2Adapter.attach(gl, {createCanvasContext: {autoResize: false}});
  gl.viewport(0, 0, SIZE, SIZE);
  return {gl, device};
}

/** The colour that each way of giving its index buffers draws. The triangle's vertices are past what a narrower type reaches. */
export async function indexed() {
  const {gl, device} = await open();
  const program = flatProgram(gl);
  return [
    [Uint16Array, 300],
    [Uint32Array, 70_000]
  ].flatMap(([Type, first]) => {
    const data = new Float32Array(2 * (first + 3));
    data.set(COVER, 2 * first);
    const attributes = {position: device.createBuffer({data}), color: RED};
    const indices = device.createBuffer({usage: LumaBuffer.INDEX, data: Type.of(first, first + 1, first + 2)});
    return [
      arrayOf(program, attributes).setElementBuffer(indices),
      arrayOf(program, {...attributes, indices}),
      new Model(gl, {program, attributes, indices}).vertexArray
    ].map(vertexArray => drawn(program, vertexArray));
  });
}

export async function uniformBlock() {
  const {gl, device} = await open();
  const program = new Program(
    gl,
    shaders(gl, 'in vec2 position; uniform Tint { vec4 tint; };', 'gl_Position = vec4(position, 0, 1); v = tint;')
  );
  const vertexArray = new VertexArray(gl, {
    program,
    attributes: {position: device.createBuffer({data: new Float32Array(COVER)})}
  });
  const offset = gl.getParameter(gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT);
  const buffer = device.createBuffer({usage: LumaBuffer.UNIFORM, byteLength: offset + 16});
  buffer.write(new Float32Array(RED));
  buffer.write(new Float32Array(GREEN), offset);
  return [buffer, {buffer, offset}].map(Tint => drawn(program, vertexArray, {uniforms: {Tint}}));
}

/** For each geometry, the picture of luma.gl's own model and of ours. */
export async function geometries() {
  const {gl, device} = await open();
  const source = shaders(
    gl,
    'in vec4 positions, normals;',
    'gl_Position = positions * vec4(0.8, 0.6, 0.5, 1); v = 0.5 + normals / 4.0 + positions / 5.0;'
  );
  const separate = new GPUGeometry({
    topology: 'triangle-strip',
    vertexCount: 4,
    bufferLayout: [
      {name: 'positions', format: 'float32x3'},
      {name: 'normals', format: 'unorm8x4'}
    ],
    attributes: {
      positions: device.createBuffer({data: Float32Array.of(-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0)}),
      normals: device.createBuffer({data: Uint8Array.from({length: 16}, (_, at) => 16 * at)})
    }
  });
  const picture = draw => (clear(gl), draw(), [...new Uint32Array(pixels(gl).buffer)]);
  const cube = new LumaModel(device, {...source, geometry: new CubeGeometry()})._gpuGeometry;
  const pictures = [separate, cube].map(geometry => ({
    ours: picture(() => new Model(gl, {...source, geometry}).draw()),
    theirs: picture(() => {
      const pass = device.beginRenderPass({clearColor: false, clearDepth: false});
      new LumaModel(device, {...source, geometry}).draw(pass);
      pass.end();
    })
  }));
  return {pictures, warnings, error: gl.getError()};
}

class SquareLayer extends Layer {
  static layerName = 'SquareLayer';

  initializeState({device: {gl}}) {
    const source = shaders(
      gl,
      'in vec2 position; uniform mat4 camera; uniform vec2 corner; uniform vec4 color;',
      'gl_Position = camera * vec4(corner + position, 0, 1); v = color;'
    );
    const position = [
      [0, 0],
      [2, 0],
      [0, 2],
      [2, 2]
    ];
    this.setState({square: new Model(gl, {...source, attributes: {position}, drawMode: gl.TRIANGLE_STRIP})});
  }

  draw() {
    const {corner, color} = this.props;
    this.state.square.draw({uniforms: {camera: this.context.viewport.viewProjectionMatrix, corner, color}});
  }

  finalizeState() {
    this.state.square.delete();
  }
}

/** For two frames, the pixels of each colour and the first of the red ones. */
export async function inDeck() {
  const canvas = document.body.appendChild(
    Object.assign(document.createElement('canvas'), {width: SIZE, height: SIZE})
  );
  const [frames, errors] = [[], []];
  let deck;
  await new Promise(onLoad => {
    const view = {
      views: new OrthographicView({flipY: false}),
      initialViewState: {target: [SIZE / 2, SIZE / 2, 0], zoom: 0}
    };
    deck = new Deck({
      canvas,
      width: SIZE,
      height: SIZE,
      useDevicePixels: false,
      ...view,
      onLoad,
      onError: error => errors.push(error.message)
    });
  });
  for (const x of [0, 3]) {
    const layers = [
      new SquareLayer({id: 'red', corner: [x, 0], color: RED}),
      new SquareLayer({id: 'green', corner: [4, 4], color: GREEN})
    ];
    await new Promise(resolve => {
      const onAfterRender = ({gl}) => {
        const picture = [...new Uint32Array(pixels(gl).buffer)];
        const count = color => picture.filter(pixel => pixel === color).length;
        resolve({
          red: count(0xff0000ff),
          green: count(0xff00ff00),
          first: picture.indexOf(0xff0000ff),
          error: gl.getError()
        });
      };
      deck.setProps({layers, onAfterRender});
    }).then(frame => frames.push(frame));
  }
  deck.finalize();
  return {frames, errors, warnings};
}

/** What a sampler reads from a texture, its view, and a framebuffer around it. */
export async function sampled() {
  const {gl, device} = await open();
  const program = new Program(gl, colored(gl, 'uniform sampler2D map;', 'texture(map, vec2(0))'));
  const texture = device.createTexture({width: 1, height: 1, data: Uint8Array.of(0, 255, 0, 255)});
  const framebuffer = device.createFramebuffer({width: 1, height: 1, colorAttachments: [texture]});
  return [texture, texture.view, framebuffer].map(map => drawn(program, covering(program), {uniforms: {map}}));
}
