// Any value in any argument works or gives a VertexError, and the package is unharmed.
import {
  Accessor,
  Buffer,
  DrawList,
  GL,
  Layout,
  MeshPool,
  Model,
  Program,
  StreamBuffer,
  TransformFeedback,
  VertexArray,
  VertexError,
  configure,
  expandIndexed,
  getCapabilities,
  indexRange,
  narrowIndices
} from 'stridegl';
import {check, equal} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {
  COVER,
  GREEN,
  IDENTITY,
  RED,
  cover,
  drawn,
  indexBuffer,
  isWebGL2,
  shaders,
  solidTexture,
  warningsOf
} from '../../kit.js';

function oddValues() {
  const fail = () => {
    throw new Error('from a getter');
  };
  const detached = new Float32Array(4);
  structuredClone(detached.buffer, {transfer: [detached.buffer]});
  const cycle = {};
  cycle.self = cycle;
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  return [
    ...[
      undefined,
      null,
      NaN,
      Infinity,
      -Infinity,
      -1,
      0,
      1.5,
      2 ** 32,
      2 ** 53,
      true,
      '',
      'text',
      '\ud800',
      1n,
      Symbol('odd'),
      () => {}
    ],
    ...[
      {},
      Object.create(null),
      cycle,
      [],
      [NaN],
      ['1'],
      [[1], [1, 2]],
      [null],
      new Array(3),
      {length: 2 ** 40},
      new Uint8Array(0),
      detached,
      detached.buffer
    ],
    new Proxy({}, {get: fail, ownKeys: fail, has: fail}),
    Object.defineProperty([1, 2], 0, {get: fail}),
    revoked.proxy
  ];
}

const isPlain = value => Array.isArray(value) || (value && Object.getPrototypeOf(value) === Object.prototype);

/** Copies of `value` with `odd` in place of it, and of each thing inside it in turn. */
function* spoil(value, odd) {
  yield odd;
  if (!isPlain(value)) return;
  for (const key of Object.keys(value).slice(0, Array.isArray(value) ? 2 : Infinity)) {
    for (const inner of spoil(value[key], odd))
      yield Object.assign(Array.isArray(value) ? [...value] : {...value}, {[key]: inner});
  }
}

/** Each call, as a function and arguments that are valid for it. */
function calls(gl) {
  const sources = shaders(
    gl,
    'in vec2 position; in vec4 color; uniform vec4 tint; uniform sampler2D map;',
    'gl_Position = vec4(position, 0, 1); v = color + tint * texture(map, position);'
  );
  const program = new Program(gl, sources);
  const [buffer, indices, vertexArray] = [new Buffer(gl, 64), indexBuffer(gl, [0, 1, 2]), cover(program, RED)];
  const layout = new Layout({position: 'float32x2'});
  const [pool, list, model] = [
    new MeshPool(gl, {program, layout, fields: {size: 'float'}}),
    new DrawList(gl),
    new Model(gl, {program, attributes: {position: COVER, color: RED}})
  ];
  const [mesh, item] = [pool.add({position: COVER}), list.add({program, vertexArray})];
  const accessor = {type: GL.FLOAT, size: 2, offset: 0, stride: 8, divisor: 0, normalized: false, integer: false};
  const uniforms = {tint: [0, 0, 0, 0], map: solidTexture(gl, RED)};
  const draw = {
    vertexArray,
    uniforms,
    drawMode: 4,
    vertexCount: 3,
    offset: 0,
    instanceCount: 1,
    isIndexed: false,
    isInstanced: true,
    parameters: {blend: true, viewport: [0, 0, 8, 8]},
    framebuffer: null
  };
  const props = {
    id: 'id',
    data: COVER,
    byteLength: 64,
    target: GL.ARRAY_BUFFER,
    usage: GL.STATIC_DRAW,
    accessor,
    retain: true,
    onRestore() {},
    handle: undefined
  };
  const make =
    Class =>
    (...args) =>
      new Class(...args).delete?.();
  const on =
    (subject, method) =>
    (...args) =>
      (typeof subject === 'function' && !subject.prototype ? subject() : subject)[method](...args);
  const [array, spare] = [() => cover(program, RED), () => new Buffer(gl, 64)];
  const table = [
    [make(Buffer), gl, props],
    [make(StreamBuffer), gl, {mode: 'ring', buffers: 2}],
    [make(Accessor), accessor],
    [make(Program), gl, {handle: undefined, vs: '', fs: '', varyings: [], bufferMode: GL.SEPARATE_ATTRIBS}],
    [
      make(VertexArray),
      gl,
      {
        program,
        attributes: {position: [buffer, {size: 2}], color: RED},
        elements: indices,
        locations: {a: 1},
        configuration: undefined
      }
    ],
    [
      make(Model),
      gl,
      {
        program,
        attributes: {position: {value: COVER, size: 2}},
        indices: [0, 1, 2],
        uniforms,
        vertexCount: 3,
        geometry: {attributes: {}},
        id: 'id'
      }
    ],
    [make(MeshPool), gl, {program, layout, drawMode: 4, idAttribute: 'id', constants: {color: RED}}],
    [make(MeshPool), gl, {layout, fields: {size: 'float'}, positionAttribute: 'position'}],
    [make(DrawList), gl, {sort: true}],
    [make(Layout), {a: {format: 'float32x2', from: {b: 2}, divisor: 0}}],
    [Layout.fromJSON, layout.toJSON()],
    [Layout.fromProgram, program, {color: 'unorm8x4'}],
    [Accessor.fromGLTF, {componentType: GL.FLOAT, type: 'VEC2', byteOffset: 0}, {byteStride: 8}],
    [Accessor.resolve, accessor],
    [configure, gl, {constantAttributeZero: 'auto', strict: false}],
    [getCapabilities, gl],
    [narrowIndices, [0, 1], {bytes: true}],
    [indexRange, [0, 1], {restart: true}],
    [expandIndexed, COVER, [0, 1], 2],
    [VertexArray.setGeneric, gl, 7, RED],
    [VertexArray.isSupported, gl, {constantAttributeZero: true}],
    [
      on(layout, 'pack'),
      {position: {value: COVER, size: 2, stride: 16, offset: 0, normalized: false}},
      {out: new Uint8Array(64)}
    ],
    [on(layout, 'unpack'), new Uint8Array(8)],
    [on(layout, 'attributes'), buffer, {divisor: 1}],
    [on(spare, 'setData'), {data: COVER, offset: 0, usage: GL.STATIC_DRAW}],
    [on(spare, 'subData'), {data: COVER, offset: 0, srcOffset: 0, length: 1}],
    [on(spare, 'copyData'), {sourceBuffer: buffer, readOffset: 0, writeOffset: 0, size: 4}],
    [on(spare, 'getData'), {dstData: new Float32Array(4), srcByteOffset: 0, dstOffset: 0, length: 1}],
    [on(spare, 'bind'), {target: GL.ARRAY_BUFFER, index: 0, offset: 0, size: 4}],
    ...['reallocate', 'setAccessor', 'setProps', 'getVertexCount', 'getParameter', 'unbind'].map(method => [
      on(spare, method),
      undefined
    ]),
    [on(array, 'setBuffer'), 'position', buffer, accessor],
    [on(array, 'setConstant'), 'color', RED, {normalized: false}],
    [on(array, 'setElementBuffer'), indices, {type: GL.UNSIGNED_SHORT, offset: 0}],
    [on(array, 'getParameter'), GL.VERTEX_ATTRIB_ARRAY_SIZE, {location: 0}],
    [on(array, 'bindForDraw'), 3, 0, () => {}],
    ...['setDivisor', 'setGeneric', 'enable', 'disable'].map(method => [on(array, method), 'color', 1]),
    ...['setAttributes', 'initialize', 'setProps'].map(method => [on(array, method), {}]),
    [argument => array().bind(argument)?.unbind?.(), undefined],
    [on(program, 'draw'), draw],
    [
      on(program, 'draw'),
      {
        vertexArray: array().setElementBuffer(indices),
        firstIndex: 0,
        indexType: GL.UNSIGNED_SHORT,
        start: 0,
        end: 2,
        transformFeedback: null
      }
    ],
    [on(program, 'setUniforms'), uniforms],
    ...[
      'getParameter',
      'getUniformBlockIndex',
      'getActiveUniforms',
      'getActiveUniformBlockParameter',
      'uniformBlockBinding'
    ].map(method => [on(program, method), 0, 0]),
    [on(model, 'draw'), {attributes: {color: RED}, uniforms, parameters: {}}],
    ...['setAttributes', 'setIndices', 'setGeometry', 'setUniforms', 'setProps', 'setInstanceCount', 'transform'].map(
      method => [on(model, method), undefined]
    ),
    [on(pool, 'add'), {position: COVER}, {indices: [0, 1, 2], constants: {color: RED}, visible: true}],
    [on(pool, 'update'), mesh, {position: COVER}, {indices: null}],
    [on(pool, 'draw'), {uniforms, drawMode: 4, instanceCount: 1}],
    [on(pool, 'remove'), undefined],
    [on(pool, 'addGeometry'), {position: COVER}, {indices: [0, 1, 2]}],
    [on(pool, 'place'), pool.addGeometry({position: COVER}), {matrix: IDENTITY, fields: {size: 1}, layers: 1}],
    [on(pool, 'draw'), {program, uniforms, cull: IDENTITY, layers: 1, order: 'any'}],
    [on(pool, 'get'), 0],
    [on(pool, 'setMatrices'), [mesh], IDENTITY],
    [on(pool, 'setField'), [mesh], 'size', [1]],
    [on(mesh, 'setMatrix'), IDENTITY],
    [on(mesh, 'setFields'), {size: 1}],
    [on(list, 'add'), {program, vertexArray, uniforms}],
    [on(item, 'set'), {vertexCount: 3}],
    [on(list, 'remove'), undefined]
  ];
  if (isWebGL2(gl)) {
    table.push(
      [make(TransformFeedback), gl, {program, buffers: {0: {buffer, byteOffset: 0, byteSize: 4}}}],
      [on(new TransformFeedback(gl), 'setBuffer'), 0, buffer],
      [on(new TransformFeedback(gl), 'begin'), GL.POINTS]
    );
  }
  return {table, healthy: () => drawn(program, cover(program, GREEN), {uniforms})};
}

test('any value in any argument works or gives a VertexError', ALL, gl => {
  const {table, healthy} = calls(gl);
  const failures = [];
  warningsOf(() => {
    table.forEach(([work, ...args], row) => {
      oddValues().forEach((odd, oddIndex) => {
        args.forEach((arg, position) => {
          for (const spoilt of spoil(arg, odd)) {
            try {
              work(...args.with(position, spoilt));
            } catch (error) {
              if (!(error instanceof VertexError) || error.cause instanceof WebAssembly.RuntimeError)
                failures.push(`row ${row}, argument ${position}, value ${oddIndex}: ${error}`);
            }
          }
        });
      });
      check(gl.getError() === 0, `row ${row} left a GL error`);
    });
  });
  equal(failures.slice(0, 12), []);
  equal(healthy(), GREEN);
});
