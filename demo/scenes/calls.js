/* global demo, stridegl */
demo.scenes.push({
  id: 'calls',
  label: 'Draw calls',
  title: '10,000 different shards, all moving',
  summary:
    'No two have the same shape, so instancing cannot help. A pool takes all of their matrices from one array; the other modes set uniforms for each. All three paint the same picture: watch the draw calls and the frame time.',
  modes: [
    ['pool', 'MeshPool'],
    ['list', 'DrawList'],
    ['single', 'Single draws']
  ],
  camera: {pitch: 0.62, distance: 3.15},

  /** @type {Scene['create']} */
  create(gl, mode) {
    const {Buffer, DrawList, Layout, MeshPool, Program, VertexArray} = stridegl;
    const layout = new Layout({position: 'snorm16x3', normal: 'snorm8x3'});
    const matrices = new Float32Array(16 * 10000);
    const shards = Array.from({length: 10000}, (_, id) => ({
      vertices: demo.shard(id),
      matrix: matrices.subarray(16 * id, 16 * id + 16),
      color: demo.hue(0.15 - id / 14000)
    }));
    const pool =
      mode === 'pool' &&
      new MeshPool(gl, {id: 'shards', layout, fields: {color: 'vec3'}});
    const vs = `
      ${pool ? pool.glsl : 'uniform mat4 matrix; uniform vec3 color;'}
      in vec3 position, normal;
      uniform mat4 viewProjection;
      out vec3 vNormal, vColor;
      void main() {
        ${pool ? 'mat4 matrix = meshMatrix(); vec3 color = mesh_color();' : ''}
        vColor = color;
        vNormal = (matrix * vec4(normal, 0)).xyz;
        gl_Position = viewProjection * (matrix * vec4(position, 1));
      }`;
    const program = new Program(gl, demo.shaders(gl, vs));
    const resources = [program];

    let submit, inspected;
    if (pool) {
      const meshes = shards.map(({vertices, color}) =>
        pool.add(vertices, {fields: {color}})
      );
      resources.push((inspected = pool));
      submit = () => pool.setMatrices(meshes, matrices).draw({program});
    } else {
      // A buffer and a vertex array for each mesh.
      const draws = shards.map(({vertices, ...uniforms}, id) => {
        const data = layout.pack(vertices);
        const buffer = new Buffer(gl, {id: `shard ${id}`, data, retain: true});
        const attributes = layout.attributes(buffer);
        const vertexArray = new VertexArray(gl, {program, attributes});
        resources.push(vertexArray, buffer);
        return {vertexArray, uniforms};
      });
      inspected = draws[0].vertexArray;
      submit = () => draws.forEach(draw => program.draw(draw));
      if (mode === 'list') {
        const list = new DrawList(gl);
        for (const draw of draws) list.add({program, ...draw});
        resources.unshift(list);
        submit = () => list.draw();
      }
    }

    return {
      draw({time, uniforms}) {
        shards.forEach(({matrix}, id) => {
          const radius = 0.1 + id / 8800;
          const arm = (id % 3) * 2.094 + radius * 4.5;
          const angle = arm + demo.noise(id) ** 2 * 1.5 - time * 0.25;
          const y = 0.1 + (demo.noise(-id) - 0.5) * (0.22 - radius * 0.14);
          const at = [Math.cos(angle) * radius, y, Math.sin(angle) * radius];
          matrix.set(demo.place(at, id + time * 2, 0.013));
        });
        program.setUniforms(uniforms);
        gl.enable(gl.CULL_FACE);
        submit();
      },
      describe: () => inspected.describe(),
      resources
    };
  }
});
