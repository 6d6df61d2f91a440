import {describe, expect, test} from '@jest/globals';
import {Accessor, GL} from 'stridegl';
import {expectRefusal} from './support/expectations.js';

describe('Accessor', () => {
  test('is immutable, and does not follow its props', () => {
    const props = {size: 3};
    const accessor = new Accessor(props);
    props.size = 2;
    expect([Reflect.set(accessor, 'size', 4), Reflect.set(accessor, 'stride', 4)]).toEqual([false, false]);
    expect({...accessor}).toStrictEqual({size: 3});
  });

  test('owns just the fields that were supplied', () => {
    const fields = {size: 2, offset: 0, normalized: false};
    const accessor = new Accessor({...fields, stride: undefined});
    expect(Reflect.ownKeys(new Accessor())).toEqual([]);
    expect({...accessor}).toStrictEqual(fields);
    expect(JSON.parse(JSON.stringify(accessor))).toEqual(fields);
    expect(JSON.parse(String(accessor))).toEqual(fields);
  });

  test('merges with later ones winning, even by zero or false', () => {
    const merged = new Accessor(
      {size: 3, divisor: 1, normalized: true},
      null,
      {divisor: 0, normalized: false},
      undefined,
      {size: undefined}
    );
    expect({...merged}).toStrictEqual({size: 3, divisor: 0, normalized: false});
  });

  test.each([{instanced: true}, {instanced: 1}, {isInstanced: true}])('reads %j as a divisor', props => {
    expect({...new Accessor(props)}).toStrictEqual({divisor: 1});
  });

  test.each(['resolve', 'merge'])('%s fills in the defaults', method => {
    const defaults = {type: GL.FLOAT, size: 1, offset: 0, stride: 0, divisor: 0, normalized: false, integer: false};
    expect({...Accessor[method]()}).toStrictEqual(defaults);
    const resolved = Accessor[method]({size: 2, stride: 8}, new Accessor({size: 4}));
    expect(resolved).toBeInstanceOf(Accessor);
    expect({...resolved}).toStrictEqual({...defaults, size: 4, stride: 8});
  });

  test.each([
    ['UNSIGNED_BYTE', 1, 4],
    ['SHORT', 2, 8],
    ['HALF_FLOAT', 2, 8],
    ['FLOAT', 4, 16],
    ['INT_2_10_10_10_REV', 4, 4]
  ])('counts the bytes of four %s components', (type, element, vertex) => {
    const accessor = new Accessor({type: GL[type], size: 4});
    expect([accessor.BYTES_PER_ELEMENT, accessor.BYTES_PER_VERTEX]).toEqual([element, vertex]);
    expect([Accessor.getBytesPerElement(accessor), Accessor.getBytesPerVertex(accessor)]).toEqual([element, vertex]);
  });

  test.each([
    ['offset', -4],
    ['stride', 1.5],
    ['divisor', NaN]
  ])('refuses %s: %p by name', (field, value) => {
    expectRefusal('INVALID_ARGUMENT', () => new Accessor({[field]: value}), field);
  });
});

describe('Accessor.fromGLTF', () => {
  const SIZES = {SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16};
  /** glTF starts each matrix column on a 4-byte boundary. */
  const PADDED = {BYTE: {MAT2: 4, MAT3: 4}, SHORT: {MAT3: 8}};

  test.each(['BYTE', 'UNSIGNED_BYTE', 'SHORT', 'UNSIGNED_SHORT', 'UNSIGNED_INT', 'FLOAT'])(
    'reads every type of %s',
    name => {
      for (const [type, size] of Object.entries(SIZES)) {
        const columnStride = PADDED[name.replace('UNSIGNED_', '')]?.[type];
        const accessor = Accessor.fromGLTF({componentType: GL[name], type});
        expect({...accessor}).toEqual({type: GL[name], size, offset: 0, stride: 0, normalized: false, columnStride});
      }
    }
  );

  test('adds the two offsets, and takes the stride and normalisation', () => {
    const json = {componentType: GL.SHORT, type: 'VEC2', byteOffset: 12, normalized: true, count: 7, bufferView: 0};
    const accessor = Accessor.fromGLTF(json, {buffer: 0, byteOffset: 1000, byteStride: 20, byteLength: 140});
    expect({...accessor}).toStrictEqual({type: GL.SHORT, size: 2, offset: 1012, stride: 20, normalized: true});
  });

  test('says what to do with a sparse accessor', () => {
    const sparse = {componentType: GL.FLOAT, type: 'VEC3', sparse: {count: 1}};
    expectRefusal('SPARSE_ACCESSOR', () => Accessor.fromGLTF(sparse), 'sparse', 'expand');
  });

  test('refuses an accessor that has no buffer view to read', () => {
    const zeros = {componentType: GL.FLOAT, type: 'VEC3', count: 3};
    expectRefusal('MISSING_BUFFER', () => Accessor.fromGLTF(zeros, undefined), 'bufferView');
  });

  test('refuses a type that glTF lacks', () => {
    expectRefusal('INVALID_ARGUMENT', () => Accessor.fromGLTF({componentType: GL.FLOAT, type: 'VEC5'}), 'VEC5');
  });
});
