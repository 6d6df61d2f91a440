/* global demo, stridegl */
demo.scenes.push({
  id: 'packing',
  label: 'Packing',
  title: 'Interleave and quantise',
  summary:
    'This bunny is 2 m across and stands 6,378 km from its origin, where a float32 has steps of half a metre. fit() finds the box that the formats must span, and oct16 holds a normal in 4 bytes. The errors shown come from unpacking the very bytes that are drawn.',
  modes: [
    ['16', '16 bytes'],
    ['12', '12 bytes'],
    ['20', '20 bytes']
  ],
  camera: {pitch: 0.2, distance: 3},

  /** @type {Scene['create']} */
  create(gl, mode) {
    const {Buffer, GL, Layout, OCT16_GLSL, Program, VertexArray} = stridegl;
    const site = [6378137, 120, -45000];
    const bunny = demo.bunny();
    bunny.position = Float64Array.from(
      bunny.position,
      (value, at) => value + site[at % 3]
    );

    const layout = new Layout({
      position: {12: 'unorm8x3', 16: 'unorm16x3', 20: 'float32x3'}[mode],
      normal: 'oct16',
      color: 'unorm8x3'
    }).fit({position: bunny.position});
    const bytes = layout.pack(bunny);
    const {origin, scale} = layout.decoding.position;

    const vs = `${OCT16_GLSL}
      in vec3 position, color;
      in vec2 normal;
      uniform vec3 origin, scale;
      uniform mat4 viewProjection;
      out vec3 vNormal, vColor;
      void main() {
        vColor = color;
        vNormal = decodeOct16(normal);
        gl_Position = viewProjection * vec4(origin + scale * position, 1);
      }`;
    const program = new Program(gl, demo.shaders(gl, vs));
    // The camera is at the site, and this subtraction is in doubles.
    program.setUniforms({origin: origin.map((at, n) => at - site[n]), scale});
    const packed = new Buffer(gl, {id: 'packed', data: bytes, retain: true});
    const indices = new Buffer(gl, {
      target: GL.ELEMENT_ARRAY_BUFFER,
      data: bunny.indices,
      retain: true
    });
    const vertexArray = new VertexArray(gl, {program})
      .setAttributes(layout.attributes(packed))
      .setElementBuffer(indices);

    return {
      draw: ({uniforms}) => program.draw({vertexArray, uniforms}),
      describe: () => vertexArray.describe(),
      facts: demo.packingFacts([demo.measurePacking(layout, bunny, bytes)]),
      resources: [vertexArray, program, packed, indices]
    };
  }
});
