// Flattens uniform values into the numbers that the wasm reads. src/program/uniform/mod.rs gives the format.
import {handleOf, numeric, tagOf} from '../data/arrays.js';
import {noteKeys} from '../data/keys.js';
import {isLive} from '../data/luma.js';
import {isPair, textureOf} from '../data/textures.js';
import {checkUsable, expected, isObject} from '../errors.js';
import {state} from '../memory/state.js';
import {Keys, Takes, ValueKind} from '../protocol.js';
import {showItems} from '../show.js';
import {ok} from '../wasm/calls.js';
import type {Context} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import {BUFFER, type Resource, isKind} from '../context/resource.js';
import {type Kept, KeptValues} from './kept.js';
import {pushFlat, pushNumbers} from '../wasm/numbers.js';
import {push, reserve} from '../wasm/stage.js';

/** More than any uniform holds, and a multiple of every type's size. */
const MOST_VALUES = 144 * 512;
/** Deeper than WebGL lets structs nest, so that only a cycle reaches it. */
const DEEPEST = 9;
/** The slot, the kind and the count that come before a uniform's values. */
const HEAD = 3;

type Key = string | number;

/** A name that a program has been given. The tree of them saves building each struct member's name on every draw. */
class Name {
  /** -1 if the program lacks it. */
  slot = -1;
  takes = Takes.Members;
  /** Undefined if it takes only numbers. */
  kept: Kept | undefined;
  members: Map<Key, Name> | undefined;
  /** Most draws give the same names in the same order, so these say where to look first. */
  firstMember: Name | undefined;
  next: Name | undefined;

  constructor(
    readonly key: Key,
    readonly path: string
  ) {}
}

/** Whether it is an object literal or a list of them, which may be a struct even if it has a vector's fields. */
function mayBeStruct(value: unknown): boolean {
  const first: unknown = Array.isArray(value) ? value[0] : value;
  return isObject(first) && first.constructor?.name === 'Object';
}

function writeHead(stage: Float64Array, at: number, slot: number, kind: ValueKind, count: number): void {
  stage[at] = slot;
  stage[at + 1] = kind;
  stage[at + 2] = count;
}

function stageNumber(slot: number, value: number): void {
  const stage = reserve(HEAD + 1);
  const {top} = state;
  writeHead(stage, top, slot, ValueKind.Numbers, 1);
  stage[top + HEAD] = value;
  state.top = top + HEAD + 1;
}

function stageFloats(slot: number, values: Float32Array): boolean {
  const count = values.length;
  if (count > MOST_VALUES) return false;
  const stage = reserve(HEAD + count);
  let at = state.top;
  writeHead(stage, at, slot, ValueKind.Numbers, count);
  at += HEAD;
  state.top = at + count;
  // `| 0` spares the engine a test for overflow in each step.
  for (let index = 0; index < count; index++) stage[(at + index) | 0] = values[index];
  return true;
}

function stageFlatList(slot: number, values: unknown[]): boolean {
  const start = state.top;
  state.top = start + HEAD;
  const isFlat = values.length <= MOST_VALUES && pushFlat(values);
  if (isFlat) writeHead(reserve(0), start, slot, ValueKind.Numbers, state.top - start - HEAD);
  else state.top = start;
  return isFlat;
}

/** Nearly every value is one of these, which need none of the questions that others are asked. Tells whether it was. */
function stageCommonValue(slot: number, value: unknown): boolean {
  if (value instanceof Float32Array) return stageFloats(slot, value);
  if (Array.isArray(value)) return stageFlatList(slot, value);
  if (typeof value !== 'number' && typeof value !== 'boolean') return false;
  stageNumber(slot, +value);
  return true;
}

/** The wasm's export that gives a name's slot in a program or a block. */
type FindSlot = (context: number, owner: number, path: string) => unknown;

/** The uniforms of one program, or the members of one block. A call stages them between `begin` and `commit`. */
export class UniformTable {
  readonly #context: Context;
  readonly #owner: number;
  readonly #findSlot: FindSlot;
  readonly #wrap: (handle: WebGLBuffer) => Resource;
  /** The wrappers of other libraries' buffers. Each lasts for as long as a block has it. */
  readonly #wrappers = new WeakMap<object, WeakRef<Resource>>();
  readonly #kept = new KeptValues();
  #root = new Name('', '');
  /** Whether the program has each sampler that has been polled. */
  readonly #activePaths = new Map<string, boolean>();
  #generation: number;
  #mustTellExposure = false;

  /** `wrap` makes a `Buffer` around another library's. */
  constructor(context: Context, owner: number, findSlot: FindSlot, wrap: (handle: WebGLBuffer) => Resource) {
    this.#wrap = wrap;
    this.#context = context;
    this.#owner = owner;
    this.#findSlot = findSlot;
    this.#generation = context._generation;
  }

  /** Which names are active may have changed. */
  forget(): void {
    this.#root = new Name('', '');
    this.#activePaths.clear();
    this.#generation = this.#context._generation;
  }

  /** The user has the GL program. The wasm is told later, since this may be inside one of its GL calls. */
  expose(): void {
    this.#mustTellExposure = true;
  }

  /** The texture or buffer that a uniform was last given. */
  keptAt(path: string): unknown {
    return this.#kept.at(path).value;
  }

  begin(): void {
    if (this.#kept.hasStaged) this.#kept.finish(false);
    if (this.#generation !== this.#context._generation) this.forget();
    if (this.#mustTellExposure) this.#tellExposure();
  }

  #tellExposure(): void {
    ok(wasm.program_expose(this.#context._id, this.#owner));
    this.#mustTellExposure = false;
  }

  stage(uniforms: unknown): void {
    if (uniforms == null) return;
    if (!isObject(uniforms)) throw expected('uniforms', 'an object', uniforms);
    this.#stageFields(this.#root, uniforms, 0);
  }

  /** To call once the wasm has accepted what was staged. */
  commit(): void {
    if (this.#kept.hasStaged) this.#kept.finish(true);
  }

  /** Updates the textures that a draw with the staged values would read, and tells whether any is still loading. */
  poll(): boolean {
    if (!this.#kept.hasLiveTextures) return false;
    // A video binds its texture to take a new frame.
    if (this.#context._passes) ok(wasm.context_settle(this.#context._id));
    this.#context._answers.clear();
    return this.#kept.poll(this.#isActive);
  }

  /** A relink may have dropped a sampler that still holds a texture. */
  readonly #isActive = (path: string): boolean => {
    if (!this.#activePaths.has(path)) this.#activePaths.set(path, this.#lookUp(path, path).kept !== undefined);
    return this.#activePaths.get(path) as boolean;
  };

  #lookUp(key: Key, path: string): Name {
    const name = new Name(key, path);
    const found = this.#context._call(
      () => this.#findSlot(this.#context._id, this.#owner, path) as [number, Takes] | undefined
    );
    if (!found) return name;
    [name.slot, name.takes] = found;
    if (name.takes !== Takes.Numbers) name.kept = this.#kept.at(path);
    return name;
  }

  #memberOf(parent: Name, key: Key): Name {
    let name = parent.members?.get(key);
    if (name) return name;
    const path = typeof key === 'number' ? `${parent.path}[${key}]` : parent.path ? `${parent.path}.${key}` : key;
    name = this.#lookUp(key, path);
    (parent.members ??= new Map()).set(key, name);
    return name;
  }

  #stageFields(parent: Name, fields: Record<string, unknown>, depth: number): void {
    let last: Name | undefined;
    for (const key in fields) {
      const value = fields[key];
      if (value === undefined) continue;
      let name = last ? last.next : parent.firstMember;
      if (name === undefined || name.key !== key) {
        name = this.#memberOf(parent, key);
        if (last) last.next = name;
        else parent.firstMember = name;
      }
      last = name;
      if (name.slot < 0) continue;
      if (name.takes !== Takes.Numbers || !stageCommonValue(name.slot, value)) this.#stageValue(name, value, depth);
    }
  }

  #stageElements(parent: Name, elements: unknown[], depth: number): void {
    for (let index = 0; index < Math.min(elements.length, MOST_VALUES); index++) {
      const value = elements[index];
      const name = value === undefined ? undefined : this.#memberOf(parent, index);
      if (name && name.slot >= 0) this.#stageValue(name, value, depth);
    }
  }

  #stageValue(name: Name, value: unknown, depth: number): void {
    const start = state.top;
    state.top = start + HEAD;
    let kind = ValueKind.Numbers;
    const hasNoMembers = name.takes === Takes.Numbers || name.takes === Takes.Objects;
    if (name.takes === Takes.Objects && tagOf(value) === 'WebGLTexture') {
      kind = ValueKind.Textures;
      push(this.#context._borrow(value as WebGLTexture, 'isTexture'));
      push(0);
      this.#kept.stage(name.kept, value);
    } else if (
      pushNumbers(value, start + HEAD + MOST_VALUES, 0, name.takes === Takes.Numbers || name.takes === Takes.Either)
    ) {
      // A unit number takes the place of a texture.
      this.#kept.stage(name.kept, undefined);
    } else {
      state.top = start + HEAD;
      kind = this.#pushObjects(name.kept, value);
      if (kind === ValueKind.Invalid && hasNoMembers)
        for (const letter of showItems(value)) push(letter.codePointAt(0) as number);
    }
    writeHead(reserve(0), start, name.slot, kind, state.top - start - HEAD);
    if (hasNoMembers || !isObject(value) || depth >= DEEPEST) return;

    const isStruct = name.takes === Takes.Members && kind === ValueKind.Textures && mayBeStruct(value);
    if (kind === ValueKind.Invalid || isStruct) state.top = start;
    // Until the shader can say whether `{x, y}` or `{texture}` is a struct, it is staged both as one and not.
    else if (!(name.takes === Takes.Either && kind !== ValueKind.Buffer && mayBeStruct(value))) return;
    if (Array.isArray(value)) this.#stageElements(name, value, depth + 1);
    else this.#stageFields(name, value, depth + 1);
  }

  #bufferIn(value: unknown): Resource | undefined {
    if (isKind(value, BUFFER)) return value as Resource;
    checkUsable("a uniform block's buffer", value);
    const handle = handleOf(value, 'WebGLBuffer');
    if (!handle) return undefined;
    let wrapper = this.#wrappers.get(handle)?.deref();
    if (!wrapper) this.#wrappers.set(handle, new WeakRef((wrapper = this.#wrap(handle))));
    return wrapper;
  }

  /** Stages a buffer, a range of one, a texture or a list of textures. */
  #pushObjects(kept: Kept | undefined, value: unknown): ValueKind {
    const start = state.top;
    const whole = this.#bufferIn(value);
    const range = whole || !isObject(value) ? undefined : value;
    const buffer = whole ?? this.#bufferIn(range?.buffer);
    if (buffer) {
      noteKeys(Keys.BlockRange, range);
      push(buffer._context === this.#context ? buffer._wasmId : -1);
      push(numeric(range?.offset ?? 0));
      push(numeric(range?.size ?? 0));
      this.#kept.stage(kept, buffer);
      return ValueKind.Buffer;
    }
    const areTextures = Array.isArray(value)
      ? value.length <= MOST_VALUES && value.every(this.#pushTexture, this)
      : this.#pushTexture(value);
    if (!areTextures) {
      state.top = start;
      return ValueKind.Invalid;
    }
    this.#kept.stage(kept, value);
    return ValueKind.Textures;
  }

  #pushTexture(value: unknown): boolean {
    const wrapper = textureOf(value);
    const texture = handleOf(wrapper, 'WebGLTexture');
    const sampler = isPair(value) ? handleOf(value.sampler ?? null, 'WebGLSampler') : null;
    if (texture === undefined || sampler === undefined) return false;
    if (isPair(value)) noteKeys(Keys.SampledTexture, value);
    if (texture && isLive(wrapper)) this.#kept.hasLiveTextures = true;
    push(this.#context._borrow(texture, 'isTexture'));
    push(this.#context._borrow(sampler, 'isSampler'));
    return true;
  }
}
