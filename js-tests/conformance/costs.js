// Counts what a call costs the context: the questions that may wait for the GPU, and the uploads.
import {check} from './assert.js';

const UPLOADS = ['bufferData', 'bufferSubData', 'texImage2D', 'texSubImage2D'];
const asks = name =>
  /^(get|is|read|check|clientWait|finish)/.test(name) && !/^(isContextLost|getExtension)$/.test(name);

/**
 * Returns a function that runs some work, and gives its `result` with its costs. `waits` has the method and the first
 * argument of each question. `uploads` counts the calls that carry data, and `allocations` those that carry none.
 */
export function meter(gl) {
  const running = [];
  const watch = (name, note) => {
    const method = gl[name];
    gl[name] = (...args) => (running.forEach(costs => note(costs, args)), method.apply(gl, args));
  };
  for (const name in gl)
    if (asks(name) && typeof gl[name] === 'function')
      watch(name, (costs, [subject]) => costs.waits.push({method: name, subject}));
  for (const name of UPLOADS)
    watch(name, (costs, args) => {
      const data = args.find(ArrayBuffer.isView);
      costs[data ? 'uploads' : 'allocations']++;
      costs.bytes += data?.byteLength ?? 0;
    });
  return work => {
    const costs = {waits: [], uploads: 0, allocations: 0, bytes: 0};
    running.push(costs);
    try {
      return Object.assign(costs, {result: work()});
    } finally {
      running.pop();
    }
  };
}

/** Fails if anything was asked but the state that `allowed` names. */
export function checkWaits(gl, {waits}, allowed = []) {
  const numbers = allowed.map(name => gl[name] ?? name);
  const wrong = waits.filter(({subject}) => !numbers.includes(subject));
  const show = ({method, subject}) => `${method}(${typeof subject === 'number' ? `0x${subject.toString(16)}` : '…'})`;
  check(!wrong.length, `${wrong.length} waits: ${[...new Set(wrong.map(show))].join(', ')}`);
}

export function checkUploads({uploads, bytes}, most) {
  check(uploads <= most.uploads, `${uploads} uploads, where the change allows ${most.uploads}`);
  check(bytes <= most.bytes, `${bytes} bytes uploaded, where the change allows ${most.bytes}`);
}

const VERTEX_ARRAY_BINDING = 0x85b5;

/** What any draw may change and put back. */
export const SAVED_BY_A_DRAW = [VERTEX_ARRAY_BINDING, 'UNIFORM_BUFFER_BINDING'];

/** The same for a pool's draw, which also borrows a texture unit, and uploads. */
export const SAVED_BY_A_POOL = [
  ...SAVED_BY_A_DRAW,
  ...['ARRAY_BUFFER', 'ELEMENT_ARRAY_BUFFER', 'COPY_READ_BUFFER', 'COPY_WRITE_BUFFER', 'PIXEL_UNPACK_BUFFER'].map(
    name => `${name}_BINDING`
  ),
  ...['FLIP_Y_WEBGL', 'PREMULTIPLY_ALPHA_WEBGL', 'SKIP_ROWS', 'SKIP_PIXELS', 'ROW_LENGTH'].map(
    name => `UNPACK_${name}`
  ),
  'TEXTURE_BINDING_2D',
  'SAMPLER_BINDING',
  'READ_FRAMEBUFFER_BINDING',
  'FRONT_FACE'
];
