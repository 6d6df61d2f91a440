// The meshes that the scenes draw.
/* global demo, stanfordBunny */

/**
 * Smooth normals, weighted by the area of each triangle.
 * @type {(position: ArrayLike<number>, indices: ArrayLike<number>) => Float32Array}
 */
demo.normals = (position, indices) => {
  const normal = new Float32Array(position.length);
  for (let at = 0; at + 2 < indices.length; at += 3) {
    const corners = [0, 1, 2].map(corner => indices[at + corner] * 3);
    const edge = to => [0, 1, 2].map(axis => position[corners[to] + axis] - position[corners[0] + axis]);
    const face = demo.cross(edge(1), edge(2));
    for (const corner of corners) face.forEach((value, axis) => (normal[corner + axis] += value));
  }
  for (let at = 0; at < normal.length; at += 3) normal.set(demo.normalize([...normal.subarray(at, at + 3)]), at);
  return normal;
};

/** @type {(position: ArrayLike<number>) => {centre: number[], reach: number[]}} */
demo.boxOf = position => {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < position.length; at++) {
    low[at % 3] = Math.min(low[at % 3], position[at]);
    high[at % 3] = Math.max(high[at % 3], position[at]);
  }
  return {
    centre: low.map((end, axis) => (high[axis] + end) / 2),
    reach: low.map((end, axis) => (high[axis] - end) / 2)
  };
};

/**
 * Centres points and scales them into the unit sphere.
 * @type {(position: number[]) => Float32Array}
 */
demo.fit = position => {
  const {centre} = demo.boxOf(position);
  const centred = position.map((value, at) => value - centre[at % 3]);
  let radius = 0;
  for (let at = 0; at < centred.length; at += 3) radius = Math.max(radius, Math.hypot(...centred.slice(at, at + 3)));
  return Float32Array.from(centred, value => value / (radius || 1));
};

/** @type {() => Geometry} */
demo.bunny = () => {
  const position = demo.fit(stanfordBunny.positions.flat());
  const indices = stanfordBunny.cells.flat();
  const color = new Float32Array(stanfordBunny.positions.flatMap(([, y]) => demo.hue(0.55 + y / 18)));
  return {position, normal: demo.normals(position, indices), color, indices};
};

/**
 * A tube around a (2, 3) torus knot.
 * @type {() => Geometry}
 */
demo.knot = () => {
  const [rings, sides] = [200, 20];
  const path = t => [(2 + Math.cos(3 * t)) * Math.cos(2 * t), Math.sin(3 * t), (2 + Math.cos(3 * t)) * Math.sin(2 * t)];
  const [points, colors, indices] = [[], [], []];
  const index = (ring, side) => (ring % rings) * sides + (side % sides);
  for (let ring = 0; ring < rings; ring++) {
    const t = (ring / rings) * 2 * Math.PI;
    const centre = path(t);
    const along = demo.normalize(path(t + 0.001).map((value, axis) => value - centre[axis]));
    const out = demo.normalize(demo.cross(along, [0, 1, 0]));
    const up = demo.cross(along, out);
    for (let side = 0; side < sides; side++) {
      const angle = (side / sides) * 2 * Math.PI;
      points.push(
        ...centre.map((value, axis) => value + 0.5 * (out[axis] * Math.cos(angle) + up[axis] * Math.sin(angle)))
      );
      colors.push(...demo.hue(ring / rings));
      indices.push(index(ring, side), index(ring, side + 1), index(ring + 1, side));
      indices.push(index(ring + 1, side), index(ring, side + 1), index(ring + 1, side + 1));
    }
  }
  const position = demo.fit(points);
  return {position, normal: demo.normals(position, indices), color: new Float32Array(colors), indices};
};

/**
 * A flat-shaded tetrahedron, with a shape of its own for each seed.
 * @type {(seed: number) => {position: number[], normal: Float32Array}}
 */
demo.shard = seed => {
  const corners = [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1].map(
    (sign, at) => sign * (0.2 + 0.8 * demo.noise(seed * 12 + at))
  );
  const order = [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2];
  const position = order.flatMap(corner => corners.slice(corner * 3, corner * 3 + 3));
  return {position, normal: demo.normals(position, [...order.keys()])};
};

/**
 * The visible faces of a 48 × 48 block landscape, as the corners of their triangles.
 * Each is `[x, y, z, face]`, where faces 0 to 4 look up, +x, -x, +z and -z.
 * @type {() => number[][]}
 */
demo.island = () => {
  const height = (x, z) => {
    const distance = Math.hypot(x - 23.5, z - 23.5) / 24;
    const hills = 11 + 4 * Math.sin(x / 3.7) * Math.cos(z / 4.3) + 2.5 * Math.sin((x + z) / 5);
    return distance > 1 ? 0 : Math.max(1, Math.round(hills * (1.45 - 1.7 * distance)));
  };
  const corners = [];
  const quad = (face, ...points) => corners.push(...[0, 1, 2, 0, 2, 3].map(at => [...points[at], face]));
  for (let x = 0; x < 48; x++) {
    for (let z = 0; z < 48; z++) {
      const top = height(x, z);
      if (top) quad(0, [x, top, z], [x, top, z + 1], [x + 1, top, z + 1], [x + 1, top, z]);
      const wall = (face, from, [x0, z0], [x1, z1]) => {
        for (let y = from; y < top; y++) quad(face, [x0, y, z0], [x1, y, z1], [x1, y + 1, z1], [x0, y + 1, z0]);
      };
      wall(1, height(x + 1, z), [x + 1, z + 1], [x + 1, z]);
      wall(2, height(x - 1, z), [x, z], [x, z + 1]);
      wall(3, height(x, z + 1), [x, z + 1], [x + 1, z + 1]);
      wall(4, height(x, z - 1), [x + 1, z], [x, z]);
    }
  }
  return corners;
};

/**
 * Points along a path through the Lorenz attractor.
 * @type {(count: number) => Float32Array}
 */
demo.lorenz = count => {
  const points = new Float32Array(count * 3);
  let [x, y, z] = [-6, -7, 22];
  for (let step = 0; step < count * 4; step++) {
    [x, y, z] = [x + 0.04 * (y - x), y + 0.004 * (x * (28 - z) - y), z + 0.004 * (x * y - (8 / 3) * z)];
    points.set([x, y, z], (step >> 2) * 3);
  }
  return points;
};
