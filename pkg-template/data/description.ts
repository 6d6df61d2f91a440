// What every adapter yields. The fields hold whatever the user's object held: the wasm checks them.
import type {Form, Role} from '../protocol.js';

export type Fields = Record<string, unknown>;

/** One attribute's data, whichever library it is from. */
export class Description {
  /** A typed array, a plain one, or bytes. */
  declare array?: unknown;
  /** A GL buffer, in place of an array. */
  declare buffer?: unknown;
  /** The GL type to store plain numbers in, or to read any other array as. */
  declare type?: unknown;
  declare size?: unknown;
  /** In bytes. */
  declare stride?: unknown;
  /** In bytes. */
  declare offset?: unknown;
  /** The most vertices to read. */
  declare count?: unknown;
  declare normalized?: unknown;
  /** Whether an integer input ignores `normalized`. */
  declare floatsOnly?: boolean;
  declare integer?: unknown;
  declare divisor?: unknown;
  /** `Role.PerVertex` by default. */
  declare role?: Role;
  /** The shader input that it asks for, in place of its key. */
  declare name?: unknown;
  /** Why its array cannot be read. */
  declare fault?: Form;

  constructor(fields: Description) {
    // One by one, they all have one shape, and are several times quicker to make and to read.
    this.array = fields.array;
    this.buffer = fields.buffer;
    this.type = fields.type;
    this.size = fields.size;
    this.stride = fields.stride;
    this.offset = fields.offset;
    this.count = fields.count;
    this.normalized = fields.normalized;
    this.floatsOnly = fields.floatsOnly;
    this.integer = fields.integer;
    this.divisor = fields.divisor;
    this.role = fields.role;
    this.name = fields.name;
    this.fault = fields.fault;
  }
}

/** A whole geometry, whichever library it is from. */
export interface Geometry {
  attributes: Fields;
  indices?: unknown;
  mode?: unknown;
  /** The range to draw, in indices or else in vertices. It may reach past the data. */
  start?: unknown;
  count?: unknown;
  /** The most instances to draw. */
  instanceCount?: unknown;
  /** luma.gl's count, which becomes a model's own. */
  vertexCount?: unknown;
  /** Whether it changes only what it names, rather than replacing the last geometry. */
  isPartial?: boolean;
  /** Whether its attributes are a table's columns, of which only some may be meant. */
  isTable?: boolean;
  /** The name of a field that changes its meaning and cannot be honoured. */
  unsupported?: string;
}

export function mapValues(record: object, map: (value: unknown, name: string) => unknown): Fields {
  // Several times quicker than `Object.fromEntries`, which counts for a scene of thousands of geometries.
  const mapped: Fields = {...record};
  for (const name of Object.keys(mapped)) mapped[name] = map(mapped[name], name);
  return mapped;
}

/** For libraries in which a name such as `instanceColor` does not make an attribute instanced. */
export const perVertex = (description: Description): Description =>
  description.divisor == null ? new Description({...description, divisor: 0}) : description;
