/* global demo, stridegl */

/**
 * The scene for a dropped file.
 * @type {(name: string, geometry: Geometry) => Scene}
 */
demo.modelScene = (name, geometry) => ({
  id: 'model',
  label: 'Your model',
  title: name,
  summary:
    'Its triangles, in their rest pose and base colours (no textures or GPU instances), packed from 36 bytes a vertex to 16. The file stays on your device.',
  camera: {pitch: 0.2, distance: 3.5},

  /** @type {Scene['create']} */
  create(gl) {
    const {Buffer, GL, Layout, Program, VertexArray} = stridegl;
    const layout = new Layout({
      position: 'snorm16x3',
      normal: 'snorm8x3',
      color: 'unorm8x3'
    });
    const bytes = layout.pack(geometry);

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
    // Plain numbers become 16- or 32-bit indices, as the mesh needs.
    const indices = new Buffer(gl, {
      target: GL.ELEMENT_ARRAY_BUFFER,
      data: geometry.indices,
      retain: true
    });
    const vertexArray = new VertexArray(gl, {program})
      .setAttributes(layout.attributes(packed))
      .setElementBuffer(indices);

    return {
      draw: ({uniforms}) => program.draw({vertexArray, uniforms}),
      describe: () => vertexArray.describe(),
      facts: demo.packingFacts(layout, geometry, bytes),
      resources: [vertexArray, program, packed, indices]
    };
  }
});
