/* global demo, stridegl */
demo.scenes.push({
  id: 'integers',
  label: 'Integers',
  title: 'A whole vertex in one uint',
  summary:
    'Position, face and shade share 32 bits, more than a float can hold exactly. The shader declares a uint, so the buffer goes through vertexAttribIPointer with no flag to remember.',
  needs: {
    capability: 'integerAttributes',
    message: 'Integer attributes need WebGL 2.'
  },
  camera: {pitch: 0.55, distance: 2.9},

  /** @type {Scene['create']} */
  create(gl) {
    const {Buffer, Program, VertexArray} = stridegl;
    const vs = `
      in uint voxel;
      uniform mat4 viewProjection;
      out vec3 vNormal, vColor;
      const vec3 FACES[] = vec3[](vec3(0, 1, 0), vec3(1, 0, 0),
        vec3(-1, 0, 0), vec3(0, 0, 1), vec3(0, 0, -1));
      void main() {
        vec3 p = vec3(uvec3(voxel, voxel >> 7, voxel >> 14) & 127u);
        vNormal = FACES[(voxel >> 21) & 7u];
        vColor = p.y < 2.0 ? vec3(0.2, 0.52, 0.88)
          : p.y < 4.0 ? vec3(0.95, 0.82, 0.56)
          : p.y < 10.0 ? vec3(0.36, 0.76, 0.48)
          : p.y < 15.0 ? vec3(0.6, 0.56, 0.6) : vec3(1);
        vColor *= 0.88 + 0.12 * float(voxel >> 24) / 255.0;
        gl_Position = viewProjection * vec4(p / 24.0 - vec3(1, 0.1, 1), 1);
      }`;
    const program = new Program(gl, demo.shaders(gl, vs));

    const data = Uint32Array.from(demo.island(), ([x, y, z, face], i) => {
      const shade = 256 * demo.noise(Math.floor(i / 6));
      return x | (y << 7) | (z << 14) | (face << 21) | (shade << 24);
    });
    const voxel = new Buffer(gl, {id: 'voxels', data, retain: true});
    const vertexArray = new VertexArray(gl, {program, attributes: {voxel}});

    return {
      draw: ({uniforms}) => program.draw({vertexArray, uniforms}),
      describe: () => vertexArray.describe(),
      resources: [vertexArray, program, voxel]
    };
  }
});
