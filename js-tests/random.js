/** A seeded generator (mulberry32), so that a failing case can be run again. */
export function seeded(seed) {
  const next = () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const int = (min, max) => min + Math.floor(next() * (max - min + 1));
  return {next, int, pick: list => list[int(0, list.length - 1)], chance: odds => next() < odds};
}

export const times = (count, make) => Array.from({length: count}, (_, index) => make(index));
