// One object of each class, for tests of what surrounds the package. It imports nothing, so any runner can load it.

const SHADERS = {
  vs: `#version 300 es
    in vec2 position; in vec4 color; uniform vec4 tint; uniform Gain { float gain; }; out vec4 v;
    void main() { gl_Position = vec4(position, 0, 1); v = color * tint * gain; }`,
  fs: '#version 300 es\nprecision highp float; in vec4 v; out vec4 result; void main() { result = v; }'
};
const CORNERS = [-1, -1, 3, -1, -1, 3];
const [WHITE, GREEN] = [
  [1, 1, 1, 1],
  [0, 1, 0, 1]
];

export function makeEveryClass(stridegl, gl) {
  const program = new stridegl.Program(gl, {...SHADERS, varyings: ['v'], uniforms: {tint: WHITE}});
  const block = new stridegl.UniformBlock(gl, {program, name: 'Gain'});
  program.setUniforms({Gain: block});
  const [buffer, stream, output] = [
    new stridegl.Buffer(gl, CORNERS),
    new stridegl.StreamBuffer(gl),
    new stridegl.Buffer(gl, 48)
  ];
  const vertexArray = new stridegl.VertexArray(gl, {program, attributes: {position: buffer, color: WHITE}});
  const [list, layout] = [new stridegl.DrawList(gl), new stridegl.Layout({position: 'float32x2'})];
  const pool = new stridegl.MeshPool(gl, {layout, program, constants: {color: WHITE}});
  return {
    ...{program, block, buffer, stream, output, vertexArray, list, layout, pool},
    configuration: program.configuration,
    accessor: new stridegl.Accessor({size: 2}),
    feedback: new stridegl.TransformFeedback(gl, {program, buffers: {v: output}}),
    model: new stridegl.Model(gl, {...SHADERS, attributes: {position: CORNERS, color: WHITE}, uniforms: {tint: WHITE}}),
    item: list.add({program, vertexArray}),
    mesh: pool.add({position: CORNERS}),
    geometry: pool.addGeometry({position: CORNERS})
  };
}

/** Changes each object, and returns functions that each draw green in their own way. */
export function changeEveryClass(objects) {
  const {program, buffer, stream, vertexArray, list, layout, pool, accessor, feedback, model, item, mesh, geometry} =
    objects;
  buffer.setData(new Float32Array(layout.pack({position: CORNERS}).buffer)).subData(Float32Array.of(-1), 0);
  stream.write(CORNERS.slice(0, 2)).append(CORNERS.slice(2));
  vertexArray.setAttributes({position: [stream, accessor], color: GREEN});
  model.setAttributes({position: buffer}).setUniforms({tint: GREEN, Gain: objects.block.setUniforms({gain: 1})});
  item.set({ranges: {starts: [0], counts: [3]}});
  mesh.visible = false;
  pool.update(mesh, {position: CORNERS}).place(geometry, {constants: {color: GREEN}});
  return [
    () => program.draw({vertexArray, transformFeedback: feedback}),
    () => model.draw(),
    () => list.draw(),
    () => pool.draw()
  ];
}

export function deleteEveryClass(objects) {
  objects.pool.remove(objects.mesh);
  objects.list.remove(objects.item);
  for (const object of Object.values(objects)) object.delete?.();
}
