/* global demo, stridegl */
demo.scenes.push({
  id: 'packing',
  label: 'Packing',
  title: 'Interleave and quantise',
  summary:
    'A Layout names a format for each attribute, packs them into one buffer and supplies the accessors. The shader does not change. The errors shown come from unpacking the very bytes that are drawn.',
  modes: [
    ['16', '16 bytes'],
    ['12', '12 bytes'],
    ['36', '36 bytes']
  ],
  camera: {pitch: 0.2, distance: 3},

  /** @type {Scene['create']} */
  create(gl, mode) {
    const {Buffer, GL, Layout, Program, VertexArray} = stridegl;
    const formats = {
      12: {position: 'snorm8x3', normal: 'snorm8x3', color: 'unorm8x3'},
      16: {position: 'snorm16x3', normal: 'snorm8x3', color: 'unorm8x3'},
      36: {position: 'float32x3', normal: 'float32x3', color: 'float32x3'}
    };
    const layout = new Layout(formats[mode]);
    const bunny = demo.bunny();
    const bytes = layout.pack(bunny);

    const vs = `
      in vec3 position, normal, color;
      uniform mat4 viewProjection;
      out vec3 vNormal, vColor;
      void main() {
        vColor = color;
        vNormal = normal;
        gl_Position = viewProjection * vec4(position, 1);
      }`;
    const program = new Program(gl, demo.shaders(gl, vs));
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
      facts: demo.packingFacts(layout, bunny, bytes),
      resources: [vertexArray, program, packed, indices]
    };
  }
});
