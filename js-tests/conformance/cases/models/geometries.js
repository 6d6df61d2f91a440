// Whole geometries in models. js-tests/peers has the real libraries' objects.
import {GL, Model} from 'stridegl';
import {equal, refuses} from '../../assert.js';
import {ALL, test} from '../../harness.js';
import {POINTS, primitive} from '../../geometry-kit.js';
import {BLACK, BLUE, CLEAR, GREEN, RED, clear, column, flatProgram, row, shaders, warningsOf} from '../../kit.js';

const shown = (drawable, options) => (clear(drawable.gl), drawable.draw(options), row(drawable.gl, 3));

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
