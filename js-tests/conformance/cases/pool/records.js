// Matrices, fields, shared geometry and several programs.
import {GL, Layout, MeshPool, Program, getCapabilities} from 'stridegl';
import {seeded, times} from '../../../random.js';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL1, WEBGL2, test} from '../../harness.js';
import {
  BLACK,
  BLUE,
  CLEAR,
  GREEN,
  IDENTITY,
  RED,
  clear,
  column,
  flatProgram,
  isWebGL2,
  loseAndRestore,
  row,
  shaders,
  solidTexture,
  spy,
  warningsOf,
  watchUploads
} from '../../kit.js';
import {BAR, EVERY, at, programFor, stage} from '../../pool-kit.js';

const dressed = (x, color, more) => ({matrix: at(x), fields: {color}, ...more});

test('a mesh has the identity and zeros until it is given a matrix and fields', EVERY, gl => {
  const {pool, shown} = stage(gl);
  pool.add(BAR, dressed(0, RED));
  const mesh = pool.add(BAR);
  equal(shown(2), [CLEAR, CLEAR]);
  equal(mesh.setMatrix(new Float64Array(at(1))).setFields({color: GREEN}) && shown(2), [RED, GREEN]);
  equal(pool.update(mesh, null, dressed(2, BLUE)) && shown(3), [RED, CLEAR, BLUE]);
  check(pool.get(mesh.id) === mesh && !pool.remove(mesh).get(mesh.id));
  equal([pool.add(BAR).id, shown(3)], [mesh.id, [CLEAR, CLEAR, CLEAR]]);
});

test('every type of field reaches the shader, in GLSL 100 too', ALL, gl => {
  const fields = {a: 'float', b: 'int', c: 'vec2', d: 'ivec3', e: 'mat2', f: 'mat3', g: 'mat4'};
  const pool = new MeshPool(gl, {layout: new Layout({position: 'float32x3'}), fields});
  const counting = count => times(count, index => index + 1);
  times(300, () => pool.add(BAR, {visible: false}));
  pool.add(BAR, {fields: {a: 0.5, b: -7, c: [1, 2], d: counting(3), e: counting(4), f: counting(9), g: counting(16)}});
  const right = `mesh_a() == .5 && mesh_b() == -7 && mesh_c() == vec2(1, 2) && mesh_d() == ivec3(1, 2, 3) &&
    mesh_e()[1] == vec2(3, 4) && mesh_f()[2] == vec3(7, 8, 9) && mesh_g()[3] == vec4(13, 14, 15, 16) && meshId == 300.`;
  const old = new Program(gl, {
    vs: `${pool.glsl} attribute vec3 position; varying float v;
      void main() { gl_Position = meshMatrix() * vec4(position, 1); v = float(${right}); }`,
    fs: 'precision highp float; varying float v; void main() { gl_FragColor = vec4(0, v, 0, 1); }'
  });
  for (const program of [programFor(pool, `vec4(0, ${right}, 0, 1)`), old]) {
    clear(gl);
    pool.draw({program});
    equal(row(gl, 1), [GREEN]);
  }
});

test(
  'a geometry is stored once, is drawn only where it is placed, and cannot be removed from under a mesh',
  EVERY,
  gl => {
    const {pool, shown} = stage(gl);
    const bar = pool.addGeometry(BAR, {indices: [0, 1, 2, 3, 4, 5]});
    equal(shown(1), [CLEAR]);
    const meshes = [RED, GREEN, BLUE].map((color, x) => pool.place(bar, dressed(x + 1, color)));
    equal([shown(4), pool.stats.vertices], [[CLEAR, RED, GREEN, BLUE], 6]);
    equal(pool.stats.drawCalls, getCapabilities(gl).instancing ? 1 : 3);
    refuses('INVALID_ARGUMENT', () => pool.remove(bar), 'geometry 0', 'by 3');
    refuses('INVALID_ARGUMENT', () => pool.update(meshes[0], BAR), '"position"', 'geometry');
    pool.update(bar, {position: BAR.position.map((value, index) => (index % 3 ? value : value - 0.25))});
    meshes[1].visible = false;
    equal(shown(4, {cull: IDENTITY}), [RED, CLEAR, BLUE, CLEAR]);
    meshes.forEach(mesh => pool.remove(mesh));
    equal(pool.remove(bar).remove(bar).stats.vertices, 0);
    refuses('DELETED', () => pool.place(bar), 'geometry');
  }
);

test('placed meshes and others keep the order of adding, and their own constants', EVERY, gl => {
  const {pool, shown} = stage(gl, {constants: {tint: BLACK}});
  const program = programFor(pool, 'tint', 'in vec4 tint;');
  const [bar, blue] = [pool.addGeometry(BAR), pool.addGeometry(BAR, {constants: {tint: BLUE}})];
  pool.add(BAR, {constants: {tint: GREEN}});
  pool.place(bar, {constants: {tint: RED}});
  pool.place(bar, {matrix: at(1), constants: {tint: RED}});
  pool.add(BAR, {matrix: at(1), constants: {tint: GREEN}});
  pool.place(bar, {matrix: at(2)});
  const last = pool.place(blue, {matrix: at(3)});
  equal(shown(4, {program}), [RED, GREEN, BLACK, BLUE]);
  pool.update(last, null, {constants: {tint: GREEN}});
  equal(shown(4, {program}), [RED, GREEN, BLACK, GREEN]);
});

test("a draw's own instances repeat placed meshes too", ALL, gl => {
  const {pool, shown} = stage(gl);
  pool.place(pool.addGeometry(BAR), dressed(0, [0.2, 0, 0, 0.2]));
  pool.add(BAR, dressed(1, [0, 0.2, 0, 0.2]));
  const parameters = {blend: true, blendFunc: [GL.ONE, GL.ONE]};
  equal(shown(2, {instanceCount: 5, parameters}), [RED, GREEN]);
});

test('programs with other inputs and locations draw one pool, by layers', EVERY, gl => {
  const {pool, shown} = stage(gl, {layout: new Layout({position: 'float32x3', shade: 'unorm8x4'})});
  const given = {...BAR, shade: times(6, () => BLUE)};
  const first = pool.add(given, dressed(0, RED, {constants: {tint: GREEN}}));
  pool.place(pool.addGeometry(given), dressed(1, GREEN, {layers: 1 << 31, constants: {tint: RED}}));
  const programs = [
    [programFor(pool, 'shade', 'in vec4 shade;'), [BLUE, BLUE]],
    [programFor(pool, 'tint', 'in vec4 tint;'), [GREEN, RED]],
    [programFor(pool, 'vec4(meshId, 0, 0, 1)'), [BLACK, RED]]
  ];
  for (const [program, colors] of [...programs, ...programs]) equal(shown(2, {program}), colors);
  equal([shown(2, {layers: 1}), shown(2, {layers: 1 << 31})].flat(), [RED, CLEAR, CLEAR, GREEN]);
  first.layers = 6;
  equal([shown(2, {layers: 1}), shown(2, {layers: 4})].flat(), [CLEAR, CLEAR, RED, CLEAR]);
  programs[1][0].delete();
  equal(shown(2), [RED, GREEN]);
});

test('a change uploads its own record, and the passes of a still scene upload nothing', EVERY, gl => {
  const {pool, program} = stage(gl);
  const [bar, picking] = [pool.addGeometry(BAR), programFor(pool, 'vec4(meshId)')];
  const meshes = times(3000, index => {
    const options = dressed((index * 7) % 20, RED, {layers: index % 5 ? 1 : 2});
    return index % 3 ? pool.add(BAR, options) : pool.place(bar, options);
  });
  const frame = () => {
    pool.draw({program, cull: IDENTITY, layers: 1, order: 'any'});
    pool.draw({program, cull: IDENTITY, layers: 2, order: 'back-to-front'});
    pool.draw({program: picking, cull: at(1)});
  };
  frame();
  const uploads = watchUploads(gl);
  frame();
  equal(uploads(), []);
  meshes[1000].setFields({color: GREEN});
  meshes[2000].setMatrix(at(0.25));
  frame();
  equal(uploads(), [80, 80]);
});

test('a frame in which meshes move makes no query that waits', ALL, gl => {
  const {pool, program} = stage(gl);
  const mesh = pool.add(BAR);
  pool.draw({program});
  const calls = spy(gl, 'getParameter');
  mesh.setMatrix(at(0.5));
  pool.draw({program, cull: IDENTITY, order: 'any'});
  // Chromium and Firefox both keep these in the page's own process.
  const kept =
    /^(UNPACK_(FLIP|PREMULTIPLY|SKIP)|(TEXTURE|SAMPLER|(PIXEL_UNPACK|ELEMENT_ARRAY|COPY_WRITE)_BUFFER)_BINDING)/;
  const harmless = Object.keys(gl.constructor).flatMap(name => (kept.test(name) ? gl[name] : []));
  equal(
    calls.filter(([, name]) => !harmless.includes(name)),
    []
  );
});

test('matrices and fields are set in bulk, all or none', ALL, gl => {
  const {pool, shown} = stage(gl);
  const meshes = times(3, () => pool.add(BAR));
  pool.setMatrices(meshes, new Float32Array([2, 1, 0].flatMap(x => at(x))));
  pool.setField(new Set(meshes), 'color', [RED, GREEN, BLUE].flat());
  refuses('INVALID_SIZE', () => pool.setMatrices(meshes, at(0)), 'matrix', '16 for 3');
  refuses(
    'INVALID_DATA',
    () => pool.setField(meshes, 'color', [...RED, ...RED, 0, NaN, 0, 0]),
    '"color"',
    'position 9'
  );
  pool.remove(meshes[2]);
  refuses('DELETED', () => pool.setField(meshes, 'color', new Float32Array(12)), 'mesh');
  equal(shown(3), [CLEAR, GREEN, RED]);
});

test('a wrong matrix, field or option is refused by name, and changes nothing', ALL, gl => {
  const {pool, program, shown} = stage(gl, {fields: {color: 'vec4', kind: 'int'}});
  const mesh = pool.add(BAR, dressed(0, RED));
  for (const [code, work, ...fragments] of [
    ['INVALID_DATA', () => mesh.setMatrix(at(NaN)), 'matrix', 'NaN at position 12'],
    ['INVALID_DATA', () => pool.add(BAR, {matrix: at(1e300)}), 'matrix'],
    ['INVALID_SIZE', () => mesh.setMatrix([1, 2, 3]), 'matrix', '16'],
    ['INVALID_ARGUMENT', () => mesh.setMatrix('up'), 'matrix'],
    ['INVALID_ARGUMENT', () => mesh.setFields({color: GREEN, colour: GREEN}), '"colour"', 'color, kind'],
    ['INVALID_DATA', () => mesh.setFields({color: GREEN, kind: 0.5}), '"kind"'],
    ['INVALID_SIZE', () => pool.update(mesh, null, dressed(1, [1, 2, 3, 4, 5])), '"color"'],
    ['INVALID_ARGUMENT', () => (mesh.layers = 0.5), 'layers'],
    ['INVALID_ARGUMENT', () => pool.addGeometry(BAR, {matrix: at(0)}), 'place()'],
    ['INVALID_ARGUMENT', () => pool.place(mesh), 'addGeometry()'],
    ['INVALID_ARGUMENT', () => pool.place(stage(gl).pool.addGeometry(BAR)), 'another pool'],
    ['INVALID_ARGUMENT', () => pool.draw(), 'program'],
    ['INVALID_ARGUMENT', () => pool.draw({program, order: 'sorted'}), 'order'],
    ['INVALID_ARGUMENT', () => pool.draw({program, order: 'back-to-front'}), 'cull'],
    ['INVALID_DATA', () => pool.draw({program, cull: at(NaN)}), 'cull'],
    ['INVALID_SIZE', () => pool.draw({program, cull: [1]}), 'cull'],
    ['INVALID_ARGUMENT', () => pool.draw({program, cull: true}), 'cull', 'view-projection'],
    ['INVALID_ARGUMENT', () => pool.add(stage(gl).pool.addGeometry(BAR)), 'place()'],
    ['INCOMPATIBLE_PROGRAM', () => pool.draw({program: stage(gl).program}), 'other fields'],
    ['INVALID_ARGUMENT', () => stage(gl, {fields: {color: 'vec5'}}), '"color"', 'vec5'],
    ['INVALID_ARGUMENT', () => stage(gl, {fields: {'my color': 'vec4'}}), '"my color"'],
    ['INVALID_ARGUMENT', () => stage(gl, {positionAttribute: 'place'}), '"place"']
  ])
    refuses(code, work, ...fragments);
  equal([shown(2), pool.stats.meshes, pool.stats.vertices, mesh.layers], [[RED, CLEAR], 1, 6, 1]);
});

test('without float textures, records are refused by the extension, and a pool that needs none draws', WEBGL1, gl => {
  const getExtension = gl.getExtension.bind(gl);
  gl.getExtension = name => (name === 'OES_texture_float' ? null : getExtension(name));
  refuses('UNSUPPORTED', () => stage(gl), 'OES_texture_float');
  const pool = new MeshPool(gl, {program: flatProgram(gl), layout: new Layout({position: 'float32x2'})});
  refuses('UNSUPPORTED', () => pool.glsl, 'OES_texture_float');
  pool.add({position: column(0)}, {constants: {color: RED}});
  equal([pool.draw({cull: IDENTITY}), row(gl, 1)], [true, [RED]]);
});

test("records are right whatever the user's pixel store and textures, which stay as they were", ALL, gl => {
  const {pool, shown} = stage(gl);
  const mesh = pool.add(BAR, dressed(1, [1, 1, 0, 0]));
  const program = programFor(pool, 'mesh_color() * texture(map, vec2(0))', 'uniform sampler2D map;');
  const [map, units] = [solidTexture(gl, GREEN), gl.getParameter(gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS)];
  const eachUnit = work => times(units, unit => (gl.activeTexture(gl.TEXTURE0 + unit), work()));
  eachUnit(() => gl.bindTexture(gl.TEXTURE_2D, map));
  const settings = ['UNPACK_FLIP_Y_WEBGL', 'UNPACK_PREMULTIPLY_ALPHA_WEBGL'];
  if (isWebGL2(gl)) settings.push('UNPACK_ROW_LENGTH', 'UNPACK_SKIP_ROWS', 'UNPACK_SKIP_PIXELS');
  for (const name of settings) gl.pixelStorei(gl[name], 1);
  if (isWebGL2(gl)) gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, gl.createBuffer());
  equal(shown(2, {program, uniforms: {map: units - 1}}), [CLEAR, [0, 1, 0, 0]]);
  equal(mesh.setMatrix(at(0)) && shown(1, {program, uniforms: {map}}), [[0, 1, 0, 0]]);
  check(
    settings.every(name => gl.getParameter(gl[name])) &&
      eachUnit(() => gl.getParameter(gl.TEXTURE_BINDING_2D) === map).every(Boolean)
  );
  check(!isWebGL2(gl) || gl.getParameter(gl.PIXEL_UNPACK_BUFFER_BINDING));
});

test("a user's sampler object on every unit does not hide the records", WEBGL2, gl => {
  const [{pool, shown}, sampler] = [stage(gl), gl.createSampler()];
  gl.samplerParameteri(sampler, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  times(gl.getParameter(gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS), unit => gl.bindSampler(unit, sampler));
  pool.add(BAR, dressed(1, RED));
  equal(shown(2), [CLEAR, RED]);
});

test("a samplerCube on the user's unit 0 does not clash with the records", ALL, gl => {
  const {pool, shown} = stage(gl);
  const color = `${isWebGL2(gl) ? 'texture' : 'textureCube'}(sky, vec3(1, 0, 0))`;
  const program = programFor(pool, color, 'uniform samplerCube sky;');
  pool.add(BAR);
  for (const sky of [0, 1, gl.getParameter(gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1]) {
    gl.activeTexture(gl.TEXTURE0 + sky);
    gl.bindTexture(gl.TEXTURE_CUBE_MAP, solidTexture(gl, GREEN, gl.TEXTURE_CUBE_MAP));
    equal(shown(1, {program, uniforms: {sky}}), [GREEN]);
  }
});

test('placed meshes are drawn by a shader that reads only their records', EVERY, gl => {
  const {pool, shown} = stage(gl, {drawMode: GL.POINTS});
  const {vs, fs} = shaders(gl, 'GLSL', 'gl_Position = meshMatrix() * vec4(-0.875, -0.875, 0, 1); v = mesh_color();');
  const program = new Program(gl, {vs: vs.replace('GLSL', pool.glsl), fs});
  const point = pool.addGeometry({position: [0, 0, 0]});
  [RED, GREEN].forEach((color, x) => pool.place(point, dressed(x, color)));
  equal(shown(2, {program}), [RED, GREEN]);
});

test("the id attribute may have any name that is not the package's", ALL, gl => {
  for (const idAttribute of ['row', 'at']) {
    const {pool, shown} = stage(gl, {idAttribute});
    [RED, GREEN].forEach((color, x) => pool.add(BAR, dressed(x, color)));
    equal(shown(2), [RED, GREEN]);
  }
});

test('without textures in the vertex shader, records are refused', WEBGL1, gl => {
  const getParameter = gl.getParameter.bind(gl);
  gl.getParameter = name => (name === gl.MAX_VERTEX_TEXTURE_IMAGE_UNITS ? 0 : getParameter(name));
  refuses('UNSUPPORTED', () => stage(gl), 'vertex shader');
});

test('two pools share a program', ALL, gl => {
  const [one, other] = [stage(gl), stage(gl)];
  one.pool.add(BAR, dressed(0, RED));
  times(600, () => other.pool.add(BAR, dressed(1, GREEN)));
  for (const {pool} of [one, other, one]) pool.draw({program: one.program});
  equal(row(gl, 2), [RED, GREEN]);
  check(!Object.keys(one.program.uniforms).some(name => name.startsWith('stridegl')));
});

test('a pool that is relinked, or has no records to read, draws as its new shaders say', ALL, gl => {
  const {pool, program, shown} = stage(gl);
  pool.add(BAR, dressed(1, RED));
  equal(shown(2), [CLEAR, RED]);
  program.initialize(shaders(gl, 'in vec3 position;', 'gl_Position = vec4(position, 1); v = vec4(0, 0, 1, 1);'));
  equal(shown(2), [BLUE, CLEAR]);
});

test('records and lists follow churn, growth and a loss', EVERY, async gl => {
  const [{pool, shown}, random] = [stage(gl), seeded(3)];
  const [bar, live] = [pool.addGeometry(BAR), []];
  const dress = () => ({x: random.int(0, 11), z: random.next(), color: random.pick([RED, GREEN, BLUE])});
  const optionsOf = ({x, z, color}) => ({matrix: at(x, z), fields: {color}});
  const churn = (adds, removes) => {
    for (const made of times(adds, dress))
      live.push({
        ...made,
        mesh: random.chance(0.5) ? pool.add(BAR, optionsOf(made)) : pool.place(bar, optionsOf(made))
      });
    times(removes, () => pool.remove(live.splice(random.int(0, live.length - 1), 1)[0].mesh));
    for (const item of times(3, () => Object.assign(random.pick(live), dress())))
      pool.update(item.mesh, null, optionsOf(item));
  };
  const compare = () => {
    const top = items => times(8, x => items.findLast(item => item.x === x)?.color ?? CLEAR);
    const nearest = top(live.toSorted((a, b) => b.z - a.z));
    equal(shown(8), top(live), 'as added:');
    equal(shown(8, {cull: IDENTITY, order: 'back-to-front'}), nearest, 'sorted:');
    equal(shown(8, {cull: IDENTITY, order: 'any', parameters: {depthTest: true}}), nearest, 'in any order:');
  };
  for (const [adds, removes] of [
    [20, 5],
    [3, 3],
    [1, 0],
    [700, 20],
    [9, 9],
    [0, 690],
    [5, 5]
  ]) {
    churn(adds, removes);
    compare();
  }
  await loseAndRestore(gl, () => (churn(4, 4), shown(1)));
  compare();
});

test('an option that is misspelt, or among the sources, is warned of once', WEBGL2, gl => {
  const {pool} = stage(gl);
  const part = {...BAR, ...dressed(0, RED)};
  const warnings = warningsOf(() => {
    stage(gl, {fitted: true});
    times(2, () => pool.add(BAR, {visble: false}));
    pool.add({...BAR, index: [0, 1, 2], uv: [0, 0]});
    pool.add(part, part);
    pool.add(part, dressed(1, GREEN));
    pool.add({...BAR, matrix: at(1)});
  });
  equal(
    warnings.map(message => /"(\w+)"/.exec(message)[1]),
    ['fitted', 'visble', 'index', 'matrix']
  );
});
