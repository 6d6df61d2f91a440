// A real context, the model's objects beside the package's, and the checks that follow each step.
import {VertexError, getCapabilities} from 'stridegl';
import {check, equal} from '../conformance/assert.js';
import {meter} from '../conformance/costs.js';
import {createContext} from '../conformance/harness.js';
import {isWebGL2} from '../conformance/kit.js';
import {makeMortal} from '../conformance/recovery-kit.js';
import {MAY, checkBindings, readBindings} from './bindings.js';
import {dropCaches} from './caches.js';
import {checkCosts} from './costs.js';
import {framebufferWithStencil, secondLevelSampler, textureOf} from './own-objects.js';
import {Picture} from './picture.js';
import {SIDE} from './shaders.js';
import {Verdict} from './verdict.js';

/** The units that the sequence manages itself. */
export const OWN_UNITS = [4, 5];

export class World {
  /** Every record that there has been. `real` is the package's object. */
  all = [];
  /** The records that steps can name. */
  buffers = [];
  indices = [];
  programs = [];
  arrays = [];
  feedbacks = [];
  /** The `UniformBlock` for each of the blocks' names. */
  blocks = {};
  picture = new Picture();
  lost = false;
  /** The array that `bind()` was last called on. */
  bound = undefined;
  /** The buffer that `bind()` has put on a feedback binding point. */
  outputBinding = undefined;
  /** Whether the step in progress has drawn with uniform blocks. */
  drewBlocks = false;
  /** While a pass is open, what was at the blocks' points before it. */
  pointsBeforePass = undefined;
  /** `{call, isTold}` while the context is to die inside the step that is taken. */
  fuse = undefined;
  /** How each call has ended. The model leaves some of that open, but caches must make no difference to it. */
  outcomes = [];

  /** With `isCold`, the package has no cache to rely on at any step. */
  constructor(kind, tally, isCold) {
    this.gl = createContext(kind);
    this.gl.canvas.width = this.gl.canvas.height = SIDE;
    this.loser = this.gl.getExtension('WEBGL_lose_context');
    this.webgl2 = isWebGL2(this.gl);
    this.capabilities = getCapabilities(this.gl);
    this.measure = meter(this.gl);
    this.dieIn = makeMortal(this.gl);
    this.tally = tally;
    this.isCold = isCold;
    this.makeOwnObjects();
  }

  /** Makes the textures, the sampler and the framebuffer, which are the user's to make again after a loss. */
  makeOwnObjects() {
    const {gl} = this;
    const make = (type, red) => {
      const target = type === 'sampler2D' ? gl.TEXTURE_2D : gl.TEXTURE_CUBE_MAP;
      return this.add({type, red, target, handle: textureOf(gl, target, red)});
    };
    this.textures = Object.fromEntries(
      ['sampler2D', 'samplerCube'].map((type, kind) => [type, [1, 2, 3, 4].map(red => make(type, red + 4 * kind))])
    );
    this.framebuffer = framebufferWithStencil(gl);
    this.sampler = secondLevelSampler(gl);
    for (const [index, unit] of OWN_UNITS.entries()) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      for (const textures of Object.values(this.textures)) gl.bindTexture(textures[0].target, textures[index].handle);
    }
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(gl.TEXTURE_2D, null);
    gl.viewport(0, 0, SIDE, SIDE);
  }

  add(record) {
    this.all = [...this.all, record];
    return record;
  }

  /** Puts a record where steps can name it. */
  place(list, index, record) {
    this[list] = Object.assign([...this[list]], {[index]: this.add(record)});
    return record;
  }

  redOnUnit = (unit, type) => this.textures[type][OWN_UNITS.indexOf(unit)].red;

  running = () => this.all.find(feedback => feedback.capture && !feedback.paused);

  hasReachableArray = () => this.bound || this.all.some(array => array.exposed);

  /** The record of the buffer that GL would give a block which has none from the package. */
  usersBlock(program, name) {
    const {gl} = this;
    if (program.deleted) return undefined;
    // Each reading of `handle` tells the package that the block's point may have changed.
    const handle = (program.readHandle ??= program.real.handle);
    const point = gl.getActiveUniformBlockParameter(
      handle,
      gl.getUniformBlockIndex(handle, name),
      gl.UNIFORM_BLOCK_BINDING
    );
    const bound = this.pointsBeforePass
      ? this.pointsBeforePass[point]
      : gl.getIndexedParameter(gl.UNIFORM_BUFFER_BINDING, point);
    const unknown = {unknown: true, bytes: new Uint8Array(32)};
    return (
      bound && (this.all.find(buffer => buffer.bytes && !buffer.stream && buffer.real.handle === bound) ?? unknown)
    );
  }

  checkParameters(verdict, parameters) {
    verdict.refuseIf(parameters?.wrong || (parameters?.webgl2 && !this.webgl2), 'wrong parameters');
    verdict.refuseIf(parameters?.framebuffer && parameters.framebuffer !== this.framebuffer, 'a lost framebuffer');
  }

  /** Returns a function that puts the model back as it is now. */
  #save() {
    const saved = [this, this.picture, ...this.all].map(record => [record, {...record}]);
    return () => {
      for (const [record, fields] of saved) {
        for (const key of Object.keys(record)) if (!(key in fields)) delete record[key];
        Object.assign(record, fields);
      }
    };
  }

  /** Runs something in the model, and takes it back. */
  suppose(work) {
    const undo = this.#save();
    work();
    undo();
  }

  /** What the package reports of its objects, which a refused call must leave alone. */
  #report() {
    const live = list => list.filter(record => record?.real && !record.deleted).map(record => record.real);
    return JSON.stringify([
      live([...this.buffers, ...this.indices]).map(buffer => [buffer.byteLength, buffer.accessor]),
      live(this.programs).map(program =>
        Object.entries(program.uniforms).map(([name, value]) => [name, String(value)])
      ),
      live(this.arrays).map(array => array.describe())
    ]);
  }

  /**
   * Takes one step. `plan` changes the model and fills in the verdict. It returns `call`, which does the same to the
   * package, with the row of the table that it falls under, what it `returns`, and what `checkCosts` reads; or nothing,
   * if it does not apply.
   */
  take(plan, args) {
    const [undo, verdict] = [this.#save(), new Verdict()];
    const expectsRefusal = () => verdict.faults.length + verdict.doubts.length > 0;
    const isInPass = Boolean(this.pointsBeforePass);
    this.drewBlocks &&= isInPass;
    const step = plan(this, args, verdict);
    if (!step || verdict.unchecked) return undo();

    if (this.isCold) dropCaches(this.gl);
    if (this.fuse) return expectsRefusal() ? undo() : this.#dieIn(step);
    const before = !this.lost && !isInPass && readBindings(this);
    const reported = expectsRefusal() && this.#reportBefore(undo);
    const isWarm = args.repeat > 0 && this.outcomes.at(-1) === 'done';
    let costs, refusal;
    try {
      costs = this.measure(step.call);
    } catch (error) {
      check(error instanceof VertexError, `threw ${error}`);
      refusal = error;
    }
    const result = costs?.result;
    this.tally.steps++;
    this.outcomes.push(refusal?.code ?? (result === false ? 'nothing drawn' : 'done'));
    if (!this.lost) equal(this.gl.getError(), 0, 'GL error:');
    if (refusal) {
      check(expectsRefusal(), `wrongly refused: ${refusal.message}`);
      undo();
      equal(this.#report(), reported, 'a refused call changed something:');
      this.tally.refused++;
    } else {
      check(!verdict.faults.length, `not refused, for ${verdict.faults[0]}`);
      if ('returns' in step) equal(result, step.returns, 'wrong result:');
      if (step.draws && result) this.tally.drawn++;
      if (!this.isCold && !this.lost) checkCosts(this, step, costs, isWarm);
    }
    if (!before) return undefined;
    checkBindings(before, readBindings(this), refusal ? {} : MAY[step.may ?? 'nothing'](this));
    if (step.draws) this.picture.compare(this.gl, this.framebuffer);
    return undefined;
  }

  /** The call must go through as it would on a live context. What it has drawn goes with the context. */
  #dieIn(step) {
    this.dieIn(this.fuse.call, this.fuse.isTold, step.call);
    this.picture = new Picture();
    this.tally.steps++;
    this.outcomes.push('died');
  }

  /** The report on the objects that there were before the step changed the model. */
  #reportBefore(undo) {
    const redo = this.#save();
    undo();
    const report = this.#report();
    redo();
    return report;
  }
}
