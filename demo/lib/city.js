// A city on a grid of streets: its shapes, and where they stand.
/* global demo */
{
  const {noise} = demo;
  const [LOTS, PITCH] = [60, 0.16];
  const along = lot => (lot - LOTS / 2 + 0.5) * PITCH;

  /**
   * Turns an outline of `[radius, height]` about the vertical, with flat faces.
   * @type {(sides: number, outline: number[][]) => Omit<Geometry, 'color'>}
   */
  const lathe = (sides, outline) => {
    const [position, indices] = [[], []];
    const corner = (side, [radius, height]) => {
      const angle = (2 * Math.PI * (side + 0.5)) / sides;
      position.push(radius * Math.sin(angle), height, radius * Math.cos(angle));
    };
    outline.slice(1).forEach((upper, ring) => {
      for (let side = 0; side < sides; side++) {
        indices.push(...(upper[0] ? [0, 1, 2, 0, 2, 3] : [0, 1, 2]).map(at => position.length / 3 + at));
        corner(side, outline[ring]);
        corner(side + 1, outline[ring]);
        corner(side + 1, upper);
        if (upper[0]) corner(side, upper);
      }
    });
    return {position: new Float32Array(position), normal: demo.normals(position, indices), indices};
  };

  const tower = lot => {
    const [x, z] = [along(lot % LOTS), along(Math.floor(lot / LOTS))];
    const [glass, radius] = [noise(lot + 0.1) < 0.09, 0.04 + 0.022 * noise(lot + 0.2)];
    const height = glass ? 0.22 + 0.25 * noise(lot + 0.3) : 0.04 + 0.2 * noise(lot + 0.3) ** 3;
    const [ledge, neck] = [height * (0.5 + 0.4 * noise(lot + 0.4)), radius * (0.5 + 0.3 * noise(lot + 0.5))];
    const steps = glass
      ? []
      : [
          [radius, ledge],
          [neck, ledge]
        ];
    const outline = [[radius, 0], ...steps, [neck, height], [0, height + 0.03 * noise(lot + 0.6) ** 4]];
    return {
      shape: lathe([4, 4, 6, 8][Math.floor(4 * noise(lot + 0.7))], outline),
      matrix: demo.place([x, 0, z], 0, 1),
      color: glass ? [0.45, 0.85, 1] : demo.hue(x / 7 + z / 9 + noise(lot) / 5).map(value => 0.45 + value / 2),
      glass
    };
  };

  /** 3,600 towers that all differ, 6,000 trees, 399 cars and the ground. */
  demo.city = () => ({
    ground: lathe(4, [
      [(LOTS * PITCH) / Math.SQRT2, 0],
      [0, 0]
    ]),
    towers: Array.from({length: LOTS * LOTS}, (_, lot) => tower(lot)),
    tree: lathe(5, [
      [0.012, 0],
      [0, 0.04]
    ]),
    trees: Array.from({length: 6000}, (_, at) => {
      const [x, z] = [along(at % LOTS), along(Math.floor(at / LOTS) % LOTS)];
      const side = at < LOTS * LOTS ? 0.055 : -0.055;
      return demo.place([x + side, 0, z + 0.11 * (noise(at) - 0.5)], at, 0.7 + 0.6 * noise(-at));
    }),
    car: lathe(4, [
      [0.014, 0],
      [0.011, 0.014],
      [0, 0.014]
    ]),
    cars: 399,
    /** @type {(car: number, time: number) => number[]} */
    drive(car, time) {
      const street = along(car % (LOTS - 1)) + PITCH / 2;
      const gone = (((noise(car) + time * (0.01 + 0.02 * noise(-car))) % 1) - 0.5) * LOTS * PITCH;
      return demo.place(car % 2 ? [street, 0, gone] : [gone, 0, street], 0, 1);
    }
  });
}
