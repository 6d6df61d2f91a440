// The forms that a sampler's value can take.
import {isObject} from '../errors.js';
import type {Fields} from './description.js';
import {textureIn} from './luma.js';

/** Whether it is `{texture, sampler}`. A library's objects that have those fields have a handle too. */
export const isPair = (value: unknown): value is Fields =>
  isObject(value) && 'texture' in value && !('handle' in value);

/** The texture in it, or a library's wrapper of that. */
export const textureOf = (value: unknown): unknown => textureIn(isPair(value) ? value.texture : value);
