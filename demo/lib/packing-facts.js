// What packing saved, and what it cost.
/* global demo, stridegl */

/** @typedef {{floatBytes: number, bytes: number, distance: number, angle: number}} PackingCost */

/**
 * Unpacks bytes to find their largest errors.
 * @type {(layout: Layout, sources: Record<string, ArrayLike<number>>, bytes: Uint8Array) => PackingCost}
 */
demo.measurePacking = (layout, {position, normal, color = []}, bytes) => {
  const unpacked = layout.unpack(bytes);
  let [distance, sine] = [0, 0];
  for (let at = 0; at < position.length; at += 3) {
    const vertex = array => [array[at], array[at + 1], array[at + 2]];
    const moved = vertex(position).map((value, axis) => value - unpacked.position[at + axis]);
    distance = Math.max(distance, Math.hypot(...moved));
    const turned = demo.cross(vertex(normal), vertex(unpacked.normal));
    sine = Math.max(sine, Math.hypot(...turned) / Math.hypot(...vertex(normal)) || 0);
  }
  const floatBytes = 4 * (position.length + normal.length + color.length);
  return {floatBytes, bytes: bytes.length, distance, angle: Math.asin(sine)};
};

/**
 * The same for a part, packed as a pool with `fit` does it: about its centre, with one scale for all axes.
 * `zoom` takes the model into the unit sphere.
 * @type {(part: Part, stride: number, zoom: number) => PackingCost}
 */
demo.measurePart = ({primitive, matrices, floats}, stride, zoom) => {
  const [position, normal] = ['POSITION', 'NORMAL'].map(name => demo.floatsOf(primitive.getAttribute(name)));
  const {centre: origin, reach} = demo.boxOf(position);
  const scale = Math.max(...reach) || 1;
  const layout = new stridegl.Layout({position: {format: 'snorm16x3', origin, scale}, normal: 'oct16'});
  const cost = demo.measurePacking(layout, {position, normal}, layout.pack({position, normal}));
  const stretchOf = matrix => Math.max(...[0, 4, 8].map(at => Math.hypot(...matrix.slice(at, at + 3))));
  const stretch = matrices.reduce((most, matrix) => Math.max(most, stretchOf(matrix)), 0);
  // A pool stores a 4-byte id with each vertex of a mesh's own, and with each placement.
  const vertices = position.length / 3;
  const bytes = vertices * stride + 4 * (matrices.length === 1 ? vertices : matrices.length);
  return {...cost, floatBytes: 4 * floats * vertices, bytes, distance: cost.distance * stretch * zoom};
};

/**
 * For things that together fill the unit sphere, whose diameter is 2.
 * @type {(costs: PackingCost[]) => Record<string, string>}
 */
demo.packingFacts = costs => {
  const sum = name => costs.reduce((total, cost) => total + cost[name], 0);
  const most = (name, unit) =>
    costs
      .reduce((largest, cost) => Math.max(largest, cost[name] * unit), 0)
      .toLocaleString('en', {maximumSignificantDigits: 2});
  const saved = Math.round(100 - (100 * sum('bytes')) / sum('floatBytes'));
  return {
    'Bytes as float32': sum('floatBytes').toLocaleString('en'),
    'Bytes packed': sum('bytes').toLocaleString('en'),
    [saved < 0 ? 'Larger by' : 'Saved']: `${Math.abs(saved)}%`,
    'Largest position error': `${most('distance', 50)}% of size`,
    'Largest normal error': `${most('angle', 180 / Math.PI)}°`
  };
};
