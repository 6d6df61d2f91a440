export * from './mesh-pool.js';
export type {Mesh, PoolItem, SharedGeometry} from './mesh.js';
export type * from './types.js';
export type * from './query-types.js';
