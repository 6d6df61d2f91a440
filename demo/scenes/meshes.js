/* global demo, stridegl */
demo.scenes.push({
  id: 'meshes',
  label: '10,000 meshes',
  title: '10,000 different meshes, all moving',
  summary:
    'No two shards have the same shape, so instancing cannot help. Each looks up its place by meshId, so moving uploads no vertices. All three modes paint the same picture: watch the draw calls and the frame time.',
  modes: [
    ['pool', 'MeshPool'],
    ['list', 'DrawList'],
    ['single', 'Single draws']
  ],
  camera: {pitch: 0.62, distance: 3.15},

  /** @type {Scene['create']} */
  create(gl, mode) {
    const {Buffer, DrawList, Layout, MeshPool, Program, VertexArray} = stridegl;
    const vs = `
      in vec3 position, normal, color;
      in float meshId;
      uniform mat4 viewProjection;
      uniform sampler2D places;
      out vec3 vNormal, vColor;
      void main() {
        float cell = (meshId + 0.5) / 100.0;
        vec2 uv = vec2(fract(cell), (floor(cell) + 0.5) / 100.0);
        vec4 place = texture(places, uv);
        float c = cos(place.w), s = sin(place.w);
        mat3 spin = mat3(c, 0, -s, 0, 1, 0, s, 0, c);
        vColor = color;
        vNormal = spin * normal;
        gl_Position =
          viewProjection * vec4(place.xyz + spin * position * 0.013, 1);
      }`;
    const program = new Program(gl, demo.shaders(gl, vs));
    const layout = new Layout({position: 'snorm16x3', normal: 'snorm8x3'});
    const places = new demo.LookupTable(gl, 100);
    const resources = [program, places];
    const shards = Array.from({length: 10000}, (_, id) => ({
      vertices: demo.shard(id),
      color: demo.hue(0.15 - id / 14000)
    }));

    let submit, inspected;
    if (mode === 'pool') {
      // Shared buffers. The pool feeds meshId by itself.
      const pool = new MeshPool(gl, {id: 'pool', program, layout});
      for (const {vertices, color} of shards) {
        pool.add(vertices, {constants: {color}});
      }
      resources.push(pool);
      [submit, inspected] = [() => pool.draw(), pool];
    } else {
      // A buffer and a vertex array for each mesh.
      const draws = shards.map(({vertices, color}, id) => {
        const data = layout.pack(vertices);
        const buffer = new Buffer(gl, {id: `shard ${id}`, data, retain: true});
        const attributes = {...layout.attributes(buffer), color, meshId: [id]};
        const vertexArray = new VertexArray(gl, {program, attributes});
        resources.push(vertexArray, buffer);
        return {vertexArray};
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
        for (let id = 0; id < shards.length; id++) {
          const radius = 0.1 + id / 8800;
          const arm = (id % 3) * 2.094 + radius * 4.5;
          const angle = arm + demo.noise(id) ** 2 * 1.5 - time * 0.25;
          const height = (demo.noise(-id) - 0.5) * (0.22 - radius * 0.14);
          places.data[id * 4] = Math.cos(angle) * radius;
          places.data[id * 4 + 1] = height + 0.1;
          places.data[id * 4 + 2] = Math.sin(angle) * radius;
          places.data[id * 4 + 3] = (id + time * 2) % (2 * Math.PI);
        }
        program.setUniforms({...uniforms, places: places.upload()});
        gl.enable(gl.CULL_FACE);
        submit();
      },
      describe: () => inspected.describe(),
      resources
    };
  }
});
