// `stridegl/core` and `stridegl/pack`: what each has, what a bundler keeps of them, and using several entries at once.
import {ORANGE, expect, html, test} from './project.js';

const OF_LAYOUTS = ['Layout', 'OCT16_GLSL', 'expandIndexed', 'indexRange', 'narrowIndices'];
const OF_EVERY_ENTRY = ['Accessor', 'GL', 'VertexError', 'init', 'setWarningHandler', 'wasmMemoryBytes'];

test('each entry exports its own part', async ({project}) => {
  const names = `['stridegl', 'stridegl/core', 'stridegl/pack'].map(async entry => Object.keys(await import(entry)))`;
  project.write({'main.mjs': `console.log(JSON.stringify(await Promise.all(${names})));`});
  const [whole, core, pack] = JSON.parse(await project.node('main.mjs'));
  expect(core).toEqual(whole.filter(name => name !== 'MeshPool' && !OF_LAYOUTS.includes(name)));
  expect(pack).toEqual([...OF_LAYOUTS, ...OF_EVERY_ENTRY].sort());
});

async function bundled(project, source) {
  project.write({'index.js': source});
  return project
    .tool('esbuild', 'index.js', '--bundle', '--minify', '--format=esm', '--outfile=out.js')
    .then(() => project.read('out.js'));
}

for (const entry of ['stridegl', 'stridegl/core', 'stridegl/pack']) {
  test(`a bundler drops all of ${entry} but the GL that an app uses`, async ({project}) => {
    const code = await bundled(project, `import {Accessor, GL} from '${entry}'; console.log(GL.FLOAT);`);
    expect(code.length).toBeLessThan(4000);
    expect(await project.node('out.js')).toBe('5126');
  });
}

test('stridegl/pack has no GL code, and stridegl/core none of the pool', async ({project}) => {
  const found = async (entry, word) => {
    const code = await bundled(project, `export * from '${entry}';`);
    return code.includes(word) || code.includes(Buffer.from(word).toString('hex'));
  };
  for (const [entry, word] of Object.entries({'stridegl/pack': 'bindBuffer', 'stridegl/core': 'meshMatrix'}))
    expect([await found('stridegl', word), await found(entry, word)]).toEqual([true, false]);
});

/** Runs code in a page that has all three entries, and a context as `gl`. */
async function withEntries({project, resultAt}, code) {
  project.write({
    'index.html': html('main.js'),
    'main.js': `
      import * as whole from './node_modules/stridegl/pkg/stridegl.js';
      import * as core from './node_modules/stridegl/pkg/core.js';
      import * as pack from './node_modules/stridegl/pkg/pack.js';
      import {draw} from './draw.js';
      const gl = document.createElement('canvas').getContext('webgl2');
      ${code}`
  });
  return resultAt(await project.serve());
}

test("a layout of stridegl/pack serves any entry's buffers and vertex arrays", async ({project, resultAt}) => {
  const code = 'globalThis.result = [core, whole].map(entry => draw({...entry, Layout: pack.Layout}));';
  expect(await withEntries({project, resultAt}, code)).toEqual([ORANGE, ORANGE]);
});

test('an object of another entry is refused, in words that say so', async ({project, resultAt}) => {
  const code = `
    const shaders = {
      vs: '#version 300 es\\nin vec4 position; uniform Block { vec4 shift; }; void main() { gl_Position = position + shift; }',
      fs: '#version 300 es\\nout lowp vec4 color; void main() { color = vec4(1); }'
    };
    const [program, buffer] = [new core.Program(gl, shaders), new core.Buffer(gl, 16)];
    const [own, spec] = [new whole.Program(gl, shaders), {position: 'float32x4'}];
    const mistakes = {
      program: () => new whole.VertexArray(gl, {program}),
      configuration: () => new whole.VertexArray(gl, {configuration: program.configuration}),
      attribute: () => new whole.VertexArray(gl, {program: own, attributes: {position: buffer}}),
      'attribute and accessor': () => new whole.VertexArray(gl).setAttributes({0: [buffer, {size: 4}]}),
      indices: () => new whole.VertexArray(gl).setElementBuffer(buffer),
      "model's attribute": () => new whole.Model(gl, {...shaders, attributes: {position: buffer}}),
      "model's program": () => new whole.Model(gl, {program}),
      vertexArray: () => own.draw({vertexArray: new core.VertexArray(gl, {program})}),
      block: () => own.setUniforms({Block: buffer}),
      data: () => new whole.Buffer(gl, buffer),
      'source of a copy': () => new whole.Buffer(gl, 16).copyData({sourceBuffer: buffer}),
      varying: () => new whole.TransformFeedback(gl, {buffers: {0: buffer}}),
      "item's program": () => new whole.DrawList(gl).add({program}),
      layout: () => new whole.MeshPool(gl, {layout: new pack.Layout(spec)})
    };
    globalThis.result = Object.entries(mistakes).map(([name, mistake]) => {
      try {
        mistake();
      } catch (error) {
        return [name, error instanceof core.VertexError && error.code, error.message];
      }
      return [name];
    });`;
  const outcomes = await withEntries({project, resultAt}, code);
  const refusal = ['INVALID_ARGUMENT', expect.stringContaining('from another entry or copy of stridegl')];
  expect(outcomes).toEqual(outcomes.map(([name]) => [name, ...refusal]));
});
