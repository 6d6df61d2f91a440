// Asks the core what a model is to do with each value that it is given. src/program/placement.rs decides.
import {describe, describeObject} from '../data/adapters.js';
import {isRecord} from '../data/arrays.js';
import {Description, type Fields} from '../data/description.js';
import {isObject} from '../errors.js';
import {checkStack} from '../memory/stack.js';
import {heap} from '../memory/state.js';
import {ABSENT, GivenAs, PlacementField} from '../protocol.js';
import {typeOfNumbers} from '../staging/changes.js';
import {keyNumberOf} from '../staging/stage.js';
import {ok} from '../wasm/calls.js';
import * as core from '../wasm/core.js';
import {bufferOf, pairOf} from './attributes.js';
import {Buffer} from './buffer.js';
import type {Program} from './program.js';

/** A value as the user gave it. */
export interface Offer {
  key: string;
  givenAs: GivenAs;
  /** Data, a buffer or null, without any accessor that it was paired with. */
  value: unknown;
  accessor: unknown;
  /** The numbers in it, if it is no buffer. */
  data: unknown;
  /** Whether it is one of a table's columns. */
  isColumn: boolean;
}

/** What `model_place` is told of an offer that may be data. */
interface OfferDetails extends Pick<Offer, 'data' | 'accessor' | 'isColumn'> {
  /** The name that the value asks for. */
  ownName: unknown;
  /** It has a truthy value under each name that is set otherwise. */
  taken: Fields;
  /** The core sets this if the offer goes to another name than its key. */
  newName?: string;
}

/** The `Placement` of src/program/placement.rs. */
export interface Placement {
  key: string;
  isIndices: boolean;
  upload: boolean;
  type: number | undefined;
  /** Whether the shader's inputs were not known, as on a lost context. */
  provisional: boolean;
  /** Whether it is a column that is left out. */
  isSkipped: boolean;
}

export function offerOf(key: string, givenAs: GivenAs, given: unknown, isColumn = false): Offer {
  if (given instanceof Buffer) return {key, givenAs, value: given, accessor: undefined, data: undefined, isColumn};
  if (ArrayBuffer.isView(given))
    return {key, givenAs, value: given, accessor: undefined, data: describeObject(given) ?? given, isColumn};
  // deck.gl's attributes hand over their value.
  const whole = isObject(given) && typeof given.getValue === 'function' ? (given.getValue as () => unknown)() : given;
  const buffer = bufferOf(whole);
  if (buffer) return {key, givenAs, value: buffer[0], accessor: buffer[1], data: undefined, isColumn};
  const [value, accessor] = pairOf(whole) ?? [whole, isRecord(whole) ? whole.accessor : undefined];
  return {
    key,
    givenAs,
    value,
    accessor: isObject(accessor) ? accessor : undefined,
    data: describe(value) ?? value,
    isColumn
  };
}

function placementAt(address: number, key: string, newName?: string): Placement {
  const {f64} = heap();
  const at = address >>> 3;
  const type = f64[at + PlacementField.ComponentType];
  return {
    key: f64[at + PlacementField.IsRenamed] ? (newName as string) : key,
    isIndices: f64[at + PlacementField.IsIndices] === 1,
    upload: f64[at + PlacementField.Upload] === 1,
    type: type === ABSENT ? undefined : type,
    provisional: f64[at + PlacementField.Provisional] === 1,
    isSkipped: f64[at + PlacementField.IsSkipped] === 1
  };
}

/** `taken` is as in `OfferDetails`. */
export function place(program: Program, offer: Offer, taken: Fields): Placement {
  const {key, givenAs, value, data, accessor, isColumn} = offer;
  const context = program._context._id;
  // A buffer or a constant may be replaced before every draw. The one needs no placing, and the other crosses as numbers.
  if (givenAs === GivenAs.Attribute && !isColumn && !program._deleted) {
    if (value instanceof Buffer)
      return {key, isIndices: false, upload: false, type: undefined, provisional: false, isSkipped: false};
    const heldAs = accessor === undefined ? typeOfNumbers(data) : undefined;
    const numbers = data as ArrayLike<unknown>;
    if (heldAs !== undefined && typeof numbers[0] === 'number')
      return placementAt(
        ok(core.model_place_numbers(context, program._key, keyNumberOf(key), heldAs, numbers.length)),
        key
      );
  }
  const details: OfferDetails = {
    data,
    accessor,
    isColumn,
    ownName: data instanceof Description ? data.name : undefined,
    taken
  };
  checkStack();
  const address = ok(core.model_place(context, program._key, keyNumberOf(key), givenAs, details));
  return placementAt(address, key, details.newName);
}
