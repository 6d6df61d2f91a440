// The lighting that the scenes share, and the port of their GLSL ES 3.00 to WebGL 1.
/* global demo, stridegl */

/** What has no normal is not lit. `clarity` is for glass. */
demo.litFragmentShader = `
  uniform mat4 view;
  uniform float clarity;
  in vec3 vNormal;
  in vec3 vColor;
  void main() {
    if (vNormal == vec3(0)) {
      fragColor = vec4(vColor, 1.0);
      return;
    }
    vec3 normal = normalize((view * vec4(gl_FrontFacing ? vNormal : -vNormal, 0.0)).xyz);
    float key = max(dot(normal, vec3(-0.48, 0.64, 0.6)), 0.0);
    float gloss = pow(max(dot(normal, vec3(-0.268, 0.358, 0.894)), 0.0), 48.0);
    float rim = pow(max(1.0 - abs(normal.z), 0.0), 3.0);
    vec3 sky = vec3(0.15, 0.16, 0.23) * (1.0 + 0.6 * normal.y + 0.4 * normal.z);
    vec3 light = vColor * vColor * (sky + 0.82 * key * key) + 0.25 * gloss + vec3(0.05, 0.08, 0.16) * rim;
    fragColor = vec4(sqrt(light), 1.0) * (1.0 - clarity);
  }`;

/**
 * Completes a pair of shaders for the context's GLSL version. On WebGL 1, a `uint` input becomes a `float`.
 * @type {(gl: GLContext, vs: string, fs?: string) => {vs: string, fs: string}}
 */
demo.shaders = (gl, vs, fs = demo.litFragmentShader) => {
  if (stridegl.getCapabilities(gl).webgl2) {
    return {vs: `#version 300 es\n${vs}`, fs: `#version 300 es\nprecision highp float;\nout vec4 fragColor;\n${fs}`};
  }
  return {
    vs: vs
      .replace(/\bin /g, 'attribute ')
      .replace(/\bout /g, 'varying ')
      .replace(/\buint\b/g, 'float')
      .replace(/\btexture\(/g, 'texture2D('),
    fs: `precision highp float;\n${fs.replace(/\bin /g, 'varying ').replace(/\bfragColor\b/g, 'gl_FragColor')}`
  };
};
