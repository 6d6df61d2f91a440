// Draws the same parts with three.js, with models and with a pool, under one shader.
import {GL, Layout, MeshPool, Model, Program} from 'stridegl';
import * as THREE from 'three';
import {LOADERS} from './load.js';

export {write} from './export.js';

const SIZE = 96;

const shaderFor = (names, matrix) => ({
  vs: `precision highp float;
    attribute vec4 position; attribute float meshId; uniform mat4 matrices[32]; uniform mat4 matrix; varying vec3 tint;
    ${names.map(name => `attribute vec4 ${name};`).join(' ')}
    void main() {
      gl_Position = ${matrix} * position;
      gl_PointSize = 3.0;
      tint = (${names.map(name => `abs(${name}.xyz * ${name}.w)`).join(' + ')}) / ${names.length}.0;
    }`,
  fs: 'precision highp float; varying vec3 tint; void main() { gl_FragColor = vec4(tint, 1); }'
});

function picture(version, draw) {
  const canvas = Object.assign(document.createElement('canvas'), {width: SIZE, height: SIZE});
  const gl = canvas.getContext(version, {antialias: false});
  const bytes = new Uint8Array(4 * SIZE * SIZE);
  gl.enable(gl.DEPTH_TEST);
  gl.depthFunc(gl.LEQUAL);
  draw(gl);
  gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  if (gl.getError()) throw new Error('a GL error');
  gl.getExtension('WEBGL_lose_context').loseContext();
  return new Uint32Array(bytes.buffer);
}

/** A three.js geometry has no mode: its object's class gives it one. */
const modeOf = object =>
  object.isPoints ? GL.POINTS : object.isLineSegments ? GL.LINES : object.isLine ? GL.LINE_STRIP : GL.TRIANGLES;

/** Each part's matrix, with the whole turned a little and fitted to the canvas. */
function matricesOf(objects) {
  const box = new THREE.Box3();
  for (const {geometry, matrixWorld} of objects)
    box.union(new THREE.Box3().setFromBufferAttribute(geometry.attributes.position).applyMatrix4(matrixWorld));
  const {center, radius} = box.getBoundingSphere(new THREE.Sphere());
  const view = new THREE.Matrix4().makeRotationX(0.4).scale(new THREE.Vector3().setScalar(1 / radius));
  view.multiply(new THREE.Matrix4().makeTranslation(center.negate()));
  return objects.map(object => view.clone().multiply(object.matrixWorld));
}

/** The colours in three.js's picture, and for each loader and way of drawing, the pixels that differ from it. */
export async function compare(format, file, names) {
  const {objects: loadObjects, ...others} = LOADERS[format];
  const objects = await loadObjects(new Uint8Array(file));
  const matrices = matricesOf(objects);
  const own = shaderFor(names, 'matrix');
  const expected = picture('webgl2', context => {
    const renderer = Object.assign(new THREE.WebGLRenderer({canvas: context.canvas, context}), {autoClear: false});
    objects.forEach(({geometry, isMesh, constructor}, index) => {
      const shader = {vertexShader: own.vs, fragmentShader: own.fs, uniforms: {matrix: {value: matrices[index]}}};
      const material = new THREE.RawShaderMaterial({...shader, side: THREE.DoubleSide});
      const object = new (isMesh ? THREE.Mesh : constructor)(geometry, material);
      renderer.render(Object.assign(object, {frustumCulled: false}), new THREE.Camera());
    });
  });

  const loaded = {'three.js': objects.map(object => object.geometry)};
  for (const [name, load] of Object.entries(others)) loaded[name] = await load(new Uint8Array(file));
  const differences = {};
  for (const [loader, geometries] of Object.entries(loaded)) {
    const givenMode = index => (loader === 'three.js' ? modeOf(objects[index]) : undefined);
    const ways = {
      Model(gl) {
        const program = new Program(gl, own);
        geometries.forEach((geometry, index) =>
          new Model(gl, {program, geometry, drawMode: givenMode(index)}).draw({uniforms: {matrix: matrices[index]}})
        );
      },
      MeshPool(gl) {
        const layout = new Layout(Object.fromEntries(['position', ...names].map(name => [name, 'float32x4'])));
        const pool = new MeshPool(gl, {program: new Program(gl, shaderFor(names, 'matrices[int(meshId)]')), layout});
        const meshes = geometries.map(geometry => pool.add(geometry));
        if (loader !== 'three.js') return pool.draw({uniforms: {matrices}});
        for (const drawMode of new Set(objects.map(modeOf))) {
          meshes.forEach((mesh, index) => (mesh.visible = givenMode(index) === drawMode));
          pool.draw({drawMode, uniforms: {matrices}});
        }
      }
    };
    for (const [way, draw] of Object.entries(ways))
      for (const version of ['webgl2', 'webgl'])
        differences[`${loader}, ${way}, ${version}`] = picture(version, draw).filter(
          (pixel, at) => pixel !== expected[at]
        ).length;
  }
  return {colors: new Set(expected).size, differences};
}

/** The colours of a model and of a pool, for a PLY point whose property of this name is 0.2. */
export async function withProperty(name) {
  const properties = ['x', 'y', 'z', name].map(property => `property float ${property}\n`).join('');
  const file = new TextEncoder().encode(
    `ply\nformat ascii 1.0\nelement vertex 2\n${properties}end_header\n0 0 0 0.2\n0 0 0 0.2\n`
  );
  const [geometry] = await LOADERS.ply['loaders.gl'](file);
  const [shaders, uniforms] = [shaderFor([name], 'matrix'), {matrix: new THREE.Matrix4()}];
  const layout = new Layout({position: 'float32x3', [name]: 'float32'});
  const inPool = gl => {
    const pool = new MeshPool(gl, {program: new Program(gl, shaders), layout});
    pool.add(geometry);
    pool.draw({uniforms});
  };
  return [gl => new Model(gl, {...shaders, geometry}).draw({uniforms}), inPool].map(draw =>
    picture('webgl2', draw).find(Boolean)
  );
}
