/* global demo */

/** A canvas and its context. A canvas keeps its WebGL version for life, so the page has one for each. */
demo.Surface = class {
  canvas = demo.element('canvas', {role: 'img', ariaLabel: 'The scene. Drag to turn it.'});
  #loser;

  /**
   * @param {'webgl' | 'webgl2'} version
   * @param {() => void} onChange Called when the context is lost or restored.
   */
  constructor(version, onChange) {
    // The buffer is preserved so that "Save image" works.
    this.gl = this.canvas.getContext(version, {preserveDrawingBuffer: true});
    if (!this.gl) return;
    this.counter = demo.countDraws(this.gl);
    this.#loser = this.gl.getExtension('WEBGL_lose_context');
    this.canvas.addEventListener('webglcontextlost', event => {
      event.preventDefault();
      onChange();
    });
    this.canvas.addEventListener('webglcontextrestored', onChange);
  }

  /** @returns {boolean} */
  get usable() {
    return Boolean(this.gl) && !this.gl.isContextLost();
  }

  /** Loses the context, and has it restored a moment later. */
  lose() {
    const restore = () => setTimeout(() => this.#loser.restoreContext(), 1200);
    this.canvas.addEventListener('webglcontextlost', restore, {once: true});
    this.#loser?.loseContext();
  }

  /** Matches the drawing buffer to the canvas's size on the page, and clears it. */
  clear() {
    const {gl, canvas} = this;
    const scale = Math.min(devicePixelRatio, 2);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map(size => Math.round(size * scale));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
    gl.viewport(0, 0, width, height);
    gl.enable(gl.DEPTH_TEST);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.counter.calls = 0;
  }
};
