// What a draw must come to, worked out from nothing each time. Objects are plain records, whose fields are replaced
// and never edited, so that the world can undo a refused call.
import {components, lengthOf, shade} from './shaders.js';

const DEFAULTS = [0, 0, 0, 1];

export const widen = (numbers, count) => DEFAULTS.map((fill, index) => numbers[index] ?? fill).slice(0, count);

export const numbersIn = ({bytes, Type}) =>
  new Type(bytes.buffer, 0, Math.floor(bytes.length / Type.BYTES_PER_ELEMENT));

/** A copy of `length` bytes, with `data` written at `offset`. */
export function patched(bytes, length, data = new Uint8Array(), offset = 0) {
  const copy = new Uint8Array(length);
  copy.set(bytes.subarray(0, length));
  copy.set(new Uint8Array(data.buffer), offset);
  return copy;
}

export const isHeld = (world, buffer) =>
  world.all.some(feedback => feedback.capture?.buffer === buffer) ||
  (world.outputBinding === buffer && !world.running() && !world.lost);

/** Whether it is a stream that has only its room, in which nothing is counted. */
export const isUnfilled = buffer => buffer.stream && buffer.state === 'blank';

export function checkReadable(world, verdict, buffer) {
  verdict.refuseIf(buffer.deleted, 'a deleted buffer');
  verdict.refuseIf(buffer.state === 'lost', 'lost data');
  verdict.refuseIf(isHeld(world, buffer), 'a buffer that feedback holds');
}

export function checkSetting(verdict, setting, type) {
  if (setting.constant) return verdict.refuseIf(type === 'mat2' && setting.constant.length !== 4, 'a short matrix');
  verdict.refuseIf(setting.buffer.deleted, 'a deleted buffer');
  const {Type, isUntyped, state} = setting.buffer;
  if (type !== 'ivec2' || Type !== Float32Array) return;
  // One that was made with no array is read as the shader's type. The model knows only that its zeros are zeros.
  if (isUntyped) verdict.unchecked ||= state !== 'blank';
  else verdict.refuseIf(true, 'floats for an integer input');
}

function checkBlock(world, verdict, buffer, length, output) {
  checkReadable(world, verdict, buffer);
  verdict.refuseIf(buffer.bytes.length < 16 * length, 'a short block');
  verdict.doubtIf(buffer.member && buffer.bytes.length !== 16 * length, 'a block that is laid out otherwise');
  verdict.refuseIf(buffer === output, 'a block that is an output');
}

/** Checks and stores values, each of which is `{numbers}`, `{texture, red}`, `{unit}` or `{buffer}`. */
export function setUniforms(world, verdict, program, given) {
  const {uniforms, blocks = {}} = program.variant;
  for (const [key, value] of Object.entries(given)) {
    const name = key[0];
    const type = uniforms[name];
    if (blocks[name]) checkBlock(world, verdict, value.buffer, blocks[name]);
    else if (!type) continue;
    let stored = value;
    if (name === 'u') verdict.refuseIf(value.numbers.length !== components(type), 'a uniform of the wrong length');
    if (name === 'w' || name === 'l') {
      const numbers = [...(program.values[name]?.numbers ?? [0, 0, 0])];
      numbers.splice(key === 'w[1]' || key === 'l.q' ? 1 : 0, value.numbers.length, ...value.numbers);
      stored = {numbers};
    }
    if (value.texture) {
      verdict.refuseIf(value.texture.lost, 'a lost texture');
      verdict.unchecked ||= value.texture.type !== type;
    }
    program.values = {...program.values, [name]: stored};
  }
}

/** The values that outlast a relink. */
export function carriedOver(values, {uniforms}) {
  const fits = ([name, value]) =>
    !uniforms[name] ||
    (name === 'u'
      ? value.numbers.length === components(uniforms.u)
      : (value.texture?.type ?? uniforms[name]) === uniforms[name]);
  return Object.fromEntries(Object.entries(values).filter(fits));
}

/** The numbers that each uniform gives the shader. `unknown` is set if a sampler was never given anything. */
export function readUniforms(world, verdict, program, output) {
  const {uniforms, blocks = {}} = program.variant;
  const read = {};
  for (const [name, type] of Object.entries(uniforms)) {
    const value = program.values[name];
    if (!type.startsWith('sampler')) read[name] = value?.numbers.slice(0, lengthOf(type) || 4);
    else if (!value) read.unknown = true;
    else read[name] = [value.red ?? world.redOnUnit(value.unit, type)];
    verdict.refuseIf(value?.texture?.lost, 'a lost texture');
  }
  if (uniforms.s !== uniforms.t) {
    const {s, t} = program.values;
    verdict.refuseIf(s?.unit && s.unit === t?.unit, 'two kinds of sampler on one unit');
  }
  for (const [name, length] of Object.entries(blocks)) {
    const buffer = program.values[name]?.buffer ?? world.usersBlock(program, name);
    verdict.doubtIf(!program.values[name] && world.drewBlocks, 'an earlier draw may have used its point');
    if (verdict.refuseIf(!buffer, `block ${name} has no buffer`)) continue;
    verdict.unchecked ||= buffer.unknown === true;
    checkBlock(world, verdict, buffer, length, output);
    read[name] = [...numbersIn({bytes: buffer.bytes, Type: Float32Array}).slice(4 * length - 4, 4 * length)];
  }
  return read;
}

/** How an input is fed: `at(element)` gives its numbers, and a buffer has `divisor` and `available` too. */
function feedOf(world, verdict, array, name, type) {
  const setting = array?.settings[name];
  const count = components(type);
  if (!setting) return {at: () => (type === 'mat2' ? [0, 0, 0, 0] : widen([], count))};
  checkSetting(verdict, setting, type);
  if (setting.constant) return {at: () => widen(setting.constant, count)};
  const {buffer, offset = 0, divisor = 0} = setting;
  checkReadable(world, verdict, buffer);
  const size = setting.size ?? components(array.program.variant.inputs[name] ?? type);
  const [numbers, width] = [numbersIn(buffer), buffer.Type.BYTES_PER_ELEMENT];
  const step = setting.stride || size * width;
  const at = element => {
    const first = (offset + element * step) / width;
    return widen(numbers.slice(first, first + size), count);
  };
  return {
    buffer,
    divisor,
    at,
    available: Math.max(0, Math.floor((buffer.bytes.length - offset - size * width) / step) + 1)
  };
}

function feedsOf(world, verdict, program, array) {
  if (array) {
    const names = array.locations ?? array.program.locations;
    const sameNames = JSON.stringify(names) === JSON.stringify(program.locations);
    const sameTypes = array.locations
      ? program.variant.inputs.b !== 'ivec2'
      : array.program.variant.inputs.b === program.variant.inputs.b;
    verdict.doubtIf(!sameNames || !sameTypes, 'an array of another program');
  }
  return Object.entries(program.variant.inputs).map(([name, type]) => ({
    name,
    ...feedOf(world, verdict, array, name, type)
  }));
}

const range = (start, count) => Array.from({length: Math.max(0, count)}, (_, index) => start + index);

function verticesOf(verdict, array, options, perVertex, isOneVertex) {
  const {vertexCount, first = 0, baseVertex = 0} = options;
  if (array?.elements) {
    const indices = [...numbersIn(array.elements)];
    verdict.refuseIf(first + (vertexCount ?? 0) > indices.length, 'past the indices');
    return range(first, vertexCount ?? (isUnfilled(array.elements) ? 0 : indices.length - first)).map(
      at => baseVertex + indices[at]
    );
  }
  const held = isOneVertex ? baseVertex + 1 : Math.min(...perVertex.map(feed => feed.available));
  const start = baseVertex + first;
  if (vertexCount !== undefined) return range(start, vertexCount);
  if (perVertex.some(feed => isUnfilled(feed.buffer))) return [];
  return verdict.refuseIf(held === Infinity || start > held, 'no count to infer') ? [] : range(start, held - start);
}

function instancesOf(world, verdict, {instanceCount, firstInstance = 0}, perInstance) {
  const served = Math.min(...perInstance.map(feed => (feed.available - firstInstance) * feed.divisor));
  const count =
    instanceCount ?? (perInstance.some(feed => isUnfilled(feed.buffer)) ? 0 : perInstance.length ? served : 1);
  verdict.refuseIf(count > served || count < 0, 'past the instances');
  verdict.refuseIf((instanceCount || firstInstance) && !world.capabilities.instancing, 'no instancing');
  return range(0, count);
}

/** The capture that a draw adds to, if any. */
function captureOf(world, verdict, program, named) {
  const running = world.running();
  verdict.refuseIf(named?.deleted, 'a deleted feedback');
  if (running) {
    verdict.refuseIf(running.capture.program !== program || (named && named !== running), 'another capture is running');
    return {feedback: running, ...running.capture};
  }
  if (!named || named.capture) return undefined;
  verdict.refuseIf(named.buffer.deleted || isHeld(world, named.buffer), 'an output that is not free');
  return {buffer: named.buffer, written: 0};
}

export function writeCapture({buffer, written, feedback}, values) {
  if (4 * (written + values.length) > buffer.bytes.length) return;
  buffer.bytes = patched(buffer.bytes, buffer.bytes.length, new Float32Array(values), 4 * written);
  buffer.state = 'written';
  if (feedback) feedback.capture = {...feedback.capture, written: written + values.length};
}

/** The options of a single draw for each of a draw's ranges, or its own if it has none. */
function singleDrawsOf(verdict, options) {
  const {ranges, vertexCount, first, instanceCount} = options;
  if (!ranges) return [options];
  verdict.refuseIf((vertexCount ?? first) !== undefined, 'a count or a start beside ranges');
  verdict.refuseIf(ranges.instanceCounts && instanceCount !== undefined, 'two counts of instances');
  if (!ranges.starts.length) return [{...options, first: 0, vertexCount: 0}];
  return ranges.starts
    .map((start, at) => ({
      ...options,
      first: start,
      vertexCount: ranges.counts[at],
      instanceCount: ranges.instanceCounts?.[at] ?? instanceCount
    }))
    .filter(single => single.vertexCount !== 0 && single.instanceCount !== 0);
}

function pointsOf(world, verdict, {program, array, options = {}, feedback}) {
  const feeds = feedsOf(world, verdict, program, array);
  const perVertex = feeds.filter(feed => feed.divisor === 0);
  const perInstance = feeds.filter(feed => feed.divisor > 0);
  const settings = feeds.map(feed => array?.settings[feed.name]);
  const isOneVertex =
    array?.model && !perVertex.length && settings.every(Boolean) && settings.some(one => one.constant);
  verdict.refuseIf(array?.elements?.deleted || array?.elements?.state === 'lost', 'no indices');
  const fetched = singleDrawsOf(verdict, options).map(single => ({
    vertices: verticesOf(verdict, array, single, perVertex, isOneVertex),
    instances: instancesOf(world, verdict, single, perInstance)
  }));
  const isShort = perVertex.some(feed => fetched.some(({vertices}) => vertices.some(one => one >= feed.available)));
  verdict.refuseIf(isShort, 'past the vertices');
  verdict.doubtIf(
    perVertex.some(feed => options.baseVertex > feed.available),
    'a base vertex past the vertices'
  );
  verdict.unchecked ||= isShort && array.elements?.unreadable === true;
  const isInstanced = options.instanceCount || options.ranges?.instanceCounts || perInstance.length;
  verdict.doubtIf(!world.webgl2 && isInstanced && !perVertex.length, 'nothing per vertex');

  const capture = captureOf(world, verdict, program, feedback);
  const uniforms = readUniforms(world, verdict, program, capture?.buffer);
  const element = (feed, vertex, instance) =>
    feed.divisor ? Math.floor(instance / feed.divisor) + (options.firstInstance ?? 0) : vertex;
  const pointOf = (vertex, instance) => {
    const attributes = feeds.map(feed => [feed.name, feed.at(element(feed, vertex, instance))]);
    return {...shade({...uniforms, ...Object.fromEntries(attributes)}), unknown: uniforms.unknown};
  };
  const points = fetched.flatMap(({vertices, instances}) =>
    instances.flatMap(instance => vertices.map(vertex => pointOf(vertex, instance)))
  );
  if (capture && points.length) {
    verdict.refuseIf(array?.elements, 'an indexed capture');
    verdict.refuseIf(
      feeds.some(feed => feed.buffer === capture.buffer),
      'an input that is an output'
    );
    verdict.refuseIf(4 * (capture.written + points.length) > capture.buffer.bytes.length, 'a full output');
    writeCapture(
      capture,
      points.map(point => point.color[0])
    );
  }
  return points;
}

/** Makes a draw in the model, and tells whether it draws anything. */
export function draw(world, verdict, call) {
  const {program, array, uniforms = {}, parameters} = call;
  verdict.refuseIf(program.deleted, 'a deleted program');
  setUniforms(world, verdict, program, uniforms);
  world.checkParameters(verdict, parameters);
  if (world.lost) {
    verdict.doubtIf(array?.deleted || call.feedback?.deleted, 'what a live context would refuse');
    return false;
  }
  verdict.refuseIf(array?.deleted, 'a deleted array');
  // A draw of nothing need not be checked to the end.
  const points = verdict.softenIf(
    points => !points.length,
    () => pointsOf(world, verdict, call)
  );
  if (!program.variant.blind) world.picture.paint(points, parameters);
  world.drewBlocks ||= Boolean(program.variant.blocks);
  return points.length > 0;
}
