// A layout's spec or stored JSON, as plain JSON that the wasm can read.
import {isRecord} from '../data/arrays.js';
import {VertexError, expected, isObject, listOf, objectOf} from '../errors.js';
import {show} from '../show.js';
import {Keys} from '../protocol.js';
import {checkKeys} from '../wasm/calls.js';
import {reserve} from '../wasm/stage.js';
import {state} from '../memory/state.js';
import {pushNumbers} from '../wasm/numbers.js';
import type {LayoutAttribute, LayoutJSON, LayoutSpec} from './types.js';

/** What a spec is read as. The wasm then writes the earliest version that holds it. */
export const LATEST_VERSION = 2;

function componentsOf(name: string, what: string, value: unknown): unknown {
  if (value == null || typeof value === 'number') return value;
  const {top} = state;
  if (!pushNumbers(value, top + 16, 0, true)) throw expected(`attribute "${name}": its ${what}`, 'numbers', value);
  return [...reserve(0).subarray(top, state.top)];
}

function decodingOf(name: string, {origin, scale}: {origin?: unknown; scale?: unknown}): object {
  return {origin: componentsOf(name, 'origin', origin), scale: componentsOf(name, 'scale', scale)};
}

export function parsed(text: string): object {
  let cause: unknown;
  try {
    const value: unknown = JSON.parse(text);
    if (isRecord(value)) return value;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    cause = error;
  }
  const reason = cause instanceof Error ? cause.message : 'it is no object';
  const message = `${show(text)} is not a layout's JSON: ${reason}. Give what JSON.stringify(layout) gave.`;
  throw new VertexError('INVALID_LAYOUT', message, {cause});
}

export function jsonOf(spec: object): unknown {
  const {version, stride, attributes} = objectOf('a layout', spec as LayoutJSON);
  if (typeof version === 'number') {
    const copies = listOf('attributes', attributes as LayoutJSON['attributes']).map(item => ({
      ...item,
      ...(version > 1 && decodingOf(item.name, item)),
      from: item.from == null ? undefined : listOf('from', item.from)
    }));
    return {version, stride, attributes: copies};
  }
  if (Array.isArray(attributes))
    throw new VertexError(
      'INVALID_LAYOUT',
      `the layout's version must be a number, but is ${show(version)}. Use the JSON as toJSON() gave it.`
    );
  return {
    version: LATEST_VERSION,
    attributes: Object.entries(objectOf('a layout', spec as LayoutSpec)).map(([name, value]) => {
      const attribute = (isObject(value) ? value : {format: value}) as LayoutAttribute;
      checkKeys(Keys.LayoutAttribute, attribute);
      const {format, from, divisor} = attribute;
      const parts =
        from == null ? undefined : Object.entries(objectOf('from', from)).map(([part, size]) => ({name: part, size}));
      return {name, format, divisor, from: parts, ...decodingOf(name, attribute)};
    })
  };
}
