// The most that a pool's draw may upload, from what has changed since the last one.

/** An upload call costs as much as this many bytes, so as many may be sent between two changes to save one. */
const CALL_BYTES = 4096;
/** A few for each of the vertices, their ids, the indices, the instances, the two lists and the records. */
const FEW_UPLOADS = 24;
const RECORD_BYTES = 80;
/** The attributes and the id. */
const VERTEX_BYTES = 20;
/** A draw lists its own indices only while they come to about this many for each mesh, and a few thousand more. */
const LISTED = {each: 50, spare: 8192};

const indexBytesOf = ({vertices, indices}) => 4 * ((indices || vertices) + 3);
const bytesOf = geometry => VERTEX_BYTES * geometry.vertices + indexBytesOf(geometry);
const total = (things, measure) => [...things].reduce((sum, thing) => sum + measure(thing), 0);

export class Budget {
  #records = new Set();
  #geometries = new Set();
  /** The geometries that have gained or lost a placement. */
  #placed = new Set();
  /** The views that have been drawn since the last edit. */
  #still = new Set();
  #last;
  #isAllDue = false;

  /** Any edit may change what a view lists. */
  noteEdit() {
    this.#still.clear();
  }

  noteRecord = mesh => this.#records.add(mesh);
  /** As it is now: what was written counts, even if it is replaced before the next draw. */
  noteGeometry = geometry => this.#geometries.add({...geometry});
  notePlacement = geometry => this.#placed.add(geometry);

  /** GL has lost everything, or may have. */
  forget() {
    this.#last = undefined;
    this.noteEdit();
  }

  /** The only causes for sending what has not changed. `now` is the pool's `stats`. */
  #maySendAll(scene, now) {
    const last = this.#last;
    if (!last) return true;
    const hasGrown = now.byteLength > last.byteLength;
    const hasWiderIndices = now.capacity > 2 ** 16 - 1 && last.vertices < 2 ** 16 && this.#geometries.size > 0;
    const isCompacted = now.capacity < last.capacity || now.byteLength < last.byteLength || this.#isAllDue;
    return (hasGrown && !scene.capabilities.webgl2) || hasWiderIndices || isCompacted;
  }

  /** To call after each draw. `drew` is false if it had nothing to draw, and so may have left its uploads for later. */
  spend(scene, view, drew) {
    if (this.#still.has(view)) return {uploads: 0, bytes: 0};
    const {meshes, geometries, pool} = scene;
    const [stats, placed] = [pool.stats, meshes.filter(mesh => mesh.geometry.real)];
    const maySendAll = this.#maySendAll(scene, stats);
    const own = meshes.filter(mesh => !mesh.geometry.real).map(mesh => mesh.geometry);
    const listed = Math.min(total(own, indexBytesOf), 4 * (LISTED.each * own.length + LISTED.spare));
    const changed =
      RECORD_BYTES * this.#records.size +
      total(this.#geometries, bytesOf) +
      4 * placed.filter(mesh => this.#placed.has(mesh.geometry)).length;
    const places = this.#records.size + 3 * this.#geometries.size + 2 * this.#placed.size;
    const whole = Math.max(stats.byteLength, total([...own, ...geometries], bytesOf));
    const bytes = maySendAll ? whole : Math.min(whole, changed + CALL_BYTES * places) + listed + 4 * placed.length;
    // A span of records that crosses the end of a row takes up to three calls.
    const spans = Math.min(places, Math.ceil(whole / CALL_BYTES));
    const rows = Math.ceil(whole / (RECORD_BYTES * 256));
    this.#still.add(view);
    this.#isAllDue = !drew && maySendAll;
    this.#last = stats;
    if (drew) for (const set of [this.#records, this.#geometries, this.#placed]) set.clear();
    return {uploads: FEW_UPLOADS + spans + 2 * Math.min(spans, rows), bytes: bytes + 2 * CALL_BYTES};
  }
}
