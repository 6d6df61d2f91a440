import {Branded, VertexError, expected, objectOf, unusable} from '../errors.js';
import {Keys} from '../protocol.js';
import {checkKeys, ok} from '../wasm/calls.js';
import type {GLContext} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import {stageRanges} from '../staging/ranges.js';
import {stageRequest} from '../staging/request.js';
import {state} from '../memory/state.js';
import {push, reserve} from '../wasm/stage.js';
import type {UniformTable} from '../staging/uniforms.js';
import type {AnyUniforms, Uniforms} from './uniform-types.js';
import type {DrawOptions} from './draw-options.js';
import type {Program} from './program.js';
import {DRAW_LIST, PROGRAM, Resource, type ResourceProps, idOf} from '../context/resource.js';

/** A list's props. */
export interface DrawListProps extends ResourceProps {
  /** Groups the draws by program and then by array, for scenes whose picture does not depend on their order. */
  sort?: boolean | undefined;
}

/** The options of `program.draw`, with the program. */
export interface DrawItemOptions<Values = Uniforms> extends DrawOptions<Values> {
  /** The program to draw with. */
  program: Program;
}

/** A draw in a list. */
export class DrawItem extends Branded {
  /** @internal */
  readonly _list: DrawList;
  /** @internal */
  _wasmId = 0;
  /** @internal */
  _options = {} as DrawItemOptions;
  /** @internal */
  _isRemoved = false;
  /** @internal */
  _isVisible = true;

  /** @internal */
  constructor(list: DrawList) {
    super();
    this._list = list;
  }

  /** Changes the options that are given, and keeps the rest. Undefined makes one inferred again. */
  set(options: Partial<DrawItemOptions<AnyUniforms>>): this {
    const {_context: context, _wasmId: list} = this._list;
    context._call(() => {
      const merged = {...this._options, ...objectOf('options', options)} as DrawItemOptions;
      idOf(context, 'program', PROGRAM, merged.program);
      checkKeys(Keys.ListItem, options, merged.program);
      const start = state.top;
      stageRequest(merged.program, merged, merged.parameters);
      this._wasmId = ok(wasm.list_set(context._id, list, this._wasmId, start, state.top));
      const {program, vertexArray} = this._options;
      this._options = merged;
      if (merged.program !== program || merged.vertexArray !== vertexArray) this._list._track(this);
    });
    return this;
  }

  /** Its uniforms: the very object that it was given, which is read again on every draw of the list. */
  get uniforms(): Uniforms {
    return this._options.uniforms ?? this.set({uniforms: {}}).uniforms;
  }

  set uniforms(uniforms: AnyUniforms) {
    this.set({uniforms});
  }

  /** Whether it is drawn. Changing this costs nothing. */
  get visible(): boolean {
    return this._isVisible;
  }

  set visible(visible: boolean) {
    this._list._checkHas(this);
    this._isVisible = !!visible;
  }
}

/** What a list's draw goes through. */
interface Order {
  readonly items: readonly DrawItem[];
  /** The uniforms of the items' programs. */
  readonly tables: readonly UniformTable[];
}

/** The numbers before an item's uniforms, which `DrawList::draw` in src/draw/list.rs lists. */
const ITEM_HEAD = 4;

function readRanges({_list: list, _wasmId: item, _options: {ranges}}: DrawItem, position: number): void {
  const start = state.top;
  stageRanges(ranges);
  ok(wasm.list_read_ranges(list._context._id, list._wasmId, item, position, start, state.top));
  state.top = start;
}

function stageItem(item: DrawItem, position: number): void {
  const {program, uniforms, ranges} = item._options;
  if (ranges != null) readRanges(item, position);
  const start = state.top;
  state.top += ITEM_HEAD;
  program._uniforms.stage(uniforms);
  const isWaiting = program._uniforms.poll();
  const stage = reserve(0);
  stage[start] = item._wasmId;
  stage[start + 1] = position;
  stage[start + 2] = +isWaiting;
  stage[start + 3] = state.top - start - ITEM_HEAD;
}

/**
 * Draws that are checked together, and made with no redundant GL call.
 * Later edits to their arrays, buffers, uniforms and ranges are seen.
 *
 * @example
 * const list = new DrawList(gl);
 * const item = list.add({program, vertexArray, uniforms: {offset: [0, 0]}});
 * item.uniforms.offset = [1, 0];
 * list.draw();
 */
export class DrawList extends Resource {
  /** In the order of adding. The items keep their programs and arrays alive. */
  readonly #items = new Map<number, DrawItem>();
  /** Undefined after an edit that may have changed it. */
  #ordered: Order | undefined;

  /** Makes an empty list. */
  constructor(gl: GLContext, props?: DrawListProps) {
    super(gl, DRAW_LIST, props);
    this._call(() => {
      checkKeys(Keys.List, props);
      this._own(ok(wasm.list_create(this._context._id, !!objectOf('props', props).sort)));
    });
  }

  /** @internal */
  _track(item: DrawItem): void {
    this.#items.set(item._wasmId, item);
    this.#ordered = undefined;
  }

  /** @internal */
  _checkHas(item: DrawItem): void {
    if (item._isRemoved || this._deleted)
      throw new VertexError('DELETED', 'the draw list item was removed. Add a new one, or remove it later.');
  }

  #order(): Order {
    const [added, start] = [[...this.#items.values()], state.top];
    const places = this._call((context, list) => {
      for (const item of added) push(item._wasmId);
      return wasm.list_order(context, list, start, state.top) as number[];
    });
    const items = places.map(place => added[place]);
    return {items, tables: [...new Set(items.map(item => item._options.program._uniforms))]};
  }

  /** The number of items. */
  get length(): number {
    return this._unproxied.#items.size;
  }

  /** Adds a draw after the others. One that `program.draw` would refuse is refused here. */
  add(options: DrawItemOptions<AnyUniforms>): DrawItem {
    return new DrawItem(this).set(options);
  }

  /** Removes an item. Removing twice is harmless. */
  remove(item: DrawItem): this {
    this._call((context, id) => {
      if (!(item instanceof DrawItem)) throw expected('item', "what a list's add() returned", item);
      if (item._list !== this)
        throw (
          unusable('the item', item) ??
          new VertexError('INVALID_ARGUMENT', `the item belongs to another list, "${item._list.id}".`)
        );
      wasm.list_remove(context, id, item._wasmId);
    });
    this.#items.delete(item._wasmId);
    this.#ordered = undefined;
    item._isRemoved = true;
    return this;
  }

  /** Removes every item. */
  clear(): this {
    for (const item of this._unproxied.#items.values()) this.remove(item);
    return this;
  }

  /** Draws the visible items, or if any is refused, none. Returns whether any drew. */
  draw(): boolean {
    return this._context._callOften(DrawList.#draw, this._unproxied, undefined);
  }

  static #draw(list: DrawList): boolean {
    const {items, tables} = (list.#ordered ??= list.#order());
    for (const table of tables) table.begin();
    const start = state.top;
    for (let position = 0; position < items.length; position++)
      if (items[position]._isVisible) stageItem(items[position], position);
    const drew = ok(wasm.list_draw(list._context._id, list._wasmId, start, state.top));
    if (!list._context._isLost()) for (const table of tables) table.commit();
    return drew;
  }

  /** Frees the list, but not the programs and arrays in it. */
  override delete(): this {
    super.delete();
    this.#items.clear();
    this.#ordered = undefined;
    return this;
  }
}
