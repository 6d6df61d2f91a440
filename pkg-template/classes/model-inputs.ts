// Gives a model's vertex array its attributes and indices, as the core places them, and owns the buffers made for them.
import {GL} from '../constants.js';
import {arrowColumns} from '../data/arrow.js';
import {isList} from '../data/arrays.js';
import {Description, type Fields, type Geometry} from '../data/description.js';
import {rowOf} from '../data/rows.js';
import {ChangeKind, GivenAs} from '../protocol.js';
import type {Change} from '../staging/changes.js';
import type {AccessorProps} from './accessor.js';
import {attributeChange, change, withAccessors} from './attributes.js';
import {Buffer, type BufferData} from './buffer.js';
import {type Offer, type Placement, offerOf, place} from './model-placement.js';
import type {Program} from './program.js';
import type {VertexArray} from './vertex-array.js';

interface Placed {
  readonly offer: Offer;
  readonly placement: Placement;
}

const NO_NAMES: Fields = {};

function addOffers(offers: Offer[], givenAs: GivenAs, values: Fields, isTable = false): void {
  for (const key in values)
    if (Object.prototype.hasOwnProperty.call(values, key)) offers.push(offerOf(key, givenAs, values[key], isTable));
}

/** A copy that later changes to the user's arrays do not reach. */
function copyOf(data: unknown): unknown {
  if (data instanceof Description) return new Description({...data, array: copyOf(data.array)});
  if (Array.isArray(data)) return data.map(row => copyOf(rowOf(row) ?? row));
  return isList(data) ? (data as Uint8Array).slice() : data;
}

export class ModelInputs {
  readonly #array: VertexArray;
  readonly #program: Program;
  readonly #retain: boolean;
  readonly #uploaded = new Set<Buffer>();
  /** The keys that the present geometry set. */
  readonly #geometryKeys = new Set<string>();
  /** What was placed provisionally, by the key that it went to, with the value that the array was given for it. */
  readonly #unsettled = new Map<string, Placed & {value: unknown}>();
  readonly #reference = new WeakRef(this);

  constructor(array: VertexArray, program: Program, retain: boolean) {
    this.#array = array;
    this.#program = program;
    this.#retain = retain;
  }

  /** Sets all of these, or on an error none. Attributes win over the geometry's, and so do indices unless undefined. */
  set(attributes: object | undefined, indices?: unknown, geometry?: Geometry): void {
    this.#array._context._callOften(ModelInputs.#set, this, {attributes, indices, geometry});
  }

  static #set(inputs: ModelInputs, given: {attributes?: object; indices: unknown; geometry?: Geometry}): void {
    const {geometry, indices = geometry && (geometry.indices ?? null)} = given;
    const offers: Offer[] = [];
    if (geometry) addOffers(offers, GivenAs.GeometryAttribute, geometry.attributes, geometry.isTable);
    const columns = arrowColumns(given.attributes);
    addOffers(offers, GivenAs.Attribute, columns ?? withAccessors(given.attributes), columns !== undefined);
    if (indices !== undefined) offers.push(offerOf('indices', GivenAs.Indices, indices));
    const dropped = geometry && !geometry.isPartial ? [...inputs.#geometryKeys] : [];
    // luma.gl's count is the model's own, which the user may raise.
    inputs.#apply(offers, dropped, geometry?.vertexCount == null ? geometry : {...geometry, count: undefined});
  }

  /** The names that are set other than by the geometry, or are about to be. */
  #taken(offers: Offer[]): Fields {
    const own = Object.keys(this.#array.attributes).filter(key => !this.#geometryKeys.has(key));
    return Object.fromEntries([...own, ...offers.map(offer => offer.key)].map(key => [key, true]));
  }

  /** What the vertex array takes for an offer. */
  #valueOf({value, accessor, data}: Offer, {key, isIndices, upload, type}: Placement): unknown {
    const target = isIndices ? GL.ELEMENT_ARRAY_BUFFER : GL.ARRAY_BUFFER;
    if (value == null) return null;
    if (!upload) {
      const fields = isIndices ? {...(accessor as object), target} : accessor;
      return fields ? [data ?? value, fields] : (data ?? value);
    }
    const buffer = new Buffer(this.#array.gl, {
      id: `${this.#array.id}-${key}`,
      data: data as BufferData,
      target,
      type,
      accessor: accessor as AccessorProps,
      retain: this.#retain,
      _isModels: true
    });
    this.#uploaded.add(buffer);
    return buffer;
  }

  /** One for each key that the offers go to. A later offer takes the place of an earlier one. */
  #placeAll(offers: Offer[]): Placed[] {
    const taken = offers[0]?.givenAs === GivenAs.GeometryAttribute ? this.#taken(offers) : NO_NAMES;
    const all: Placed[] = [];
    for (let index = 0; index < offers.length; index++) {
      const offer = offers[index];
      const placement = place(this.#program, offer, taken);
      if (placement.isSkipped) continue;
      const earlier = all.findIndex(other => other.placement.key === placement.key);
      const kept = placement.provisional ? {...offer, data: copyOf(offer.data)} : offer;
      all[earlier < 0 ? all.length : earlier] = {offer: kept, placement};
    }
    return all;
  }

  #apply(offers: Offer[], dropped: string[], geometry?: Geometry): void {
    const placed = this.#placeAll(offers);
    const changes: Change[] = dropped.map(key => change(key, ChangeKind.Unset));
    try {
      let dropsIndices = false;
      for (let index = 0; index < placed.length; index++) {
        const {offer, placement} = placed[index];
        changes.push(attributeChange(this.#array._context, placement.key, this.#valueOf(offer, placement)));
        dropsIndices ||= placement.isIndices && offer.value == null;
      }
      if (dropsIndices) changes.push(change(undefined, ChangeKind.Unset));
      if (geometry) changes.push(change(undefined, ChangeKind.Range, geometry));
      this.#array._update(changes);
    } finally {
      if (this.#uploaded.size) this.#deleteUnused();
    }
    dropped.forEach(this.#forget, this);
    placed.forEach(this.#remember, this);
  }

  #remember({offer, placement}: Placed): void {
    const {key} = placement;
    this.#forget(key);
    if (offer.givenAs === GivenAs.GeometryAttribute) this.#geometryKeys.add(key);
    if (!placement.provisional) return;
    this.#unsettled.set(key, {offer, placement, value: this.#array.attributes[key]});
    this.#array._context._refillers.add(this.#reference);
  }

  #forget(key: string): void {
    if (this.#geometryKeys.size) this.#geometryKeys.delete(key);
    if (this.#unsettled.size) this.#unsettled.delete(key);
  }

  #deleteUnused(): void {
    for (const buffer of this.#uploaded) {
      if (this.#array._uses(buffer)) continue;
      buffer.delete();
      this.#uploaded.delete(buffer);
    }
  }

  /** Places again what was placed provisionally, wherever the shader's inputs now make a difference. */
  settle(): void {
    if (!this.#unsettled.size) return;
    this.#array._context._call(() => {
      for (const [key, {offer, placement: before, value}] of [...this.#unsettled]) {
        const now = place(this.#program, offer, this.#taken([...this.#unsettled.values()].map(other => other.offer)));
        if (now.provisional) return;
        const sameData = now.upload === before.upload && now.type === before.type && now.isIndices === before.isIndices;
        // The user may have set something else there since, through the vertex array.
        if (this.#array.attributes[key] === value && !(sameData && now.key === before.key)) {
          const moved = sameData && now.upload ? {...offer, value, accessor: undefined, data: undefined} : offer;
          this.#apply([moved], [key]);
        }
        this.#unsettled.delete(key);
      }
    });
  }

  /** Runs when the context is restored. */
  _refill(): void {
    try {
      this.settle();
    } catch {
      // It stays unsettled, so the model's next draw throws this.
    }
  }

  delete(): void {
    for (const buffer of this.#uploaded) buffer.delete();
    this.#uploaded.clear();
    this.#unsettled.clear();
    this.#array._context._refillers.delete(this.#reference);
  }
}
