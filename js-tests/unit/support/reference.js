// The byte format in plain scalar arithmetic, which the wasm kernels are held to.

// Looked up once, because each read of a global is slow in Jest's sandbox.
const {abs, ceil, floor, fround, max, min, round} = Math;
const {isNaN} = Number;
const {is} = Object;

/** IEEE binary16, rounded once, with ties to even. */
export function halfBits(value) {
  if (isNaN(value)) return 0x7e00;
  const sign = value < 0 || is(value, -0) ? 0x8000 : 0;
  const magnitude = abs(value);
  if (magnitude >= 65520) return sign | 0x7c00;
  let exponent = -14;
  for (let limit = 2 ** -13; magnitude >= limit; limit *= 2) exponent++;
  const steps = magnitude / 2 ** (exponent - 10);
  const below = floor(steps);
  const up = steps - below > 0.5 || (steps - below === 0.5 && below % 2 === 1);
  return sign | ((exponent + 14) * 1024 + below + (up ? 1 : 0));
}

export function halfValue(bits) {
  const [sign, exponent, fraction] = [bits & 0x8000 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1024 + fraction : fraction) * 2 ** (max(exponent, 1) - 25);
}

/** The width of one of a format's components. */
const bitsOf = (format, component) => (format.bits === 10 && component === 3 ? 2 : format.bits);

/** The integer that stands for 1 in a normalised format. */
export const unitOf = (format, component) => 2 ** (bitsOf(format, component) - (format.kind === 'snorm' ? 1 : 0)) - 1;

export const strideOf = ({bits, components}) => (bits === 10 ? 4 : ceil((bits * components) / 32) * 4);

function quantise(format, component, value) {
  if (isNaN(value)) return 0;
  const clamped = min(1, max(format.kind === 'snorm' ? -1 : 0, fround(value)));
  // A float32 times a 16-bit integer is exact in a double.
  const scaled = abs(clamped) * unitOf(format, component);
  return (clamped < 0 ? -1 : 1) * round(scaled) || 0;
}

function write(view, at, format, component, value) {
  const {kind, bits} = format;
  const start = at + (component * bits) / 8;
  if (kind === 'float' && bits === 32) return view.setFloat32(start, value, true);
  const integer = kind === 'float' ? halfBits(value) : format.integer ? value : quantise(format, component, value);
  if (bits === 8) return view.setUint8(start, integer);
  if (bits === 16) return view.setUint16(start, integer, true);
  if (bits === 32) return view.setUint32(start, integer, true);
  const field = (integer & (2 ** bitsOf(format, component) - 1)) << (10 * component);
  view.setUint32(at, view.getUint32(at, true) | field, true);
}

/** Interleaves columns, each a `format` of formats.js with its flat `values`. */
export function referencePack(columns) {
  const stride = columns.reduce((total, {format}) => total + strideOf(format), 0);
  const view = new DataView(new ArrayBuffer((stride * columns[0].values.length) / columns[0].format.components));
  let offset = 0;
  for (const {format, values} of columns) {
    for (let index = 0; index < values.length; index++) {
      const vertex = floor(index / format.components);
      write(view, vertex * stride + offset, format, index % format.components, values[index]);
    }
    offset += strideOf(format);
  }
  return new Uint8Array(view.buffer);
}

/** What a shader sees of a value once it has been stored. */
export function referenceStored(format, component, value) {
  if (format.integer) return value;
  if (format.kind === 'float') return format.bits === 32 ? fround(value) : halfValue(halfBits(value));
  return fround(quantise(format, component, value) / unitOf(format, component));
}
