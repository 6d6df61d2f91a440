import {copyOfAccessor} from '../data/accessor.js';
import type {Fields} from '../data/description.js';
import type {OwnersNames} from '../data/keys.js';
import type {MathsObject, Opaque} from '../data/types.js';
import {expected, isObject, objectOf} from '../errors.js';
import {ChangeKind, DrawParamsField, Force, Keys, UpdateMode, Updated} from '../protocol.js';
import {heap, state} from '../memory/state.js';
import {type Change, stageChanges} from '../staging/changes.js';
import {call, checkKeys, ok, read} from '../wasm/calls.js';
import {type GLContext, contextOf, getCapabilities} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import {Accessor, type AccessorProps} from '../accessor.js';
import {
  ACCESSORS,
  type AttributeKey,
  type AttributeValue,
  type Attributes,
  type BufferDescriptor,
  type ConstantValue,
  type ForeignBuffer,
  attributeChanges,
  bufferChange,
  change,
  named
} from './attributes.js';
import type {Buffer} from './buffer.js';
import {ProgramConfiguration, type VariableInfo} from './configuration.js';
import type {Program} from './program.js';
import {PROGRAM, VERTEX_ARRAY, enumOf, isKind, idOf, slotFor} from '../context/resource.js';
import {OlderSpellings, locationAndValue} from './vertex-array-older.js';
import type {
  AttributeDescription,
  AttributeParameter,
  DrawParams,
  LocationProps,
  VertexArrayProps
} from './vertex-array-types.js';

/** A constant as the array holds it. */
type StoredConstant = Exclude<ConstantValue, MathsObject>;

/** A `JsContent` of src/bindings/core/vertex_array.rs. */
type Content = {value: number | StoredConstant; accessor: AccessorProps} | undefined;

/** What an update does besides its changes. */
interface Update {
  readonly mode: UpdateMode;
  /** The id of the program whose names the array takes, or 0. */
  readonly program: number;
  /** Names for locations, as `[name, location]`. */
  readonly locations?: unknown[] | undefined;
  /** The slot of a VAO made elsewhere, for a new array to wrap. */
  readonly adopt?: number;
  readonly madeByModel?: boolean;
}

const KEEP: Update = {mode: UpdateMode.Keep, program: 0};

/** Marks the one call that wraps the context's default array. */
const DEFAULT_ARRAY = {id: 'default'};

/**
 * The attributes and indices of a draw, set by name or location.
 *
 * @example
 * const vertexArray = new VertexArray(gl, {program}).setAttributes({
 *   position: new Buffer(gl, positions),
 *   color: [1, 0, 0, 1]
 * });
 */
export class VertexArray extends OlderSpellings {
  #program: Program | null = null;
  /** The value and the accessor that the user last gave for each key. */
  #given = new Map<string, [unknown, unknown]>();
  /** The wasm cannot keep a buffer's object alive, so those that the array uses are held here. */
  #buffers: Buffer[] = [];

  /** Makes an array, which on a context without VAOs is emulated. */
  constructor(gl: GLContext, props?: VertexArrayProps) {
    super(gl, VERTEX_ARRAY, props);
    if (props === DEFAULT_ARRAY) this._wasmId = this._call(wasm.array_default);
    else if (read(() => objectOf('props', props).handle) === null)
      return VertexArray.getDefaultArray(gl).setProps(props ?? {});
    else this.#apply(props, UpdateMode.Keep);
  }

  /** Always true, since arrays are emulated where need be; or whether a constant at location 0 needs no buffer. */
  static isSupported(gl?: GLContext, options?: {constantAttributeZero?: boolean}): boolean {
    const capabilities = gl === undefined ? undefined : getCapabilities(gl);
    return !call(() => options?.constantAttributeZero) || capabilities?.nativeConstantZero === true;
  }

  /** The array that stands for the context's own attribute state. */
  static getDefaultArray(gl: GLContext): VertexArrayObject {
    const context = contextOf(gl);
    if ((context._defaultArray as VertexArray | undefined)?._deleted) context._defaultArray = undefined;
    return (context._defaultArray ??= new VertexArrayObject(gl, DEFAULT_ARRAY)) as VertexArrayObject;
  }

  /** The number of locations. */
  static getMaxAttributes(gl: GLContext): number {
    return getCapabilities(gl).maxAttributes;
  }

  /** Sets what inputs at a location read when their array leaves them unset, in place of (0, 0, 0, 1). */
  static setConstant(gl: GLContext, location: number, array: ConstantValue): void {
    const context = contextOf(gl);
    context._call(() => wasm.array_set_default(context._id, location, array));
  }

  #change(changes: () => Change[], update = KEEP): this {
    this._call(() => this._update(changes(), update));
    return this;
  }

  /** @internal Makes changes in the wasm, all or none, and then keeps up with them. It runs within a call. */
  _update(changes: Change[], {mode, program, locations, adopt = 0, madeByModel = false} = KEEP): void {
    const {_id} = this._context;
    const start = state.top;
    const objects = stageChanges(changes);
    let updated = Updated.Merged;
    if (this._wasmId)
      updated = ok(wasm.array_update(_id, this._wasmId, mode, program, locations, start, state.top, objects));
    else
      this._own(ok(wasm.array_create(_id, this.id, adopt, madeByModel, program, locations, start, state.top, objects)));
    if (updated === Updated.Cleared) this.#given = new Map();
    for (let index = 0; index < changes.length; index++) this.#remember(changes[index], updated === Updated.Replaced);
    if (updated !== Updated.Replaced) this.#buffers = this.#buffers.filter(this.#isUsed, this);
  }

  #isUsed(buffer: Buffer): boolean {
    return wasm.array_uses(this._context._id, this._wasmId, buffer._wasmId);
  }

  #letGoIfUnused(buffer: Buffer): void {
    const place = this.#buffers.indexOf(buffer);
    if (place < 0 || this.#isUsed(buffer)) return;
    this.#buffers[place] = this.#buffers[this.#buffers.length - 1];
    this.#buffers.pop();
  }

  #remember({key, kind, value, option: accessor}: Change, isReplacement: boolean): void {
    if (kind === ChangeKind.Buffer && !this._uses(value as Buffer)) this.#buffers.push(value as Buffer);
    const setsValue = kind === ChangeKind.Buffer || kind === ChangeKind.Constant;
    if (key === undefined || !(setsValue || kind === ChangeKind.Unset)) return;
    const name = typeof key === 'string' ? key : `${key as number}`;
    const fields = accessor && copyOfAccessor(accessor as Fields);
    const last = isReplacement ? this.#given.get(name) : undefined;
    if (!last) {
      this.#given.delete(name);
      if (setsValue) this.#given.set(name, [value, fields]);
      return;
    }
    if (kind === ChangeKind.Buffer && last[0] !== value) this.#letGoIfUnused(last[0] as Buffer);
    last[0] = value;
    last[1] = fields;
  }

  /** The names that belong in `attributes`. */
  #inputsOf(props: VertexArrayProps | undefined): OwnersNames {
    const program = ProgramConfiguration._programIn(props) ?? this.#program;
    const isLive = isKind(program, PROGRAM) && !(program as Program)._deleted;
    return {inner: [['attributes', isLive ? Object.keys((program as Program).getLocations()) : []]]};
  }

  #apply(props: VertexArrayProps | undefined, mode: UpdateMode): this {
    const context = this._context;
    return context._call(() => {
      if (isKind(props, PROGRAM)) throw expected("a vertex array's props", 'an object such as {program}', props);
      checkKeys(Keys.VertexArray, props, {_ownersNames: () => this.#inputsOf(props)});
      const {locations, location, attributes, buffers, elements, handle, _madeByModel} = objectOf('props', props);
      const program = ProgramConfiguration._programIn(props);
      const map = locations ?? location;
      let pairs: unknown[] | undefined = program === null && mode === UpdateMode.Keep ? [] : undefined;
      if (map != null) pairs = Object.entries(objectOf('locations', map));
      const programId = program == null ? 0 : idOf(context, 'program', PROGRAM, program);
      const changes = attributeChanges(context, attributes, attributeChanges(context, buffers));
      if (elements !== undefined) changes.push(bufferChange(context, undefined, elements));
      const adopt = this._wasmId ? 0 : slotFor(context, 'WebGLVertexArrayObject', handle);
      this._update(changes, {mode, program: programId, locations: pairs, adopt, madeByModel: _madeByModel === true});
      if (programId || pairs || mode === UpdateMode.StartOver) this.#program = (program ?? null) as Program | null;
      return this;
    });
  }

  /** Starts over with these props. Given only `locations`, it keeps its attributes. */
  initialize(props?: VertexArrayProps): this {
    return this._unproxied.#apply(props, UpdateMode.StartOver);
  }

  /** Applies the props that are given, and keeps the rest. */
  setProps(props: VertexArrayProps): this {
    return this._unproxied.#apply(props, UpdateMode.Keep);
  }

  /** Unsets every attribute and the indices. The names stay. */
  reset(): this {
    return this._unproxied.#change(() => [], {mode: UpdateMode.Clear, program: 0});
  }

  /** Sets attributes by name or location: all of them, or on an error none. Others stay as they are. */
  setAttributes(attributes: Attributes): this {
    this._context._callOften(VertexArray.#setAttributes, this._unproxied, attributes);
    return this;
  }

  static #setAttributes(array: VertexArray, attributes: Attributes): void {
    array._update(attributeChanges(array._context, attributes));
  }

  /** @internal */
  _uses(buffer: Buffer): boolean {
    return this.#buffers.includes(buffer);
  }

  /** Feeds an attribute from a buffer. Nothing carries over from what its location held before. */
  setBuffer(
    locationOrName: AttributeKey,
    buffer: Buffer | Opaque<WebGLBuffer> | ForeignBuffer | null,
    accessor?: AccessorProps
  ): this;
  setBuffer(props: BufferDescriptor & {location: AttributeKey}): this;
  setBuffer(first: unknown, buffer?: unknown, accessor?: unknown): this {
    return this._unproxied.#change(() => {
      const [key, value, fields] = isObject(first) ? [first.location, first.buffer, first] : [first, buffer, accessor];
      if (value === undefined) throw expected('buffer', 'a Buffer or null', value);
      return [bufferChange(this._context, named(key), value, fields)];
    });
  }

  /** Gives every vertex the same value, which is copied. Integers are raw unless the accessor has `normalized`. */
  setConstant(locationOrName: AttributeKey, array: ConstantValue, accessor?: AccessorProps): this {
    return this._unproxied.#change(() => [change(named(locationOrName), ChangeKind.Constant, array, accessor)]);
  }

  /** Sets the index buffer, or with null removes it. The accessor may give the indices' `type` and `offset`. */
  setElementBuffer(buffer: Buffer | Opaque<WebGLBuffer> | ForeignBuffer | null = null, accessor?: AccessorProps): this {
    return this._unproxied.#change(() => [bufferChange(this._context, undefined, buffer, accessor)]);
  }

  /** Changes an attribute's divisor, until it is next set. */
  setDivisor(locationOrName: AttributeKey, divisor: number): this;
  setDivisor(props: LocationProps): this;
  setDivisor(first: unknown, ...rest: unknown[]): this {
    return this._unproxied.#change(() => {
      const [key, divisor] = locationAndValue(first, rest, 'divisor');
      return [change(key, ChangeKind.Divisor, divisor)];
    });
  }

  /** Turns an attribute's buffer back on; or with `false`, off. */
  enable(locationOrName: AttributeKey, enable = true): this {
    return this._unproxied.#change(() => [change(named(locationOrName), ChangeKind.Enable, enable, Force.IfNative)]);
  }

  /** Turns an attribute's buffer off, so that it reads as unset. Location 0 stays on unless forced. */
  disable(locationOrName: AttributeKey, force = false): this {
    return this._unproxied.#change(() => [
      change(named(locationOrName), ChangeKind.Enable, false, force ? Force.Always : Force.Never)
    ]);
  }

  #within<T>(vertexCount: number | undefined, callback: () => T): T {
    const before = this._call((context, id) => wasm.array_bind(context, id, vertexCount));
    try {
      return callback();
    } finally {
      this._call(context => wasm.array_rebind(context, before));
    }
  }

  /** Binds it, with its constants, for your own GL calls: until `unbind()`, or for the length of a callback. */
  bind<T>(callback: () => T): T;
  bind(handle?: Opaque<WebGLVertexArrayObject> | null): this;
  bind(argument?: unknown): unknown {
    if (typeof argument === 'function') return this._unproxied.#within(undefined, argument as () => unknown);
    if (argument === null) return this.unbind();
    if (argument !== undefined && argument !== this.handle) throw expected("bind's argument", 'a function', argument);
    this._call((context, id) => wasm.array_bind(context, id, undefined));
    return this;
  }

  /** Binds no array. */
  unbind(): this {
    this._call(context => wasm.array_rebind(context, 0));
    return this;
  }

  /**
   * Binds it for the length of a draw of your own, with a constant at location 0 repeated far enough.
   *
   * @example
   * vertexArray.bindForDraw(3, 0, () => gl.drawArrays(gl.TRIANGLES, 0, 3));
   */
  bindForDraw<T>(vertexCount: number, instanceCount: number, callback: () => T): T {
    if (typeof callback !== 'function') throw expected('callback', 'a function', callback);
    if (instanceCount != null && !(typeof instanceCount === 'number' && instanceCount >= 0))
      throw expected('instanceCount', 'a count', instanceCount);
    return this._unproxied.#within(vertexCount ?? 0, callback);
  }

  /** What a draw would infer from it now. */
  getDrawParams(): DrawParams {
    return this._context._callOften(VertexArray.#getDrawParams, this, undefined);
  }

  static #getDrawParams({_context: context, _wasmId: id}: VertexArray): DrawParams {
    const at = ok(wasm.array_draw_params(context._id, id)) >>> 3;
    const {f64} = heap();
    const params: DrawParams = {
      isIndexed: f64[at + DrawParamsField.IsIndexed] === 1,
      isInstanced: f64[at + DrawParamsField.IsInstanced] === 1,
      vertexCount: f64[at + DrawParamsField.VertexCount],
      instanceCount: f64[at + DrawParamsField.InstanceCount],
      indexCount: f64[at + DrawParamsField.IndexCount]
    };
    if (!params.isIndexed) return params;
    params.elementCount = params.indexCount;
    params.indexType = f64[at + DrawParamsField.IndexType];
    params.indexOffset = f64[at + DrawParamsField.IndexOffset];
    return params;
  }

  /** What `gl.getVertexAttrib` would give with the array bound. */
  getParameter(pname: number | string, location: AttributeKey | {location: AttributeKey}): AttributeParameter {
    return this._call((context, id) => {
      const key = isObject(location) ? location.location : location;
      return wasm.array_parameter(context, id, key, enumOf(pname)) as AttributeParameter;
    });
  }

  /**
   * What feeds each location.
   *
   * @example
   * console.table(vertexArray.describe());
   */
  describe(): AttributeDescription[] {
    return this._call((context, id) => wasm.array_describe(context, id) as AttributeDescription[]);
  }

  /** For each location, and last for the elements. */
  #contents(): Content[] {
    return this._call((context, id) => wasm.array_contents(context, id) as Content[]);
  }

  #valueOf(content: Content): Buffer | StoredConstant | null {
    const value = content?.value ?? null;
    return typeof value === 'number' ? (this.#buffers.find(buffer => buffer._wasmId === value) ?? null) : value;
  }

  /** The buffer or constant at each location, or null. */
  get values(): (Buffer | StoredConstant | null)[] {
    return this._unproxied
      .#contents()
      .slice(0, -1)
      .map(content => this.#valueOf(content));
  }

  /** The merged accessor at each location, or null. */
  get accessors(): (Accessor | null)[] {
    return this._unproxied
      .#contents()
      .slice(0, -1)
      .map(content => (content ? new Accessor(content.accessor) : null));
  }

  /** The index buffer, or null. */
  get elements(): Buffer | null {
    return this._unproxied.#valueOf(this.#contents().pop()) as Buffer | null;
  }

  /** The merged accessor of the indices, or null. */
  get elementsAccessor(): Accessor | null {
    const content = this._unproxied.#contents().pop();
    return content ? new Accessor(content.accessor) : null;
  }

  /** The buffer or constant last given for each key. Setting this object again, on any array, keeps their accessors. */
  get attributes(): Record<string, AttributeValue> {
    const values = Object.fromEntries(
      [...this._unproxied.#given].map(([key, [value]]) => [key, value as AttributeValue])
    );
    return Object.assign(values, {[ACCESSORS]: new Map([...this.#given].map(([key, pair]) => [key, [...pair]]))});
  }

  /** The values of the names that the program lacks. Compilers drop inputs that are not used, so that is no error. */
  get unused(): Record<string, AttributeValue> {
    const names = this.describe().flatMap(({name = '', location}) => (location === undefined ? name : []));
    return Object.fromEntries(names.map(name => [name, this.#given.get(name)?.[0] as AttributeValue]));
  }

  /** Its program's configuration, or null. */
  get configuration(): ProgramConfiguration | null {
    return this._unproxied.#program?.configuration ?? null;
  }

  /** @internal For luma.gl's `Model`, which logs the attributes from `log.level = 2` up. */
  _getAttributeInfo(location: AttributeKey): VariableInfo | null {
    return this.configuration?.getAttributeInfo(location) ?? null;
  }

  /** The VAO. Null for the default array, for an emulated one, and once deleted. */
  get handle(): WebGLVertexArrayObject | null {
    if (!this._slot && !this._deleted) this._slot = this._call((context, id) => wasm.array_slot(context, id));
    return this._context._objects[this._slot];
  }

  /** Whether it stands for the context's own attribute state. */
  get isDefaultArray(): boolean {
    return this._context._defaultArray === this;
  }

  /** The number of locations. */
  get MAX_ATTRIBUTES(): number {
    return VertexArray.getMaxAttributes(this.gl);
  }

  /** Frees its VAO and its location-0 buffer, but not the buffers that you gave it. */
  override delete(): this {
    super.delete();
    this.#buffers = [];
    this.#given = new Map();
    return this;
  }
}

/** luma.gl's name for an array that is set by location. It is a `VertexArray` in every way. */
export class VertexArrayObject extends VertexArray {}
