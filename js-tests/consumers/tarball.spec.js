import {spawnSync} from 'node:child_process';
import {readFileSync, readdirSync} from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';
import {publint} from 'publint';
import {root} from '../../scripts/setup/shell.mjs';
import {environment, expect, test} from './project.js';

test('publint has nothing to warn of', async ({tarball}) => {
  const {buffer} = new Uint8Array(readFileSync(tarball.path));
  expect((await publint({pack: {tarball: buffer}, level: 'warning'})).messages).toEqual([]);
});

test('the types resolve in every module mode', async ({emptyProject, tarball}) => {
  const report = await emptyProject.tool('attw', tarball.path, '--no-definitely-typed', '--format=json');
  expect(JSON.parse(report).problems).toEqual({});
});

test('installing brings no other package and runs no script', ({project}) => {
  const manifest = JSON.parse(project.read('node_modules/stridegl/package.json'));
  expect(Object.keys(manifest).filter(field => /dependencies$/i.test(field))).toEqual(['devDependencies']);
  expect(Object.keys(manifest.scripts).filter(name => name.endsWith('install'))).toEqual([]);
  expect(readdirSync(project.path('node_modules')).filter(name => !name.startsWith('.'))).toEqual(['stridegl']);
});

test('npm has nothing to warn of when it installs the tarball', async ({emptyProject, tarball}) => {
  emptyProject.write({'package.json': '{}'});
  const options = {cwd: emptyProject.folder, env: environment, encoding: 'utf8'};
  const {status, stdout, stderr} = spawnSync('npm', ['install', '--offline', '--no-audit', tarball.path], options);
  expect(status).toBe(0);
  expect(stdout + stderr).not.toMatch(/warn/i);
});

test('it holds the build, the manual and the licence, and nothing else', ({tarball}) => {
  expect(tarball.files).toEqual(expect.arrayContaining(['LICENSE', 'pkg/stridegl.wasm', 'pkg/stridegl.global.js']));
  expect(
    tarball.files.filter(path => !/^(pkg\/[^/]+|docs\/.+\.md|README\.md|LICENSE|package\.json)$/.test(path))
  ).toEqual([]);
});

test('its scripts are ASCII, so that no charset changes them', ({project, tarball}) => {
  const scripts = tarball.files.filter(path => /\.c?js$/.test(path));
  expect(scripts).toHaveLength(9);
  expect(scripts.filter(path => /\P{ASCII}/u.test(project.read(`node_modules/stridegl/${path}`)))).toEqual([]);
});

test('no file holds a path of the machine that built it', ({project, tarball}) => {
  const traces = [join(root, '/'), join(homedir(), '/'), '.cargo/registry', '.rustup', 'registry/src'];
  const found = tarball.files.flatMap(path => {
    const text = project.read(`node_modules/stridegl/${path}`);
    return traces.filter(trace => text.includes(trace)).map(trace => `${trace} in ${path}`);
  });
  expect(found).toEqual([]);
});
