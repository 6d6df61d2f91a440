// Merges new uniforms into a model's own. Every way of giving a model uniforms comes through here.
import {expected, isObject} from '../errors.js';
import type {Uniforms} from './uniform-types.js';

const isPath = (name: string): boolean => name.includes('.') || name.includes('[');

export class ModelUniforms {
  /** Whether a name such as `light.color` may stand for part of another. Their order then decides which wins. */
  #hasPaths = false;

  /** Ignores values that are undefined. Returns a copy of what `own` was, if that has changed. */
  merge(own: Uniforms, given: unknown): Uniforms | undefined {
    if (given == null) return undefined;
    if (!isObject(given)) throw expected('uniforms', 'an object', given);
    let before: Uniforms | undefined;
    try {
      for (const name in given) {
        const value = given[name] as Uniforms[string];
        const old = own[name];
        if (value === undefined || (value === old && !this.#hasPaths)) continue;
        before ??= {...own};
        if (old === undefined) this.#hasPaths ||= isPath(name);
        else if (this.#hasPaths) delete own[name];
        own[name] = value;
      }
    } catch (error) {
      this.restore(own, before);
      throw error;
    }
    return before;
  }

  /** Undoes a merge. */
  restore(own: Uniforms, before: Uniforms | undefined): void {
    if (!before) return;
    for (const name of Object.keys(own)) delete own[name];
    Object.assign(own, before);
  }
}
