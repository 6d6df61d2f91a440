// A draw that the core has checked, with the limits within which other options would pass its checks too.
import type {DrawOptions} from '../classes/draw-options.js';
import {GL} from '../constants.js';
import {Compiled, ConstantField, RecipeField} from '../protocol.js';
import type {Bindings, Constant} from './bindings.js';
import type {Context} from './context.js';
import * as core from './core.js';
import {ask, compiled, epochOf} from './questions.js';
import {drawArraysInstanced, drawElementsInstanced} from './player.js';
import type {ProgramRecipe} from './program-recipe.js';
import {writeRequest} from './request.js';

/** What a model gives the options that a draw leaves out. */
export type Defaults = Pick<
  DrawOptions,
  'vertexArray' | 'transformFeedback' | 'drawMode' | 'vertexCount' | 'instanceCount' | 'isInstanced' | 'uniforms'
>;

const NO_CONSTANTS: Constant[] = [];

const isWhole = (value: unknown): value is number => typeof value === 'number' && (value | 0) === value && value >= 0;

/** Whole numbers that are read from doubles are made integers again, which engines keep without a box. */
const integer = (value: number): number => value | 0;

/** Larger draws are left to the core, which keeps a limit among those integers. */
const limit = (value: number): number => integer(Math.min(value, 2 ** 30 - 1));

export class DrawRecipe {
  /** The epoch at which it was last found to be as `state` says. */
  epoch = -1;
  state = Compiled.Not;
  readonly program: ProgramRecipe;
  /** Whether its counts are those of a draw that gives none. The fields that such a draw reads come first. */
  #isInferred = false;
  #vao: object | null = null;
  #constants = NO_CONSTANTS;
  #mode = 0;
  #indexType = 0;
  #offset = 0;
  #count = 0;
  #instances = 0;
  #step = 1;
  #origin = 0;
  #start = 0;
  #end = 0;
  #inferredInstances = 0;
  #least = 0;
  #most = 0;
  #mostInstances = 0;
  #made = 0;
  /** The next of an array's recipes, each of which is for another program. */
  next: DrawRecipe | undefined = undefined;
  readonly #context: Context;
  readonly #array: number;

  constructor(context: Context, program: ProgramRecipe, array: number) {
    this.#context = context;
    this.program = program;
    this.#array = array;
  }

  /** Whether it is as good in this epoch as in the one that it was compiled in. */
  renew(epoch: number): boolean {
    const holds = this.state === Compiled.Ready && ask(this.#context, DrawRecipe.#holds, this) === true;
    if (holds) this.epoch = epoch;
    return holds;
  }

  static #holds(recipe: DrawRecipe): boolean {
    return core.recipe_holds(recipe.#context._id, recipe.#array, recipe.#made);
  }

  compile(options: DrawOptions, parameters?: unknown[][]): void {
    const context = this.#context;
    const question = (): Compiled => {
      writeRequest(context, this.program.key, undefined, options);
      return core.recipe_compile(context._id, parameters);
    };
    const answer = ask(context, question, undefined);
    this.state = answer ?? Compiled.Not;
    // If these options were refused, the next may not be.
    this.epoch = answer === undefined ? -1 : epochOf(context);
    this.#isInferred = false;
    if (this.state !== Compiled.Ready) return;
    const numbers = compiled(context);
    this.#made = numbers[RecipeField.Made];
    this.#vao = context._objects[numbers[RecipeField.Vao]];
    this.#mode = integer(numbers[RecipeField.Mode]);
    this.#indexType = integer(numbers[RecipeField.IndexType]);
    this.#step = integer(numbers[RecipeField.Step]);
    this.#offset = integer(numbers[RecipeField.Offset]);
    this.#count = integer(numbers[RecipeField.Count]);
    this.#instances = integer(numbers[RecipeField.Instances]);
    this.#origin = integer(numbers[RecipeField.Origin]);
    this.#start = integer(numbers[RecipeField.Start]);
    this.#end = integer(numbers[RecipeField.End]);
    this.#inferredInstances = integer(Math.min(numbers[RecipeField.InferredInstances], 2 ** 31 - 1));
    this.#least = integer(numbers[RecipeField.Least]);
    this.#most = limit(numbers[RecipeField.Most]);
    this.#mostInstances = limit(numbers[RecipeField.MostInstances]);
    const length = numbers[RecipeField.Constants];
    const constantAt = (_: unknown, index: number): Constant => {
      const at = RecipeField.Length + index * ConstantField.Length;
      const values = [ConstantField.X, ConstantField.Y, ConstantField.Z, ConstantField.W].map(
        field => numbers[at + field]
      );
      return {
        op: integer(numbers[at + ConstantField.Op]),
        location: integer(numbers[at + ConstantField.Location]),
        values
      };
    };
    this.#constants = length ? Array.from({length}, constantAt) : NO_CONSTANTS;
  }

  /** Takes a draw's mode and counts, if they are within its limits. */
  take(options: DrawOptions, defaults: Defaults | undefined): boolean {
    const {offset: givenOffset, firstIndex, indexType, isIndexed} = options;
    const mode = options.drawMode ?? defaults?.drawMode ?? GL.TRIANGLES;
    const givenCount = options.vertexCount ?? defaults?.vertexCount;
    const givenInstances = options.instanceCount ?? defaults?.instanceCount;
    const isInstanced = options.isInstanced ?? defaults?.isInstanced;
    const isInferred =
      (givenOffset ?? givenCount ?? firstIndex ?? givenInstances ?? isInstanced ?? indexType ?? isIndexed) == null;
    if (isInferred && this.#isInferred && mode === this.#mode) return true;
    const step = this.#step;
    let offset = givenOffset ?? this.#start;
    if (firstIndex != null) {
      if (givenOffset != null || !this.#indexType || !isWhole(firstIndex)) return false;
      offset = this.#origin + firstIndex * step;
    }
    if (!isWhole(offset) || offset < this.#least || offset & (step - 1)) return false;
    const count = givenCount ?? (this.#end - offset) / step;
    if (!isWhole(count) || !count || offset + count * step > this.#most) return false;

    const isPlain = givenInstances == null && this.#inferredInstances < 0;
    const instances = isPlain ? 0 : (givenInstances ?? this.#inferredInstances);
    if (!isPlain && !(isWhole(instances) && instances && instances <= this.#mostInstances)) return false;
    if (isInstanced != null && isInstanced !== !isPlain) return false;
    if (isIndexed != null && isIndexed !== this.#indexType > 0) return false;
    if (
      (indexType != null && this.#indexType && indexType !== this.#indexType) ||
      !isWhole(mode) ||
      mode > GL.TRIANGLE_FAN
    )
      return false;
    this.#isInferred = isInferred;
    this.#mode = mode;
    this.#offset = offset;
    this.#count = count;
    this.#instances = instances;
    return true;
  }

  play(gl: WebGL2RenderingContext, bindings: Bindings): void {
    bindings.bindArray(gl, this.#vao);
    const constants = this.#constants;
    for (let index = 0; index < constants.length; index++) bindings.setConstant(gl, constants[index]);
    if (this.#instances) this.#playInstanced();
    else if (this.#indexType) gl.drawElements(this.#mode, this.#count, this.#indexType, this.#offset);
    else gl.drawArrays(this.#mode, this.#offset, this.#count);
  }

  #playInstanced(): void {
    if (this.#indexType)
      drawElementsInstanced(this.#context, this.#mode, this.#count, this.#indexType, this.#offset, this.#instances);
    else drawArraysInstanced(this.#context, this.#mode, this.#offset, this.#count, this.#instances);
  }
}
