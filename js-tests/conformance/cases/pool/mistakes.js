import {GL, Layout, MeshPool, Program, withPass} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {checkOddArguments, make, on, subjects} from '../../argument-kit.js';
import {COVER, GREEN, IDENTITY, RED, colored, flatProgram, loseAndRestore, shaders} from '../../kit.js';
import {heard, warnsOnce} from '../../mistake-kit.js';
import {BAR, stage} from '../../pool-kit.js';
import {times} from '../../../random.js';

test('an async pass, clamped colours and a pick in pixels are warned of', WEBGL2, gl => {
  const [layout, {pool}] = [new Layout({color: 'unorm8x4'}), stage(gl)];
  warnsOnce('ASYNC_PASS', () => withPass(gl, {}, async () => {}), 'await');
  warnsOnce('CLAMPED', () => layout.pack({color: [255, 128, 0, 255]}), 'divide', 'Uint8Array');
  warnsOnce('OFF_SCREEN', () => pool.pick([400, 300], IDENTITY), '-1 to 1');
});

test("a key that is a slip or a level too high is named, in any of a pool's calls", WEBGL2, gl => {
  const {pool, program} = stage(gl);
  const mesh = pool.add(BAR);
  for (const [given, meant, work] of [
    ['orgin', 'origin', () => new MeshPool(gl, {layout: pool.layout, orgin: [0, 0, 0]})],
    ['color', 'fields', () => pool.add(BAR, {color: RED})],
    ['postion', 'position', () => pool.update(mesh, {postion: BAR.position})],
    ['layer', 'layers', () => pool.pick([0, 0], IDENTITY, {layer: 1})],
    ['vertexCount', 'whole meshes', () => pool.draw({program, vertexCount: 3})]
  ])
    warnsOnce('UNKNOWN_OPTION', work, `"${given}"`, meant);
});

test("a matrix with no value is named once in a pool's draws, even across a loss", ALL, async gl => {
  const {pool, program} = stage(gl);
  program.initialize(
    shaders(
      gl,
      'in vec2 position; uniform mat4 view; uniform float fade, unused;',
      'gl_Position = view * vec4(position, fade, 1);'
    )
  );
  warnsOnce('UNSET_UNIFORM', () => (pool.add(BAR), pool.draw({program})), '"view"');
  await loseAndRestore(gl);
  equal(
    heard(() => pool.draw({program})),
    []
  );
});

test("a pool refuses another context's program", ALL, (gl, another) => {
  const program = flatProgram(another());
  refuses('WRONG_CONTEXT', () => new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})}));
});

test('a pool that is given no gl says so', WEBGL2, () => {
  for (const first of [undefined, null, {data: [1]}])
    refuses('INVALID_CONTEXT', () => new MeshPool(first), 'first argument', 'WebGLRenderingContext');
});

test('a pool whose own program is deleted refuses to place a mesh, as it does to add one', ALL, gl => {
  const program = flatProgram(gl);
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
  const geometry = pool.addGeometry({position: COVER});
  program.delete();
  refuses('DELETED', () => pool.add({position: COVER}), 'program');
  refuses('DELETED', () => pool.place(geometry), 'program');
  equal(pool.stats.meshes, 0);
});

test("any value in any argument of a pool's works or gives a VertexError", ALL, gl => {
  const {program, uniforms, healthy} = subjects(gl);
  const layout = new Layout({position: 'float32x2'});
  const pool = new MeshPool(gl, {program, layout, fields: {size: 'float'}});
  const mesh = pool.add({position: COVER});
  checkOddArguments(gl, [
    [make(MeshPool), gl, {program, layout, drawMode: 4, idAttribute: 'id', constants: {color: RED}}],
    [make(MeshPool), gl, {layout, fields: {size: 'float'}, positionAttribute: 'position'}],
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
    [on(mesh, 'setFields'), {size: 1}]
  ]);
  equal(healthy(), GREEN);
});

test('the glsl of a pool with another idAttribute is refused', ALL, gl => {
  const {pool} = stage(gl);
  pool.add(BAR);
  refuses('INCOMPATIBLE_PROGRAM', () => pool.draw({program: stage(gl, {idAttribute: 'part'}).program}), '"meshId"');
});

test('an integer that a float cannot hold is refused, however its field is set', WEBGL2, gl => {
  const pool = new MeshPool(gl, {layout: new Layout({position: 'float32x3'}), fields: {kind: 'int'}});
  const mesh = pool.add(BAR, {fields: {kind: 5}});
  refuses('INVALID_DATA', () => mesh.setFields({kind: 2 ** 24 + 1}));
  for (const Type of [Int32Array, Uint32Array, Float64Array])
    refuses('INVALID_DATA', () => pool.setField([mesh], 'kind', Type.of(2 ** 24 + 1)));
  equal(mesh.getFields(), {kind: 5});
});

test('constants that would pass the limit of bytes are refused before any is repeated', WEBGL2, gl => {
  const names = times(14, index => `c${index}`);
  const program = new Program(gl, colored(gl, `in vec4 ${names};`, names.join(' + ')));
  const constants = Object.fromEntries(names.map(name => [name, RED]));
  const position = {value: new Uint8Array(2 * 10_000_000), size: 2};
  const formats = Object.fromEntries(names.map(name => [name, 'float32x4']));
  for (const layout of [{position: 'uint8x2'}, {position: 'uint8x2', ...formats}]) {
    const pool = new MeshPool(gl, {program, layout: new Layout(layout), drawMode: GL.POINTS});
    refuses('LIMIT_EXCEEDED', () => pool.add({position}, {constants}));
    equal([pool.stats.meshes, pool.stats.capacity], [0, 0]);
  }
});

test("culling a pool that has an origin by the camera's own matrix is named", WEBGL2, gl => {
  const far = [1e6, 0, 0];
  const [matrix, camera] = [1, -1].map(sign => IDENTITY.with(12, sign * far[0]));
  const drawWith = cullOf => {
    const {pool, shown} = stage(gl, {origin: far});
    pool.add(BAR, {matrix});
    return () => shown(1, {cull: cullOf(pool)});
  };
  warnsOnce(
    'ALL_CULLED',
    drawWith(() => camera),
    'origin',
    'pool.relative'
  );
  equal(heard(drawWith(pool => pool.relative(camera))), []);
  equal(heard(drawWith(pool => pool.relative(camera.with(13, 50)))), []);
});
