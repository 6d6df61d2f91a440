/* global demo, stridegl */
demo.scenes.push({
  id: 'attributes',
  label: 'Names and constants',
  title: 'A buffer or a constant, by name',
  summary:
    'One shader, two ways to feed its color input. A constant is one value, which is restored on every draw. This one is at location 0, where some drivers need an array. The Location-0 switch repeats it into a buffer, as WebGL 1 does by default: watch the table and the byte map.',
  modes: [
    ['constant', 'Constant'],
    ['buffer', 'Buffer']
  ],
  camera: {pitch: 0.95, distance: 3.5},

  /** @type {Scene['create']} */
  create(gl, mode) {
    const {Buffer, GL, Program, VertexArray} = stridegl;
    const vs = `
      in vec3 color;
      in vec3 position;
      in vec3 normal;
      uniform mat4 viewProjection;
      out vec3 vNormal, vColor;
      void main() {
        vColor = color;
        vNormal = normal;
        gl_Position = viewProjection * vec4(position, 1);
      }`;
    const program = new Program(gl, {
      ...demo.shaders(gl, vs),
      locations: {color: 0}
    });
    const knot = demo.knot();

    const upload = (id, data, target) =>
      new Buffer(gl, {id, data, target, retain: true});
    const position = upload('positions', knot.position);
    const normal = upload('normals', knot.normal);
    const color = upload('colors', knot.color);
    const indices = upload('indices', knot.indices, GL.ELEMENT_ARRAY_BUFFER);
    const vertexArray = new VertexArray(gl, {program})
      .setAttributes({position, normal, color})
      .setElementBuffer(indices);

    return {
      draw({time, uniforms}) {
        // An array in place of a buffer is a constant.
        if (mode === 'constant') {
          vertexArray.setAttributes({color: demo.hue(time / 20)});
        }
        program.draw({vertexArray, uniforms});
      },
      describe: () => vertexArray.describe(),
      resources: [vertexArray, program, position, normal, color, indices]
    };
  }
});
