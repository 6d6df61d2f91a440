// The entries from CommonJS, which resolves to the .d.cts files.
import {Layout, init} from 'stridegl';
import * as core from 'stridegl/core';
import * as pack from 'stridegl/pack';
import * as slim from 'stridegl/slim';

new Layout({position: 'float32x3'}).pack({position: [0, 0, 0]});
slim.init(new URL('stridegl.wasm', location.href)).then(() => slim.init(fetch('stridegl.wasm')));

// @ts-expect-error: the main entry carries its own wasm
init('stridegl.wasm');
// @ts-expect-error: a mesh comes from a pool, and its class is only a type
new slim.Mesh();

declare const gl: core.GLContext;
new core.VertexArray(gl).setAttributes(new pack.Layout({position: 'float32x3'}).attributes(new core.Buffer(gl)));
