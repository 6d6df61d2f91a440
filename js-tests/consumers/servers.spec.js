// Packing on a server: in Node, in a bundler's server build, and in Cloudflare's runtime.
import {PACK, PACKED, expect, test} from './project.js';

for (const entry of ['stridegl', 'stridegl/pack']) {
  test(`${entry} packs where there is no FinalizationRegistry`, async ({project}) => {
    project.write({
      'main.mjs': `delete globalThis.FinalizationRegistry; delete globalThis.WeakRef;
        const {Layout} = await import('${entry}'); console.log(${PACK});`
    });
    expect(await project.node('main.mjs')).toBe(PACKED);
  });
}

for (const [file, load] of [
  ['main.mjs', "import {Layout} from 'stridegl';"],
  ['main.cjs', "const {Layout} = require('stridegl');"]
]) {
  test(`an uncaught error in ${file} prints lines that can be read`, async ({project}) => {
    project.write({[file]: `${load}\nnew Layout({normal: 'vec3'});`});
    const printed = await project.node(file).catch(error => error.message);
    expect(printed).toMatch(new RegExp(`VertexError[^]*"normal"[^]*${file}:2`));
    expect(Math.max(...printed.split('\n').map(line => line.length))).toBeLessThan(300);
  });
}

test("in Vite's server build the main entry packs, and slim says to use it", async ({project}) => {
  const outputOf = async entry => {
    project.write({
      'vite.config.mjs': 'export default {ssr: {noExternal: true}};',
      'server.js': `import {Layout, init} from '${entry}';
        await init().then(() => console.log(${PACK}), error => console.log(error.code, error.message));`
    });
    await project.tool('vite', 'build', '--ssr', 'server.js');
    return project.node('dist/server.mjs');
  };
  expect(await outputOf('stridegl')).toBe(PACKED);
  expect(await outputOf('stridegl/slim')).toMatch(/^NOT_INITIALIZED .* import from 'stridegl'/);
});

/** Bundles a module as Wrangler does, with the wasm as a module of its own, and returns what it logs in workerd. */
async function inWorkerd(project, imports, body) {
  project.write({
    'worker.js': `${imports} export default {async test() { ${body} }};`,
    'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (compatibilityDate = "2024-01-01", modules = [
        (name = "bundle.js", esModule = embed "bundle.js"),
        (name = "stridegl/stridegl.wasm", wasm = embed "node_modules/stridegl/pkg/stridegl.wasm")
      ]))]);`
  });
  const flags = [
    '--bundle',
    '--format=esm',
    '--conditions=workerd,worker,browser',
    '--external:stridegl/stridegl.wasm'
  ];
  await project.tool('esbuild', 'worker.js', ...flags, '--outfile=bundle.js');
  return project.tool('workerd', 'test', 'config.capnp');
}

test('a Cloudflare Worker packs with slim and a compiled module', async ({project}) => {
  const imports = "import {Layout, init} from 'stridegl/slim'; import wasm from 'stridegl/stridegl.wasm';";
  expect(await inWorkerd(project, imports, `await init(wasm); console.log(${PACK});`)).toContain(PACKED);
});

test('in a Cloudflare Worker the main entry points to that', async ({project}) => {
  const body = `for (const start of [async () => ${PACK}, init]) await start().catch(error => console.log(error.message));`;
  const logged = await inWorkerd(project, "import {Layout, init} from 'stridegl';", body);
  expect(logged.match(/compiled module.*'stridegl\/slim'/g)).toHaveLength(2);
});
