/* global demo */

/**
 * What packing saved, and what it cost: measured by unpacking the bytes that the GPU was given.
 * @type {(layout: Layout, geometry: Geometry, bytes: Uint8Array) => Record<string, string>}
 */
demo.packingFacts = (layout, {position, normal, color}, bytes) => {
  const unpacked = layout.unpack(bytes);
  let [distance, angle] = [0, 0];
  for (let at = 0; at < position.length; at += 3) {
    const vertex = array => [array[at], array[at + 1], array[at + 2]];
    distance = Math.max(
      distance,
      Math.hypot(...vertex(position).map((value, axis) => value - unpacked.position[at + axis]))
    );
    const sine = Math.hypot(...demo.cross(demo.normalize(vertex(normal)), demo.normalize(vertex(unpacked.normal))));
    angle = Math.max(angle, Math.asin(sine));
  }
  const before = position.byteLength + normal.byteLength + color.byteLength;
  return {
    'Bytes as float32': before.toLocaleString('en'),
    'Bytes packed': bytes.length.toLocaleString('en'),
    // The geometry fills the unit sphere, whose diameter is 2.
    'Largest position error': `${Number((distance * 50).toPrecision(2))}% of size`,
    'Largest normal error': `${Number(((angle * 180) / Math.PI).toPrecision(2))}°`
  };
};
