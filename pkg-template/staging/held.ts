// The core cannot keep a program's textures and buffers alive, so they are held here.
import {type LiveTexture, isLive, isReady, textureIn} from '../data/luma.js';

/** What one uniform has been given. Both are undefined unless that is a texture, a list of them, or a buffer. */
export interface Held {
  readonly path: string;
  value: unknown;
  /** What takes the place of `value` once the core has accepted the call in progress. */
  staged: unknown;
  isStaged: boolean;
}

const liveTexturesOf = (value: unknown): LiveTexture[] =>
  (Array.isArray(value) ? (value as unknown[]) : [value]).map(textureIn).filter(isLive);

export class HeldValues {
  /** Whether any value has had a texture that has to be polled before each draw. */
  hasLiveTextures = false;
  /** Whether `finish` has anything to do. */
  hasStaged = false;
  readonly #byPath = new Map<string, Held>();
  readonly #staged: Held[] = [];

  at(path: string): Held {
    let held = this.#byPath.get(path);
    if (!held) this.#byPath.set(path, (held = {path, value: undefined, staged: undefined, isStaged: false}));
    return held;
  }

  stage(held: Held | undefined, value: unknown): void {
    if (!held || (!held.isStaged && value === held.value)) return;
    if (!held.isStaged) this.#staged.push(held);
    this.hasStaged = held.isStaged = true;
    held.staged = value;
  }

  /** Keeps what was staged if the core has accepted it, and otherwise drops it. */
  finish(isAccepted: boolean): void {
    while (this.#staged.length) {
      const held = this.#staged.pop() as Held;
      if (isAccepted) held.value = held.staged;
      held.staged = undefined;
      held.isStaged = false;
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
