import {
  Buffer,
  DrawList,
  GL,
  Layout,
  MeshPool,
  Model,
  Program,
  StreamBuffer,
  TransformFeedback,
  configure
} from 'stridegl';
import {check, equal, refuses} from '../assert.js';
import {ALL, WEBGL2, test} from '../harness.js';
import {
  BLUE,
  CAPTURE,
  COVER,
  FLAT,
  GREEN,
  RED,
  arrayOf,
  clear,
  column,
  computeProgram,
  cover,
  drawn,
  flatProgram,
  indexBuffer,
  linkRaw,
  loseAndRestore,
  pixel,
  row,
  shaders,
  solidTexture
} from '../kit.js';

const TINTED = [
  'in vec2 position; in vec4 color; uniform vec4 tint[2];',
  'gl_Position = vec4(position, 0, 1); v = color * tint[0] + tint[1];'
];

/** One of every class, each drawing a column. Returns a function that draws them all and reads the columns. */
function buildScene(gl) {
  configure(gl, {constantAttributeZero: 'buffer'});
  const program = new Program(gl, {...shaders(gl, ...TINTED), uniforms: {tint: [1, 1, 1, 1, 1, 1, 1, 1]}}).setUniforms({
    'tint[1]': [0, 0, 0, 0]
  });
  const retained = (data, props) => new Buffer(gl, {data, retain: true, ...props});
  const instanced = arrayOf(program, {
    position: retained(new Float32Array(12)).subData(column(0)),
    color: retained(RED, {divisor: 1}),
    indices: indexBuffer(gl, new Uint32Array([0, 1, 2, 3, 4, 5]), {retain: true})
  });
  const list = new DrawList(gl);
  list.add({
    program,
    vertexArray: arrayOf(program, {position: new StreamBuffer(gl, {retain: true}).write(column(1)), color: GREEN})
  });
  const pool = new MeshPool(gl, {program, layout: new Layout({position: 'float32x2'})});
  pool.add({position: column(2)}, {constants: {color: BLUE}});
  const model = new Model(gl, {
    ...shaders(gl, ...FLAT),
    attributes: {position: {value: column(3), size: 2}, color: RED}
  });
  const refilled = arrayOf(program, {
    position: new Buffer(gl, {data: column(4), onRestore: buffer => buffer.setData(column(4))}),
    color: GREEN
  });
  const drawAll = () => [
    program.draw({vertexArray: instanced}),
    list.draw(),
    pool.draw(),
    model.draw(),
    program.draw({vertexArray: refilled})
  ];
  return {drawAll, columns: () => (clear(gl), drawAll(), row(gl, 5))};
}

const SCENE = [RED, GREEN, BLUE, RED, GREEN];

test('every class gives the same pixels after two losses in a row, and draws nothing during them', ALL, async gl => {
  const {drawAll, columns} = buildScene(gl);
  equal(columns(), SCENE);
  for (let loss = 0; loss < 2; loss++) {
    await loseAndRestore(gl, () => equal(drawAll(), [false, false, false, false, false]));
    equal(columns(), SCENE);
  }
});

test('objects made while the context is lost work once it is back', ALL, async gl => {
  let scene, program, vertexArray;
  await loseAndRestore(gl, () => {
    scene = buildScene(gl);
    program = new Program(gl, shaders(gl, ...FLAT));
    vertexArray = cover(program, BLUE);
  });
  equal([scene.columns(), drawn(program, vertexArray), Object.keys(program.getLocations()).length], [SCENE, BLUE, 2]);
});

test('shaders given while lost report their error at the first draw', ALL, async gl => {
  let program;
  await loseAndRestore(gl, () => (program = new Program(gl, {vs: 'nonsense', fs: ''})));
  refuses('SHADER_COMPILE', () => program.draw({vertexCount: 3}), 'nonsense');
});

test('a buffer that was not retained is refused by name until it has data again', ALL, async gl => {
  const program = flatProgram(gl, {color: 0, position: 3});
  const [position, indices] = [new Buffer(gl, {id: 'corners', data: COVER}), indexBuffer(gl, [0, 1, 2])];
  const vertexArray = arrayOf(program, {position, color: RED, indices});
  await loseAndRestore(gl);
  refuses('DATA_LOST', () => program.draw({vertexArray}), '"position"', '"corners"', 'retain');
  position.subData(COVER);
  refuses('DATA_LOST', () => program.draw({vertexArray}));
  indices.setData([0, 1, 2]);
  equal([drawn(program, vertexArray), program.getLocations()], [RED, {color: 0, position: 3}]);
});

test("a listener that was added before the package's finds everything rebuilt", ALL, async gl => {
  let seen;
  gl.canvas.addEventListener('webglcontextrestored', () => (seen = drawn(program, vertexArray)));
  const program = flatProgram(gl);
  const vertexArray = cover(program, GREEN, {onRestore: () => COVER});
  await loseAndRestore(gl);
  equal(seen, GREEN);
});

test('a lost texture, and a wrapped program whose shaders were detached, are refused until replaced', ALL, async gl => {
  const sources = shaders(
    gl,
    'in vec2 position; uniform sampler2D map;',
    'gl_Position = vec4(position, 0, 1); v = texture(map, vec2(0));'
  );
  const handle = linkRaw(gl, sources);
  gl.getAttachedShaders(handle).forEach(shader => gl.detachShader(handle, shader));
  const program = new Program(gl, {handle, uniforms: {map: solidTexture(gl, RED)}});
  const vertexArray = cover(program, null, {retain: true});
  await loseAndRestore(gl);
  refuses('DATA_LOST', () => program.draw({vertexArray}), 'initialize');
  program.initialize({handle: linkRaw(gl, sources)});
  refuses('DATA_LOST', () => program.draw({vertexArray}), '"map"');
  equal(drawn(program, vertexArray, {uniforms: {map: solidTexture(gl, GREEN)}}), GREEN);
});

test('feedback and uniform blocks come back, and a pending read is rejected', WEBGL2, async gl => {
  const program = computeProgram(
    gl,
    'in float value; layout(std140) uniform Scale { vec4 scale; }; out float scaled;',
    'scaled = value * scale.x;',
    ['scaled']
  );
  program.setUniforms({Scale: new Buffer(gl, {target: GL.UNIFORM_BUFFER, data: [3, 0, 0, 0], retain: true})});
  const [scaled, value] = [new Buffer(gl, 4), new Buffer(gl, {data: [2], retain: true})];
  const options = {
    vertexArray: arrayOf(program, {value}),
    transformFeedback: new TransformFeedback(gl, {program, buffers: {scaled}}),
    ...CAPTURE
  };
  for (let loss = 0; loss < 2; loss++) {
    const pending = value.getDataAsync().catch(error => error.code);
    options.transformFeedback.begin();
    await loseAndRestore(gl, () => refuses('CONTEXT_LOST', () => value.getData()));
    equal(await pending, 'CONTEXT_LOST');
    refuses('DATA_LOST', () => scaled.getData());
    check(program.draw(options));
    equal([await scaled.getDataAsync(), pixel(gl)[3]], [[6], 0]);
  }
});
