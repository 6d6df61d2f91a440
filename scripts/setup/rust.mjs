// A Rust toolchain that can build wasm, with wasm-pack and the matching wasm-bindgen.
import {copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync} from 'node:fs';
import {homedir, tmpdir} from 'node:os';
import {dirname, join} from 'node:path';
import {attempt, fail, installPackages, output, preferOnPath, requireRoot, root, run, say, which} from './shell.mjs';

export const TARGET = 'wasm32-unknown-unknown';
const DEBIAN_RUST = [
  'rustc-web',
  'cargo-web',
  'rust-web-src',
  'rust-web-llvm',
  'rust-web-clippy',
  'rustfmt-web',
  'lld-22'
];

// Tools go to a folder of their own, so that another project's wasm-bindgen is never replaced.
const toolRoot = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'stridegl');

/** @param {string} rustc */
const targetFolder = rustc => output(rustc, ['--print', 'target-libdir', '--target', TARGET]);

/** @param {string | undefined} rustc */
function hasTarget(rustc) {
  const folder = rustc && targetFolder(rustc);
  return Boolean(folder && existsSync(folder) && readdirSync(folder).some(name => name.startsWith('libstd-')));
}

const debianRustc = () =>
  output('dpkg', ['-L', 'rustc-web'])
    ?.split('\n')
    .find(path => path.endsWith('bin/rustc'));

/** Compiles the standard library for wasm from Debian's copy of its source, into Debian's sysroot. */
function buildTargetFromSource() {
  requireRoot(
    `adding ${TARGET} to the system's Rust`,
    `sudo ${process.execPath} ${join(root, 'scripts/setup/target.mjs')}`
  );
  say(`building the ${TARGET} standard library from source`);
  const folder = mkdtempSync(join(tmpdir(), 'stridegl-'));
  const seed = join(folder, 'seed');
  run('cargo', ['new', '-q', '--lib', '--vcs', 'none', seed]);
  run(
    'cargo',
    ['build', '-q', '--release', '--target', TARGET, '-Zbuild-std=std,panic_abort', '-Zbuild-std-features='],
    {
      cwd: seed,
      env: {
        ...process.env,
        CARGO_TARGET_DIR: join(seed, 'target'),
        RUSTC_BOOTSTRAP: '1',
        // Without embedded bitcode, link-time optimisation cannot use these libraries.
        RUSTFLAGS: '-Cembed-bitcode=yes -Zforce-unstable-if-unmarked'
      }
    }
  );
  const built = join(seed, 'target', TARGET, 'release/deps');
  const destination = targetFolder('rustc') ?? fail('rustc does not run');
  mkdirSync(destination, {recursive: true});
  for (const name of readdirSync(built)) {
    if (/\.(rlib|rmeta)$/.test(name) && !name.startsWith('libseed'))
      copyFileSync(join(built, name), join(destination, name));
  }
  rmSync(folder, {recursive: true});
}

/** Puts a rustc that has the wasm target first on PATH: the current one, rustup's, or Debian's. */
export function ensureTarget() {
  if (hasTarget('rustc')) return;
  if (!hasTarget(debianRustc())) {
    if (which('rustup')) {
      say(`installing the ${TARGET} target with rustup`);
      if (attempt('rustup', ['target', 'add', TARGET], {timeout: 180_000}) && hasTarget('rustc')) return;
      say("rustup could not add the target; using Debian's Rust instead");
    }
    installPackages(`a Rust toolchain for ${TARGET}`, DEBIAN_RUST);
  }
  preferOnPath(dirname(debianRustc() ?? fail('the rustc-web package has no rustc')));
  if (!hasTarget('rustc')) buildTargetFromSource();
}

export function ensureWasmTools() {
  ensureTarget();
  preferOnPath(join(toolRoot, 'bin'));
  if (!which('wasm-pack')) {
    say(`installing wasm-pack into ${toolRoot} (about 2 minutes)`);
    run('cargo', ['install', 'wasm-pack', '--locked', '--root', toolRoot]);
  }
  const version = /name = "wasm-bindgen"\r?\nversion = "(.+)"/.exec(
    readFileSync(join(root, 'Cargo.lock'), 'utf8')
  )?.[1];
  if (output('wasm-bindgen', ['--version'])?.split(' ')[1] !== version) {
    say(`installing wasm-bindgen ${version} into ${toolRoot} (about 3 minutes)`);
    run('cargo', [
      'install',
      'wasm-bindgen-cli',
      '--version',
      `${version}`,
      '--bin',
      'wasm-bindgen',
      '--root',
      toolRoot
    ]);
  }
}

export function ensureLinters() {
  ensureTarget();
  if (output('cargo', ['fmt', '--version']) && output('cargo', ['clippy', '--version'])) return;
  if (which('rustc') === debianRustc()) return installPackages('rustfmt and clippy', DEBIAN_RUST);
  say('installing rustfmt and clippy with rustup');
  run('rustup', ['component', 'add', 'rustfmt', 'clippy']);
}
