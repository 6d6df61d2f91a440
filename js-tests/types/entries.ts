// The entries that have a part of the package.
import * as core from 'stridegl/core';
import * as pack from 'stridegl/pack';

declare const gl: core.GLContext;
const spec = {position: 'float32x3'} as const satisfies pack.LayoutSpec;
const layout = new pack.Layout(spec);
const buffer = new core.Buffer(gl, layout.pack({position: [0, 0, 0]}));
new core.VertexArray(gl).setAttributes(layout.attributes(buffer));

// @ts-expect-error: only the main entry has pools
new core.MeshPool(gl, {layout});
// @ts-expect-error: the core has no layouts
new core.Layout(spec);
// @ts-expect-error: this entry has no GL
new pack.Buffer(gl);
// @ts-expect-error: a list makes its items, and their class is only a type
new core.DrawItem();
