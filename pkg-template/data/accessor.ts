// The fields of an accessor, which cross to and from the wasm all at once.
import {isObject, unreadable} from '../errors.js';
import {heap, hold} from '../memory/state.js';
import {ABSENT, AccessorField, Keys} from '../protocol.js';
import {numeric} from './arrays.js';
import type {Fields} from './description.js';
import {noteKeys} from './keys.js';

const flag = (value: unknown): number => (typeof value === 'boolean' ? +value : numeric(value));

/** How many of `layout` and `accessor` are objects, or -1 if a getter threw. A field of the wrong type is NaN. */
export function readAccessor(fields: Fields, address: number, hasOtherKeys: boolean): number {
  try {
    if (!hasOtherKeys) noteKeys(Keys.Accessor, fields);
    const {type, size, offset, stride, divisor, columnStride, index, elementLimit, layout, accessor} = fields;
    const {isInstanced, instanced, normalized, normalize, floatsOnly, integer} = fields;
    const {f64} = heap();
    const at = address >>> 3;
    f64[at + AccessorField.ComponentType] = numeric(type);
    f64[at + AccessorField.Size] = numeric(size);
    f64[at + AccessorField.Offset] = numeric(offset);
    f64[at + AccessorField.Stride] = numeric(stride);
    f64[at + AccessorField.Divisor] = numeric(divisor);
    f64[at + AccessorField.ColumnStride] = numeric(columnStride);
    f64[at + AccessorField.Index] = flag(index);
    f64[at + AccessorField.ElementLimit] = numeric(elementLimit);
    f64[at + AccessorField.IsInstanced] = flag(isInstanced);
    f64[at + AccessorField.Instanced] = flag(instanced);
    f64[at + AccessorField.Normalized] = flag(normalized);
    f64[at + AccessorField.Normalize] = flag(normalize);
    f64[at + AccessorField.FloatsOnly] = flag(floatsOnly);
    f64[at + AccessorField.Integer] = flag(integer);
    return +isObject(layout) + +isObject(accessor);
  } catch (error) {
    hold(unreadable(error));
    return -1;
  }
}

/** Copies the fields that an accessor in the wasm memory has. */
export function writeAccessor(fields: Fields, address: number): void {
  const {f64} = heap();
  const at = address >>> 3;
  const has = (field: AccessorField): boolean => f64[at + field] !== ABSENT;
  if (has(AccessorField.ComponentType)) fields.type = f64[at + AccessorField.ComponentType];
  if (has(AccessorField.Size)) fields.size = f64[at + AccessorField.Size];
  if (has(AccessorField.Offset)) fields.offset = f64[at + AccessorField.Offset];
  if (has(AccessorField.Stride)) fields.stride = f64[at + AccessorField.Stride];
  if (has(AccessorField.Divisor)) fields.divisor = f64[at + AccessorField.Divisor];
  if (has(AccessorField.ColumnStride)) fields.columnStride = f64[at + AccessorField.ColumnStride];
  if (has(AccessorField.Index)) fields.index = f64[at + AccessorField.Index];
  if (has(AccessorField.Normalized)) fields.normalized = f64[at + AccessorField.Normalized] === 1;
  if (has(AccessorField.Integer)) fields.integer = f64[at + AccessorField.Integer] === 1;
}

/** The fields that an attribute reads from an accessor, as they are now. deck.gl's accessors have many others. */
export function copyOfAccessor(fields: Fields): Fields {
  const {type, size, offset, stride, divisor, columnStride, index, elementLimit, layout, accessor, target} = fields;
  const {isInstanced, instanced, normalized, normalize, floatsOnly, integer} = fields;
  // prettier-ignore
  return {
    type, size, offset, stride, divisor, columnStride, index, elementLimit, layout, accessor, target,
    isInstanced, instanced, normalized, normalize, floatsOnly, integer
  };
}
