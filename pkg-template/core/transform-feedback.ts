import {GL} from '../constants.js';
import {objectOf} from '../errors.js';
import {show} from '../show.js';
import {FeedbackStep, Keys} from '../protocol.js';
import {checkKeys, ok} from '../wasm/calls.js';
import {type GLContext, getCapabilities} from '../context/context.js';
import * as wasm from '../wasm/exports.js';
import {Buffer} from './buffer.js';
import {ProgramConfiguration} from './configuration.js';
import type {Program} from './program.js';
import {BUFFER, FEEDBACK, PROGRAM, Resource, type ResourceProps, idOf} from '../context/resource.js';

/** The part of a buffer that a varying goes to. Both numbers are multiples of 4. */
export interface FeedbackRange {
  /** The buffer. */
  buffer: Buffer;
  /** The first byte. */
  byteOffset?: number | undefined;
  /** The rest of the buffer by default. */
  byteSize?: number | undefined;
}

/** Outputs by varying name or index. Null unsets one. Interleaved varyings share one, under any of their names. */
export type FeedbackBuffers = Readonly<Record<string | number, Buffer | FeedbackRange | null>>;

/** A transform feedback's props. */
export interface TransformFeedbackProps extends ResourceProps {
  /** The program whose varyings it captures. */
  program?: Program | null | undefined;
  /** A program's `configuration`, in place of the program. */
  configuration?: ProgramConfiguration | null | undefined;
  /** As for `setBuffers`. */
  buffers?: FeedbackBuffers | undefined;
  /** Accepted from luma.gl programs. Buffers are always bound on use. */
  bindOnUse?: boolean | undefined;
}

type Output = Buffer | FeedbackRange;

/**
 * The buffers that a vertex shader's outputs are written to. WebGL 2.
 * They are bound only while capturing, so they can be drawn from straight afterwards.
 *
 * @example
 * const transformFeedback = new TransformFeedback(gl, {program, buffers: {next: output}});
 * program.draw({vertexArray, transformFeedback, drawMode: GL.POINTS, parameters: {rasterizerDiscard: true}});
 */
export class TransformFeedback extends Resource {
  #program: Program | null = null;
  /** What the user gave for each key, and its buffer, which the wasm cannot keep alive. */
  #given = new Map<string, [Output, Buffer]>();

  /** Throws `UNSUPPORTED` on WebGL 1. */
  constructor(gl: GLContext, props?: TransformFeedbackProps) {
    super(gl, FEEDBACK, props);
    this.#apply(props, false);
  }

  /** Whether the context has transform feedback. */
  static isSupported(gl: GLContext): boolean {
    return getCapabilities(gl).transformFeedback;
  }

  #keys(): [string | number, number | undefined][] {
    return this._call((context, id) => wasm.feedback_keys(context, id) as [string | number, number | undefined][]);
  }

  #apply(props: TransformFeedbackProps | undefined, clear: boolean): this {
    const context = this._context;
    context._call(() => {
      checkKeys(Keys.Feedback, props);
      const named = ProgramConfiguration._programIn(props);
      const program = named === undefined && !clear ? this.#program : named;
      const given = new Map(this.#given);
      const changes = Object.entries(objectOf('buffers', props?.buffers)).map(([key, value]) => {
        if (value == null) return [key, 0];
        const buffer = value instanceof Buffer ? value : (value.buffer ?? value);
        if (value !== buffer) checkKeys(Keys.FeedbackRange, value);
        given.set(key, [value, buffer]);
        return [key, idOf(context, `varying ${show(key)}`, BUFFER, buffer), value === buffer ? undefined : value];
      });
      const programId = program == null ? 0 : idOf(context, 'program', PROGRAM, program);
      const key = ok(wasm.feedback_update(context._id, this._wasmId, clear, programId, changes));
      if (!this._wasmId) this._own(key);
      this._slot = wasm.feedback_slot(context._id, key);
      this.#program = (program ?? null) as Program | null;
      this.#given = new Map(this.#keys().map(([kept]) => [String(kept), given.get(String(kept)) as [Output, Buffer]]));
    });
    return this;
  }

  /** Starts over with these props. */
  initialize(props?: TransformFeedbackProps): this {
    return this._unproxied.#apply(props, true);
  }

  /** Applies the props that are given, and keeps the rest. */
  setProps(props: TransformFeedbackProps): this {
    return this._unproxied.#apply(props, false);
  }

  /** Sets outputs: all of them, or on an error none. Others stay as they are. */
  setBuffers(buffers: FeedbackBuffers = {}): this {
    return this._unproxied.#apply({buffers}, false);
  }

  /** Sets one output. */
  setBuffer(locationOrName: string | number, buffer: Buffer | FeedbackRange | null): this {
    return this._call(() => this.setBuffers({[locationOrName]: buffer}));
  }

  #step(step: FeedbackStep, mode?: number): this {
    this._call((context, id) => wasm.feedback_step(context, id, step, mode));
    return this;
  }

  /** Captures every draw until `end()`, one after another. For a single draw, pass it to `draw` instead. */
  begin(primitiveMode: number = GL.POINTS): this {
    return this._unproxied.#step(FeedbackStep.Begin, primitiveMode);
  }

  /** Stops capturing for now. Other programs may draw meanwhile. */
  pause(): this {
    return this._unproxied.#step(FeedbackStep.Pause);
  }

  /** Captures again, from where it stopped. */
  resume(): this {
    return this._unproxied.#step(FeedbackStep.Resume);
  }

  /** Stops capturing and unbinds the buffers. */
  end(): this {
    return this._unproxied.#step(FeedbackStep.End);
  }

  #outputs(used: boolean): Record<string | number, Output> {
    const keys = this.#keys().filter(([, binding]) => (binding !== undefined) === used);
    return Object.fromEntries(
      keys.map(([key, binding]) => [binding ?? key, this.#given.get(String(key))?.[0] as Output])
    );
  }

  /** The outputs, by binding point. */
  get buffers(): Record<number, Buffer | FeedbackRange> {
    return this._unproxied.#outputs(true);
  }

  /** The outputs whose names the program does not capture. */
  get unused(): Record<string, Buffer | FeedbackRange> {
    return this._unproxied.#outputs(false);
  }

  /** Its program's configuration, or null. */
  get configuration(): ProgramConfiguration | null {
    return this._unproxied.#program?.configuration ?? null;
  }

  /** The GL object, or null once deleted. */
  get handle(): WebGLTransformFeedback | null {
    return this._context._objects[this._slot];
  }
}
