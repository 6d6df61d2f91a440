/* global demo, stridegl */
demo.scenes.push({
  id: 'particles',
  label: 'Feedback',
  title: '30,000 particles that never leave the GPU',
  summary:
    'One draw moves each point along the Lorenz attractor, paints it, and captures its new position. Then the two buffers swap. After a context loss, onRestore seeds them again.',
  needs: {
    capability: 'transformFeedback',
    message: 'Transform feedback needs WebGL 2.'
  },
  camera: {pitch: 0.1, distance: 3.5},

  /** @type {Scene['create']} */
  create(gl) {
    const {Buffer, GL, Program, TransformFeedback, VertexArray} = stridegl;
    const vs = `
      in vec3 position;
      uniform mat4 viewProjection;
      uniform float delta, size;
      out vec3 next, vColor;
      vec3 flow(vec3 p) {
        return vec3(10.0 * (p.y - p.x), p.x * (28.0 - p.z) - p.y,
          p.x * p.y - 8.0 / 3.0 * p.z);
      }
      void main() {
        next = position;
        for (int i = 0; i < 8; i++) next += flow(next) * delta / 20.0;
        float speed = smoothstep(20.0, 170.0, length(flow(next)));
        vColor = mix(vec3(0.05, 0.24, 0.55), vec3(0.7, 0.26, 0.08), speed);
        gl_Position = viewProjection * vec4(next.xzy - vec3(0, 25, 0), 25);
        gl_PointSize = size;
      }`;
    const fs = `
      in vec3 vColor;
      void main() {
        fragColor = vec4(vColor, max(vColor.r, vColor.b));
      }`;
    const shaders = demo.shaders(gl, vs, fs);
    const program = new Program(gl, {...shaders, varyings: ['next']});

    const seed = () => demo.lorenz(30000);
    const usage = GL.DYNAMIC_COPY;
    const buffers = ['ping', 'pong'].map(
      id => new Buffer(gl, {id, usage, data: seed(), onRestore: seed})
    );
    const vertexArray = new VertexArray(gl, {program});
    const transformFeedback = new TransformFeedback(gl, {program});

    return {
      draw({delta, uniforms}) {
        const [position, next] = buffers.reverse();
        gl.disable(gl.DEPTH_TEST);
        gl.enable(gl.BLEND);
        gl.blendFunc(gl.ONE, gl.ONE);
        program.draw({
          vertexArray: vertexArray.setAttributes({position}),
          transformFeedback: transformFeedback.setBuffers({next}),
          drawMode: GL.POINTS,
          uniforms: {...uniforms, delta, size: gl.canvas.height / 320}
        });
      },
      describe: () => vertexArray.describe(),
      resources: [vertexArray, transformFeedback, program, ...buffers]
    };
  }
});
