// Every shape through every way in.
import {Buffer, GL, Layout, MeshPool, Model, Program, StreamBuffer, VertexArray} from 'stridegl';
import {near, refuses} from '../../conformance/assert.js';
import {createContext} from '../../conformance/harness.js';
import {INSTANCES, SLOTS, VERTICES, probeShaders, received} from './probe.js';
import {allShapes} from './shapes.js';

const FORMATS = {vec4: 'float32x4', uvec4: 'uint32x4', mat4: 'mat4'};
const PLACES = {slot: {value: SLOTS, size: 1}, instanceRow: {value: SLOTS, size: 1}};

function drawing(program, value) {
  const {gl} = program;
  const attributes = {slot: new Buffer(gl, SLOTS), instanceRow: new Buffer(gl, SLOTS), value};
  return () => program.draw({vertexArray: new VertexArray(gl, {program, attributes}), drawMode: GL.POINTS});
}

const modelling = (program, props) => () => new Model(program.gl, {program, drawMode: GL.POINTS, ...props}).draw();

function pooling(program, {data, divisor, input}, add) {
  const layout = new Layout({slot: 'float32', value: FORMATS[input]});
  const pool = new MeshPool(program.gl, {program, layout, drawMode: GL.POINTS, constants: {instanceRow: [0]}});
  if (divisor) return refuses('UNSUPPORTED', () => add(pool, data), '"value"', 'instanced');
  add(pool, data);
  return Object.assign(() => pool.draw(), {instances: 1});
}

/** Each returns a function that draws, or nothing once it has seen the refusal that is due. */
const ENTRIES = {
  Buffer: (program, {data}) => drawing(program, new Buffer(program.gl, data)),
  "a Buffer's props": (program, {data}) => drawing(program, new Buffer(program.gl, {data, retain: true})),
  'StreamBuffer.write': (program, {data}) => drawing(program, new StreamBuffer(program.gl).write(data)),
  'subData, into a blank buffer': (program, {data}) =>
    drawing(program, new Buffer(program.gl, new Buffer(program.gl, data).byteLength).subData(data)),
  'subData, over the same shape'(program, {data}) {
    const buffer = new Buffer(program.gl, data);
    return drawing(program, buffer.subData(new ArrayBuffer(buffer.byteLength)).subData(data));
  },
  'subData, into floats'(program, {data, divisor, input}) {
    const own = new Buffer(program.gl, data);
    const {size, type} = own.accessor;
    const into = input === 'uvec4' ? new Uint32Array(size * VERTICES) : new Float32Array(size * VERTICES);
    const buffer = new Buffer(program.gl, {data: into, size, divisor: Number(divisor ?? 0)});
    if (type === GL.INT_2_10_10_10_REV) return refuses('TYPE_MISMATCH', () => buffer.subData(data), 'setData');
    return drawing(program, buffer.subData(data));
  },
  Model: (program, {data}) => modelling(program, {attributes: {...PLACES, value: data}}),
  "a Model's geometry": (program, {data}) => modelling(program, {geometry: {attributes: {...PLACES, value: data}}}),
  Layout(program, {data, divisor, input}) {
    const layout = new Layout({value: {format: FORMATS[input], divisor: Number(divisor ?? 0)}});
    return drawing(program, layout.attributes(new Buffer(program.gl, layout.pack({value: data}))).value);
  },
  'pool.add': (program, shape) => pooling(program, shape, (pool, value) => pool.add({slot: SLOTS, value})),
  'pool.update': (program, shape) =>
    pooling(program, shape, (pool, value) => {
      const blank = new Uint8Array(VERTICES * (shape.input === 'mat4' ? 16 : 4));
      pool.update(pool.add({slot: SLOTS, value: blank}), {value});
    })
};

let shapes;

/** Returns how many shapes were tried, and what was wrong with any. */
export async function cross(entry, kind) {
  const gl = createContext(kind);
  const programs = {};
  const tried = (await (shapes ??= allShapes())).filter(({webgl2}) => kind === 'webgl2' || !webgl2);
  const failures = tried.flatMap(({input = 'vec4', ...shape}) => {
    try {
      const draw = ENTRIES[entry]((programs[input] ??= new Program(gl, probeShaders(gl, input))), {input, ...shape});
      const instances = draw?.instances ?? INSTANCES;
      if (draw) near(received(gl, draw, instances), shape.reading.slice(0, 4 * VERTICES * instances));
      return gl.getError() ? [`${shape.name}: a GL error`] : [];
    } catch (error) {
      return [`${shape.name}: ${error.message.slice(0, 200)}`];
    }
  });
  gl.getExtension('WEBGL_lose_context').loseContext();
  return {tried: tried.length, failures};
}

export const entries = () => Object.keys(ENTRIES);
