// Draws the parts, and answers the page's questions about them. Points of the screen go from -1 to 1.
import {Layout, MeshPool, Program} from 'stridegl';
import {m4, v3} from 'twgl.js';

/** @typedef {[number, number]} Point */
/** @typedef {{name: string, color: number[], matrix: Float32Array, bytes: Uint8Array, indices: Uint16Array}} Part */

const SELECTED = [1, 0.5, 0.1];
/** It cuts away the front half. */
const SECTION = [0, 0, -1, 0];

/** @type {(glsl: string) => string} */
const vs = glsl => `#version 300 es
  ${glsl}
  in vec3 position, normal;
  uniform mat4 camera;
  out vec4 place;
  out vec3 facing, tint;
  void main() {
    place = meshMatrix() * vec4(position, 1);
    facing = mat3(meshMatrix()) * normal;
    tint = mesh_color();
    gl_Position = camera * place;
  }`;
const fs = `#version 300 es
  precision highp float;
  uniform vec4 section;
  in vec4 place;
  in vec3 facing, tint;
  out vec4 result;
  void main() {
    if (dot(section, place) < 0.0) discard;
    float light = 0.6 + 0.4 * dot(normalize(facing), vec3(0.27, 0.8, 0.53));
    result = vec4(tint * (gl_FrontFacing ? light : 0.9 - 0.5 * light), 1);
  }`;

export class Viewer {
  isCut = false;
  selection = [];

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {{layout: string, parts: Part[]}} message The worker's.
   */
  constructor(gl, {layout, parts}) {
    this.gl = gl;
    this.pool = new MeshPool(gl, {layout: Layout.fromJSON(layout), fields: {color: 'vec3'}});
    this.program = new Program(gl, {vs: vs(this.pool.glsl), fs});
    for (const {bytes, indices, matrix, name, color} of parts)
      this.pool.add(bytes, {indices, matrix, fields: {color}, userData: {name, color}});
    this.zoom();
  }

  get planes() {
    return this.isCut ? [SECTION] : [];
  }

  /** Frames the selection, or with none, everything. */
  zoom() {
    const {min, max} = this.pool.getBounds({meshes: this.selection.length ? this.selection : null});
    const [centre, high] = [v3.lerp(min, max, 0.5), 0.45 * v3.distance(min, max)];
    const wide = (high * this.gl.canvas.width) / this.gl.canvas.height;
    const view = m4.inverse(m4.lookAt(v3.add(centre, [400, 450, 800]), centre, [0, 1, 0]));
    this.camera = m4.multiply(m4.ortho(-wide, wide, -high, high, 0, 2000), view);
  }

  /** @param {import('stridegl').Mesh[]} meshes */
  #choose(meshes) {
    for (const mesh of this.selection) mesh.setFields({color: mesh.userData.color});
    for (const mesh of meshes) mesh.setFields({color: SELECTED});
    this.selection = meshes;
  }

  /** @param {Point} point */
  selectAt(point) {
    const hit = this.pool.pick(point, this.camera, {planes: this.planes});
    this.#choose(hit ? [hit.mesh] : []);
  }

  /**
   * @param {Point} from
   * @param {Point} to
   */
  selectBetween(from, to) {
    this.#choose(this.pool.select([from, to], this.camera, {planes: this.planes, inside: to[0] > from[0]}));
  }

  /**
   * Of the triangle under a point, the nearest corner that is not cut away.
   * @param {Point} point
   */
  snap(point) {
    const hit = this.pool.pick(point, this.camera, {planes: this.planes});
    const isLeft = corner => this.planes.every(plane => v3.dot(plane, corner) + plane[3] >= 0);
    return hit?.corners.filter(isLeft).sort((a, b) => v3.distance(a, hit.point) - v3.distance(b, hit.point))[0];
  }

  /** @param {number[]} place */
  onScreen(place) {
    return m4.transformPoint(this.camera, place).slice(0, 2);
  }

  draw() {
    const {gl, program, camera} = this;
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const uniforms = {camera, section: this.planes[0] ?? [0, 0, 0, 1]};
    this.pool.draw({program, uniforms, cull: camera, order: 'any', parameters: {depthTest: true}});
  }
}
