/* global demo, stridegl */
demo.scenes.push({
  id: 'meshes',
  label: '10,000 meshes',
  title: 'A city in one pool',
  summary:
    'No two of its 3,600 towers are alike, and the tree and the car are each stored once. The pool culls them, and sorts the glass. Click on a tower: a second program draws the ids under the pointer.',
  camera: {pitch: 0.75, distance: 2.6},

  /** @type {Scene['create']} */
  create(gl) {
    const {Layout, MeshPool, OCT16_GLSL, Program} = stridegl;
    const [GROUND, SOLID, GLASS, city] = [1, 2, 4, demo.city()];
    const pool = new MeshPool(gl, {
      id: 'city',
      layout: new Layout({position: 'snorm16x3', normal: 'oct16'}),
      fields: {color: 'vec3', picked: 'float'},
      fit: true
    });
    pool.add(city.ground, {fields: {color: [0.25, 0.27, 0.33]}, layers: GROUND});
    for (const {shape, matrix, color, glass} of city.towers) {
      pool.add(shape, {matrix, fields: {color}, layers: glass ? GLASS : SOLID});
    }
    const [tree, car] = [city.tree, city.car].map(one => pool.addGeometry(one));
    for (const matrix of city.trees) {
      pool.place(tree, {
        matrix,
        fields: {color: [0.3, 0.75, 0.4]},
        layers: SOLID
      });
    }
    const cars = Array.from({length: city.cars}, () =>
      pool.place(car, {fields: {color: [1, 0.85, 0.3]}, layers: SOLID})
    );

    const shaders = (color, fs) => {
      const vs = `${pool.glsl} ${OCT16_GLSL}
        in vec3 position;
        in vec2 normal;
        uniform mat4 viewProjection;
        out vec3 vNormal, vColor;
        void main() {
          mat4 matrix = meshMatrix();
          vColor = ${color};
          vNormal = (matrix * vec4(decodeOct16(normal), 0)).xyz;
          gl_Position = viewProjection * (matrix * vec4(position, 1));
        }`;
      return new Program(gl, demo.shaders(gl, vs, fs));
    };
    const lit = shaders('mix(mesh_color(), vec3(1.4, 0.2, 0.2), mesh_picked())');
    const ids = shaders(
      'mod(floor(meshId / vec3(1, 256, 65536)), 256.0) / 255.0',
      'in vec3 vColor; void main() { fragColor = vec4(vColor, 1); }'
    );

    let picked, solid, glass;
    return {
      draw({time, delta, uniforms}) {
        if (delta || !solid) {
          cars.forEach((one, at) => one.setMatrix(city.drive(at, time)));
        }
        const cull = uniforms.viewProjection;
        gl.enable(gl.CULL_FACE);
        pool.draw({
          program: lit,
          uniforms: {...uniforms, clarity: 0},
          cull,
          layers: GROUND | SOLID,
          order: 'any'
        });
        solid = pool.stats;
        // As a parameter it would be read to be put back, which waits for the GPU.
        gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
        pool.draw({
          program: lit,
          uniforms: {clarity: 0.45},
          parameters: {blend: true},
          cull,
          layers: GLASS,
          order: 'back-to-front'
        });
        glass = pool.stats;
      },
      click(viewProjection) {
        const options = {uniforms: {viewProjection}, cull: viewProjection};
        const id = demo.readId(gl, () =>
          pool.draw({program: ids, layers: ~GROUND, order: 'any', ...options})
        );
        picked?.setFields({picked: 0});
        picked = pool.get(id)?.setFields({picked: 1});
      },
      stats: () => ({
        Drawn: solid.drawn + glass.drawn,
        Culled: solid.culled + glass.culled,
        Picked: picked ? `#${picked.id}` : '–'
      }),
      describe: () => pool.describe(),
      resources: [pool, lit, ids]
    };
  }
});
