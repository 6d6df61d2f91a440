// Gives a model's vertex array its attributes and indices, as the wasm routes them, and owns the buffers made for them.
import {GL} from '../constants.js';
import {arrowColumns} from '../data/arrow.js';
import {isList} from '../data/arrays.js';
import {Description, type Fields, type Geometry} from '../data/description.js';
import {rowOf} from '../data/rows.js';
import {ChangeKind, GivenAs} from '../protocol.js';
import type {Change} from '../staging/changes.js';
import {bufferChange, change, withAccessors} from './attributes.js';
import {Buffer, type BufferData} from './buffer.js';
import {type ModelValue, type Route, readValue, routeOf} from './model-routes.js';
import type {Program} from './program.js';
import type {VertexArray} from './vertex-array.js';

interface Routed {
  readonly value: ModelValue;
  readonly route: Route;
}

const NO_NAMES: Fields = {};

function addValues(values: ModelValue[], givenAs: GivenAs, given: Fields, isTable = false): void {
  for (const key in given)
    if (Object.prototype.hasOwnProperty.call(given, key)) values.push(readValue(key, givenAs, given[key], isTable));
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
  /** What was routed provisionally, by the key that it went to, with what the array was given for it. */
  readonly #provisional = new Map<string, Routed & {held: unknown}>();
  readonly #reference = new WeakRef(this);

  constructor(array: VertexArray, program: Program, retain: boolean) {
    this.#array = array;
    this.#program = program;
    this.#retain = retain;
  }

  /** Sets all of these, or on an error none. Attributes win over the geometry's, and so do indices unless undefined. */
  set(attributes: object | undefined, indices?: unknown, geometry?: Geometry): void {
    this.#array._context._call(() => {
      const values: ModelValue[] = [];
      if (geometry) addValues(values, GivenAs.GeometryAttribute, geometry.attributes, geometry.isTable);
      const columns = arrowColumns(attributes);
      addValues(values, GivenAs.Attribute, columns ?? withAccessors(attributes), columns !== undefined);
      if (indices !== undefined || geometry)
        values.push(readValue('indices', GivenAs.Indices, indices === undefined ? geometry?.indices : indices));
      const dropped = geometry && !geometry.isPartial ? [...this.#geometryKeys] : [];
      // luma.gl's count is the model's own, which the user may raise.
      this.#apply(values, dropped, geometry?.vertexCount == null ? geometry : {...geometry, count: undefined});
    });
  }

  /** The names that are set other than by the geometry, or are about to be. */
  #namesSet(values: ModelValue[]): Fields {
    const own = Object.keys(this.#array.attributes).filter(key => !this.#geometryKeys.has(key));
    return Object.fromEntries([...own, ...values.map(value => value.key)].map(key => [key, true]));
  }

  #changeFor({buffer, data, accessor}: ModelValue, {key, isIndices, upload, type}: Route): Change {
    const {gl, id, _context: context} = this.#array;
    const target = isIndices ? GL.ELEMENT_ARRAY_BUFFER : GL.ARRAY_BUFFER;
    if (data === undefined) return bufferChange(context, key, buffer, isIndices ? {...accessor, target} : accessor);
    if (!upload) return change(key, ChangeKind.Constant, data, accessor);
    const props = {id: `${id}-${key}`, data: data as BufferData, target, type, accessor, retain: this.#retain};
    const uploaded = new Buffer(gl, {...props, _uploadedByModel: true});
    this.#uploaded.add(uploaded);
    return change(key, ChangeKind.Buffer, uploaded);
  }

  /** One for each key that the values go to. A later value takes the place of an earlier one. */
  #routeAll(values: ModelValue[]): Routed[] {
    const set = values[0]?.givenAs === GivenAs.GeometryAttribute ? this.#namesSet(values) : NO_NAMES;
    const all: Routed[] = [];
    for (const value of values) {
      const route = routeOf(this.#program, value, set);
      if (route.isSkipped) continue;
      const earlier = all.findIndex(other => other.route.key === route.key);
      const kept = route.isProvisional ? {...value, data: copyOf(value.data)} : value;
      all[earlier < 0 ? all.length : earlier] = {value: kept, route};
    }
    return all;
  }

  #apply(values: ModelValue[], dropped: string[], geometry?: Geometry): void {
    const routed = this.#routeAll(values);
    const changes: Change[] = dropped.map(key => change(key, ChangeKind.Unset));
    try {
      for (const {value, route} of routed) {
        changes.push(this.#changeFor(value, route));
        if (route.isIndices && (value.buffer ?? value.data) == null) changes.push(change(undefined, ChangeKind.Unset));
      }
      if (geometry) changes.push(change(undefined, ChangeKind.Range, geometry));
      this.#array._update(changes);
    } finally {
      if (this.#uploaded.size) this.#deleteUnused();
    }
    dropped.forEach(this.#forget, this);
    routed.forEach(this.#remember, this);
  }

  #remember({value, route}: Routed): void {
    const {key} = route;
    this.#forget(key);
    if (value.givenAs === GivenAs.GeometryAttribute) this.#geometryKeys.add(key);
    if (!route.isProvisional) return;
    this.#provisional.set(key, {value, route, held: this.#array.attributes[key]});
    this.#array._context._refillers.add(this.#reference);
  }

  #forget(key: string): void {
    if (this.#geometryKeys.size) this.#geometryKeys.delete(key);
    if (this.#provisional.size) this.#provisional.delete(key);
  }

  #deleteUnused(): void {
    for (const buffer of this.#uploaded) {
      if (this.#array._uses(buffer)) continue;
      buffer.delete();
      this.#uploaded.delete(buffer);
    }
  }

  /** Routes again what was routed provisionally, wherever the shader's inputs now make a difference. */
  reroute(): void {
    if (!this.#provisional.size) return;
    this.#array._context._call(() => {
      for (const [key, {value, route: before, held}] of [...this.#provisional]) {
        const now = routeOf(
          this.#program,
          value,
          this.#namesSet([...this.#provisional.values()].map(other => other.value))
        );
        if (now.isProvisional) return;
        const sameData = now.upload === before.upload && now.type === before.type && now.isIndices === before.isIndices;
        // The user may have set something else there since, through the vertex array.
        if (this.#array.attributes[key] === held && !(sameData && now.key === before.key)) {
          const moved = sameData && now.upload ? {...value, buffer: held, accessor: undefined, data: undefined} : value;
          this.#apply([moved], [key]);
        }
        this.#provisional.delete(key);
      }
    });
  }

  /** Runs when the context is restored. */
  _refill(): void {
    try {
      this.reroute();
    } catch {
      // It stays provisional, so the model's next draw throws this.
    }
  }

  delete(): void {
    for (const buffer of this.#uploaded) buffer.delete();
    this.#uploaded.clear();
    this.#provisional.clear();
    this.#array._context._refillers.delete(this.#reference);
  }
}
