/* global demo, stridegl */

/**
 * The scene for a dropped file.
 * @type {(name: string, parts: Part[]) => Scene}
 */
demo.modelScene = (name, parts) => ({
  id: 'model',
  label: 'Your model',
  title: name,
  summary:
    'Each primitive is stored once, fitted to 16 bytes a vertex with 4 more for the mesh’s id, and placed for every node and GPU instance that has it. The figures set that beside the file’s own positions, normals and colours. The camera is framed on the pool’s bounds, and a click picks a mesh. It shows the rest pose and the base colours, without textures. The file stays on your device.',
  camera: {pitch: 0.2, distance: 3.2},

  /** @type {Scene['create']} */
  create(gl) {
    const {Layout, MeshPool, OCT16_GLSL, Program} = stridegl;
    const layout = new Layout({
      position: 'snorm16x3',
      normal: 'oct16',
      color: 'unorm8x4'
    });
    const pool = new MeshPool(gl, {
      id: 'model',
      layout,
      fit: true,
      fields: {color: 'vec4', picked: 'float'},
      constants: {color: [1, 1, 1, 1]}
    });
    for (const {primitive, color, matrices} of parts) {
      // glTF Transform's own object, with its indices and its mode.
      if (matrices.length === 1) {
        pool.add(primitive, {matrix: matrices[0], fields: {color}});
        continue;
      }
      const geometry = pool.addGeometry(primitive);
      for (const matrix of matrices) {
        pool.place(geometry, {matrix, fields: {color}});
      }
    }

    const vs = `${pool.glsl} ${OCT16_GLSL}
      in vec3 position, color;
      in vec2 normal;
      uniform mat4 viewProjection;
      out vec3 vNormal, vColor;
      void main() {
        mat4 matrix = meshMatrix();
        vec3 x = matrix[0].xyz, y = matrix[1].xyz, z = matrix[2].xyz;
        // Cofactors keep normals true under uneven scales and mirrors.
        mat3 turn = mat3(cross(y, z), cross(z, x), cross(x, y));
        vNormal = normalize(turn * decodeOct16(normal)) * mesh_color().a;
        vColor = sqrt(color * mesh_color().rgb);
        vColor = mix(vColor, vec3(1.4, 0.2, 0.2), mesh_picked());
        gl_Position = viewProjection * (matrix * vec4(position, 1));
        gl_PointSize = 2.0;
      }`;
    const program = new Program(gl, demo.shaders(gl, vs));
    const framing = demo.framing(pool.getBounds());

    let picked;
    return {
      draw({uniforms: {view, viewProjection}}) {
        const cull = demo.multiply(viewProjection, framing);
        const uniforms = {view, viewProjection: cull};
        pool.draw({program, uniforms, cull, order: 'any'});
      },
      click(point, viewProjection) {
        picked?.setFields({picked: 0});
        picked = pool.pick(point, demo.multiply(viewProjection, framing))?.mesh;
        picked?.setFields({picked: 1});
      },
      stats: () => ({
        Geometries: parts.length,
        Meshes: pool.stats.meshes,
        Picked: picked ? `#${picked.id}` : '–'
      }),
      describe: () => pool.describe(),
      facts: demo.packingFacts(
        parts.map(part => demo.measurePart(part, layout.stride, framing[0]))
      ),
      resources: [pool, program]
    };
  }
});
