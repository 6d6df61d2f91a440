// Flattens uniform values into the numbers that the core reads. src/resource/uniform.rs gives the format.
import type {Buffer} from './buffer.js';
import type {Context} from './context.js';
import {core, ok} from './core.js';
import {type Opaque, isList, numeric, tagOf} from './data.js';
import {expected, isObject} from './errors.js';
import {Kind, isKind} from './resource.js';
import {state} from './state.js';

/** A texture, or a wrapper such as luma.gl's that has one as its `handle`. */
export type TextureValue = Opaque<WebGLTexture> | {readonly handle: Opaque<WebGLTexture> | null};

/** The part of a buffer that a uniform block reads. */
export interface UniformBufferRange {
  /** The buffer. */
  buffer: Buffer;
  /** A multiple of `UNIFORM_BUFFER_OFFSET_ALIGNMENT`. */
  offset?: number;
  /** The rest of the buffer by default. */
  size?: number;
}

/** Numbers for most types, a texture for a sampler, a buffer for a block, and objects and arrays for structs. */
export type UniformValue =
  | number
  | boolean
  | null
  | undefined
  | ArrayLike<number | boolean>
  | TextureValue
  | Buffer
  | UniformBufferRange
  | readonly UniformValue[]
  | Uniforms;

/** Uniform values by name. Names that the program lacks are ignored. */
export interface Uniforms {
  [name: string]: UniformValue;
}

/** The numbers must match `ValueKind` in src/resource/uniform.rs. */
const enum ValueKind {
  Numbers,
  Textures,
  Buffer,
  Invalid
}

/** More than any uniform holds, and a multiple of every type's size. */
const MOST_VALUES = 144 * 512;
/** Deeper than WebGL lets structs nest, so that only a cycle reaches it. */
const DEEPEST = 9;

/** A name in the shader. The tree of them saves building each struct member's name on every draw. */
interface Name {
  readonly path: string;
  readonly slot: number;
  /** Null for a member that the program lacks. Absent if this name takes a value itself. */
  readonly members: Map<string | number, Name | null> | undefined;
}

export function push(value: number): void {
  if (state.top === state.stage.length) {
    const larger = new Float64Array(state.top * 2);
    larger.set(state.stage);
    state.stage = larger;
  }
  state.stage[state.top++] = value;
}

/** Stages a number, a boolean, or lists of them. Tells whether that is all it was. */
function pushNumbers(value: unknown, end: number, depth: number): boolean {
  if (typeof value === 'number' || typeof value === 'boolean') {
    push(+value);
    return true;
  }
  if (depth > 1 || !isList(value)) return false;
  for (let index = 0; index < value.length && state.top < end; index++) {
    const item = value[index];
    if (typeof item === 'number') push(item);
    else if (!pushNumbers(item, end, depth + 1)) return false;
  }
  return true;
}

/** The GL object itself, or the one that a wrapper holds. */
export function handleOf(value: unknown, tag: string): object | null | undefined {
  if (value === null || tagOf(value) === tag) return value as object | null;
  return isObject(value) && tagOf(value.handle) === tag ? (value.handle as object) : undefined;
}

/** One program's uniforms. */
export class UniformTable {
  readonly #context: Context;
  readonly #program: number;
  #root: Name = {path: '', slot: -1, members: new Map()};
  #generation: number;
  /** The textures and buffers last staged. The core cannot keep them alive, so they are held here. */
  readonly #staged: unknown[] = [];
  #stagedCount = 0;
  readonly held = new Map<string, unknown>();

  constructor(context: Context, program: number) {
    this.#context = context;
    this.#program = program;
    this.#generation = context._generation;
  }

  /** Which names are active may have changed. */
  forget(): void {
    this.#root.members?.clear();
    this.#generation = this.#context._generation;
  }

  stage(uniforms: Uniforms | null | undefined): void {
    this.#stagedCount = 0;
    if (uniforms == null) return;
    if (!isObject(uniforms)) throw expected('uniforms', 'an object', uniforms);
    if (this.#generation !== this.#context._generation) this.forget();
    for (const name in uniforms) this.#member(this.#root, name, uniforms[name], 0);
  }

  /** To call once the core has accepted what was staged. */
  commit(): void {
    for (let at = 0; at < this.#stagedCount; at += 2) this.held.set(this.#staged[at] as string, this.#staged[at + 1]);
  }

  #member(parent: Name, key: string | number, value: unknown, depth: number): void {
    if (value === undefined) return;
    let name = parent.members?.get(key);
    if (name === undefined) {
      const path = typeof key === 'number' ? `${parent.path}[${key}]` : depth ? `${parent.path}.${key}` : key;
      const found = ok(core.program_uniform_slot(this.#context._id, this.#program, path));
      name = found < 0 ? null : {path, slot: found >> 1, members: found & 1 ? undefined : new Map()};
      parent.members?.set(key, name);
    }
    if (!name) return;
    const start = state.top;
    push(name.slot);
    push(0);
    push(0);
    const kind = this.#value(name, value, start + 3);
    if (kind === ValueKind.Invalid && name.members && isObject(value) && depth < DEEPEST) {
      state.top = start;
      if (!Array.isArray(value)) for (const field in value) this.#member(name, field, value[field], depth + 1);
      else
        for (let index = 0; index < Math.min(value.length, MOST_VALUES); index++)
          this.#member(name, index, value[index], depth + 1);
      return;
    }
    state.stage[start + 1] = kind;
    state.stage[start + 2] = state.top - start - 3;
  }

  #value(name: Name, value: unknown, start: number): ValueKind {
    if (pushNumbers(value, start + MOST_VALUES, 0)) return ValueKind.Numbers;
    state.top = start;
    let kind = ValueKind.Textures;
    let held = value;
    const range = (isKind(value, Kind.Buffer) ? undefined : value) as UniformBufferRange | null | undefined;
    const buffer = range?.buffer ?? value;
    if (isKind(buffer, Kind.Buffer)) {
      [kind, held] = [ValueKind.Buffer, buffer];
      push((buffer as Buffer)._context === this.#context ? (buffer as Buffer)._key : -1);
      push(numeric(range?.offset ?? 0));
      push(numeric(range?.size ?? 0));
    } else if (
      !(Array.isArray(value)
        ? value.length <= MOST_VALUES && value.every(this.#pushTexture, this)
        : this.#pushTexture(value))
    ) {
      state.top = start;
      return ValueKind.Invalid;
    }
    this.#staged[this.#stagedCount++] = name.path;
    this.#staged[this.#stagedCount++] = held;
    return kind;
  }

  #pushTexture(value: unknown): boolean {
    const texture = handleOf(value, 'WebGLTexture');
    if (texture !== undefined) push(this.#context._borrow(texture));
    return texture !== undefined;
  }
}
