// Gives each test a project of its own outside the checkout, with the package installed from its tarball.
import {execFile} from 'node:child_process';
import {cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {dirname, join} from 'node:path';
import {test as base, expect} from '@playwright/test';
import {serve} from '../../scripts/serve.mjs';
import {root} from '../../scripts/setup/shell.mjs';

export {expect};

/** The pixel that app/draw.js gives. */
export const ORANGE = [255, 102, 0, 255];

/** An expression that needs the wasm and no GL, and what it gives. */
export const PACK = "new Layout({color: 'unorm8x4'}).pack({color: [1, 0.4, 0, 1]}).join()";
export const PACKED = ORANGE.join();

/** The same for `stridegl/core`, which gives 12. */
export const MEASURE = 'new Accessor({size: 3}).BYTES_PER_VERTEX';

/** A page that runs a module. */
export const html = script => `<!doctype html><meta charset="utf-8"><script type="module" src="${script}"></script>`;

/** A module that draws with an entry of the package, after running `first`. */
export const app = (entry, first = '') => `
  import * as stridegl from '${entry}';
  import {draw} from './draw.js';
  ${first}
  globalThis.result = draw(stridegl);`;

/** The settings that `npm test` and Playwright pass to their children are no part of a user's shell. */
export const environment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|FORCE_COLOR|TEST_|PW_)/.test(name))
);

class Project {
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'stridegl-')));
  closers = [];

  path = (...parts) => join(this.folder, ...parts);

  read = name => readFileSync(this.path(name), 'utf8');

  write(files) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), {recursive: true});
      writeFileSync(this.path(name), text);
    }
  }

  /** Resolves to what a command printed, or rejects with that if it fails. */
  run(command, args, variables) {
    return new Promise((resolve, reject) => {
      execFile(command, args, {cwd: this.folder, env: {...environment, ...variables}}, (error, stdout) =>
        error ? reject(new Error(error.message + stdout)) : resolve(stdout.trim())
      );
    });
  }

  node = (...args) => this.run(process.execPath, args);

  /** Runs one of the repository's development tools in the project. */
  tool = (name, ...args) => this.run(join(root, 'node_modules/.bin', name), args);

  install(spec, flag, variables) {
    this.write({'package.json': JSON.stringify({name: 'consumer', private: true})});
    cpSync(new URL('app', import.meta.url), this.folder, {recursive: true});
    return this.run('npm', ['install', '--no-audit', '--no-fund', flag, spec], variables);
  }

  async serve(folder = '') {
    const server = await serve(this.path(folder));
    this.closers.push(server.close);
    return `${server.url}/`;
  }

  static async during(work) {
    const project = new Project();
    try {
      await work(project);
    } finally {
      for (const close of project.closers) await close();
      rmSync(project.folder, {recursive: true, force: true, maxRetries: 3});
    }
  }
}

export const test = base.extend({
  /** The `path` of the packed package, and its `files`. */
  tarball: [
    // Playwright reads the pattern to find a fixture's dependencies.
    ({browserName: _}, use) =>
      Project.during(async scratch => {
        // Without scripts, since other tests are reading pkg/.
        const report = JSON.parse(await scratch.run('npm', ['pack', '--json', '--ignore-scripts', root]));
        const [{filename, files}] = Object.values(report);
        await use({path: scratch.path(filename), files: files.map(file => file.path)});
      }),
    {scope: 'worker'}
  ],
  emptyProject: ({browserName: _}, use) => Project.during(use),
  project: async ({emptyProject, tarball}, use) => {
    await emptyProject.install(tarball.path, '--offline');
    await use(emptyProject);
  },
  /** Opens a URL and resolves to the `result` that its scripts set, or rejects with the first thing that they throw. */
  resultAt: ({page}, use) =>
    use(async url => {
      const thrown = new Promise((_, reject) => page.once('pageerror', reject));
      const read = async () => {
        await page.goto(url);
        return (await page.waitForFunction(() => globalThis.result)).jsonValue();
      };
      return Promise.race([thrown, read()]);
    })
});
