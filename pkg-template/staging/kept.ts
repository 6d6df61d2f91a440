// The wasm cannot keep a program's textures and buffers alive, so they are kept here.
import {type LiveTexture, isLive, isReady} from '../data/luma.js';
import {textureOf} from '../data/textures.js';

/** What one uniform has been given. Both are undefined unless that is a texture, a list of them, or a buffer. */
export interface Kept {
  readonly path: string;
  value: unknown;
  /** What takes the place of `value` once the wasm has accepted the call in progress. */
  staged: unknown;
  isStaged: boolean;
}

const liveTexturesOf = (value: unknown): LiveTexture[] =>
  (Array.isArray(value) ? (value as unknown[]) : [value]).map(textureOf).filter(isLive);

export class KeptValues {
  /** Whether any value has had a texture that has to be polled before each draw. */
  hasLiveTextures = false;
  /** Whether `finish` has anything to do. */
  hasStaged = false;
  readonly #byPath = new Map<string, Kept>();
  readonly #staged: Kept[] = [];

  at(path: string): Kept {
    let kept = this.#byPath.get(path);
    if (!kept) this.#byPath.set(path, (kept = {path, value: undefined, staged: undefined, isStaged: false}));
    return kept;
  }

  stage(kept: Kept | undefined, value: unknown): void {
    if (!kept || (!kept.isStaged && value === kept.value)) return;
    if (!kept.isStaged) this.#staged.push(kept);
    this.hasStaged = kept.isStaged = true;
    kept.staged = value;
  }

  /** Keeps what was staged if the wasm has accepted it, and otherwise drops it. */
  finish(isAccepted: boolean): void {
    while (this.#staged.length) {
      const kept = this.#staged.pop() as Kept;
      if (isAccepted) kept.value = kept.staged;
      kept.staged = undefined;
      kept.isStaged = false;
    }
    this.hasStaged = false;
  }

  /** Updates the textures that a draw with the staged values would read, and tells whether any is still loading. */
  poll(isActive: (path: string) => boolean): boolean {
    let isWaiting = false;
    for (const {path, value, staged, isStaged} of this.#byPath.values()) {
      const given = isStaged ? staged : value;
      if (given === undefined || !isActive(path)) continue;
      for (const texture of liveTexturesOf(given)) if (!isReady(texture)) isWaiting = true;
    }
    return isWaiting;
  }
}
