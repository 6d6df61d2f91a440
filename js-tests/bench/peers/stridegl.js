import {Buffer, DrawList, GL, Model, Program, VertexArray, withPass} from 'stridegl';
import {INDICES, merged, newContext, shadersOf, shower, texturesOf} from '../scene.js';

const inputsOf = (gl, {position, indices = INDICES}) => ({
  elements: new Buffer(gl, {target: GL.ELEMENT_ARRAY_BUFFER, data: indices}),
  attributes: {position: new Buffer(gl, position)}
});

const arraysOf = (program, meshes) =>
  meshes.map(mesh => new VertexArray(program.gl, {program, ...inputsOf(program.gl, mesh)}));

/** The options of each mesh's draw, built once as the peers' are. `make` is given the geometries to draw from. */
function prepare(meshes, variant, make) {
  const gl = newContext();
  const [program, textures] = [new Program(gl, shadersOf(variant)), texturesOf(gl)];
  const owners = make(program, variant.shared ? [merged(meshes)] : meshes);
  const items = meshes.map(({matrix, color, texture}, index) => {
    const uniforms = variant.textured ? {matrix, color, map: textures[texture]} : {matrix, color};
    const owner = owners[variant.shared ? 0 : index];
    const options = owner instanceof Model ? {uniforms} : {vertexArray: owner, uniforms};
    return {owner, options: variant.shared ? Object.assign(options, {offset: 24 * index, vertexCount: 6}) : options};
  });
  return {gl, program, items};
}

export function programDraw(meshes, variant) {
  const {gl, program, items} = prepare(meshes, variant, arraysOf);
  const all = items.map(item => item.options);
  const draw = () => {
    for (let index = 0; index < all.length; index++) program.draw(all[index]);
  };
  return {gl, draw};
}

const inPass = ({gl, draw}) => ({gl, draw: () => withPass(gl, {}, draw)});

export const programDrawInPass = (meshes, variant) => inPass(programDraw(meshes, variant));

export function modelDrawInPass(meshes, variant) {
  const modelsOf = (program, geometries) =>
    geometries.map(geometry => {
      const {elements, attributes} = inputsOf(program.gl, geometry);
      return new Model(program.gl, {program, attributes, indices: elements});
    });
  const {gl, items} = prepare(meshes, variant, modelsOf);
  const draw = () => {
    for (let index = 0; index < items.length; index++) items[index].owner.draw(items[index].options);
  };
  return inPass({gl, draw});
}

export function drawList(meshes, variant) {
  const {gl, program, items} = prepare(meshes, variant, arraysOf);
  const list = new DrawList(gl);
  const show = shower(items.map(({options}) => list.add({program, ...options})));
  return {gl, draw: visible => (show(visible), list.draw())};
}
