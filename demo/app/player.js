/* global demo */

/** The frame loop: it keeps the clock and the camera, and times the frames. It rests while paused or hidden. */
demo.Player = class {
  paused = false;
  orbit = {yaw: 0, pitch: 0, distance: 3};
  /** @type {{surface: InstanceType<typeof demo.Surface>, running: RunningScene} | null} */
  #current = null;
  #onReport;
  #request = 0;
  #time = 0;
  /** When the previous frame began, or 0 after a rest. */
  #last = 0;
  #sample = {frames: 0, elapsed: 0, script: 0};

  /** @param {(report: {calls: number, frame: number, script: number}) => void} onReport Times are mean milliseconds. */
  constructor(onReport) {
    this.#onReport = onReport;
    document.addEventListener('visibilitychange', () => this.restart());
  }

  /** Frees the scene that is playing. */
  stop() {
    this.#current?.running.resources.forEach(resource => resource.delete());
    this.#current = null;
  }

  /**
   * @param {InstanceType<typeof demo.Surface>} surface
   * @param {RunningScene | null} running
   */
  play(surface, running) {
    this.#current = running && {surface, running};
    this.restart();
  }

  /** Draws again, and leaves the time since the last frame out of the clock and the figures. */
  restart() {
    this.#last = 0;
    this.redraw();
  }

  /** Asks for a frame, even while paused. */
  redraw() {
    if (!this.#request) this.#request = requestAnimationFrame(now => this.#frame(now));
  }

  /** @param {MouseEvent} event */
  click(event) {
    if (!this.#current?.surface.usable) return;
    const {surface, running} = this.#current;
    const {left, top, width, height} = surface.canvas.getBoundingClientRect();
    const point = [(2 * (event.clientX - left)) / width - 1, 1 - (2 * (event.clientY - top)) / height];
    running.click?.(point, this.#camera(surface).viewProjection);
    this.redraw();
  }

  /** @param {InstanceType<typeof demo.Surface>} surface */
  #camera({canvas}) {
    return demo.camera({...this.orbit, yaw: this.orbit.yaw + this.#time * 0.2}, canvas.width / canvas.height);
  }

  /** @param {number} now */
  #frame(now) {
    this.#request = 0;
    if (document.hidden || !this.#current?.surface.usable) return;
    const {surface, running} = this.#current;
    const elapsed = this.#last && !this.paused ? now - this.#last : 0;
    const delta = Math.min(elapsed / 1000, 0.1);
    const time = (this.#time += delta);
    this.#last = now;

    surface.clear();
    const uniforms = this.#camera(surface);
    const start = performance.now();
    running.draw({time, delta, uniforms});
    this.#measure(surface.counter.calls, elapsed, performance.now() - start);
    // The report fills the panels, which may have resized the picture.
    if (!this.paused || running.isGrowing?.() || !surface.fitsPage) this.redraw();
  }

  /**
   * Reports a first frame at once, and then four times a second.
   * @param {number} calls
   * @param {number} elapsed
   * @param {number} script
   */
  #measure(calls, elapsed, script) {
    const sample = this.#sample;
    sample.frames++;
    sample.elapsed += elapsed;
    sample.script += script;
    if (elapsed && sample.elapsed < 250) return;
    this.#sample = {frames: 0, elapsed: 0, script: 0};
    if (elapsed) this.#onReport({calls, frame: sample.elapsed / sample.frames, script: sample.script / sample.frames});
    else this.#onReport({calls, frame: 0, script});
  }
};
