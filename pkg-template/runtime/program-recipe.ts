// A program as the core has compiled it: a setter for each uniform that has a value, and what to bind for a draw.
import {Accepts, BlockField, ProgramField, SetterField, UniformSetter, UnitField} from '../protocol.js';
import type {Bindings, Block, Unit} from './bindings.js';
import type {Context} from './context.js';
import * as core from './core.js';
import {ask, compiled} from './questions.js';
import type {Name, UniformTable} from './uniforms.js';

/** `SetterField` says what most of these are. */
export interface Setter {
  readonly slot: number;
  readonly accepts: Accepts;
  readonly address: number;
  readonly count: number;
  readonly location: object | null;
  readonly method: number;
  /** What GL is given. */
  readonly values: Float32Array | Int32Array | Uint32Array;
  /** For textures: their units, and what keeps them alive. */
  readonly units: readonly Unit[];
  held: {value: unknown} | undefined;
  /** The era of the bindings in which GL was last given its value. */
  sentIn: number;
}

/** A name in an object of uniforms. One that the program lacks has neither a setter nor a struct. */
export interface Member {
  readonly key: string | number;
  readonly setter: Setter | undefined;
  readonly struct: Name | undefined;
  /** If it takes floats, its setter's count and slot. Otherwise -1. */
  readonly floats: number;
  readonly slot: number;
  /** The name that last followed it. */
  next: Member | undefined;
  /** The last object of uniforms that had it, and its value there. */
  givenIn: number;
  value: unknown;
}

const memberOf = (key: string | number, setter?: Setter, struct?: Name): Member => ({
  key,
  setter,
  struct,
  floats: setter?.location && setter.accepts === Accepts.Floats ? setter.count : -1,
  slot: setter?.slot ?? -1,
  next: undefined,
  givenIn: 0,
  value: undefined
});

const arrayFor = (method: UniformSetter, count: number): Setter['values'] =>
  new (method < UniformSetter.Int ? Float32Array : method < UniformSetter.Uint ? Int32Array : Uint32Array)(count);

export class ProgramRecipe {
  readonly table: UniformTable;
  /** What comes before the first name. */
  readonly start = memberOf('');
  /** By slot. */
  setters: (Setter | undefined)[] = [];
  blocks: Block[] = [];
  readsUsersBlocks = false;
  #epoch = -1;
  #blockEra = 0;
  #isReady = false;
  #made = 0;
  #handle: object | null = null;
  readonly #members = new Map<Name | string | number, Member>();
  #units: Unit[] = [];
  readonly #context: Context;
  readonly #program: {readonly _key: number; readonly _slot: number};

  constructor(context: Context, program: {readonly _key: number; readonly _slot: number}, table: UniformTable) {
    this.#context = context;
    this.#program = program;
    this.table = table;
  }

  get key(): number {
    return this.#program._key;
  }

  /** Whether it can be replayed in this epoch. */
  isReady(epoch: number): boolean {
    const mayDiffer = this.readsUsersBlocks && this.#blockEra !== this.#context._bindings.blockEra;
    if (epoch !== this.#epoch || mayDiffer) this.#refresh(epoch);
    return this.#isReady;
  }

  /** Has it asked about again, for when it may have become ready with no change of epoch. */
  doubt(): void {
    if (!this.#isReady || !this.table.canReplay) this.#epoch = -1;
  }

  #refresh(epoch: number): void {
    const context = this.#context;
    this.#epoch = epoch;
    this.#blockEra = context._bindings.blockEra;
    this.#isReady = this.table.canReplay && ask(context, ProgramRecipe.#renew, this) === true;
  }

  static #renew(recipe: ProgramRecipe): boolean {
    const {_id} = recipe.#context;
    const {_key} = recipe.#program;
    const mayHold = recipe.#isReady;
    if (mayHold && !recipe.readsUsersBlocks && core.program_holds(_id, _key, recipe.#made)) return true;
    // The blocks of earlier draws in a pass must not be taken for the user's.
    recipe.#context._bindings.unbindBlocks(recipe.#context._gl);
    if (mayHold && recipe.readsUsersBlocks && core.program_holds(_id, _key, recipe.#made)) return true;
    if (!core.program_compile(_id, _key)) return false;
    recipe.#read(compiled(recipe.#context));
    return true;
  }

  #read(numbers: Float64Array): void {
    const {_objects: objects} = this.#context;
    let at: number = ProgramField.Length;
    const rows = (count: ProgramField, stride: number): number[][] =>
      Array.from({length: numbers[count]}, () => Array.from(numbers.subarray(at, (at += stride)), value => value | 0));
    const setters = rows(ProgramField.Setters, SetterField.Length);
    this.#units = rows(ProgramField.Units, UnitField.Length).map(row => ({
      unit: row[UnitField.Unit],
      target: row[UnitField.Target],
      texture: this.#context._borrowed(row[UnitField.Texture])
    }));
    this.blocks = rows(ProgramField.Blocks, BlockField.Length).map(row => ({
      point: row[BlockField.Point],
      buffer: objects[row[BlockField.Buffer]],
      offset: row[BlockField.Offset],
      size: row[BlockField.Size]
    }));
    this.setters = [];
    for (const row of setters) {
      const {[SetterField.Accepts]: accepts, [SetterField.Count]: count, [SetterField.Method]: method} = row;
      this.setters[row[SetterField.Slot]] = {
        slot: row[SetterField.Slot],
        accepts,
        address: row[SetterField.Address],
        count,
        location: objects[row[SetterField.Location]],
        method,
        values: arrayFor(method, count),
        units: this.#units.filter(({unit}) => unit >= method && unit < method + count),
        held: undefined,
        sentIn: 0
      };
    }
    this.#made = numbers[ProgramField.Made];
    this.readsUsersBlocks = numbers[ProgramField.ReadsUsersBlocks] > 0;
    this.#handle = objects[this.#program._slot];
    this.#members.clear();
    this.start.next = undefined;
  }

  /** Undefined if the core has to be asked. */
  find(parent: Name, key: string | number): Member | undefined {
    const name = parent.members?.get(key);
    if (name === undefined) return undefined;
    let member = this.#members.get(name ?? key);
    if (member) return member;
    const setter = name ? this.setters[name.slot] : undefined;
    if (name && !name.members && !setter) return undefined;
    if (name && setter) setter.held = this.table.held.get(name.path);
    member = memberOf(key, setter, name?.members ? name : undefined);
    this.#members.set(name ?? key, member);
    return member;
  }

  use(gl: WebGL2RenderingContext, bindings: Bindings): void {
    bindings.useProgram(gl, this.#handle);
  }

  bind(gl: WebGL2RenderingContext, bindings: Bindings): void {
    const units = this.#units;
    for (let index = 0; index < units.length; index++) bindings.bindTexture(gl, units[index]);
    for (let index = 0; index < this.blocks.length; index++) bindings.bindBlock(gl, this.blocks[index]);
  }
}
