// The uniform values of the draws that are about to be replayed. All are checked and copied before any is set, so that
// a value that only the core can judge leaves nothing half done.
import type {Buffer} from '../classes/buffer.js';
import {Resource} from '../classes/resource.js';
import {isRecord, tagOf} from '../data/arrays.js';
import {Accepts, ObjectKind, UniformSetter} from '../protocol.js';
import type {Bindings} from './bindings.js';
import type {Context} from './context.js';
import type {Member, ProgramRecipe, Setter} from './program-recipe.js';
import {callUniformSetter} from './setters.js';
import {heap, reserve, state} from './state.js';
import {DEEPEST, type Name, type UniformBufferRange, pushNumbers} from './uniforms.js';

type Fields = Record<string, unknown>;

/** The slot of each setter that has a value, in order. The numbers are in `state.stage`. */
let slots = new Int32Array(64);
const textures: unknown[] = [];
/**
 * How many of each there are, and how many have been set. `objects` counts the objects of uniforms that have been read,
 * and `news` the values in the last that the object under it does not hold already.
 */
export const pending = {slots: 0, textures: 0, slotsSet: 0, texturesSet: 0, numbersSet: 0, objects: 0, news: 0};

export function clearPending(): void {
  while (pending.texturesSet < pending.textures) takeTexture();
  pending.slots = pending.textures = pending.slotsSet = pending.texturesSet = pending.numbersSet = state.top = 0;
}

function takeTexture(): unknown {
  const texture = textures[pending.texturesSet];
  textures[pending.texturesSet++] = undefined;
  return texture;
}

function makeRoom(count: number): void {
  reserve(count);
  if (pending.slots < slots.length) return;
  const more = new Int32Array(2 * slots.length);
  more.set(slots);
  slots = more;
}

function stageNumbers(value: unknown, count: number): boolean {
  const {top} = state;
  if (!Array.isArray(value) || value.length !== count)
    return pushNumbers(value, top + count + 1, 0, true) && state.top === top + count;
  for (let index = 0; index < count; index++) {
    const item: unknown = value[index];
    if (typeof item !== 'number' && typeof item !== 'boolean') return false;
    state.stage[top + index] = +item;
  }
  state.top = top + count;
  return true;
}

function stageTextures(context: Context, {count, held}: Setter, value: unknown): boolean {
  const isList = Array.isArray(value);
  if (!held || (isList ? value.length : 1) !== count) return false;
  for (let index = 0; index < count; index++) {
    const texture: unknown = isList ? value[index] : value;
    const serial = context._liveTexture(texture);
    if (serial === undefined) return false;
    state.stage[state.top++] = serial;
    textures[pending.textures++] = texture;
  }
  textures[pending.textures++] = value;
  return true;
}

function hasBuffer(context: Context, {address}: Setter, value: unknown): boolean {
  const {f64} = heap();
  const range = (value instanceof Resource ? undefined : value) as UniformBufferRange | undefined;
  const buffer = (range?.buffer ?? value) as Buffer;
  const isOurs = buffer instanceof Resource && buffer._kind === ObjectKind.Buffer && buffer._context === context;
  return (
    isOurs &&
    f64[address] === buffer._key &&
    f64[address + 1] === (range?.offset ?? 0) &&
    f64[address + 2] === (range?.size ?? 0)
  );
}

/** Whether the numbers that were just staged are among those that a setter accepts. */
function fits({accepts, address, count}: Setter): boolean {
  for (let index = 0; index < count; index++) {
    const value = state.stage[state.top - count + index];
    if (accepts === Accepts.Ints && value !== (value | 0)) return false;
    if (accepts === Accepts.Uints && value !== value >>> 0) return false;
    if (accepts === Accepts.Flags && value !== 0 && value !== 1) return false;
    if (accepts === Accepts.Same && value !== heap().f64[address + index]) return false;
  }
  return true;
}

function stageValue(context: Context, setter: Setter, value: unknown): boolean {
  const {accepts, count} = setter;
  makeRoom(count);
  slots[pending.slots++] = setter.slot;
  if (accepts === Accepts.Floats) return stageNumbers(value, count);
  if (accepts === Accepts.Textures) return stageTextures(context, setter, value);
  if (setter.location) return stageNumbers(value, count) && fits(setter);
  // A block is bound for every draw anyway.
  pending.slots--;
  return hasBuffer(context, setter, value);
}

/** Not a buffer, a texture or a wrapper of one, which the core refuses for a struct. */
const isStruct = (value: unknown): boolean =>
  isRecord(value) && !(value instanceof Resource) && !tagOf(value) && !('handle' in value);

function stageStruct(context: Context, program: ProgramRecipe, parent: Name, value: unknown, depth: number): boolean {
  if (depth >= DEEPEST || !isStruct(Array.isArray(value) ? value[0] : value)) return false;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++)
      if (!stageMember(context, program, program.find(parent, index), value[index], depth)) return false;
  } else {
    for (const key in value as Fields)
      if (!stageMember(context, program, program.find(parent, key), (value as Fields)[key], depth)) return false;
  }
  return true;
}

function stageMember(
  context: Context,
  program: ProgramRecipe,
  member: Member | undefined,
  value: unknown,
  depth: number
): boolean {
  if (value === undefined) return true;
  if (member?.setter) return stageValue(context, member.setter, value);
  return member !== undefined && (!member.struct || stageStruct(context, program, member.struct, value, depth + 1));
}

/** How an object of uniforms stands to another. A draw's own lie over its model's, whose other names are then added. */
export const enum Layer {
  Only,
  Over,
  Under
}

/**
 * Adds an object of uniforms, and tells whether they can all be replayed. A `Float32Array` is staged here and not in a
 * function, because engines stop inlining at this depth and the calls then cost more than the copy.
 */
export function addPending(context: Context, program: ProgramRecipe, uniforms: object, layer: Layer): boolean {
  if (typeof uniforms !== 'object') return false;
  if (layer === Layer.Over) {
    pending.objects = (pending.objects & 0xfffffff) + 1;
    pending.news = 0;
  }
  let before = program.start;
  for (const key in uniforms) {
    // Most draws give the same names in the same order, so each remembers the one that followed it.
    let member = before.next;
    if (member === undefined || member.key !== key) member = before.next = program.find(program.table.root, key);
    const value = (uniforms as Fields)[key];
    if (member === undefined) {
      if (value !== undefined) return false;
      pending.news++;
      continue;
    }
    before = member;
    if (layer === Layer.Over) {
      pending.news++;
      member.givenIn = pending.objects;
      member.value = value;
    } else if (layer === Layer.Under && member.givenIn === pending.objects) {
      if (member.value === value) pending.news--;
      continue;
    }
    const {floats} = member;
    const {stage, top} = state;
    const hasRoom = top + floats <= stage.length && pending.slots < slots.length;
    if (value instanceof Float32Array && value.length === floats && hasRoom) {
      stage.set(value, top);
      state.top = top + floats;
      slots[pending.slots++] = member.slot;
    } else if (!stageMember(context, program, member, value, 0)) return false;
  }
  return true;
}

function setTextures({address, count, units, held}: Setter, from: number): void {
  for (let index = 0; index < count; index++) {
    heap().f64[address + index] = state.stage[from + index];
    units[index].texture = takeTexture() as object;
  }
  (held as {value: unknown}).value = takeTexture();
}

/** Gives GL the pending values up to number `end`, which are all one program's, and the core's store too. */
export function setPending(gl: WebGL2RenderingContext, bindings: Bindings, program: ProgramRecipe, end: number): void {
  const {stage} = state;
  const {f64} = heap();
  const {setters} = program;
  const {era} = bindings;
  let from = pending.numbersSet;
  for (let turn = pending.slotsSet; turn < end; turn++) {
    const setter = setters[slots[turn]] as Setter;
    const {address, count, values, method} = setter;
    let same = 0;
    if (setter.sentIn === era) while (same < count && Object.is(f64[address + same], stage[from + same])) same++;
    if (setter.accepts === Accepts.Textures) setTextures(setter, from);
    else if (same < count) {
      for (let index = same; index < count; index++) values[index] = f64[address + index] = stage[from + index];
      setter.sentIn = era;
      // The two commonest save a call.
      if (method === (UniformSetter.Mat4 as number))
        gl.uniformMatrix4fv(setter.location, false, values as Float32Array);
      else if (method === (UniformSetter.Vec4 as number)) gl.uniform4fv(setter.location, values as Float32Array);
      else callUniformSetter(gl, method, setter.location, values);
    }
    from += count;
  }
  pending.slotsSet = end;
  pending.numbersSet = from;
}
