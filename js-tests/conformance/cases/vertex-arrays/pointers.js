import {Buffer, GL, VertexError, configure} from 'stridegl';
import {seeded, times} from '../../../random.js';
import {check, equal, near, refuses} from '../../assert.js';
import {ALL, WEBGL2, test} from '../../harness.js';
import {GREEN, RED, cover, drawn, flatProgram, indexBuffer, probe} from '../../kit.js';

test('a bad pointer is refused by name, and what was set with it is not applied', ALL, gl => {
  const program = flatProgram(gl);
  const [vertexArray, buffer] = [cover(program, RED), new Buffer(gl, 1024)];
  const rows = [
    ['MISALIGNED', {stride: 13}, '16'],
    ['MISALIGNED', {stride: 15}, '16'],
    ['MISALIGNED', {offset: 2}, 'offset 2'],
    ['MISALIGNED', {type: GL.SHORT, offset: 1}, 'SHORT'],
    ['INVALID_STRIDE', {stride: 256}, '255'],
    ['INVALID_SIZE', {size: 0}, 'size 0'],
    ['INVALID_SIZE', {size: 5}, 'size 5'],
    ['INVALID_ARGUMENT', {type: GL.FIXED}, 'FIXED'],
    ['INVALID_ARGUMENT', {divisor: -1}, 'divisor'],
    ['TYPE_MISMATCH', {integer: true, type: GL.SHORT}, 'integer']
  ];
  for (const [code, accessor, fragment] of rows)
    refuses(
      code,
      () => vertexArray.setAttributes({color: GREEN, position: [buffer, accessor]}),
      '"position"',
      fragment
    );
  refuses('WRONG_BUFFER_KIND', () => vertexArray.setAttributes({position: indexBuffer(gl, [0])}), '"position"');
  refuses('WRONG_BUFFER_KIND', () => vertexArray.setElementBuffer(buffer), 'ELEMENT_ARRAY_BUFFER');
  refuses('TYPE_MISMATCH', () => vertexArray.setElementBuffer(indexBuffer(gl, [0]), {type: GL.FLOAT}));
  for (const location of [gl.getParameter(gl.MAX_VERTEX_ATTRIBS), -1, 0.5])
    refuses('INVALID_LOCATION', () => vertexArray.setBuffer(location, buffer));
  refuses('INVALID_SIZE', () => vertexArray.setConstant('color', [1, 2, 3, 4, 5]), '"color"');
  equal(drawn(program, vertexArray), RED);
});

test('base type and signedness must match the shader', WEBGL2, gl => {
  const rows = [
    ['ivec2', new Uint8Array(4)],
    ['uvec2', new Int8Array(4)],
    ['ivec2', new Float32Array(2)],
    ['uvec2', new Uint8Array(4), {normalized: true}],
    ['uvec2', new Uint8Array(4), {integer: false}],
    ['uvec4', new Uint32Array(1), {type: GL.UNSIGNED_INT_2_10_10_10_REV}]
  ];
  for (const [type, data, accessor = {}] of rows) {
    for (const value of [new Buffer(gl, data), data])
      refuses('TYPE_MISMATCH', () => probe(gl, type).receive([value, accessor]), '"value"');
  }
  for (const constant of [[0.5], [-1]]) refuses('TYPE_MISMATCH', () => probe(gl, 'uint').receive(constant), '"value"');
  refuses(
    'INVALID_SIZE',
    () => probe(gl, 'vec3').receive([new Buffer(gl, 4), {type: GL.INT_2_10_10_10_REV, size: 3}]),
    'size 4'
  );
});

const TYPES = [
  {type: GL.UNSIGNED_BYTE, bytes: 1, get: 'getUint8', max: 255},
  {type: GL.BYTE, bytes: 1, get: 'getInt8'},
  {type: GL.UNSIGNED_SHORT, bytes: 2, get: 'getUint16', max: 65535},
  {type: GL.SHORT, bytes: 2, get: 'getInt16'},
  {type: GL.FLOAT, bytes: 4, get: 'getFloat32'}
];

/** Runs a call that the model says is valid or not, and tells whether it was accepted. */
function attempt(valid, work, note) {
  try {
    work();
  } catch (error) {
    check(!valid && error instanceof VertexError, `${note} was refused: ${error}`);
    return false;
  }
  check(valid, `${note} was accepted`);
  return true;
}

/** What a `vec4` reads at a vertex or instance, or undefined if that is out of range. */
function fetchElement({constant, store, format, size, stride, offset, normalized}, element) {
  if (constant) return [0, 0, 0, 1].map((fill, at) => constant[at] ?? fill);
  const start = offset + element * (stride || size * format.bytes);
  if (start + size * format.bytes > store.bytes.length) return undefined;
  const view = new DataView(store.bytes.buffer);
  return [0, 0, 0, 1].map((fill, at) =>
    at < size ? view[format.get](start + at * format.bytes, true) / (normalized ? format.max : 1) : fill
  );
}

for (const seed of [1, 2, 3]) {
  test(`random pointers, uploads and draws deliver what a model predicts, or are refused (seed ${seed})`, ALL, gl => {
    const random = seeded(seed);
    configure(gl, {constantAttributeZero: random.pick(['buffer', 'native'])});
    // Bytes from 48 to 79 make ordinary floats wherever a float starts.
    const randomBytes = length => Uint8Array.from({length}, () => random.int(48, 79));
    const stores = times(3, () => ({bytes: randomBytes(96)})).map(store =>
      Object.assign(store, {buffer: new Buffer(gl, store.bytes)})
    );
    const arrays = times(2, index => ({
      ...probe(gl, 'vec4', {locations: {value: index, slot: 1 - index}}),
      feed: {constant: [1]}
    }));
    arrays.forEach(({vertexArray}) => vertexArray.setConstant('value', [1]));
    const outcomes = new Set();
    for (let step = 0; step < 250; step++) {
      const [array, store, note] = [random.pick(arrays), random.pick(stores), `step ${step}`];
      const action = random.int(0, 9);
      if (action < 3) {
        const format = random.pick(TYPES);
        const fields = {
          size: random.pick([1, 2, 3, 4, 4, 5]),
          stride: random.pick([0, 0, 4, 6, 16, 256]),
          offset: random.pick([0, 1, 2, 8, 40]),
          divisor: random.pick([0, 0, 0, 1, 2])
        };
        fields.normalized = Boolean(format.max) && random.chance(0.5);
        const valid =
          fields.size <= 4 &&
          fields.stride < 256 &&
          fields.stride % format.bytes === 0 &&
          fields.offset % format.bytes === 0;
        if (
          attempt(valid, () => array.vertexArray.setBuffer('value', store.buffer, {type: format.type, ...fields}), note)
        )
          array.feed = {store, format, ...fields};
      } else if (action === 3) {
        const constant = times(random.int(0, 5), () => random.int(-9, 9));
        if (
          attempt(
            constant.length >= 1 && constant.length <= 4,
            () => array.vertexArray.setConstant('value', constant),
            note
          )
        )
          array.feed = {constant};
      } else if (action === 4) {
        store.buffer.setData((store.bytes = randomBytes(random.int(0, 160))));
      } else if (action === 5) {
        const [data, offset] = [randomBytes(random.int(1, 20)), random.int(0, 100)];
        if (attempt(offset + data.length <= store.bytes.length, () => store.buffer.subData({data, offset}), note))
          store.bytes.set(data, offset);
      } else if (action === 6) {
        array.indices = random.chance(0.6) ? times(8, () => random.int(0, 11)) : undefined;
        array.vertexArray.setElementBuffer(
          array.indices
            ? indexBuffer(gl, random.pick([Uint8Array, Uint16Array, Uint32Array]).from(array.indices))
            : null
        );
      }
      const [first, count, instanceCount] = [random.int(0, 4), random.int(1, 5), random.int(1, 4)];
      const vertices = times(count, index => (array.indices ? array.indices[first + index] : first + index));
      const {divisor} = array.feed;
      const values = vertices.map(vertex =>
        vertex === undefined
          ? undefined
          : fetchElement(array.feed, divisor ? Math.floor((instanceCount - 1) / divisor) : vertex)
      );
      const expected = times(12, slot => values[vertices.indexOf(slot)] ?? [0, 0, 0, 0]);
      const options = {[array.indices ? 'firstIndex' : 'offset']: first, vertexCount: count, instanceCount};
      outcomes.add(
        attempt(!values.includes(undefined), () => near(array.read(12, options), expected, 1e-6, note), note)
      );
      equal(gl.getError(), 0, note);
    }
    equal(outcomes.size, 2, 'both accepted and refused draws must occur:');
  });
}
