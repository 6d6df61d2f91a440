// Tells the wasm of the objects that the user has dropped without deleting them.
import type {Context} from './context.js';
import type {Kind} from './resource.js';

interface Collectable {
  readonly _context: Context;
  readonly _kind: Kind;
  readonly _wasmId: number;
  readonly _deleted: boolean;
  /** Whether the finalizer has it. */
  _isRegistered: boolean;
}

const MOST_WAITING = 64;

type Dropped = [WeakRef<Context>, Kind, number];

function dispose([weak, kind, id]: Dropped): void {
  const context = weak.deref();
  context?._call(() => kind.dispose(context._id, id, false));
}

/** It is made on first use, since a server that only packs may have no such class. */
let finalizer: FinalizationRegistry<Dropped> | undefined;

/** Registering an object costs as much as a draw, so the newest wait here in case they are deleted first. */
const waiting: Collectable[] = [];
let isRegistrationQueued = false;

function registerWaiting(): void {
  for (const object of waiting.splice(0)) {
    if (object._deleted) continue;
    finalizer ??= new FinalizationRegistry(dispose);
    finalizer.register(object, [object._context._weak, object._kind, object._wasmId], object);
    object._isRegistered = true;
  }
}

function registerTheRest(): void {
  isRegistrationQueued = false;
  registerWaiting();
}

export function watch(object: Collectable): void {
  if (waiting.length >= MOST_WAITING) registerWaiting();
  waiting.push(object);
  if (isRegistrationQueued) return;
  void Promise.resolve().then(registerTheRest);
  isRegistrationQueued = true;
}

export function unwatch(object: Collectable): void {
  if (object._isRegistered) finalizer?.unregister(object);
}
