export * from './mesh-pool.js';
export type {Mesh, SharedGeometry} from './mesh.js';
export type * from './types.js';
