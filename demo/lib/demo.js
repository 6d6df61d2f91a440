// The one global that the page's scripts share, and the types that pass between them.

/**
 * @typedef {WebGLRenderingContext | WebGL2RenderingContext} GLContext
 * @typedef {import('../../pkg/stridegl.js').AttributeDescription} AttributeDescription
 * @typedef {import('../../pkg/stridegl.js').Layout} Layout
 *
 * @typedef {object} Geometry
 * @property {Float32Array} position
 * @property {Float32Array} normal
 * @property {Float32Array} color
 * @property {ArrayLike<number>} indices
 *
 * @typedef {object} Part A primitive of a file, with normals, and where it is repeated.
 * @property {import('@gltf-transform/core').Primitive} primitive
 * @property {number[]} color Its material's, and then 1 if it is lit or 0 if not.
 * @property {number} floats How many numbers the file has for each vertex's position, normal and colour.
 * @property {number[][]} matrices
 *
 * @typedef {{pitch: number, distance: number}} Orbit
 *
 * @typedef {object} Frame
 * @property {number} time Seconds of animation so far.
 * @property {number} delta Seconds since the last frame; 0 while paused.
 * @property {Record<string, number[]>} uniforms The camera's `view` and `viewProjection`.
 *
 * @typedef {object} RunningScene
 * @property {(frame: Frame) => void} draw
 * @property {() => AttributeDescription[]} describe
 * @property {{delete(): unknown}[]} resources What to free when the scene is left.
 * @property {() => Record<string, number | string>} [stats] Figures of the last frame, to show on the picture.
 * @property {(point: number[], viewProjection: number[]) => void} [click] `point` goes from -1 to 1 across the picture.
 * @property {() => boolean} [isGrowing] Whether it wants another frame, even while paused.
 * @property {Record<string, string>} [verdicts] What each half of the picture has to say of the last frame.
 * @property {Record<string, string>} [facts] Figures to show under the picture.
 *
 * @typedef {object} Scene
 * @property {string} id Its URL hash.
 * @property {string} label Its name in the menu.
 * @property {string} title
 * @property {string} summary
 * @property {Orbit} camera
 * @property {[id: string, label: string, camera?: Orbit][]} [modes] The first is the default.
 * @property {{capability: string, message: string}} [needs] What it cannot run without.
 * @property {string} [onWebGL1] How it differs there.
 * @property {(gl: GLContext, mode: string) => RunningScene} create Its source is the code on the page.
 */

globalThis.demo = {
  /** @type {Scene[]} */
  scenes: []
};
