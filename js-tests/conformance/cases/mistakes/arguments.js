// Any value in any argument works or gives a VertexError, and the package is unharmed.
import {
  Accessor,
  Buffer,
  DrawList,
  GL,
  Model,
  Program,
  StreamBuffer,
  TransformFeedback,
  UniformBlock,
  VertexArray,
  configure,
  getCapabilities
} from 'stridegl';
import {equal} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {checkOddArguments, make, on, subjects} from '../../argument-kit.js';
import {COVER, GREEN, RED, cover, indexBuffer, isWebGL2, twoBlocks} from '../../kit.js';

/** Each call, as a function and arguments that are valid for it. */
function calls(gl) {
  const {program, uniforms, healthy} = subjects(gl);
  const [buffer, indices, vertexArray] = [new Buffer(gl, 64), indexBuffer(gl, [0, 1, 2]), cover(program, RED)];
  const [list, model] = [new DrawList(gl), new Model(gl, {program, attributes: {position: COVER, color: RED}})];
  const item = list.add({program, vertexArray});
  const accessor = {type: GL.FLOAT, size: 2, offset: 0, stride: 8, divisor: 0, normalized: false, integer: false};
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
  const [array, spare] = [() => cover(program, RED), () => new Buffer(gl, 64)];
  const table = [
    [make(Buffer), gl, props],
    [make(StreamBuffer), gl, {mode: 'ring', buffers: 2}],
    [make(Accessor), accessor],
    [
      make(Program),
      gl,
      {handle: undefined, vs: '', fs: '', varyings: [], locations: {a: 1}, bufferMode: GL.SEPARATE_ATTRIBS}
    ],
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
    [make(DrawList), gl, {sort: true}],
    [Accessor.fromGLTF, {componentType: GL.FLOAT, type: 'VEC2', byteOffset: 0}, {byteStride: 8}],
    [Accessor.resolve, accessor],
    [configure, gl, {constantAttributeZero: 'auto', strict: false}],
    [getCapabilities, gl],
    [VertexArray.setGeneric, gl, 7, RED],
    [VertexArray.isSupported, gl, {constantAttributeZero: true}],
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
    [on(program, 'draw'), {vertexArray, baseVertex: 0, ranges: {starts: [0], counts: [3], instanceCounts: [1]}}],
    [on(program, 'draw'), {vertexArray, parameters: {stencilFunc: [GL.LESS, 1, 1], stencilMask: 1}}],
    [on(program, 'setUniforms'), {map: {texture: uniforms.map, sampler: null}}],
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
    [on(list, 'add'), {program, vertexArray, uniforms}],
    [on(item, 'set'), {vertexCount: 3}],
    [on(list, 'remove'), undefined]
  ];
  if (isWebGL2(gl)) {
    const blockProps = {program: new Program(gl, twoBlocks(gl)), name: 'A', uniforms: {inA: RED}};
    table.push(
      [make(UniformBlock), gl, blockProps],
      [on(new UniformBlock(gl, blockProps), 'setUniforms'), {inA: RED}],
      [make(TransformFeedback), gl, {program, buffers: {0: {buffer, byteOffset: 0, byteSize: 4}}}],
      [on(new TransformFeedback(gl), 'setBuffer'), 0, buffer],
      [on(new TransformFeedback(gl), 'begin'), GL.POINTS]
    );
  }
  return {table, healthy};
}

test('any value in any argument works or gives a VertexError', ALL, gl => {
  const {table, healthy} = calls(gl);
  checkOddArguments(gl, table);
  equal(healthy(), GREEN);
});
