// Declares cases, and runs each on a new context of each kind that it names.
import {check, equal} from './assert.js';

/** The extensions that each kind of context is made to lack. */
const HIDDEN = {
  webgl2: [],
  webgl1: [],
  'webgl1 without VAOs': ['OES_vertex_array_object'],
  'webgl1 without extensions': [
    'OES_vertex_array_object',
    'ANGLE_instanced_arrays',
    'OES_element_index_uint',
    'WEBGL_multi_draw'
  ]
};

export const WEBGL2 = ['webgl2'];
export const WEBGL1 = ['webgl1', 'webgl1 without VAOs'];
export const BARE = ['webgl1 without extensions'];
export const ALL = [...WEBGL2, ...WEBGL1];
export const SIZE = 8;

export const cases = [];
let opened = [];

/** `body` is given the context, and a function that makes another of its kind. */
export function test(name, kinds, body) {
  for (const kind of kinds) cases.push({title: `${name} [${kind}]`, kind, body});
}

export function createContext(kind, canvas = document.createElement('canvas')) {
  canvas.width = canvas.height = SIZE;
  const gl = canvas.getContext(kind === 'webgl2' ? 'webgl2' : 'webgl', {antialias: false, preserveDrawingBuffer: true});
  check(gl, `this browser gives no ${kind} context`);
  const getExtension = gl.getExtension.bind(gl);
  if (HIDDEN[kind].length) gl.getExtension = name => (HIDDEN[kind].includes(name) ? null : getExtension(name));
  return gl;
}

/** Runs a case by title. It fails if it leaves a GL error on any of its contexts. */
export async function run(title) {
  const {kind, body} = cases.find(candidate => candidate.title === title);
  const another = canvas => opened[opened.push(createContext(kind, canvas)) - 1];
  try {
    await body(another(), another);
    for (const gl of opened) equal(gl.getError(), 0, 'GL error:');
  } finally {
    for (const gl of opened) gl.getExtension('WEBGL_lose_context')?.loseContext();
    opened = [];
  }
}
