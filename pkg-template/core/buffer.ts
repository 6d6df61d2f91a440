import {GL} from '../constants.js';
import {describeGeometry, describeObject} from '../data/adapters.js';
import {isBytes, isRecord, numeric} from '../data/arrays.js';
import type {Fields} from '../data/description.js';
import type {MathsObject, Opaque, TypedArray, VertexData} from '../data/types.js';
import {VertexError, checkUsable, expected, isObject, objectOf} from '../errors.js';
import {show} from '../show.js';
import {BufferField, Keys} from '../protocol.js';
import {checkKeys, ok, read} from '../wasm/calls.js';
import {type GLContext, getCapabilities} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import {Accessor, type AccessorProps, accessorAt} from '../accessor.js';
import {BUFFER, Resource, type ResourceProps, enumOf, idOf, slotFor} from '../context/resource.js';
import {warnOfStray} from './ignored.js';

/** What a buffer can hold: vertex data, or raw bytes. */
export type BufferData = VertexData | MathsObject | ArrayBufferLike | ArrayBufferView;

/** A buffer's props. Accessor fields may be given here as well as in `accessor`. */
export interface BufferProps extends ResourceProps, Omit<AccessorProps, 'buffer'> {
  /** The contents. Plain numbers are stored as the accessor's `type`, else as floats, or as 16- or 32-bit indices. */
  data?: BufferData | null | undefined;
  /** The size, if it is not that of `data`. The rest is zeros. */
  byteLength?: number | undefined;
  /** `GL.ELEMENT_ARRAY_BUFFER` for indices. WebGL fixes this for the buffer's life. */
  target?: number | undefined;
  /** A usage hint; `GL.STATIC_DRAW` by default. */
  usage?: number | undefined;
  /** How attributes read it, unless they say otherwise. */
  accessor?: AccessorProps | undefined;
  /** Keeps a copy of what you upload, to refill the buffer after a context loss. */
  retain?: boolean | undefined;
  /** Called after a context loss. Give the buffer its data, or return that. */
  onRestore?: ((buffer: Buffer) => BufferData | Buffer | undefined | void) | undefined;
  /** A buffer made elsewhere, to wrap. */
  handle?: Opaque<WebGLBuffer> | undefined;
  /** @internal Whether a model is uploading it. */
  _uploadedByModel?: boolean | undefined;
}

/** Data, a size in bytes, or props. */
export type BufferInit = BufferData | number | BufferProps;

/** The props of `subData`. */
export interface SubDataProps {
  /** What to write. */
  data: BufferData;
  /** The byte of the buffer to start at. */
  offset?: number | undefined;
  /** The same as `offset`. */
  byteOffset?: number | undefined;
  /** The element of `data` to start at. */
  srcOffset?: number | undefined;
  /** How many elements of `data`; the rest by default. */
  length?: number | undefined;
  /** The same as `length`, in elements too, as in luma.gl. */
  byteLength?: number | undefined;
}

/** The props of `copyData`. All are in bytes. */
export interface CopyDataProps {
  /** The buffer to copy from. */
  sourceBuffer: Buffer;
  /** Where in the source to start. */
  readOffset?: number | undefined;
  /** Where in this buffer to start. */
  writeOffset?: number | undefined;
  /** How much; the rest of the source by default. */
  size?: number | undefined;
}

/** The props of `getData` and `getDataAsync`. */
export interface GetDataProps<T extends TypedArray> {
  /** The array to fill. By default a new one, of the accessor's type. */
  dstData?: T | null | undefined;
  /** The byte of the buffer to start at. */
  srcByteOffset?: number | undefined;
  /** The element of the array to start at. */
  dstOffset?: number | undefined;
  /** How many elements; by default as many as there are. */
  length?: number | undefined;
}

/** The props of `bind` and `unbind`. */
export interface BindProps {
  /** By default the buffer's own. */
  target?: number | undefined;
  /** The binding point of `GL.UNIFORM_BUFFER` or `GL.TRANSFORM_FEEDBACK_BUFFER`. */
  index?: number | undefined;
  /** The first byte of the range to bind there. */
  offset?: number | undefined;
  /** The bytes of that range. */
  size?: number | undefined;
}

/** The typed arrays that `getData` makes. Half floats come back as their bits. */
export type NumberArray = Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array;

/** Taken as props, a Set, a promise, a geometry or another buffer would make an empty buffer. As data, they are refused. */
const isOtherObject = (value: Fields): boolean =>
  value instanceof Resource || Symbol.iterator in value || 'then' in value || 0 in value || !!describeGeometry(value);

/** No library's data is an object literal with only these keys. */
const USUAL_PROPS = /* @__PURE__ */ new Set([
  'data',
  'offset',
  'byteOffset',
  'byteLength',
  'id',
  'target',
  'usage',
  'accessor'
]);

/** Spares most props from being shown to every adapter. */
function hasOnlyUsualProps(init: object): boolean {
  if (Object.getPrototypeOf(init) !== Object.prototype) return false;
  for (const name in init) if (!USUAL_PROPS.has(name)) return false;
  return !(Symbol.iterator in init);
}

/** The props of an argument that may be data, a size or props. */
function propsOf(init: unknown): BufferProps | undefined {
  if (typeof init === 'number') return {byteLength: init};
  if (!isObject(init) || ArrayBuffer.isView(init)) return undefined;
  if (hasOnlyUsualProps(init)) return init;
  if (!isRecord(init)) return undefined;
  checkUsable("a buffer's data", init);
  const data = describeObject(init) as BufferData | undefined;
  if (!data) return isOtherObject(init) ? undefined : init;
  // Its size, type, stride and offset describe the data, not the buffer. `drawType` is twgl's name for the usage.
  const {target, usage = init.drawType as number, divisor, accessor, retain, onRestore} = init as BufferProps;
  return {data, target, usage, divisor, accessor, retain, onRestore};
}

function numberIn(what: string, value: unknown): number {
  if (value != null && typeof value !== 'number') throw expected(what, 'a number', value);
  return numeric(value);
}

function oneOffset(first: unknown, second: unknown): unknown {
  if (first != null && second != null && first !== second)
    throw new VertexError(
      'INVALID_ARGUMENT',
      `subData was given two offsets, ${show(first)} and ${show(second)}. Give one.`
    );
  return first ?? second;
}

function checkRefill(props: BufferProps | undefined): BufferProps['onRestore'] {
  const onRestore = props?.onRestore;
  if (onRestore != null && typeof onRestore !== 'function') throw expected('onRestore', 'a function', onRestore);
  return onRestore;
}

/**
 * GPU memory for vertices, indices, uniform blocks or feedback.
 *
 * @example
 * const positions = new Buffer(gl, {data: [[0, 0], [1, 0], [0, 1]], id: 'positions'});
 * const indices = new Buffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, data: [0, 1, 2]});
 */
export class Buffer extends Resource {
  #onRestore: BufferProps['onRestore'];
  #refiller: WeakRef<Buffer> | undefined;

  /** Takes data, a size in bytes, or props. */
  constructor(gl: GLContext, init?: BufferInit | null);
  /** @internal */
  constructor(gl: GLContext, init: BufferInit | null | undefined, stray: unknown, stream: true);
  constructor(gl: GLContext, init?: BufferInit | null, stray?: unknown, stream?: true) {
    const props = read(() => propsOf(init));
    super(gl, BUFFER, props);
    const context = this._context;
    context._call(() => {
      warnOfStray(stray);
      checkKeys(stream ? Keys.Stream : Keys.Buffer, props);
      const [data, onRestore] = [props ? props.data : init, checkRefill(props)];
      const adopt = slotFor(context, 'WebGLBuffer', props?.handle);
      this._own(ok(wasm.buffer_create(context._id, this.id, data, props, stream === true, adopt)));
      this.#findSlot();
      this.#listen(onRestore);
    });
  }

  #field(field: BufferField): number {
    return this._deleted ? 0 : this._context._callOften(Buffer.#readField, this, field);
  }

  static #readField({_context: context, _wasmId: id}: Buffer, field: BufferField): number {
    return wasm.buffer_field(context._id, id, field);
  }

  /** A ring's GL buffer changes with its contents. */
  #findSlot(): void {
    this._slot = Buffer.#readField(this, BufferField.Slot);
  }

  #listen(onRestore: BufferProps['onRestore']): void {
    if (!onRestore) return;
    this.#onRestore = onRestore;
    this._context._refillers.add((this.#refiller ??= new WeakRef(this)));
  }

  /** @internal */
  _refill(): void {
    const data = this.#onRestore?.(this);
    if (ArrayBuffer.isView(data) || Array.isArray(data) || isBytes(data) || describeObject(data))
      this.setData(data as BufferData);
  }

  /** The GL buffer, or null once deleted. It is a new one after a context loss. */
  get handle(): WebGLBuffer | null {
    return this._context._handOut(this._slot);
  }

  /** Its size in bytes. */
  get byteLength(): number {
    return this._unproxied.#field(BufferField.ByteLength);
  }

  /** Its usage hint. */
  get usage(): number {
    return this._unproxied.#field(BufferField.Usage);
  }

  /** The target that it was made for. */
  get target(): number {
    return this._unproxied.#field(BufferField.Target);
  }

  /** The accessor that it was given, with what its data implies. */
  get accessor(): Accessor {
    return this._deleted ? new Accessor() : this._context._callOften(Buffer.#accessor, this, undefined);
  }

  static #accessor({_context: context, _wasmId: id}: Buffer): Accessor {
    return accessorAt(ok(wasm.buffer_accessor(context._id, id)));
  }

  /** Replaces the contents. The accessor and usage stay unless given, and arrays that use it follow. */
  setData(init: BufferInit): this;
  setData(init: BufferInit, stray?: unknown): this {
    this._call((context, id) => {
      // `forEach` passes a number.
      if (isObject(stray)) warnOfStray(stray);
      if (init == null) throw expected('data', 'an array, a size in bytes, or props', init);
      const props = propsOf(init);
      if (props) checkKeys(Keys.Buffer, props);
      const onRestore = checkRefill(props);
      this._slot = ok(wasm.buffer_set_data(context, id, props ? props.data : init, props));
      this.#listen(onRestore);
    });
    return this;
  }

  /** The same as `setData`, but with no argument it empties the buffer. */
  initialize(init: BufferInit = 0): this {
    return this.setData(init);
  }

  /** Sets `accessor`, if it is given. */
  setProps(props: {accessor?: AccessorProps}): this {
    const accessor = this._call(() => {
      checkKeys(Keys.BufferSettings, props);
      return objectOf('props', props).accessor;
    });
    return accessor ? this.setAccessor(accessor) : this;
  }

  /** Replaces the accessor. Attributes that are already set keep the one that they were set with. */
  setAccessor(accessor: AccessorProps | null): this {
    this._call((context, id) => wasm.buffer_set_accessor(context, id, accessor));
    return this;
  }

  /** Grows the buffer, dropping its contents, if it is smaller than `byteLength`. Tells whether it did. */
  reallocate(byteLength: number): boolean {
    return this._call((context, id) => {
      const grew = ok(wasm.buffer_reallocate(context, id, byteLength));
      if (grew) this.#findSlot();
      return grew;
    });
  }

  /** Changes its size and keeps its contents. What it gains is zeros. On WebGL 1, a vertex buffer needs `retain`. */
  resize(byteLength: number): this {
    this._call((context, id) => {
      ok(wasm.buffer_resize(context, id, byteLength));
      this.#findSlot();
    });
    return this;
  }

  /**
   * Overwrites part of the buffer, from a byte offset on.
   *
   * @example
   * buffer.subData(new Float32Array([1, 2]), 8);
   */
  subData(init: BufferData | SubDataProps, byteOffset?: number): this {
    this._call((context, id) => {
      const props = propsOf(init) as SubDataProps | undefined;
      if (props === init) checkKeys(Keys.SubData, props);
      const offset = numberIn('offset', oneOffset(oneOffset(props?.offset, props?.byteOffset), byteOffset));
      const first = numberIn('srcOffset', props?.srcOffset);
      // luma.gl passes either name to WebGL's `length`, which counts elements.
      const count =
        props?.byteLength == null ? numberIn('length', props?.length) : numberIn('byteLength', props.byteLength);
      wasm.buffer_sub_data(context, id, props ? props.data : init, offset, first, count);
    });
    return this;
  }

  /** Copies from another buffer on the GPU. WebGL 2. */
  copyData(props: CopyDataProps): this {
    this._call((context, id) => {
      checkKeys(Keys.CopyData, props);
      const source = idOf(this._context, 'sourceBuffer', BUFFER, objectOf('props', props).sourceBuffer);
      wasm.buffer_copy_data(context, id, source, props);
    });
    return this;
  }

  #read(props: GetDataProps<TypedArray> | undefined, later: boolean): unknown {
    return this._call((context, id) => {
      checkKeys(Keys.GetData, props);
      const {dstData} = objectOf('props', props);
      if (dstData != null && !ArrayBuffer.isView(dstData)) throw expected('dstData', 'a typed array', dstData);
      return wasm.buffer_get_data(context, id, dstData, props, later) as unknown;
    });
  }

  /** Reads the buffer back, blocking until the GPU has caught up. WebGL 2. */
  getData<T extends TypedArray = NumberArray>(props?: GetDataProps<T>): T {
    return this._unproxied.#read(props, false) as T;
  }

  /**
   * Reads the buffer as it is now, without blocking. It may be changed or deleted meanwhile. WebGL 2.
   *
   * @example
   * const positions = await output.getDataAsync();
   */
  async getDataAsync<T extends TypedArray = NumberArray>(props?: GetDataProps<T>): Promise<T> {
    if (this._context._isMock) return this.getData(props);
    const read = this._unproxied.#read(props, true) as number;
    for (;;) {
      // A fence never signals in the task that made it.
      await new Promise(resolve => setTimeout(resolve));
      const data = this._call(context => wasm.buffer_poll_read(context, read) as T | undefined);
      if (data) return data;
    }
  }

  /** How many single numbers it holds. */
  getElementCount(accessor?: AccessorProps): number {
    return this._call((context, id) => wasm.buffer_count(context, id, accessor, false));
  }

  /** How many whole vertices it holds, minding the accessor's stride and offset. */
  getVertexCount(accessor?: AccessorProps): number {
    return this._call((context, id) => wasm.buffer_count(context, id, accessor, true));
  }

  /** `GL.BUFFER_SIZE` or `GL.BUFFER_USAGE`. */
  getParameter(pname: number | string): number {
    const name = enumOf(pname);
    if (name !== GL.BUFFER_SIZE && name !== GL.BUFFER_USAGE)
      throw expected('pname', 'GL.BUFFER_SIZE or GL.BUFFER_USAGE', pname);
    return name === GL.BUFFER_SIZE ? this.byteLength : this.usage;
  }

  /** Binds it for your own GL calls. The package's calls never need this. */
  bind(props?: BindProps): this {
    return this._unproxied.#bind(props, true);
  }

  /** Binds null in its place. */
  unbind(props?: BindProps): this {
    return this._unproxied.#bind(props, false);
  }

  #bind(props: BindProps | undefined, isBound: boolean): this {
    this._call((context, id) => {
      checkKeys(Keys.Bind, props);
      wasm.buffer_bind(context, id, props, isBound);
    });
    return this;
  }

  /** @internal Its first numbers, which luma.gl's `Model` logs from `log.level = 2` up. WebGL 1 cannot read any. */
  getDebugData(): {data: NumberArray; changed: boolean} {
    const length = getCapabilities(this.gl).readback ? Math.min(10, this.getElementCount()) : 0;
    return {data: length ? this.getData({length}) : new Float32Array(0), changed: false};
  }

  /** Frees it. A draw that still reads it is refused. */
  override delete(): this {
    super.delete();
    if (this.#refiller) this._context._refillers.delete(this.#refiller);
    return this;
  }
}
