// Running commands, and installing system packages where we have the rights to.
import {spawnSync} from 'node:child_process';
import {existsSync} from 'node:fs';
import {delimiter, join} from 'node:path';
import {fileURLToPath} from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
const windows = process.platform === 'win32';

/**
 * Progress goes to stderr, because `npm pack --json` prints its result on stdout.
 * @param {string} message
 */
export function say(message) {
  console.error(`[stridegl] ${message}`);
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  say(message);
  process.exit(1);
}

/**
 * Runs a command with its output shown, and tells whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean}
 */
export function attempt(command, args, options) {
  const shell = windows && command === 'npm';
  return spawnSync(command, args, {cwd: root, stdio: ['ignore', 2, 2], shell, ...options}).status === 0;
}

/**
 * Like `attempt`, but a failure ends the script.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function run(command, args, options) {
  if (!attempt(command, args, options)) fail(`failed: ${command} ${args.join(' ')}`);
}

/**
 * What a command prints, or undefined if it is missing or fails.
 * @param {string} command
 * @param {string[]} args
 * @returns {string | undefined}
 */
export function output(command, args) {
  const result = spawnSync(command, args, {cwd: root, encoding: 'utf8'});
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/**
 * The full path of the first of these programs that is on PATH.
 * @param {...string} names
 * @returns {string | undefined}
 */
export function which(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap(name => folders.map(folder => join(folder, name + (windows ? '.exe' : '')))).find(existsSync);
}

/** @param {string} folder */
export function preferOnPath(folder) {
  process.env.PATH = folder + delimiter + process.env.PATH;
}

/**
 * Stops with the exact command to run, unless this process is root.
 * @param {string} purpose
 * @param {string} command
 */
export function requireRoot(purpose, command) {
  if (process.getuid?.() !== 0) fail(`${purpose} needs root. Run this, then try again:\n\n  ${command}\n`);
}

/**
 * Installs those of the Debian packages that are missing.
 * @param {string} purpose
 * @param {string[]} packages
 */
export function installPackages(purpose, packages) {
  if (!which('apt-get')) fail(`${purpose} is missing. Install your system's equivalent of: ${packages.join(' ')}`);
  const missing = packages.filter(
    name => !output('dpkg-query', ['-W', '-f=${Status}', name])?.endsWith('ok installed')
  );
  if (missing.length === 0) return;
  requireRoot(`installing ${purpose}`, `sudo apt-get update && sudo apt-get install -y ${missing.join(' ')}`);
  say(`installing ${purpose}: ${missing.join(' ')}`);
  run('apt-get', ['update']);
  run('apt-get', ['install', '-y', ...missing], {env: {...process.env, DEBIAN_FRONTEND: 'noninteractive'}});
}
