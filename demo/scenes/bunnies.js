/* global demo, stridegl */
demo.scenes.push({
  id: 'bunnies',
  label: 'Instancing',
  title: 'Nineteen bunnies, one draw',
  summary:
    'Named buffers, a constant, an integer and an instanced mat4. The shader supplies the sizes and types, the matrix takes its four locations by itself, and the draw infers its counts.',
  onWebGL1:
    'WebGL 1 has no integer inputs, so instanceCoat is a float here. It reads the same bytes.',
  camera: {pitch: 0.5, distance: 3.25},

  /** @type {Scene['create']} */
  create(gl) {
    const {Buffer, GL, Program, StreamBuffer, VertexArray} = stridegl;
    const vs = `
      in vec3 tint;
      in vec3 position;
      in vec3 normal;
      in uint instanceCoat;
      in mat4 instanceModel;
      uniform mat4 viewProjection;
      uniform vec3 coats[7];
      out vec3 vNormal, vColor;
      void main() {
        vColor = tint * coats[int(instanceCoat)];
        vNormal = (instanceModel * vec4(normal, 0)).xyz;
        gl_Position = viewProjection * instanceModel * vec4(position, 1);
      }`;
    const program = new Program(gl, demo.shaders(gl, vs));
    const bunny = demo.bunny();
    const coats = Uint8Array.from({length: 19}, (_, i) => i && 1 + (i % 6));

    // With retain, a buffer refills itself after a context loss.
    const upload = (id, data, target) =>
      new Buffer(gl, {id, data, target, retain: true});
    const buffers = {
      position: upload('positions', bunny.position),
      normal: upload('normals', bunny.normal),
      instanceCoat: upload('coats', coats),
      instanceModel: new StreamBuffer(gl, {id: 'matrices'})
    };
    const indices = upload('indices', bunny.indices, GL.ELEMENT_ARRAY_BUFFER);
    const vertexArray = new VertexArray(gl, {program})
      .setAttributes({...buffers, tint: [1, 1, 1]})
      .setElementBuffer(indices);

    const hues = [0, 1, 2, 3, 4, 5].flatMap(i => demo.hue(i / 6));
    program.setUniforms({coats: [0.98, 0.94, 0.88, ...hues]});
    const matrices = new Float32Array(coats.length * 16);
    matrices.set(demo.place([0, 0.28, 0], 0, 0.52));

    return {
      draw({time, uniforms}) {
        for (let i = 1; i < coats.length; i++) {
          const [radius, size, turn] =
            i <= 6
              ? [0.66, 0.25, i / 6 + time / 30]
              : [1.14, 0.2, i / 12 - time / 50];
          const angle = turn * 2 * Math.PI;
          const y = size - 0.2 + 0.06 * Math.abs(Math.sin(time * 3 + i));
          const at = [Math.sin(angle) * radius, y, Math.cos(angle) * radius];
          const heading = angle + (i <= 6 ? Math.PI : 0);
          matrices.set(demo.place(at, heading, size), i * 16);
        }
        buffers.instanceModel.write(matrices);
        gl.enable(gl.CULL_FACE);
        program.draw({vertexArray, uniforms});
      },
      describe: () => vertexArray.describe(),
      resources: [vertexArray, program, indices, ...Object.values(buffers)]
    };
  }
});
