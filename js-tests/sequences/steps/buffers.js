import {Buffer, GL, StreamBuffer} from 'stridegl';
import {check} from '../../conformance/assert.js';
import {checkReadable, isHeld, isUnfilled, numbersIn, patched} from '../model.js';

export const BUFFER = [0, 1, 2, 3];
export const SEED = [1, 2, 3, 4, 5, 6, 7];
/** In 4-byte words. */
const WORDS = [16, 24, 12, 32, 24, 32, 8, 3, 0];
const TYPES = {floats: Float32Array, shorts: Int16Array};
const EMPTY = new Uint8Array();

export const numbersFrom = (seed, length, below = 13) =>
  Array.from({length}, (_, index) => (seed * 5 + index * (seed + 2) + (index >> 2)) % below);

const dataOf = (Type, seed, words) =>
  new Type(numbersFrom(seed, (4 * words) / Type.BYTES_PER_ELEMENT, Type === Uint16Array ? 2 + (seed % 4) : 13));

const pick = (world, {buffer, ofIndices}) => (ofIndices ? world.indices[buffer % 2] : world.buffers[buffer]);
const WHICH = {buffer: BUFFER, ofIndices: [false, false, false, true]};

/** `kept` is what `retain` would bring back, which leaves out what feedback wrote. */
export function fill(world, buffer, data) {
  const bytes = patched(EMPTY, data.byteLength, data);
  const state = world.lost ? 'waiting' : 'written';
  return Object.assign(buffer, {bytes, kept: bytes, Type: data.constructor, isUntyped: false, state});
}

function write(world, buffer, data, offset) {
  if (offset + data.byteLength > buffer.bytes.length) return;
  const forgets = world.lost && !buffer.retain && buffer.state !== 'waiting';
  buffer.bytes = patched(forgets ? EMPTY : buffer.bytes, buffer.bytes.length, data, offset);
  buffer.kept = buffer.retain ? patched(buffer.kept, buffer.bytes.length, data, offset) : buffer.bytes;
  buffer.state = world.lost ? 'waiting' : 'written';
}

/** A stream that has only its room counts as filled once it is bound for the user's own calls to write. */
function handOver(world, buffer) {
  if (isUnfilled(buffer)) write(world, buffer, EMPTY, 0);
}

function checkWritable(world, verdict, buffer) {
  verdict.refuseIf(buffer.deleted, 'a deleted buffer');
  verdict.refuseIf(isHeld(world, buffer), 'a buffer that feedback holds');
}

function rawBuffer(gl, target, data) {
  const [handle, binding] = [gl.createBuffer(), target === gl.ARRAY_BUFFER ? 'ARRAY_BUFFER' : 'ELEMENT_ARRAY_BUFFER'];
  const before = gl.getParameter(gl[`${binding}_BINDING`]);
  gl.bindBuffer(target, handle);
  gl.bufferData(target, data, gl.STATIC_DRAW);
  gl.bindBuffer(target, before);
  return handle;
}

/** What a restored context has in a buffer. */
export function restoreBuffer(buffer) {
  const survives = buffer.state === 'waiting' || (buffer.retain && buffer.state === 'written');
  buffer.bytes = survives ? buffer.kept : new Uint8Array(buffer.bytes.length);
  buffer.kept = buffer.bytes;
  buffer.state = survives ? 'written' : buffer.state === 'blank' || !buffer.bytes.length ? 'blank' : 'lost';
  buffer.unreadable = false;
}

export const bufferSteps = {
  newBuffer: {
    weight: 3,
    args: {
      ...WHICH,
      kind: [
        'retained',
        'plain',
        'orphan',
        'ring',
        'retained ring',
        'raw',
        'retained',
        'retained',
        'retained orphan with room'
      ],
      type: ['floats', 'floats', 'shorts'],
      seed: SEED,
      words: WORDS
    },
    plan(world, {buffer: index, ofIndices, kind, type, seed, words}) {
      const {gl} = world;
      if (kind === 'raw' && (world.lost || (ofIndices && (world.holdsDeletedIndices || world.bound)))) return undefined;
      const data = ofIndices ? dataOf(Uint16Array, seed, words >> 2) : dataOf(TYPES[type], seed, words);
      const target = ofIndices ? GL.ELEMENT_ARRAY_BUFFER : GL.ARRAY_BUFFER;
      const stream = /orphan|ring/.exec(kind)?.[0];
      const buffer = fill(world, {retain: kind.startsWith('retained'), stream, raw: kind === 'raw'}, data);
      const isRoom = kind.endsWith('room') && data.constructor !== Int16Array;
      if (isRoom) Object.assign(fill(world, buffer, data.fill(0)), {state: 'blank', isUntyped: !ofIndices});
      buffer.unreadable = kind === 'raw' && !world.webgl2;
      world.place(ofIndices ? 'indices' : 'buffers', ofIndices ? index % 2 : index, buffer);
      const rawType = {Float32Array: GL.FLOAT, Int16Array: GL.SHORT, Uint16Array: GL.UNSIGNED_SHORT}[
        data.constructor.name
      ];
      const make = () => {
        if (isRoom)
          return new StreamBuffer(gl, {
            byteLength: data.byteLength,
            target,
            retain: true,
            type: ofIndices ? rawType : undefined
          });
        if (stream) return new StreamBuffer(gl, {data, target, mode: stream, retain: buffer.retain});
        if (kind === 'raw') return new Buffer(gl, {handle: rawBuffer(gl, target, data), target, type: rawType});
        return new Buffer(gl, {data, target, retain: buffer.retain});
      };
      return {may: 'upload', call: () => void (buffer.real = make())};
    }
  },
  setData: {
    weight: 5,
    args: {...WHICH, type: ['same', 'same', 'floats', 'shorts'], seed: SEED, words: WORDS},
    plan(world, args, verdict) {
      const buffer = pick(world, args);
      const Type = args.ofIndices || buffer.raw ? buffer.Type : (TYPES[args.type] ?? buffer.Type);
      const data = dataOf(Type, args.seed, args.ofIndices ? args.words >> 2 : args.words);
      checkWritable(world, verdict, buffer);
      fill(world, buffer, data).unreadable = false;
      return {may: 'upload', uploaded: data.byteLength, call: () => buffer.real.setData(data)};
    }
  },
  subData: {
    weight: 3,
    args: {...WHICH, seed: SEED, words: [1, 2, 4], offset: [0, 4, 16, 60]},
    plan(world, args, verdict) {
      const buffer = pick(world, args);
      const data = dataOf(buffer.Type, args.seed, args.words);
      checkWritable(world, verdict, buffer);
      verdict.refuseIf(args.offset + data.byteLength > buffer.bytes.length, 'past the end');
      write(world, buffer, data, args.offset);
      return {may: 'upload', uploaded: data.byteLength, call: () => buffer.real.subData({data, offset: args.offset})};
    }
  },
  append: {
    weight: 3,
    args: {...WHICH, seed: SEED, words: [1, 4, 24]},
    plan(world, args, verdict) {
      const buffer = pick(world, args);
      if (!buffer.stream) return undefined;
      const [data, start] = [dataOf(buffer.Type, args.seed, args.words), buffer.bytes.length];
      checkWritable(world, verdict, buffer);
      verdict.refuseIf(!world.webgl2 && !buffer.retain && !args.ofIndices, 'WebGL 1 cannot read it');
      if (!start || buffer.state === 'blank') {
        fill(world, buffer, data);
      } else {
        verdict.refuseIf(buffer.state === 'lost', 'lost data');
        const [bytes, kept] = [buffer.bytes, buffer.kept].map(old =>
          patched(old, start + data.byteLength, data, start)
        );
        Object.assign(buffer, {bytes, kept, state: world.lost && buffer.retain ? 'waiting' : buffer.state});
      }
      // One that has to grow is filled again from its copy, if it has one.
      const uploaded = data.byteLength + (buffer.retain || args.ofIndices ? start : 0);
      return {may: 'upload', uploaded, call: () => buffer.real.append(data)};
    }
  },
  resize: {
    weight: 2,
    args: {...WHICH, words: WORDS},
    plan(world, args, verdict) {
      const [buffer, length] = [pick(world, args), (args.ofIndices ? args.words >> 2 : args.words) * 4];
      checkWritable(world, verdict, buffer);
      const hasCopy = buffer.retain || (args.ofIndices && !buffer.unreadable);
      verdict.doubtIf(!world.webgl2 && !hasCopy, 'WebGL 1 cannot read it');
      Object.assign(buffer, {bytes: patched(buffer.bytes, length), kept: patched(buffer.kept, length)});
      return {may: 'upload', uploaded: hasCopy ? length : 0, call: () => buffer.real.resize(length)};
    }
  },
  copyData: {
    weight: 1,
    args: {buffer: BUFFER, source: BUFFER, writeOffset: [0, 16]},
    plan(world, args, verdict) {
      const [buffer, source, {writeOffset}] = [world.buffers[args.buffer], world.buffers[args.source], args];
      if (world.lost) return undefined;
      verdict.refuseIf(!world.webgl2, 'WebGL 1');
      checkWritable(world, verdict, buffer);
      checkReadable(world, verdict, source);
      verdict.refuseIf(source.bytes.length < 16 || buffer.bytes.length < writeOffset + 16, 'past the end');
      verdict.refuseIf(source === buffer && !writeOffset, 'an overlap');
      write(world, buffer, source.bytes.slice(0, 16), writeOffset);
      return {
        may: 'upload',
        uploaded: 0,
        call: () => buffer.real.copyData({sourceBuffer: source.real, writeOffset, size: 16})
      };
    }
  },
  getData: {
    weight: 2,
    args: WHICH,
    plan(world, args, verdict) {
      const buffer = pick(world, args);
      verdict.refuseIf(!world.webgl2 || world.lost, 'nothing to read from');
      checkReadable(world, verdict, buffer);
      return {may: 'upload', returns: numbersIn(buffer), call: () => buffer.real.getData()};
    }
  },
  bindBuffer: {
    weight: 2,
    args: {
      buffer: BUFFER,
      target: ['UNIFORM_BUFFER', 'ARRAY_BUFFER', 'COPY_WRITE_BUFFER', 'PIXEL_UNPACK_BUFFER'],
      index: [0, 1, 2]
    },
    plan(world, {buffer: which, target, index}, verdict) {
      const buffer = world.buffers[which];
      verdict.refuseIf(!world.webgl2 && target !== 'ARRAY_BUFFER', 'WebGL 1');
      checkWritable(world, verdict, buffer);
      if (target === 'COPY_WRITE_BUFFER') handOver(world, buffer);
      return {may: 'anything', call: () => buffer.real.bind({target: GL[target], index})};
    }
  },
  bindAsOutput: {
    weight: 0.3,
    args: {buffer: BUFFER},
    plan(world, args, verdict) {
      const [buffer, target] = [world.outputBinding ?? world.buffers[args.buffer], GL.TRANSFORM_FEEDBACK_BUFFER];
      if (!world.webgl2 || world.lost) return undefined;
      verdict.refuseIf(buffer.deleted || world.running(), 'deleted, or feedback is running');
      const binds = !world.outputBinding;
      verdict.refuseIf(binds && isHeld(world, buffer), 'a buffer that feedback holds');
      if (binds) handOver(world, buffer);
      world.outputBinding = binds ? buffer : undefined;
      return {may: 'anything', call: () => buffer.real[binds ? 'bind' : 'unbind']({target})};
    }
  },
  deleteBuffer: {
    weight: 0.4,
    args: WHICH,
    plan(world, args, verdict) {
      const buffer = pick(world, args);
      if (world.outputBinding === buffer) return undefined;
      verdict.refuseIf(isHeld(world, buffer), 'a buffer that feedback holds');
      buffer.deleted = true;
      return {may: 'delete', call: () => check(buffer.real.delete().handle === null, 'it still has a handle')};
    }
  }
};
