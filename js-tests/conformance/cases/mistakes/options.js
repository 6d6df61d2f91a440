// A likely slip in the name of an option gets one warning, and any other name gets none.
import {Buffer, DrawList, Program, StreamBuffer, TransformFeedback, VertexArray, configure, withPass} from 'stridegl';
import {times} from '../../../random.js';
import {check, equal} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {IDENTITY, RED, cover, flatProgram, shaders, warningsOf} from '../../kit.js';
import {heard, modelOf, position, warnsOnce} from '../../mistake-kit.js';

test('a key that is a slip, another word or a level too high is named, wherever it is given', WEBGL2, gl => {
  const [program, buffer, data] = [flatProgram(gl), new Buffer(gl, 64), new Float32Array(2)];
  const [vertexArray, model, list] = [cover(program, RED), modelOf(gl), new DrawList(gl)];
  const block = new Program(gl, shaders(gl, 'uniform Tint { vec4 tint; };', 'v = tint;'));
  const capturing = new Program(gl, {...shaders(gl, '', ''), varyings: ['v']});
  const indices = [0, 1, 2];
  for (const [given, meant, work] of [
    ['index', 'indices', () => modelOf(gl, {index: indices})],
    ['elements', 'indices', () => modelOf(gl, {elements: indices})],
    ['mode', 'drawMode', () => modelOf(gl, {mode: 0})],
    ['topology', 'drawMode', () => modelOf(gl, {topology: 'point-list'})],
    ['depthTest', 'parameters', () => modelOf(gl, {depthTest: true})],
    ['position', 'attributes', () => modelOf(gl, {attributes: {color: RED}, position})],
    ['vs', 'initialize', () => model.setProps({vs: ''})],
    ['unifroms', 'uniforms', () => model.draw({unifroms: {}})],
    ['feedbackBuffer', 'feedbackBuffers', () => model.transform({feedbackBuffer: {}})],
    ['index', 'indices', () => modelOf(gl, {geometry: {attributes: {position}, index: indices}})],
    [
      'normalised',
      'normalized',
      () => model.setAttributes({color: {value: new Uint8Array(12), size: 4, normalised: true}})
    ],
    ['normalised', 'normalized', () => cover(program, [buffer, {normalised: true}])],
    ['byteOffset', 'offset', () => cover(program, {buffer, byteOffset: 8})],
    ['indices', 'elements', () => new VertexArray(gl, {program, indices: buffer})],
    ['color', 'attributes', () => new VertexArray(gl, {program, color: RED})],
    ['retian', 'retain', () => new Buffer(gl, {data, retian: true})],
    ['size', 'byteLength', () => new Buffer(gl, {size: 1024})],
    ['mode', 'StreamBuffer', () => new Buffer(gl, {mode: 'ring'})],
    ['bufers', 'buffers', () => new StreamBuffer(gl, {bufers: 2})],
    ['data', 'setData', () => buffer.setProps({data})],
    ['ofset', 'offset', () => buffer.subData({data, ofset: 8})],
    ['offset', 'writeOffset', () => buffer.copyData({sourceBuffer: new Buffer(gl, 8), offset: 8})],
    ['offset', 'srcByteOffset', () => buffer.getData({offset: 8})],
    ['taregt', 'target', () => buffer.unbind({taregt: gl.COPY_READ_BUFFER})],
    ['varying', 'varyings', () => new Program(gl, {...shaders(gl, '', ''), varying: ['v']})],
    ['fs', 'initialize', () => program.setProps({fs: ''})],
    ['byteOffset', 'offset', () => block.setUniforms({Tint: {buffer, byteOffset: 0}})],
    ['count', 'vertexCount', () => program.draw({vertexArray, count: 3})],
    ['blend', 'parameters', () => program.draw({vertexArray, blend: true})],
    ['cull', 'parameters', () => program.draw({vertexArray, cull: true})],
    ['instances', 'instanceCount', () => list.add({program, vertexArray, instances: 2})],
    ['sorted', 'sort', () => new DrawList(gl, {sorted: true})],
    ['feedbackBuffers', 'buffers', () => new TransformFeedback(gl, {feedbackBuffers: {}})],
    [
      'byteLength',
      'byteSize',
      () => new TransformFeedback(gl, {program: capturing, buffers: {v: {buffer, byteLength: 16}}})
    ],
    ['depthTest', 'parameters', () => withPass(gl, {depthTest: true}, () => {})],
    ['stict', 'strict', () => configure(gl, {stict: true})]
  ])
    warnsOnce('UNKNOWN_OPTION', work, `"${given}"`, meant);
});

test('a slip is named when it first comes to a warm draw, but not while it has no value', ALL, gl => {
  const program = flatProgram(gl);
  const options = {vertexArray: cover(program, RED), vertexcount: undefined};
  equal(
    heard(() => times(5, () => program.draw(options))),
    []
  );
  warnsOnce('UNKNOWN_OPTION', () => program.draw(Object.assign(options, {vertexcount: 3})), 'vertexCount');
});

test('keys that are not like any of ours are left alone', ALL, gl => {
  const program = flatProgram(gl);
  const view = {cull: IDENTITY, order: 'any', layers: 1, label: 'main', logPriority: 1};
  const quiet = () => {
    program.draw({...view, vertexArray: cover(program, RED, {owner: 'me', size: 2})});
    modelOf(gl, {pickable: true, mode: 'night', drawMode: gl.TRIANGLES}).draw(view);
    withPass(gl, view, () => Promise.resolve());
  };
  equal(heard(quiet), []);
});

test('a near miss of an option is warned of once, and any other name is not', ALL, gl => {
  const program = flatProgram(gl);
  const warnings = warningsOf(() => {
    for (let frame = 0; frame < 3; frame++)
      program.draw({vertexArray: cover(program, RED), vertexcount: 3, logPriority: 1});
  });
  equal(warnings.length, 1);
  check(warnings[0].includes('"vertexcount"') && warnings[0].includes('vertexCount'), warnings[0]);
});

test("another library's count, and an argument after a buffer's data, are named", WEBGL2, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, RED);
  const warnings = heard(() => {
    program.draw({vertexArray, indexCount: 3});
    new Buffer(gl, [0, 1, 2], {target: gl.ELEMENT_ARRAY_BUFFER});
  });
  equal(
    warnings.map(({code}) => code),
    ['UNKNOWN_OPTION', 'UNKNOWN_OPTION']
  );
  check(/"indexCount".*vertexCount/.test(warnings[0].message), warnings[0].message);
  check(/\{target\}.*\{data, target/.test(warnings[1].message), warnings[1].message);
});
