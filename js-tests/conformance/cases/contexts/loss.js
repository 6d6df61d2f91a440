import {Buffer, DrawList, GL, Model, Program, StreamBuffer, TransformFeedback, configure} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  BLUE,
  CAPTURE,
  CLEAR,
  COVER,
  FLAT,
  GREEN,
  RED,
  YELLOW,
  arrayOf,
  clear,
  colored,
  column,
  computeProgram,
  cover,
  covering,
  drawn,
  flatProgram,
  indexBuffer,
  linkRaw,
  loseAndRestore,
  pixel,
  row,
  shaders,
  solidTexture
} from '../../kit.js';

const TINTED = [
  'in vec2 position; in vec4 color; uniform vec4 tint[2];',
  'gl_Position = vec4(position, 0, 1); v = color * tint[0] + tint[1];'
];

/** One of each of the core's classes, each drawing a column. Returns a function that draws them all and reads the columns. */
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
  const model = new Model(gl, {
    ...shaders(gl, ...FLAT),
    attributes: {position: {value: column(2), size: 2}, color: RED}
  });
  const refilled = arrayOf(program, {
    position: new Buffer(gl, {data: column(3), onRestore: buffer => buffer.setData(column(3))}),
    color: GREEN
  });
  const drawAll = () => [
    program.draw({vertexArray: instanced}),
    list.draw(),
    model.draw(),
    program.draw({vertexArray: refilled})
  ];
  return {drawAll, columns: () => (clear(gl), drawAll(), row(gl, 4))};
}

const SCENE = [RED, GREEN, RED, GREEN];

test('every class gives the same pixels after two losses in a row, and draws nothing during them', ALL, async gl => {
  const {drawAll, columns} = buildScene(gl);
  equal(columns(), SCENE);
  for (let loss = 0; loss < 2; loss++) {
    await loseAndRestore(gl, () => equal(drawAll(), [false, false, false, false]));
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

test('values that are set during a loss take the place of those before them', ALL, async gl => {
  const sources = type => colored(gl, `uniform ${type} u; uniform float w[2];`, 'vec4(float(u), w[1], w[0], 1)');
  const program = new Program(gl, {...sources('vec2'), uniforms: {u: [0, 0], w: [1, 0]}});
  await loseAndRestore(gl, () => program.initialize(sources('float')).setUniforms({u: 1, 'w[1]': 1}));
  equal(drawn(program.setUniforms({w: [0]}), covering(program)), YELLOW);
  equal(drawn(program.initialize(sources('vec2')), covering(program)), GREEN);
});

test('a texture from before a loss is refused, even if it was not used then', ALL, async gl => {
  const program = new Program(gl, colored(gl, 'uniform sampler2D map;', 'texture(map, vec2(0))'));
  const map = solidTexture(gl, RED);
  await loseAndRestore(gl);
  refuses('DATA_LOST', () => program.draw({vertexArray: covering(program), uniforms: {map}}), '"map"');
});

test('a lost texture is still refused after a list has set uniforms for an item that draws nothing', ALL, async gl => {
  const sources = colored(gl, 'uniform sampler2D map; uniform float gain;', 'gain * texture(map, vec2(0))');
  const program = new Program(gl, {...sources, uniforms: {map: solidTexture(gl, RED)}});
  const [vertexArray, list] = [cover(program, null, {retain: true}), new DrawList(gl)];
  list.add({program, vertexArray, vertexCount: 0, uniforms: {gain: 1}});
  await loseAndRestore(gl);
  equal(list.draw(), false);
  refuses('DATA_LOST', () => program.draw({vertexArray}), '"map"');
  equal(drawn(program, vertexArray, {uniforms: {map: solidTexture(gl, GREEN)}}), GREEN);
});

test('a wrapped buffer of zeros outlasts a loss, though another draw has had it measured again', ALL, async gl => {
  const program = flatProgram(gl);
  const handle = gl.createBuffer();
  const color = new Buffer(gl, {handle}).setData(48);
  const vertexArray = arrayOf(program, {position: new Buffer(gl, {data: COVER, retain: true}), color});
  refuses('BUFFER_TOO_SHORT', () => program.draw({vertexArray, vertexCount: 6}));
  await loseAndRestore(gl);
  equal(drawn(program, vertexArray), CLEAR);
});

const shown = drawable => (clear(drawable.gl), drawable.draw(), pixel(drawable.gl));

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
