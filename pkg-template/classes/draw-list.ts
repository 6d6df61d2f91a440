import {VertexError, expected, objectOf} from '../errors.js';
import {ObjectKind} from '../protocol.js';
import {ok} from '../runtime/calls.js';
import type {GLContext} from '../runtime/context.js';
import * as core from '../runtime/core.js';
import {isLost} from '../runtime/host.js';
import {writeRequest} from '../runtime/request.js';
import {state} from '../runtime/state.js';
import {type Uniforms, push} from '../runtime/uniforms.js';
import type {DrawOptions} from './draw-options.js';
import type {Program} from './program.js';
import {Resource, type ResourceProps, keyOf} from './resource.js';

/** A list's props. */
export interface DrawListProps extends ResourceProps {
  /** Groups the draws by program and then by array, for scenes whose picture does not depend on their order. */
  sort?: boolean;
}

/** The options of `program.draw`, with the program. */
export interface DrawItemOptions extends DrawOptions {
  /** The program to draw with. */
  program: Program;
}

/** A draw in a list. */
export class DrawItem {
  /** @internal */
  readonly _list: DrawList;
  /** @internal */
  _key = 0;
  /** @internal */
  _options = {} as DrawItemOptions;
  #visible = true;

  /** @internal */
  constructor(list: DrawList) {
    this._list = list;
  }

  /** Changes the options that are given, and keeps the rest. Undefined makes one inferred again. */
  set(options: Partial<DrawItemOptions>): this {
    const {_context: context, _key: list} = this._list;
    context._call(() => {
      const merged = {...this._options, ...objectOf('options', options)};
      const program = keyOf(context, 'program', ObjectKind.Program, merged.program);
      const start = state.top;
      const parameters = writeRequest(context, program, merged.program._uniforms, merged);
      this._key = ok(core.list_set(context._id, list, this._key, start, state.top, parameters));
      this._options = merged;
      this._list._track(this);
    });
    return this;
  }

  /** Its uniforms: the very object that it was given, which is read again on every draw of the list. */
  get uniforms(): Uniforms {
    return this._options.uniforms ?? this.set({uniforms: {}}).uniforms;
  }

  set uniforms(uniforms: Uniforms) {
    this.set({uniforms});
  }

  /** Whether it is drawn. */
  get visible(): boolean {
    return this.#visible;
  }

  set visible(visible: boolean) {
    ok(core.list_set_visible(this._list._context._id, this._list._key, this._key, !!visible));
    this.#visible = !!visible;
  }
}

function stageUniforms({_key, _options: {program, uniforms}}: DrawItem): void {
  const start = state.top;
  push(_key);
  push(0);
  push(0);
  program._uniforms.stage(uniforms);
  program._uniforms.poll();
  state.stage[start + 1] = +program._uniforms.waiting;
  state.stage[start + 2] = state.top - start - 3;
}

/**
 * Draws that are recorded once and replayed with no redundant GL call.
 * Later edits to their arrays, buffers and uniforms are seen, and checked again.
 *
 * @example
 * const list = new DrawList(gl);
 * const item = list.add({program, vertexArray, uniforms: {offset: [0, 0]}});
 * item.uniforms.offset = [1, 0];
 * list.draw();
 */
export class DrawList extends Resource {
  /** The items keep their programs and arrays alive. */
  readonly #items = new Set<DrawItem>();

  /** Makes an empty list. */
  constructor(gl: GLContext, props?: DrawListProps) {
    super(gl, ObjectKind.DrawList, props);
    this._own(this._context._call(() => core.list_create(this._context._id, !!objectOf('props', props).sort)));
  }

  /** @internal */
  _track(item: DrawItem): void {
    this.#items.add(item);
  }

  /** The number of items. */
  get length(): number {
    return this.#items.size;
  }

  /** Adds a draw after the others. One that `program.draw` would refuse is refused here. */
  add(options: DrawItemOptions): DrawItem {
    return new DrawItem(this).set(options);
  }

  /** Removes an item. Removing twice is harmless. */
  remove(item: DrawItem): this {
    this._context._call(() => {
      if (!(item instanceof DrawItem)) throw expected('item', "what a list's add() returned", item);
      if (item._list !== this)
        throw new VertexError('INVALID_ARGUMENT', `the item belongs to another list, "${item._list.id}".`);
      core.list_remove(this._context._id, this._key, item._key);
    });
    this.#items.delete(item);
    return this;
  }

  /** Removes every item. */
  clear(): this {
    for (const item of this.#items) this.remove(item);
    return this;
  }

  /** Draws the visible items, or if any is refused, none. Returns whether any drew. */
  draw(): boolean {
    return this._context._call(DrawList.#draw, this, undefined);
  }

  static #draw(list: DrawList): boolean {
    const start = state.top;
    const items = [...list.#items].filter(item => item.visible);
    const tables = new Set(items.map(item => item._options.program._uniforms));
    for (const table of tables) table.begin();
    items.forEach(stageUniforms);
    const drew = ok(core.list_draw(list._context._id, list._key, start, state.top));
    if (!isLost()) for (const table of tables) table.commit();
    return drew;
  }

  /** Frees the list, but not the programs and arrays in it. */
  override delete(): this {
    super.delete();
    this.#items.clear();
    return this;
  }
}
