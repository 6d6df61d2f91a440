import {GL} from '../constants.js';
import {objectOf} from '../errors.js';
import {state} from '../memory/state.js';
import {Keys} from '../protocol.js';
import {checkKeys, ok} from '../wasm/calls.js';
import * as wasm from '../wasm/exports.js';
import {type GLContext, contextOf} from '../context/context.js';
import {PROGRAM, type ResourceProps, idOf} from '../context/resource.js';
import {UniformTable} from '../staging/uniforms.js';
import {Buffer} from './buffer.js';
import type {Program} from './program.js';
import type {AnyUniforms, Uniforms} from './uniform-types.js';

/** A uniform block's props. */
export interface UniformBlockProps<Values = Uniforms> extends ResourceProps {
  /** A program that declares the block. */
  program: Program;
  /** The name that follows `uniform` in the shader. */
  name: string;
  /** First values. The other members are zeros. */
  uniforms?: Values | undefined;
}

/**
 * A buffer that is laid out as a program's uniform block. It suits any program whose block is laid out alike. WebGL 2.
 *
 * @example
 * const Camera = new UniformBlock(gl, {program, name: 'Camera', uniforms: {view, projection}});
 * program.draw({vertexArray, uniforms: {Camera}});
 */
export class UniformBlock extends Buffer {
  /** @internal It is kept alive, since on a lost context it cannot yet be asked for the layout. */
  readonly _program: Program;
  readonly #members: UniformTable;

  /** Asks the program where the block's members lie. */
  constructor(gl: GLContext, props: UniformBlockProps<AnyUniforms>) {
    const context = contextOf(gl);
    const {program, name, uniforms, id, userData} = context._call(() => {
      checkKeys(Keys.UniformBlock, props);
      const given = {...objectOf('props', props)} as typeof props;
      wasm.block_check(context._id, idOf(context, 'program', PROGRAM, given.program), given.name);
      return given;
    });
    super(gl, {id: id ?? name, userData, target: GL.UNIFORM_BUFFER, usage: GL.DYNAMIC_DRAW, retain: true});
    this._program = program;
    this.#members = new UniformTable(context, this._wasmId, wasm.block_slot, handle => new Buffer(gl, {handle}));
    context._call(() => {
      try {
        ok(wasm.block_create(context._id, this._wasmId, program._wasmId, name));
        this.setUniforms(uniforms);
      } catch (error) {
        this.delete();
        throw error;
      }
    });
  }

  /**
   * Sets members by their own names, without the block's: all of them, or on an error none.
   *
   * @example
   * Scene.setUniforms({projection, 'lights[1].color': [1, 0, 0]});
   */
  setUniforms(uniforms?: AnyUniforms): this {
    this._context._callOften(UniformBlock.#setUniforms, this._unproxied, uniforms);
    return this;
  }

  static #setUniforms(block: UniformBlock, uniforms: AnyUniforms | undefined): void {
    const start = state.top;
    block.#members.begin();
    block.#members.stage(uniforms);
    ok(wasm.block_set_uniforms(block._context._id, block._wasmId, start, state.top));
  }
}
