// Reads each value that a model is given, and asks the wasm what to do with it. src/program/route.rs decides.
import {describe} from '../data/adapters.js';
import {isRecord} from '../data/arrays.js';
import {Description, type Fields} from '../data/description.js';
import {isObject} from '../errors.js';
import {heap} from '../memory/state.js';
import {ABSENT, GivenAs, RouteField} from '../protocol.js';
import {keyNumberOf, typeOfNumbers} from '../staging/changes.js';
import {ok} from '../wasm/calls.js';
import * as wasm from '../wasm/exports.js';
import {bufferOf, pairOf, unwrapped} from './attributes.js';
import {Buffer} from './buffer.js';
import type {Program} from './program.js';

/** A value that has been read. With neither a buffer nor data, it unsets its key. */
export interface ModelValue {
  key: string;
  givenAs: GivenAs;
  /** Whether it is one of a table's columns. */
  isColumn: boolean;
  buffer: unknown;
  /** A bare array, or the `Description` of anything else. */
  data: unknown;
  accessor: object | undefined;
}

/** A `RouteField`, with the key that the value goes to. */
export interface Route {
  key: string;
  isIndices: boolean;
  upload: boolean;
  type: number | undefined;
  isProvisional: boolean;
  isSkipped: boolean;
}

export function readValue(key: string, givenAs: GivenAs, given: unknown, isColumn = false): ModelValue {
  if (given instanceof Buffer) return {key, givenAs, isColumn, buffer: given, data: undefined, accessor: undefined};
  // deck.gl's attributes hand over their value.
  const whole = isObject(given) && typeof given.getValue === 'function' ? (given.getValue as () => unknown)() : given;
  const [value, paired] = pairOf(whole) ?? [whole];
  const described = value instanceof Buffer ? undefined : describe(value);
  const buffer = isRecord(value) ? unwrapped(value, paired, described) : bufferOf(value);
  if (buffer) return {key, givenAs, isColumn, buffer: buffer[0], data: undefined, accessor: buffer[1] as object};
  const accessor = paired ?? (isRecord(value) ? value.accessor : undefined);
  return {
    key,
    givenAs,
    isColumn,
    buffer: undefined,
    data: described ?? value,
    accessor: isObject(accessor) ? accessor : undefined
  };
}

/** `set` has a true value under each name that is set otherwise. */
export function routeOf(program: Program, value: ModelValue, set: Fields): Route {
  const {key: given, givenAs, isColumn, buffer, data, accessor} = value;
  const ownName = data instanceof Description ? data.name : undefined;
  const keepsItsKey = givenAs === GivenAs.Attribute && ownName === undefined;
  if (keepsItsKey && buffer instanceof Buffer && !isColumn && !program._deleted)
    return {key: given, isIndices: false, upload: false, type: undefined, isProvisional: false, isSkipped: false};
  const [context, id, number] = [program._context._id, program._wasmId, keyNumberOf(given)];
  const heldAs = keepsItsKey && !isColumn && !accessor ? typeOfNumbers(data) : undefined;
  const numbers = data as ArrayLike<unknown>;
  if (heldAs !== undefined && typeof numbers[0] === 'number')
    return routeAt(ok(wasm.model_route_numbers(context, id, number, heldAs, numbers.length)), given);
  const key = keepsItsKey ? given : (ok(wasm.model_input_name(context, id, number, givenAs, ownName, set)) ?? given);
  return routeAt(ok(wasm.model_route(context, id, number, keyNumberOf(key), givenAs, isColumn, data, accessor)), key);
}

function routeAt(address: number, key: string): Route {
  const at = address >>> 3;
  const {f64} = heap();
  const type = f64[at + RouteField.ComponentType];
  return {
    key,
    isIndices: f64[at + RouteField.IsIndices] === 1,
    upload: f64[at + RouteField.Upload] === 1,
    type: type === ABSENT ? undefined : type,
    isProvisional: f64[at + RouteField.IsProvisional] === 1,
    isSkipped: f64[at + RouteField.IsSkipped] === 1
  };
}
