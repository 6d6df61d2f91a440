import {cpSync} from 'node:fs';
import {MEASURE, PACK, PACKED, expect, test} from './project.js';

const LOADERS = {
  mjs: (names, entry) => `import {${names}} from '${entry}';`,
  cjs: (names, entry) => `const {${names}} = require('${entry}');`
};

for (const [ending, load] of Object.entries(LOADERS)) {
  const output = (project, source, folder = '.') => {
    project.write({[`${folder}/main.${ending}`]: source});
    return project.node(`${folder}/main.${ending}`);
  };
  const slim = source => `${load('Layout, init', 'stridegl/slim')} init(${source}).then(() => console.log(${PACK}));`;

  test(`.${ending}: loading starts nothing and leaves Node's Buffer alone`, async ({project}) => {
    const source = `${load('wasmMemoryBytes', 'stridegl')} console.log(wasmMemoryBytes(), Buffer.from('A')[0]);`;
    expect(await output(project, source)).toBe('0 65');
  });

  test(`.${ending}: the main entry packs, with no global Buffer`, async ({project}) => {
    project.write({
      'first.cjs': 'delete globalThis.Buffer;',
      [`main.${ending}`]: `${load('Layout', 'stridegl')} console.log(${PACK});`
    });
    expect(await project.node('--require', './first.cjs', `main.${ending}`)).toBe(PACKED);
  });

  test(`.${ending}: stridegl/core and stridegl/pack start by themselves`, async ({project}) => {
    const imports = load('Accessor', 'stridegl/core') + load('Layout', 'stridegl/pack');
    expect(await output(project, `${imports} console.log(${MEASURE}, ${PACK});`)).toBe(`12 ${PACKED}`);
  });

  test(`.${ending}: init() keeps a wasm that started while it was compiling`, async ({project}) => {
    const source = `${load('Layout, init, wasmMemoryBytes', 'stridegl')}
      const {instantiate} = WebAssembly;
      let grown;
      WebAssembly.instantiate = (bytes, imports) => {
        if (imports) new Layout({a: 'float16x3'}).pack({a: new Float64Array(3e5)});
        grown = wasmMemoryBytes();
        return instantiate(bytes, imports);
      };
      init().then(() => console.log(grown > 0, wasmMemoryBytes() === grown));`;
    expect(await output(project, source)).toBe('true true');
  });

  test(`.${ending}: the slim entry finds its wasm`, async ({project}) => {
    expect(await output(project, slim(''))).toBe(PACKED);
  });

  test(`.${ending}: the slim entry finds its wasm in a folder whose name a URL must escape`, async ({project}) => {
    const folder = 'C# 100% ü';
    cpSync(project.path('node_modules'), project.path(folder, 'node_modules'), {recursive: true});
    expect(await output(project, slim(''), folder)).toBe(PACKED);
  });

  for (const [name, source] of Object.entries({
    bytes: "readFileSync('node_modules/stridegl/pkg/stridegl.wasm')",
    'a file URL': "pathToFileURL('node_modules/stridegl/pkg/stridegl.wasm')"
  })) {
    test(`.${ending}: the slim entry takes ${name}`, async ({project}) => {
      const imports = load('readFileSync', 'node:fs') + load('pathToFileURL', 'node:url');
      expect(await output(project, imports + slim(source))).toBe(PACKED);
    });
  }
}

for (const environment of ['node', 'jsdom']) {
  test(`Jest's ${environment} environment runs each entry, and reports errors`, async ({project}) => {
    project.write({
      'pack.test.js': `
        test('is in ${environment}', () => expect(typeof document).toBe('${environment === 'node' ? 'undefined' : 'object'}'));
        for (const {Layout} of [require('stridegl'), require('stridegl/pack')]) {
          test('packs', () => expect(${PACK}).toBe('${PACKED}'));
          test('refuses', () => expect(() => new Layout({'größe 📐': 'vec3'})).toThrow('"größe 📐"'));
        }
        const {Accessor} = require('stridegl/core');
        test('measures', () => expect(${MEASURE}).toBe(12));`
    });
    const report = JSON.parse(await project.tool('jest', `--env=${environment}`, '--json', '--cacheDirectory=cache'));
    expect(report).toMatchObject({success: true, numPassedTests: 6});
  });
}
