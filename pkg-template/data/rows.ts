// Plain arrays, and the vectors, colours and matrices that they may hold.
import {isObject} from '../errors.js';
import {DOUBLE, TYPES, isList, isRecord, tagOf} from './arrays.js';

/** The numbers of a vector, quaternion, colour or matrix, such as three.js's. Undefined if it is none of those. */
export function mathsOf(value: unknown): ArrayLike<unknown> | undefined {
  if (!isRecord(value)) return undefined;
  if (isList(value.elements)) return value.elements;
  if (!('x' in value || 'r' in value)) return undefined;
  const components = 'x' in value ? [value.x, value.y, value.z, value.w] : [value.r, value.g, value.b, value.a];
  while (components.length && components.at(-1) === undefined) components.pop();
  return components.length && !isObject(components[0]) ? components : undefined;
}

/** The numbers of one vertex. Undefined if it is no object. */
export function rowOf(row: unknown): ArrayLike<unknown> | undefined {
  if (!isObject(row)) return undefined;
  return typeof row.length === 'number' ? (row as unknown as ArrayLike<unknown>) : (mathsOf(row) ?? []);
}

/** The type to gather a plain array into. Rows that are all one kind of typed array read as one array of that kind. */
export function gatheredType(list: ArrayLike<unknown>): number {
  const tag = tagOf(rowOf(list[0]));
  if (!TYPES.has(tag) || tag === 'Float16Array') return DOUBLE;
  for (let index = 1; index < list.length; index++) if (tagOf(rowOf(list[index])) !== tag) return DOUBLE;
  return TYPES.get(tag) as number;
}
