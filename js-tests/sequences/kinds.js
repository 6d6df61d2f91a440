/** The contexts that a search takes in turn. WebGL 2 has the most to go wrong. */
export const KINDS = ['webgl2', 'webgl1', 'webgl2', 'webgl1 without extensions'];
