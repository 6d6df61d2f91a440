import {Accessor, Buffer, GL, Program, VertexArray, configure} from 'stridegl';
import {check, equal, near, refuses} from '../../assert.js';
import {ALL, WEBGL1, WEBGL2, test} from '../../harness.js';
import {
  BLACK,
  COVER,
  GREEN,
  RED,
  arrayOf,
  colored,
  cover,
  drawn,
  flatProgram,
  indexBuffer,
  isWebGL2,
  probe,
  shaders,
  warningsOf
} from '../../kit.js';

test('a buffer is taken alone, in a pair, as a descriptor, in an accessor, and by location', ALL, gl => {
  const {receive, vertexArray, read, program} = probe(gl, 'vec2');
  const buffer = new Buffer(gl, new Float32Array([1, 2, 3, 4, 5, 6]));
  const view = {offset: 8};
  equal(receive(buffer), [[1, 2]]);
  for (const value of [
    [buffer, view],
    [buffer, new Accessor(view)],
    {buffer, ...view},
    new Accessor({buffer, ...view})
  ])
    equal(receive(value), [[3, 4]]);
  vertexArray.setAttributes({[program.getLocations().value]: [buffer, {offset: 16}]});
  equal(read(1), [[5, 6]]);
});

test('accessors merge as defaults, then program, then buffer, then call', ALL, gl => {
  const {receive} = probe(gl, 'vec3');
  const buffer = new Buffer(gl, {data: new Uint8Array([255, 0, 255, 0]), accessor: {size: 2, normalized: true}});
  equal(receive(new Buffer(gl, [1, 2, 3])), [[1, 2, 3]]);
  equal(receive(buffer), [[1, 0, 0]]);
  equal(receive([buffer, {normalized: false, size: 1}]), [[255, 0, 0]]);
});

test('missing components come from (0, 0, 0, 1)', ALL, gl => {
  const pairs = new Buffer(gl, {data: [4, 5], accessor: {size: 2}});
  equal(probe(gl, 'vec3').receive(pairs), [[4, 5, 0]]);
  equal(probe(gl, 'vec4').receive(pairs), [[4, 5, 0, 1]]);
});

test('nothing carries over from what a location held before', ALL, gl => {
  const {vertexArray, receive} = probe(gl, 'float');
  const buffer = new Buffer(gl, [1, 2, 3, 4, 5, 6, 7, 8, 9]);
  equal(receive([buffer, {divisor: 1, stride: 32}], 2, {instanceCount: 1}), [[1], [1]]);
  equal(receive(buffer, 2), [[1], [2]]);
  equal(
    [GL.VERTEX_ATTRIB_ARRAY_DIVISOR, GL.VERTEX_ATTRIB_ARRAY_STRIDE].map(name =>
      vertexArray.getParameter(name, 'value')
    ),
    [0, 0]
  );
});

test('a mat4 takes four pointers of stride 64, each with the divisor', ALL, gl => {
  const {vertexArray, read, program} = probe(gl, 'mat4', {
    declarations: 'uniform vec4 pick;',
    expression: 'value * pick'
  });
  vertexArray.setAttributes({
    value: [
      new Buffer(
        gl,
        Float32Array.from({length: 32}, (_, index) => index)
      ),
      {divisor: 1}
    ]
  });
  equal(read(1, {vertexCount: 1, uniforms: {pick: [0, 0, 1, 0]}}), [[24, 25, 26, 27]]);
  const first = program.getLocations().value;
  const pointer = at => [
    gl.getVertexAttribOffset(at, gl.VERTEX_ATTRIB_ARRAY_POINTER),
    gl.getVertexAttrib(at, gl.VERTEX_ATTRIB_ARRAY_STRIDE),
    gl.getVertexAttrib(at, 0x88fe)
  ];
  equal(
    vertexArray.bind(() => [0, 1, 2, 3].map(column => pointer(first + column))),
    [
      [0, 64, 1],
      [16, 64, 1],
      [32, 64, 1],
      [48, 64, 1]
    ]
  );
});

test('one column of a matrix can be set by location or by __LOCATION_', ALL, gl => {
  const {vertexArray, read, program} = probe(gl, 'mat2', {expression: 'vec4(value[0], value[1])'});
  vertexArray.setAttributes({value: new Buffer(gl, [1, 2, 3, 4]), [`value__LOCATION_1`]: new Buffer(gl, [7, 8])});
  equal(read(1), [[1, 2, 7, 8]]);
  vertexArray.setBuffer(program.getLocations().value, new Buffer(gl, [5, 6]), {size: 2});
  equal(read(1), [[5, 6, 7, 8]]);
});

test('non-square matrices and the padded columns of glTF are read', WEBGL2, gl => {
  const wide = probe(gl, 'mat3x2', {expression: 'vec4(value[1], value[2])'});
  equal(wide.receive(new Buffer(gl, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]), 2), [
    [3, 4, 5, 6],
    [9, 10, 11, 12]
  ]);
  const padded = new Buffer(gl, new Uint8Array([1, 2, 0, 0, 3, 4, 0, 0, 5, 6, 0, 0, 7, 8]));
  const accessor = Accessor.fromGLTF({componentType: GL.UNSIGNED_BYTE, type: 'MAT2'}, {});
  equal(probe(gl, 'mat2', {expression: 'vec4(value[0], value[1])'}).receive([padded, accessor], 2), [
    [1, 2, 3, 4],
    [5, 6, 7, 8]
  ]);
});

test('a name like /instance/i has divisor 1 unless it is given one', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float', {
    declarations: 'in float perInstanceValue;',
    expression: 'vec4(value, perInstanceValue, 0, 0)'
  });
  const buffer = new Buffer(gl, [1, 2, 3]);
  vertexArray.setAttributes({value: buffer, perInstanceValue: buffer});
  equal(read(2), [
    [1, 3, 0, 0],
    [2, 3, 0, 0]
  ]);
  vertexArray.setAttributes({perInstanceValue: [buffer, {divisor: 0}]});
  equal(read(2), [
    [1, 1, 0, 0],
    [2, 2, 0, 0]
  ]);
});

test('a name that the program lacks is kept in unused', ALL, gl => {
  const program = flatProgram(gl);
  const normal = new Buffer(gl, 12);
  const vertexArray = cover(program, RED).setAttributes({normal});
  check(vertexArray.unused.normal === normal);
  equal(drawn(program, vertexArray), RED);
  equal(vertexArray.setAttributes({normal: null}).unused, {});
});

test("an unset input reads (0, 0, 0, 1), never another array's value, with one warning", ALL, gl => {
  const program = flatProgram(gl);
  const misspelt = cover(program, null).setAttributes({colour: GREEN});
  drawn(program, cover(program, RED));
  const warnings = warningsOf(() => equal([drawn(program, misspelt), drawn(program, misspelt)], [BLACK, BLACK]));
  check(warnings.length === 1 && /"color".*"colour"/.test(warnings[0]), warnings.join());
  configure(gl, {strict: true});
  refuses('UNSET_ATTRIBUTE', () => program.draw({vertexArray: misspelt}), '"color"', '"colour"');
});

test('an unset integer input reads (0, 0, 0, 1) in its own type', WEBGL2, gl => {
  for (const type of ['ivec4', 'uvec4']) warningsOf(() => equal(probe(gl, type).read(1), [[0, 0, 0, 1]]));
});

test('a shader that uses gl_VertexID draws, with or without attributes', WEBGL2, gl => {
  const corner = 'gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1);';
  equal(drawn(new Program(gl, shaders(gl, '', `${corner} v = vec4(1, 0, 0, 1);`)), undefined, {vertexCount: 3}), RED);
  const program = new Program(gl, shaders(gl, 'in vec4 color;', `${corner} v = color;`));
  equal(Object.keys(program.getLocations()), ['color']);
  equal(drawn(program, arrayOf(program, {color: GREEN}), {vertexCount: 3}), GREEN);
});

test('one buffer and one accessor serve two arrays, and deleting twice is harmless', ALL, gl => {
  const program = flatProgram(gl);
  const position = [new Buffer(gl, COVER), new Accessor({size: 2})];
  const [red, green] = [RED, GREEN].map(color => arrayOf(program, {position, color}));
  equal(drawn(program, red), RED);
  red.delete().delete();
  equal(drawn(program, green), GREEN);
  equal([position[0].delete().delete().handle, program.delete().delete().handle], [null, null]);
});

test("deleting one array's colours does not break another's draw", ALL, gl => {
  const color = new Buffer(gl, [RED, RED, RED]);
  const program = flatProgram(gl);
  equal(drawn(program, cover(program, color)), RED);
  color.delete();
  const plain = new Program(gl, shaders(gl, 'in vec2 position;', 'gl_Position = vec4(position, 0, 1);'));
  equal(drawn(plain, arrayOf(plain, {position: new Buffer(gl, COVER)})), [1, 1, 1, 1]);
});

test('a draw leaves no array enabled, no divisor and no indices on the context', WEBGL1, gl => {
  const program = flatProgram(gl);
  drawn(program, cover(program, [new Buffer(gl, RED), {divisor: 1}]).setElementBuffer(indexBuffer(gl, [0, 1, 2])));
  const state = [0, 1].flatMap(location => [
    gl.getVertexAttrib(location, gl.VERTEX_ATTRIB_ARRAY_ENABLED),
    gl.getVertexAttrib(location, 0x88fe)
  ]);
  equal([...state, gl.getParameter(gl.ELEMENT_ARRAY_BUFFER_BINDING)], [false, 0, false, 0, null]);
});

test('without a program, integer decides the kind of pointer', WEBGL2, gl => {
  const {program, read} = probe(gl, 'int', {locations: {slot: 0, value: 1}});
  const vertexArray = new VertexArray(gl)
    .setBuffer(0, new Buffer(gl, [0]))
    .setBuffer(1, new Buffer(gl, new Int16Array([-9])), {integer: true});
  equal(read(1, {vertexArray}), [[-9]]);
  vertexArray.setBuffer(1, new Buffer(gl, new Int16Array([-9])));
  refuses('TYPE_MISMATCH', () => program.draw({vertexArray}), '"value"');
});

test('describe() tells when a constant goes through the location-0 buffer, and for how many vertices', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float', {locations: {value: 0, slot: 1}});
  const repeats = () => vertexArray.describe().map(row => row.repeatedFor);
  const slots = vertexArray.describe()[1].vertices;
  vertexArray.setAttributes({value: [7]});
  equal(repeats(), [isWebGL2(gl) ? undefined : slots, undefined]);
  configure(gl, {constantAttributeZero: 'native'});
  const [native] = vertexArray.describe();
  check(!('repeatedFor' in native));
  configure(gl, {constantAttributeZero: 'buffer'});
  equal(read(slots).at(-1), [7]);
  equal(vertexArray.describe()[0], {...native, repeatedFor: slots});
  vertexArray.setAttributes({slot: [0]});
  equal(repeats(), [slots, undefined], 'what it holds already:');
  vertexArray.setAttributes({value: new Buffer(gl, [1])});
  equal(repeats(), [undefined, undefined]);
});

test('describe() and the luma.gl properties report what is bound', ALL, gl => {
  const program = flatProgram(gl);
  const [position, elements] = [new Buffer(gl, {id: 'corners', data: new Int16Array(12)}), indexBuffer(gl, [0, 1, 2])];
  const vertexArray = arrayOf(program, {
    position: [position, {stride: 8, offset: 4, normalized: true}],
    color: [0.1, 0, 0, 1],
    spare: [1],
    elements
  });
  const noBuffer = {format: undefined, offset: undefined, stride: undefined, divisor: undefined, vertices: undefined};
  equal(vertexArray.describe(), [
    {
      name: 'position',
      location: 0,
      type: 'vec2',
      source: 'buffer "corners"',
      format: 'snorm16x2',
      offset: 4,
      stride: 8,
      divisor: 0,
      vertices: 3
    },
    {name: 'color', location: 1, type: 'vec4', source: 'constant 0.1 0 0 1', ...noBuffer},
    {name: 'spare', location: undefined, type: undefined, source: 'unused', ...noBuffer}
  ]);
  check(
    vertexArray.values[0] === position &&
      vertexArray.elements === elements &&
      vertexArray.configuration === program.configuration
  );
  near(vertexArray.values[1], [0.1, 0, 0, 1]);
  equal(
    [vertexArray.accessors[0].type, vertexArray.accessors[2], vertexArray.elementsAccessor.type],
    [GL.SHORT, null, GL.UNSIGNED_SHORT]
  );
});

test('a raw WebGLBuffer is an attribute, even after its owner refills it', ALL, gl => {
  const {vertexArray, read} = probe(gl, 'float');
  const raw = gl.createBuffer();
  const fill = values => (
    gl.bindBuffer(gl.ARRAY_BUFFER, raw),
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(values), gl.STATIC_DRAW)
  );
  fill([4]);
  vertexArray.setBuffer('value', raw);
  equal(read(1), [[4]]);
  refuses('BUFFER_TOO_SHORT', () => read(2, {vertexCount: 2}));
  fill([5, 6]);
  equal(read(2, {vertexCount: 2}), [[5], [6]]);
});

test('an array made with locations feeds a matrix', ALL, gl => {
  const program = new Program(gl, colored(gl, 'in mat2 m;', 'vec4(m[0], m[1])'));
  for (const m of [GREEN, [new Buffer(gl, [GREEN, GREEN, GREEN]), {size: 4}]]) {
    const attributes = {position: [new Buffer(gl, COVER), {size: 2}], m};
    equal(drawn(program, new VertexArray(gl, {locations: program.getLocations(), attributes})), GREEN);
  }
});
