import {Buffer, GL, Layout, MeshPool, Program, getCapabilities} from 'stridegl';
import {seeded, times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {ALL, BARE, WEBGL2, test} from '../../harness.js';
import {
  BLACK,
  BLUE,
  CLEAR,
  GREEN,
  RED,
  arrayOf,
  clear,
  column,
  flatProgram,
  indexBuffer,
  isWebGL2,
  pixels,
  row,
  shaders,
  spy,
  watchUploads
} from '../../kit.js';
import {EVERY} from '../../pool-kit.js';

const QUAD = [0, 1, 2, 2, 1, 3];

/** The four corners of a column, in the order of a strip. */
const corners = x => [...column(x).slice(0, 6), ...column(x).slice(10)];

const poolOf = (gl, props) =>
  new MeshPool(gl, {program: flatProgram(gl), layout: new Layout({position: 'float32x2'}), ...props});

const shown = (pool, count, options) => (clear(pool.gl), pool.draw(options), row(pool.gl, count));

test('indexed and unindexed meshes draw in order in one call, each with its own constant', EVERY, gl => {
  const pool = poolOf(gl, {constants: {color: BLACK}});
  pool.add({position: corners(0)}, {indices: QUAD, constants: {color: RED}});
  const covered = pool.add({position: [...column(1), 0, 0]}, {constants: {color: RED}});
  const top = pool.add(
    {position: corners(1)},
    {indices: new Uint8Array(QUAD), constants: {color: [new Uint8Array([0, 255, 0]), {normalized: true}]}}
  );
  pool.add({position: column(2)});
  const calls = spy(gl, 'drawElements', 'drawArrays');
  equal([shown(pool, 4), calls.length, pool.stats.drawCalls], [[RED, GREEN, BLACK, CLEAR], 1, 1]);
  top.visible = false;
  equal([shown(pool, 2), calls.length], [[RED, RED], 2]);
  pool.remove(covered).remove(covered);
  equal(shown(pool, 2), [RED, CLEAR]);
  refuses('DELETED', () => pool.update(covered, {position: column(0)}), 'mesh');
});

test('an unchanged pool uploads nothing, and hiding a mesh uploads only indices', ALL, gl => {
  const pool = poolOf(gl);
  const [, mesh] = times(3, x => pool.add({position: column(x)}, {constants: {color: RED}}));
  pool.draw();
  const uploads = watchUploads(gl);
  pool.draw();
  equal(uploads(), []);
  mesh.visible = false;
  pool.draw();
  equal(uploads().filter(Boolean), [12 * 2]);
});

test('update changes some attributes, the size, the indices or the constants, and keeps the order', EVERY, gl => {
  const pool = poolOf(gl, {layout: new Layout({position: 'float32x2', color: 'unorm8x4'})});
  const mesh = pool.add({position: corners(0), color: times(4, () => RED)}, {indices: QUAD});
  pool.add({position: column(2)}, {constants: {color: BLUE}});
  equal(shown(pool.update(mesh, {position: corners(1)}), 3), [CLEAR, RED, BLUE]);
  equal(shown(pool.update(mesh, null, {constants: {color: GREEN}}), 3), [CLEAR, GREEN, BLUE]);
  equal(shown(pool.update(mesh, {position: [...column(0), ...column(2)]}, {indices: null}), 3), [GREEN, CLEAR, BLUE]);
  equal(shown(pool.update(mesh, {}, {indices: [6, 7, 8]}), 3), [CLEAR, CLEAR, BLUE]);
});

test('a bad mesh is refused, and the pool is as it was', ALL, gl => {
  const pool = poolOf(gl);
  const mesh = pool.add({position: corners(0)}, {indices: QUAD, constants: {color: RED}});
  refuses('OUT_OF_RANGE', () => pool.add({position: corners(1)}, {indices: [0, 1, 4]}), 'index 4 at position 2');
  refuses('INVALID_DATA', () => pool.add({}), '"position"');
  refuses('COUNT_MISMATCH', () => pool.add({position: [1, 2, 3]}), '"position"');
  refuses('OUT_OF_RANGE', () => pool.update(mesh, {position: [0, 0]}), 'index 1');
  refuses(
    'INVALID_SIZE',
    () => pool.update(mesh, {position: corners(1)}, {constants: {color: [1, 2, 3, 4, 5]}}),
    '"color"'
  );
  refuses('INVALID_ARGUMENT', () => poolOf(gl).remove(mesh), 'another pool');
  equal([shown(pool, 2), pool.stats.meshes, pool.stats.vertices], [[RED, CLEAR], 1, 4]);
  refuses('DELETED', () => pool.delete().delete().draw());
});

test('strips stay apart, by restarts, by multi-draw, or by a loop', EVERY, gl => {
  const pool = poolOf(gl, {drawMode: GL.TRIANGLE_STRIP});
  pool.add({position: corners(0)}, {constants: {color: RED}});
  pool.add({position: corners(2)}, {constants: {color: GREEN}, indices: [0, 1, 2, 3]});
  equal(
    [shown(pool, 3), pool.stats.drawCalls],
    [[RED, CLEAR, GREEN], isWebGL2(gl) || getCapabilities(gl).multiDraw ? 1 : 2]
  );
});

test("a mesh's own restart indices are kept", WEBGL2, gl => {
  const pool = poolOf(gl, {constants: {color: RED}});
  pool.add({position: corners(4)});
  pool.add({position: [...corners(0), ...corners(2)]}, {indices: new Uint8Array([0, 1, 2, 3, 255, 4, 5, 6, 7])});
  equal(shown(pool, 5, {drawMode: GL.TRIANGLE_STRIP}), [RED, CLEAR, RED, CLEAR, RED]);
});

test('indices widen past 65535 vertices, or without the extension reach them in windows', EVERY, gl => {
  const pool = poolOf(gl);
  const padded = (x, vertices) => {
    const position = new Float32Array(vertices * 2);
    position.set(column(x), position.length - 12);
    return position;
  };
  [RED, GREEN, BLUE].forEach((color, x) =>
    pool.add({position: padded(x, 32_768)}, {indices: times(6, index => 32_762 + index), constants: {color}})
  );
  pool.add({position: padded(3, 69_999)}, {constants: {color: BLACK}});
  equal([shown(pool, 4), pool.stats.drawCalls], [[RED, GREEN, BLUE, BLACK], getCapabilities(gl).uint32Indices ? 1 : 3]);
});

test('a shader moves meshes by their ids, with no upload', ALL, gl => {
  const declarations = `in vec2 position; in ${isWebGL2(gl) ? 'uint' : 'float'} meshId; uniform float shifts[2];`;
  const program = new Program(
    gl,
    shaders(
      gl,
      declarations,
      'gl_Position = vec4(position.x + shifts[int(meshId)], position.y, 0, 1); v = vec4(meshId, 0, 0, 1);'
    )
  );
  const pool = poolOf(gl, {program});
  const meshes = times(2, () => pool.add({position: column(0)}));
  equal(
    [meshes.map(mesh => mesh.id), shown(pool, 3, {uniforms: {shifts: [0, 0.25]}})],
    [
      [0, 1],
      [BLACK, RED, CLEAR]
    ]
  );
  const uploads = spy(gl, 'bufferData', 'bufferSubData');
  equal([shown(pool, 3, {uniforms: {shifts: [0.5, 0]}}), uploads], [[RED, CLEAR, BLACK], []]);
  equal(
    [
      pool.remove(meshes[0]).add({position: column(0)}).id,
      pool
        .describe()
        .map(({name}) => name)
        .sort()
    ],
    [0, ['meshId', 'position']]
  );
});

test('churn does not grow a pool, and an emptied one shrinks', ALL, gl => {
  const pool = poolOf(gl);
  const add = round => pool.add({position: new Float32Array(6 * (1 + ((round * 7) % 40)))}, {constants: {color: RED}});
  const meshes = times(200, add);
  const capacities = times(4000, round => {
    pool.remove(meshes[(round * 13) % 200]);
    meshes[(round * 13) % 200] = add(round * 3);
    if (round % 100 === 0) pool.draw();
    return pool.stats.capacity;
  });
  check(Math.max(...capacities.slice(2000)) <= Math.max(...capacities.slice(0, 2000)), 'the pool kept growing');
  check(pool.stats.capacity < 2 * pool.stats.vertices, 'the pool is mostly holes');
  meshes.forEach(mesh => pool.remove(mesh));
  equal([pool.draw(), pool.stats.capacity], [false, 256]);
});

for (const seed of [1, 2, 3]) {
  test(`a pool under random changes draws as its meshes would one by one (seed ${seed})`, [...ALL, ...BARE], gl => {
    const random = seeded(seed);
    const program = flatProgram(
      gl,
      random.pick([
        {position: 0, color: 1},
        {color: 0, position: 2}
      ])
    );
    const layout = new Layout({
      position: random.pick(['float32x2', 'snorm16x2', isWebGL2(gl) ? 'float16x3' : 'snorm8x2'])
    });
    const components = layout.accessors.position.size;
    const drawMode = [GL.TRIANGLES, GL.TRIANGLE_STRIP, GL.TRIANGLE_FAN][seed % 3];
    const [pool, meshes] = [new MeshPool(gl, {program, layout, drawMode}), []];
    const positions = count => times(count * components, () => random.next() * 2 - 1);
    const color = () => [...times(3, () => random.int(0, 1)), 1];
    const shape = (count = random.pick([0, 3, 4, 7, 40])) => ({
      position: positions(count),
      indices: count && random.chance(0.5) ? times(random.int(0, 9), () => random.int(0, count - 1)) : null
    });
    for (let step = 0; step < 120; step++) {
      const [action, mesh] = [random.int(0, 7), random.pick(meshes)];
      if (action < 2 || !mesh) {
        const added = {...shape(), color: color(), visible: true};
        meshes.push({...added, handle: pool.add(added, {indices: added.indices, constants: {color: added.color}})});
      } else if (action === 2) {
        pool.remove(meshes.splice(meshes.indexOf(mesh), 1)[0].handle);
      } else if (action === 3) {
        pool.update(mesh.handle, Object.assign(mesh, shape()), {indices: mesh.indices});
      } else if (action === 4) {
        pool.update(mesh.handle, Object.assign(mesh, {position: positions(mesh.position.length / components)}));
      } else if (action === 5) {
        pool.update(mesh.handle, null, {constants: {color: (mesh.color = color())}});
      } else {
        mesh.handle.visible = mesh.visible = !mesh.visible;
      }
      if (random.chance(0.6)) continue;
      clear(gl);
      for (const {position, indices, color} of meshes.filter(({visible}) => visible)) {
        const vertexArray = arrayOf(program, {...layout.attributes(new Buffer(gl, layout.pack({position}))), color});
        program.draw({vertexArray: vertexArray.setElementBuffer(indices && indexBuffer(gl, indices)), drawMode});
      }
      const expected = pixels(gl);
      clear(gl);
      pool.draw();
      equal(pixels(gl), expected, `step ${step}`);
    }
  });
}
