/** Every layout format, with what the tests need to know of it. */
export const FORMATS = [];

for (const [kind, widths] of Object.entries({
  float: [32, 16],
  uint: [8, 16, 32],
  sint: [8, 16, 32],
  unorm: [8, 16],
  snorm: [8, 16]
})) {
  for (const bits of widths) {
    const [min, max] = kind[0] === 's' ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] : [0, 2 ** bits - 1];
    for (const components of [1, 2, 3, 4]) {
      FORMATS.push({
        name: `${kind}${bits}${components > 1 ? `x${components}` : ''}`,
        kind,
        bits,
        components,
        min,
        max,
        integer: kind.endsWith('int')
      });
    }
  }
}
for (const kind of ['unorm', 'snorm']) FORMATS.push({name: `${kind}10-10-10-2`, kind, bits: 10, components: 4});
for (const columns of [2, 3, 4]) {
  for (const rows of [2, 3, 4])
    FORMATS.push({
      name: `mat${columns}${rows === columns ? '' : `x${rows}`}`,
      kind: 'float',
      bits: 32,
      components: columns * rows
    });
}
