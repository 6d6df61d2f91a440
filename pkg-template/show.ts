// Says what a value is, for a message.

const MOST_KEYS = 4;
/** As many as a matrix has. */
const MOST_ITEMS = 16;

/** By the name of a class. What is most often given by mistake comes with its remedy. */
const WORDS: Record<string, string | undefined> = {
  Array: 'an array',
  HTMLCanvasElement: 'a canvas',
  OffscreenCanvas: 'a canvas',
  HTMLImageElement: 'an image',
  HTMLVideoElement: 'a video',
  Promise: 'a promise (await it first)',
  Module: 'a module (give one of its exports)'
};

function showObject(value: object): string {
  const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
  const name = tag === 'Object' ? ((Object.getPrototypeOf(value) as object | null)?.constructor?.name ?? tag) : tag;
  if (name && name !== 'Object') return WORDS[name] ?? `${/^([AEIO]|HTML)/.test(name) ? 'an' : 'a'} ${name}`;
  const keys = Object.keys(value);
  if (!keys.length) return 'an empty object';
  return `an object with {${keys.slice(0, MOST_KEYS).join(', ').slice(0, 80)}${keys.length > MOST_KEYS ? ', …' : ''}}`;
}

export function show(value: unknown): string {
  if (typeof value === 'string') return `"${value.slice(0, 80)}"`;
  if (typeof value === 'function') return 'a function';
  try {
    return value && typeof value === 'object' ? showObject(value) : String(value);
  } catch {
    return 'an object that cannot be read';
  }
}

/** The same, but an array is spelt out, since the fault may be in one of its items. */
export function showItems(value: unknown): string {
  if (!Array.isArray(value)) return show(value);
  return `[${Array.from(value.slice(0, MOST_ITEMS), show).join(', ')}${value.length > MOST_ITEMS ? ', …' : ''}]`;
}
