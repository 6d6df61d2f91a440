// The VertexArray of luma.gl's earlier releases, and its VertexArrayObject.
import {Buffer, GL, VertexArray, VertexArrayObject} from 'stridegl';
import {check, equal, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {
  BLACK,
  BLUE,
  COVER,
  GREEN,
  RED,
  cover,
  drawn,
  flatProgram,
  indexBuffer,
  isWebGL2,
  pixel,
  probe,
  rawArrays
} from '../../kit.js';

const corners = gl => new Buffer(gl, {size: 2, data: new Float32Array(COVER)});
const colors = (gl, color) => new Buffer(gl, {size: 4, data: [color, color, color]});

test('the default array is one object under both names, and raw draws see it at once', ALL, gl => {
  const array = VertexArray.global(gl);
  check(
    array === VertexArray.getDefaultArray(gl) &&
      array === VertexArrayObject.getDefaultArray(gl) &&
      array instanceof VertexArrayObject
  );
  equal(
    [VertexArray.isSupported(gl), VertexArray.isSupported(), array.isDefaultArray, array.handle],
    [true, true, true, null]
  );
  const program = flatProgram(gl).use();
  const raw = () => (gl.drawArrays(gl.TRIANGLES, 0, 3), pixel(gl));
  array.setBuffers({0: corners(gl), 1: colors(gl, GREEN)});
  equal([raw(), drawn(program, cover(program, RED)), raw(), drawn(program, array)], [GREEN, RED, GREEN, GREEN]);
  VertexArray.setDivisor({gl, location: 1, divisor: 2});
  equal(gl.getVertexAttrib(1, 0x88fe), 2);
});

test('the constructor takes elements and buffers, and initialize takes locations', ALL, gl => {
  const program = flatProgram(gl);
  for (const spelling of ['locations', 'location']) {
    const vertexArray = new VertexArray(gl, {
      elements: indexBuffer(gl, new Uint32Array([0, 1, 2])),
      buffers: {0: corners(gl)}
    });
    vertexArray.initialize({[spelling]: program.getLocations()}).setBuffers({color: colors(gl, BLUE)});
    equal([drawn(program, vertexArray), vertexArray.getDrawParams().isIndexed], [BLUE, true]);
    equal(vertexArray.initialize().describe(), []);
  }
});

test('setBuffer takes one object, with flat fields or a layout', ALL, gl => {
  const {vertexArray, read, program} = probe(gl, 'vec2');
  const [location, buffer] = [program.getLocations().value, new Buffer(gl, new Uint8Array([9, 9, 255, 0]))];
  vertexArray.setBuffer({
    gl,
    location,
    buffer,
    target: GL.ARRAY_BUFFER,
    size: 2,
    type: GL.UNSIGNED_BYTE,
    stride: 4,
    offset: 2
  });
  equal(read(1), [[255, 0]]);
  vertexArray.setBuffer({
    location,
    buffer: buffer.handle,
    type: GL.UNSIGNED_BYTE,
    offset: 2,
    layout: {normalized: true}
  });
  equal(read(1), [[1, 0]]);
});

test('disable and enable switch a buffer off and on, but location 0 only by force', ALL, gl => {
  const program = flatProgram(gl);
  const vertexArray = cover(program, colors(gl, RED));
  const enabled = location => vertexArray.bind(() => gl.getVertexAttrib(location, gl.VERTEX_ATTRIB_ARRAY_ENABLED));
  equal(
    [drawn(program, vertexArray.disable(1)), enabled(1), drawn(program, vertexArray.enable(1)), enabled(1)],
    [BLACK, false, RED, true]
  );
  equal(drawn(program, vertexArray.disable(0)), RED);
  equal(vertexArray.disable(0, true).getParameter(GL.VERTEX_ATTRIB_ARRAY_ENABLED, 0), false);
  vertexArray.enable(0).enable(5);
  equal(enabled(5), true);
  refuses('MISSING_BUFFER', () => program.draw({vertexArray}), 'location 5');
  equal(drawn(program, vertexArray.enable(5, false)), RED);
});

test('setDivisor takes two arguments or one object', ALL, gl => {
  const {vertexArray, receive, read, program} = probe(gl, 'float');
  receive(new Buffer(gl, [1, 2]));
  vertexArray.setDivisor('value', 1);
  equal(read(2, {vertexCount: 2}), [[2], [2]]);
  vertexArray.setDivisor({location: program.getLocations().value, divisor: 0});
  equal(read(2), [[1], [2]]);
});

test('setGeneric and setGenericValues work in every spelling, on an array and on the context', ALL, gl => {
  const program = flatProgram(gl);
  for (const method of ['setGeneric', 'setGenericValues']) {
    const vertexArray = cover(program, null);
    const spellings = [
      [[1, RED], RED],
      [[1, ...GREEN], GREEN],
      [[{gl, location: 1, array: new Float32Array(BLUE)}], BLUE]
    ];
    for (const [args, color] of spellings) {
      VertexArray[method](...(args.length > 1 ? [gl, ...args] : args));
      equal([gl.getVertexAttrib(1, gl.CURRENT_VERTEX_ATTRIB), drawn(program, vertexArray)], [color, color]);
    }
    for (const [args, color] of spellings) equal(drawn(program, vertexArray[method](...args)), color);
  }
});

test('getParameter agrees with GL for every name', ALL, gl => {
  const buffer = new Buffer(gl, 64);
  const vertexArray = new VertexArray(gl)
    .setBuffer(2, buffer, {type: GL.SHORT, size: 3, stride: 8, offset: 2, normalized: true, divisor: 3})
    .setConstant(3, [1, 2]);
  if (isWebGL2(gl)) vertexArray.setBuffer(1, buffer, {type: GL.INT, integer: true});
  const names = [
    'ENABLED',
    'SIZE',
    'STRIDE',
    'TYPE',
    'NORMALIZED',
    'DIVISOR',
    ...(isWebGL2(gl) ? ['INTEGER'] : [])
  ].map(name => GL[`VERTEX_ATTRIB_ARRAY_${name}`]);
  for (const location of [1, 2]) {
    const ours = names.map(name => vertexArray.getParameter(name, {location}));
    equal(
      ours,
      vertexArray.bind(() => names.map(name => gl.getVertexAttrib(location, name)))
    );
  }
  check(vertexArray.getParameter(GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, 2) === buffer.handle);
  equal(
    [3, 4].map(location => vertexArray.getParameter(GL.CURRENT_VERTEX_ATTRIB, location)),
    [
      [1, 2, 0, 1],
      [0, 0, 0, 1]
    ]
  );
  equal(vertexArray.getParameter('VERTEX_ATTRIB_ARRAY_POINTER', 2), 2);
});

test("a VertexArrayObject's handle can be bound by hand, and stays up to date", WEBGL2, gl => {
  const program = flatProgram(gl).use();
  const array = new VertexArrayObject(gl).setBuffer(0, corners(gl));
  const {handle} = array;
  array.setBuffer(1, colors(gl, GREEN));
  equal([rawArrays(gl).bound(), array.MAX_ATTRIBUTES], [null, gl.getParameter(gl.MAX_VERTEX_ATTRIBS)]);
  gl.bindVertexArray(handle);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  equal([pixel(gl), drawn(program, array)], [GREEN, GREEN]);
  array.delete();
  check(!gl.isVertexArray(handle));
});
