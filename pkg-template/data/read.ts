// Hands a description to the wasm.
import {GL} from '../constants.js';
import {unreadable} from '../errors.js';
import {ABSENT, DataField, Form, Role} from '../protocol.js';
import {heap, hold} from '../memory/state.js';
import {describe} from './adapters.js';
import {DOUBLE, TYPES, Zeros, isBytes, isList, isRecord, numeric, tagOf} from './arrays.js';
import {arrowColumn} from './arrow.js';
import {Chunks} from './chunks.js';
import {Description} from './description.js';
import {gatheredType, rowOf} from './rows.js';

const BARE: Description = {role: Role.Unsaid};

const flag = (value: unknown): number => (value == null ? ABSENT : value ? 1 : 0);

/** An Arrow column may be the `value` of an attribute, which then says how to read it. */
function withColumnOpened(said: Description): Description {
  const column = isRecord(said.array) ? arrowColumn(said.array) : undefined;
  if (!column || column.fault) return column ?? said;
  const role = said.role === Role.Constant ? said.role : undefined;
  return new Description({
    ...said,
    role,
    array: column.array,
    size: said.size ?? column.size,
    type: said.type ?? column.type
  });
}

/** A detached buffer looks empty, and only shows what it is by throwing when viewed. */
const emptyViewOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, 0, 0);

function read(value: unknown, address: number): unknown {
  const described = describe(value);
  const said = described ? withColumnOpened(described) : BARE;
  let array = said === BARE ? value : said.array;
  let form = Form.Typed;
  let type = ArrayBuffer.isView(array) ? TYPES.get(tagOf(array)) : undefined;
  let length = 0;
  let rowSize: unknown;
  if (type !== undefined) {
    length = (array as ArrayBufferView).byteLength;
    if (!length) array = emptyViewOf(array as ArrayBufferView);
  } else if (array instanceof Zeros) {
    form = Form.Plain;
    type = DOUBLE;
    length = array.length;
  } else if (array instanceof Chunks) {
    type = array.type;
    length = array.byteLength;
  } else if (isList(array)) {
    form = Form.Plain;
    type = gatheredType(array);
    length = array.length;
    rowSize = rowOf(array[0])?.length;
  } else if (ArrayBuffer.isView(array) || isBytes(array)) {
    form = Form.Bytes;
    const view = ArrayBuffer.isView(array) ? array : new Uint8Array(array);
    length = view.byteLength;
    array = length ? view : emptyViewOf(view);
  } else {
    form = said.buffer ? Form.OnGpu : Form.NotData;
  }

  const {f64} = heap();
  const at = address >>> 3;
  f64[at + DataField.Form] = said.fault ?? form;
  f64[at + DataField.HeldAs] = type ?? GL.UNSIGNED_BYTE;
  f64[at + DataField.Len] = length;
  f64[at + DataField.RowSize] = numeric(rowSize);
  f64[at + DataField.Role] = said.role ?? Role.PerVertex;
  if (said === BARE) return array;
  f64[at + DataField.DeclaredType] = numeric(said.type);
  f64[at + DataField.Size] = numeric(said.size);
  f64[at + DataField.Stride] = numeric(said.stride);
  f64[at + DataField.Offset] = numeric(said.offset);
  f64[at + DataField.Divisor] = numeric(said.divisor);
  f64[at + DataField.Count] = numeric(said.count);
  f64[at + DataField.Normalized] = flag(said.normalized);
  f64[at + DataField.FloatsOnly] = flag(said.floatsOnly);
  f64[at + DataField.Integer] = flag(said.integer);
  return array;
}

export function readData(value: unknown, address: number): unknown {
  try {
    return read(value, address);
  } catch (error) {
    heap().f64[(address >>> 3) + DataField.Form] = Form.Thrown;
    return hold(unreadable(error));
  }
}
