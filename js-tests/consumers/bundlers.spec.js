import {pathToFileURL} from 'node:url';
import {createServer} from 'vite';
import webpack from 'webpack';
import {ORANGE, app, expect, html, test} from './project.js';

/** Each takes a project whose code is src/index.js, and resolves to the URL of its page. No tool is configured. */
const BUNDLERS = {
  async 'Vite dev'(project) {
    const server = await createServer({root: project.folder, logLevel: 'warn', server: {port: 0, host: '127.0.0.1'}});
    project.closers.push(() => server.close());
    return (await server.listen()).resolvedUrls.local[0];
  },
  async 'Vite build'(project) {
    await project.tool('vite', 'build');
    return project.serve('dist');
  },
  async webpack(project) {
    const stats = await new Promise((resolve, reject) => {
      const options = {mode: 'production', context: project.folder, output: {path: project.path('dist')}};
      webpack(options, (error, result) => (error ? reject(error) : resolve(result)));
    });
    const {errors, warnings} = stats.toJson();
    // webpack advises splitting any asset over 244 KiB, which says nothing of whether it works.
    expect(
      [...errors, ...warnings].map(({message}) => message).filter(text => !/size limit|performance/.test(text))
    ).toEqual([]);
    project.write({'dist/index.html': '<!doctype html><script src="main.js"></script>'});
    return project.serve('dist');
  },
  async esbuild(project) {
    await project.tool('esbuild', 'src/index.js', '--bundle', '--outfile=dist/main.js');
    project.write({'dist/index.html': html('main.js')});
    return project.serve('dist');
  }
};

function check(title, bundlers, files) {
  for (const name of bundlers) {
    test(`${name}: ${title}`, async ({project, resultAt}) => {
      project.write({'index.html': html('/src/index.js'), 'src/draw.js': project.read('draw.js'), ...files});
      expect(await resultAt(await BUNDLERS[name](project))).toEqual(ORANGE);
    });
  }
}

const COPY_ASSETS = ['Vite dev', 'Vite build', 'webpack'];

check('the main entry draws', Object.keys(BUNDLERS), {'src/index.js': app('stridegl')});

check('stridegl/core draws what stridegl/pack has packed', Object.keys(BUNDLERS), {
  'src/index.js': `
    import {Buffer, Program, VertexArray} from 'stridegl/core';
    import {Layout} from 'stridegl/pack';
    import {draw} from './draw.js';
    globalThis.result = draw({Buffer, Layout, Program, VertexArray});`
});

for (const name of ['webpack', 'esbuild']) {
  test(`${name}: its bundle draws from file://, on a page of another charset`, async ({project, resultAt}) => {
    project.write({'src/draw.js': project.read('draw.js'), 'src/index.js': app('stridegl')});
    await BUNDLERS[name](project);
    project.write({'dist/index.html': '<!doctype html><meta charset="shift_jis"><script src="main.js"></script>'});
    expect(await resultAt(pathToFileURL(project.path('dist/index.html')).href)).toEqual(ORANGE);
  });
}

check('the slim entry finds its wasm', COPY_ASSETS, {'src/index.js': app('stridegl/slim', 'await stridegl.init();')});

check("the slim entry takes the exported wasm's URL", ['Vite dev', 'Vite build'], {
  'src/index.js': app('stridegl/slim', "import url from 'stridegl/stridegl.wasm?url'; await stridegl.init(url);")
});

check('a module worker draws to an OffscreenCanvas', COPY_ASSETS, {
  'src/index.js': `
    const worker = new Worker(new URL('./worker.js', import.meta.url), {type: 'module'});
    worker.onmessage = ({data}) => (globalThis.result = data);
    worker.onerror = ({message}) => reportError(new Error(message));`,
  'src/worker.js': `
    import * as stridegl from 'stridegl';
    import {draw} from './draw.js';
    postMessage(draw(stridegl, new OffscreenCanvas(4, 4)));`
});
