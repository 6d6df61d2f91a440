// Whole geometries in models and pools. js-tests/peers has the real libraries' objects.
import {GL, Layout, MeshPool, Model} from 'stridegl';
import {equal, refuses} from '../assert.js';
import {ALL, test} from '../harness.js';
import {BLACK, BLUE, CLEAR, GREEN, RED, clear, column, flatProgram, row, shaders, warningsOf} from '../kit.js';

const shown = (drawable, options) => (clear(drawable.gl), drawable.draw(options), row(drawable.gl, 3));

const gltf = (values, components) => ({
  value: new Float32Array(values),
  components,
  componentType: GL.FLOAT,
  byteOffset: 64
});

const primitive = (positions, color, mode) => ({
  attributes: {
    POSITION: gltf(positions, 2),
    ...(color && {
      COLOR_0: gltf(
        Array(positions.length / 2)
          .fill(color)
          .flat(),
        4
      )
    })
  },
  mode
});

/** The middles of the first three pixels. */
const POINTS = [-0.875, -0.875, -0.625, -0.875, -0.375, -0.875];

test("a geometry's mode and attributes go when the next geometry comes", ALL, gl => {
  const model = new Model(gl, {program: flatProgram(gl), geometry: primitive(POINTS, RED, GL.POINTS)});
  equal(shown(model), [RED, RED, RED]);
  model.setGeometry(primitive(column(1)));
  warningsOf(() => equal(shown(model), [CLEAR, BLACK, CLEAR]));
  model
    .setGeometry(primitive(POINTS, RED, GL.POINTS))
    .setGeometry({position: {data: column(2), numComponents: 2}, color: {value: BLUE}});
  equal(shown(model), [CLEAR, CLEAR, BLUE]);
});

test('what the user sets wins over a geometry, and a refused geometry changes nothing', ALL, gl => {
  const model = new Model(gl, {
    program: flatProgram(gl),
    geometry: primitive(column(0), RED),
    attributes: {color: GREEN}
  });
  equal(shown(model), [GREEN, CLEAR, CLEAR]);
  equal(shown(model.setGeometry(primitive(column(1), RED))), [CLEAR, GREEN, CLEAR]);
  refuses('INVALID_DATA', () => model.setGeometry({...primitive(POINTS, RED, GL.POINTS), indices: [0.5]}), 'indices');
  refuses('INVALID_DATA', () => model.setGeometry({attributes: {POSITION: 0}, mode: GL.POINTS}), '"POSITION"');
  refuses('INVALID_ARGUMENT', () => model.setGeometry({...primitive(POINTS), topology: 'quads'}), 'drawMode');
  equal(shown(model), [CLEAR, GREEN, CLEAR]);
});

test('indices and an input named indices do not meet', ALL, gl => {
  const sources = shaders(gl, 'in vec2 position; in vec4 indices;', 'gl_Position = vec4(position, 0, 1); v = indices;');
  const attributes = {position: [...column(0), ...column(1)], indices: BLUE};
  equal(shown(new Model(gl, {...sources, attributes, indices: [6, 7, 8, 9, 10, 11]})), [CLEAR, BLUE, CLEAR]);
});

test("a pool's meshes keep their geometries' modes, unless the pool has one", ALL, gl => {
  const props = {program: flatProgram(gl), layout: new Layout({position: 'float32x2', color: 'unorm8x4'})};
  const pool = new MeshPool(gl, {...props, constants: {color: BLUE}});
  const points = pool.add(primitive(POINTS, RED, GL.POINTS));
  pool.add(primitive(column(1), GREEN));
  equal([shown(pool), pool.stats.drawCalls], [[RED, GREEN, RED], 2]);
  pool.update(points, primitive(column(0)));
  equal([shown(pool), pool.stats.drawCalls], [[BLUE, GREEN, CLEAR], 1]);
  const triangles = new MeshPool(gl, {...props, drawMode: GL.TRIANGLES});
  refuses('INVALID_ARGUMENT', () => triangles.add(primitive(POINTS, RED, GL.POINTS)), 'mode is 0');
  equal(triangles.stats.meshes, 0);
});

test('a pool takes indices from among its sources, and lets no other name displace a constant', ALL, gl => {
  const layout = new Layout({position: 'float32x2', color: 'unorm8x4'});
  const pool = new MeshPool(gl, {program: flatProgram(gl), layout, constants: {color: BLUE}});
  pool.add({positions: [...column(0), ...column(1)], colors: Array(12).fill(RED), indices: [6, 7, 8, 9, 10, 11]});
  pool.add(primitive(column(2), RED), {constants: {color: GREEN}});
  equal(shown(pool), [CLEAR, BLUE, GREEN]);
});
