// What data means on its way into buffers, models and pools. js-tests/peers/data has the real libraries' objects.
import {Buffer, GL, Layout, MeshPool, Model} from 'stridegl';
import {check, equal, near, refuses} from '../assert.js';
import {ALL, WEBGL2, test} from '../harness.js';
import {
  BLUE,
  CLEAR,
  COVER,
  FLAT,
  GREEN,
  RED,
  clear,
  column,
  flatProgram,
  indexBuffer,
  loseAndRestore,
  pixel,
  probe,
  row,
  shaders
} from '../kit.js';

const shown = drawable => (clear(drawable.gl), drawable.draw(), pixel(drawable.gl));

test('a model takes buffers and data that are paired with accessors', ALL, gl => {
  const layout = new Layout({position: 'float32x2', color: 'unorm8x4'});
  const buffer = new Buffer(gl, layout.pack({position: COVER, color: [GREEN, GREEN, GREEN]}));
  const model = new Model(gl, {program: flatProgram(gl), attributes: layout.attributes(buffer)});
  equal(shown(model), GREEN);
  const woven = Uint8Array.of(9, 0, 0, 255, 9, 0, 0, 255, 9, 0, 0, 255);
  equal(shown(model.setAttributes({color: [woven, {size: 3, stride: 4, offset: 1, normalized: true}]})), BLUE);
});

test("an empty array draws nothing, and a short one is a constant, as twgl's {value} is", ALL, gl => {
  const model = new Model(gl, {program: flatProgram(gl), attributes: {position: [], color: {value: RED}}});
  equal(model.draw(), false);
  equal(shown(model.setAttributes({position: COVER})), RED);
  model.setProps({drawMode: GL.POINTS, attributes: {position: {value: [-0.875, -0.875]}, color: {value: BLUE}}});
  equal([shown(model), model.getVertexCount()], [BLUE, 1]);
});

test('a model keeps a buffer that it uploaded for as long as any attribute reads it', ALL, gl => {
  const model = new Model(gl, {program: flatProgram(gl), attributes: {position: COVER, color: RED}});
  const {position} = model.getAttributes();
  model.setAttributes({position: null, spare: position}).setAttributes({position, spare: null});
  equal(shown(model), RED);
  model.setAttributes({position: COVER});
  check(position.handle === null);
});

test('subData writes plain numbers as bytes into bytes, unless an array reads those as something else', ALL, gl => {
  const {receive} = probe(gl, 'vec4');
  const bytes = new Buffer(gl, new Uint8Array(16)).subData([255, 0, 0, 255]);
  equal(receive(bytes, 2), [[255, 0, 0, 255], CLEAR]);
  refuses('INVALID_DATA', () => bytes.subData([0.5]), 'UNSIGNED_BYTE');
  receive([bytes, {type: GL.FLOAT}]);
  equal(receive([bytes.subData([0.5, 1, 2, 3]), {type: GL.FLOAT}]), [[0.5, 1, 2, 3]]);
});

test('subData converts indices to the width that was chosen for them', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float');
  const indices = indexBuffer(gl, [0, 0, 0, 0]);
  vertexArray.setAttributes({value: new Buffer(gl, [10, 11, 12, 13])}).setElementBuffer(indices);
  indices.subData(Uint32Array.of(1, 2)).subData({data: Uint8Array.of(3, 3), offset: 4});
  equal(read(4).flat(), [0, 11, 12, 13]);
  refuses('INVALID_DATA', () => indices.subData(Uint32Array.of(0, 70000)), '70000');
  equal(read(4).flat(), [0, 11, 12, 13]);
});

test('subData keeps a restart one, and lets no vertex become one', WEBGL2, gl => {
  const indices = indexBuffer(gl, [0, 0]).subData(Uint32Array.of(1, 2 ** 32 - 1));
  refuses('INVALID_DATA', () => indices.subData(Uint32Array.of(65535)), '65535');
  equal(indices.getData(), [1, 65535]);
});

test("a pool's constant is read as vertex data of its type is", ALL, gl => {
  const pool = new MeshPool(gl, {
    program: flatProgram(gl),
    layout: new Layout({position: 'float32x2', color: 'unorm8x4'})
  });
  const bytes = Uint8Array.of(128, 64, 0, 255);
  const colors = [
    bytes,
    [bytes, {normalized: true}],
    Uint16Array.from(bytes, byte => 257 * byte),
    {r: 128 / 255, g: 64 / 255, b: 0}
  ];
  colors.forEach((color, x) => pool.add({position: column(x)}, {constants: {color}}));
  pool.add({position: column(4), color: {value: bytes, constant: true}});
  pool.draw();
  near(row(gl, 5), Array(5).fill([128 / 255, 64 / 255, 0, 1]));
});

test('data that cannot be honoured is refused by name', ALL, gl => {
  const program = flatProgram(gl);
  const layout = new Layout({position: 'float32x2'});
  const value = new Float32Array(COVER);
  const model = position => new Model(gl, {program, attributes: {position}});
  refuses('SPARSE_ACCESSOR', () => model({value, components: 2, componentType: GL.FLOAT, sparse: {}}), '"position"');
  refuses('UNSUPPORTED', () => model({value, size: 2, columnStride: 8}), '"position"', 'columnStride');
  refuses(
    'INVALID_DATA',
    () => layout.pack({position: {buffer: gl.createBuffer(), numComponents: 2}}),
    '"position"',
    'GPU'
  );
  refuses('INVALID_DATA', () => new Buffer(gl, {attributes: {position: {value, size: 2}}}), 'not data');
});

const LOST_MODELS = {
  'flat arrays': () => ({attributes: {position: [...COVER], color: [...GREEN]}}),
  'a flat array of colours': () => ({
    attributes: {position: new Float32Array(COVER), color: [GREEN, GREEN, GREEN].flat()}
  }),
  "glTF's names": () => ({
    geometry: {
      attributes: {POSITION: {value: [...COVER], size: 2}, COLOR_0: {value: GREEN, constant: true}},
      indices: [0, 1, 2]
    }
  })
};

test('a model that is made while the context is lost is as one made on a live context', ALL, async gl => {
  let models;
  await loseAndRestore(gl, () => {
    models = Object.entries(LOST_MODELS).map(([name, make]) => {
      const props = make();
      const model = new Model(gl, {...shaders(gl, ...FLAT), ...props});
      props.attributes?.position.fill(0);
      equal(model.draw(), false);
      return [name, model];
    });
  });
  for (const [name, model] of models) {
    equal(model.getVertexCount(), 3, name);
    equal(shown(model), GREEN, name);
  }
});

test('what was given while the context was lost waits for the types of the inputs and uniforms', WEBGL2, async gl => {
  const sources = shaders(
    gl,
    'in vec2 position; in uint kind; struct Pair { float x; float y; }; uniform Pair pair; uniform vec2 vector;',
    'gl_Position = vec4(position, 0, 1); v = vec4(kind == 16777217u, pair.y, vector.y, 1);'
  );
  const uniforms = {pair: {x: 0, y: 1}, vector: {x: 0, y: 1}};
  let model, misfit;
  await loseAndRestore(gl, () => {
    model = new Model(gl, {...sources, attributes: {position: COVER, kind: Array(3).fill(16777217)}, uniforms});
    misfit = new Model(gl, {...sources, attributes: {position: COVER, kind: {value: [1, 2, 0.5], size: 1}}});
  });
  clear(gl);
  model.program.draw({vertexArray: model.vertexArray});
  equal(pixel(gl), [1, 1, 1, 1]);
  refuses('INVALID_DATA', () => misfit.draw(), 'kind', '0.5');
  equal(shown(misfit.setAttributes({kind: [16777217]})), RED);
});
