import {ok} from '../wasm/calls.js';
import type {GLContext} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import {Buffer, type BufferData, type BufferProps} from './buffer.js';

/** A stream's props. */
export interface StreamBufferProps extends Omit<BufferProps, 'handle'> {
  /** `'orphan'`, the default, asks for fresh storage on each write. `'ring'` takes turns among several GL buffers. */
  mode?: 'orphan' | 'ring' | undefined;
  /** The buffers in a ring: 2 for double buffering, 3 for triple, which is the default. */
  buffers?: number | undefined;
}

/**
 * A buffer that is rewritten every frame, without waiting for draws that still read its last contents
 * and without allocating. Arrays that use it follow it by themselves.
 *
 * @example
 * const offsets = new StreamBuffer(gl);
 * vertexArray.setAttributes({instanceOffset: offsets});
 * // Each frame:
 * offsets.write(particles);
 * program.draw({vertexArray});
 */
export class StreamBuffer extends Buffer {
  /** Takes first data, a size in bytes, or props. */
  constructor(gl: GLContext, init?: BufferData | number | StreamBufferProps | null);
  constructor(gl: GLContext, init?: BufferData | number | StreamBufferProps | null, stray?: unknown) {
    super(gl, init, stray, true);
  }

  /** Replaces the contents. Draws then count only what this wrote, and `handle` may be another GL buffer. */
  write(data: BufferData): this {
    return this.setData(data);
  }

  /**
   * Adds data after what it holds, and grows as it needs to. Draws then count all that has been written.
   * On WebGL 1 it needs `retain`.
   */
  append(data: BufferData): this {
    this._call((context, id) => (this._slot = ok(wasm.buffer_append(context, id, data))));
    return this;
  }
}
