// What a user sees in a console and in a stack trace.
import {expect, test} from './project.js';

const CLASSES =
  `Accessor Buffer DrawItem DrawList Layout Mesh MeshPool Model Program ProgramConfiguration SharedGeometry
  StreamBuffer TransformFeedback UniformBlock VertexArray VertexArrayObject`.split(/\s+/);

const LOG_ONE_OF_EACH = `
  const gl = document.createElement('canvas').getContext('webgl2');
  const model = new stridegl.Model(gl, {
    vs: '#version 300 es\\nuniform A { vec4 a; }; void main() { gl_Position = a; }', fs: '#version 300 es\\nvoid main() {}'
  });
  const A = new stridegl.UniformBlock(gl, {program: model.program, name: 'A'});
  const [layout, list] = [new stridegl.Layout({position: 'float32x2'}), new stridegl.DrawList(gl)];
  const pool = new stridegl.MeshPool(gl, {layout});
  const objects = [
    new stridegl.Accessor(), new stridegl.Buffer(gl), list.add({program: model.program, vertexCount: 1, uniforms: {A}}), list, layout,
    pool.add({position: []}), pool, model, model.program, model.program.configuration, pool.addGeometry({position: []}),
    new stridegl.StreamBuffer(gl), new stridegl.TransformFeedback(gl), A, model.vertexArray, new stridegl.VertexArrayObject(gl)
  ];
  console.log(...objects);
  globalThis.result = objects.map(object => object.constructor.name);`;

for (const [entry, page] of Object.entries({
  'the ES module': `<script type="module">import * as stridegl from './node_modules/stridegl/pkg/stridegl.js'; ${LOG_ONE_OF_EACH}</script>`,
  'the script': `<script src="node_modules/stridegl/pkg/stridegl.global.js"></script><script>${LOG_ONE_OF_EACH}</script>`
})) {
  test(`${entry}'s classes keep their names in a console`, async ({project, resultAt, page: tab}) => {
    const [devTools, shown] = [await tab.context().newCDPSession(tab), []];
    devTools.on('Runtime.consoleAPICalled', ({args}) => shown.push(...args.map(object => object.description)));
    await devTools.send('Runtime.enable');
    project.write({'index.html': `<!doctype html>${page}`});
    expect(await resultAt(await project.serve())).toEqual(CLASSES);
    expect(shown).toEqual(CLASSES);
  });
}

for (const entry of ['stridegl', 'stridegl/slim', 'stridegl/pack']) {
  test(`the source map of ${entry} leads a stack trace to the TypeScript`, async ({project}) => {
    project.write({
      'main.mjs': `import {Layout, init} from '${entry}';
        await init();
        try { new Layout({a: 'float32'}).unpack('text'); } catch (error) { console.log(error.stack); }`
    });
    expect(await project.node('--enable-source-maps', 'main.mjs')).toMatch(/pkg-template\/layout\/layout\.ts:\d+/);
  });
}
