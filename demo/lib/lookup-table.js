/* global demo */

/** A square float texture with a `vec4` for each mesh. Textures are raw WebGL, so it restores itself after a loss. */
demo.LookupTable = class {
  #gl;
  #side;
  /** @type {WebGLTexture | null} */
  #texture = null;
  #forget = () => (this.#texture = null);

  /**
   * @param {GLContext} gl
   * @param {number} side
   */
  constructor(gl, side) {
    this.#gl = gl;
    this.#side = side;
    this.data = new Float32Array(side * side * 4);
    gl.canvas.addEventListener('webglcontextlost', this.#forget);
  }

  /** @returns {WebGLTexture} The texture, now holding `data`. */
  upload() {
    const gl = this.#gl;
    const fresh = !this.#texture;
    gl.bindTexture(gl.TEXTURE_2D, (this.#texture ??= gl.createTexture()));
    if (fresh) {
      if (!gl.RGBA32F) gl.getExtension('OES_texture_float');
      for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
        gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
      for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
        gl.texParameteri(gl.TEXTURE_2D, wrap, gl.CLAMP_TO_EDGE);
    }
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F ?? gl.RGBA, this.#side, this.#side, 0, gl.RGBA, gl.FLOAT, this.data);
    return this.#texture;
  }

  delete() {
    this.#gl.canvas.removeEventListener('webglcontextlost', this.#forget);
    this.#gl.deleteTexture(this.#texture);
  }
};
