// The one way in: finds the adapter for a user's value.
import {isObject} from '../errors.js';
import {Role} from '../protocol.js';
import {isList, isRecord} from './arrays.js';
import {arrowColumn, arrowColumns} from './arrow.js';
import {Description, type Fields, type Geometry} from './description.js';
import {gltfTransformAccessor, gltfTransformPrimitive} from './gltf-transform.js';
import {meshGeometry, valueAttribute} from './loaders.js';
import {lumaBuffer} from './luma.js';
import {mathsOf} from './rows.js';
import {threeAttribute, threeGeometry} from './three.js';
import {isTwgl, twglAttribute, twglGeometry} from './twgl.js';

/** Describes another library's object. Undefined for a bare array, for `{data}` alone, and for what is no data. */
export function describeObject(value: unknown): Description | undefined {
  if (!isObject(value)) return undefined;
  if (!isRecord(value)) return isTwgl(value) ? twglAttribute(value) : undefined;
  if (value instanceof Description) return value;
  const maths = mathsOf(value);
  if (maths) return new Description({array: maths, size: maths.length, role: Role.Constant});
  return (
    threeAttribute(value) ??
    arrowColumn(value) ??
    valueAttribute(value) ??
    gltfTransformAccessor(value) ??
    (isTwgl(value) ? twglAttribute(value) : undefined)
  );
}

/** The same, where a buffer's props cannot be meant, so that `{data}` is twgl's. */
export function describe(value: unknown): Description | undefined {
  const described = describeObject(value);
  if (described || !isRecord(value)) return described;
  return 'data' in value ? twglAttribute(value) : lumaBuffer(value);
}

/** False for one attribute. A file may call its data anything, such as `value`, so the members count before the names. */
function hasDataByName(record: Fields): boolean {
  const members = Object.values(record);
  if (members.some(member => isRecord(member) && 'value' in member)) return true;
  return (members.filter(isList).length > 1 && !('itemSize' in record)) || !describeObject(record);
}

/** Describes a library's geometry. Undefined for an object that only has data by name. */
export function describeGeometry(value: Fields): Geometry | undefined {
  const geometry = threeGeometry(value) ?? gltfTransformPrimitive(value);
  if (geometry) return geometry;
  const columns = arrowColumns(value);
  if (columns) return {attributes: columns, isTable: true};
  if (isRecord(value.attributes) && hasDataByName(value.attributes)) return meshGeometry(value);
  const isTwgls = isRecord(value.attribs) || (value.indices != null && Object.values(value).some(isTwgl));
  return isTwgls ? twglGeometry(value) : undefined;
}

/** The same, where nothing but a geometry can be meant, so that data by name is twgl's. */
export function geometryOf(value: Fields): Geometry {
  const isLumas = Object.keys(value).every(key => ['attributes', 'indices', 'drawMode', 'vertexCount'].includes(key));
  return describeGeometry(value) ?? (isLumas ? meshGeometry(value) : twglGeometry(value));
}
