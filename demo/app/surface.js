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
    this.gl = this.canvas.getContext(version, {preserveDrawingBuffer: true, antialias: !demo.Surface.#inSoftware()});
    if (!this.gl) return;
    this.counter = demo.countDraws(this.gl);
    this.#loser = this.gl.getExtension('WEBGL_lose_context');
    this.canvas.addEventListener('webglcontextlost', event => {
      event.preventDefault();
      onChange();
    });
    this.canvas.addEventListener('webglcontextrestored', onChange);
  }

  /** @returns {boolean} Whether WebGL runs on the CPU, where multisampling would take most of the frame. */
  static #inSoftware() {
    const gl = document.createElement('canvas').getContext('webgl');
    let renderer = gl?.getParameter(gl.RENDERER);
    // Chromium and WebKit give the real name only through an extension, which Firefox warns about.
    const info = renderer === 'WebKit WebGL' && gl.getExtension('WEBGL_debug_renderer_info');
    if (info) renderer = gl.getParameter(info.UNMASKED_RENDERER_WEBGL);
    return /swiftshader|llvmpipe|software/i.test(renderer);
  }

  /** @returns {boolean} */
  get usable() {
    return Boolean(this.gl) && !this.gl.isContextLost();
  }

  /** @returns {number[]} The width and height of the canvas on the page, in the pixels that are drawn. */
  get #size() {
    const scale = Math.min(devicePixelRatio, 2);
    return [this.canvas.clientWidth, this.canvas.clientHeight].map(side => Math.round(side * scale));
  }

  /** @returns {boolean} Whether the drawing buffer has that size. */
  get fitsPage() {
    const [width, height] = this.#size;
    return this.canvas.width === width && this.canvas.height === height;
  }

  /** Loses the context, and has it restored a moment later. */
  lose() {
    const restore = () => setTimeout(() => this.#loser.restoreContext(), 1200);
    this.canvas.addEventListener('webglcontextlost', restore, {once: true});
    this.#loser?.loseContext();
  }

  /** Matches the drawing buffer to the canvas's size on the page, clears it, and resets the state that scenes set. */
  clear() {
    const {gl, canvas} = this;
    const [width, height] = this.#size;
    if (!this.fitsPage) Object.assign(canvas, {width, height});
    gl.viewport(0, 0, width, height);
    gl.enable(gl.DEPTH_TEST);
    gl.disable(gl.BLEND);
    gl.disable(gl.CULL_FACE);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.counter.calls = 0;
  }
};
