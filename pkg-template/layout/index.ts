export * from './indices.js';
export * from './layout.js';
export type * from './types.js';
