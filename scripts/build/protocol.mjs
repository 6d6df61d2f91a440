// Writes src/protocol.rs out as TypeScript, so that the two halves cannot disagree on a number.
import {readFileSync, readdirSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {root} from '../setup/shell.mjs';

/** @param {string} field */
const pascalCase = field => field.replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase());

/**
 * @param {string} rust
 * @returns {Map<string, string[]>} Each enum's variants and each struct's fields, in order.
 */
export function readProtocol(rust) {
  const items = new Map();
  for (const [, kind, name, body] of rust.replace(/\/\/.*/g, '').matchAll(/pub (enum|struct) (\w+) \{([^}]*)\}/g)) {
    const members = body.split(',').filter(member => member.trim());
    const form = kind === 'enum' ? /^(\w+)$/ : /^pub (\w+): f64$/;
    const names = members.map(member => {
      const found = form.exec(member.trim());
      if (!found) throw new Error(`src/protocol.rs: "${member.trim()}" in ${name} is no bare variant or f64 field`);
      return pascalCase(found[1]);
    });
    items.set(name, names);
  }
  return items;
}

/**
 * A name that the TypeScript never mentions is one that it does not write or handle.
 * The compiler finds the opposite fault, a name that does not exist.
 *
 * @param {Map<string, string[]>} items
 * @param {string} typescript
 */
export function unusedNames(items, typescript) {
  const used = new Set(typescript.match(/\b[A-Z]\w*\.\w+/g));
  // The slots before the first free one are only ever named by the core.
  const shared = [...items].filter(([name]) => name !== 'FixedSlot');
  return shared
    .flatMap(([name, members]) => members.map(member => `${name}.${member}`))
    .filter(name => !used.has(name));
}

/** @param {string} folder Where the generated bindings go. */
export function buildProtocol(folder) {
  const rust = readFileSync(join(root, 'src/protocol.rs'), 'utf8');
  const [items, structs] = [readProtocol(rust), new Set(rust.match(/(?<=pub struct )\w+/g))];
  const template = join(root, 'pkg-template');
  const sources = readdirSync(template, {recursive: true, encoding: 'utf8'}).filter(path => path.endsWith('.ts'));
  const unused = unusedNames(items, sources.map(path => readFileSync(join(template, path), 'utf8')).join('\n'));
  if (unused.length) throw new Error(`src/protocol.rs has names that pkg-template/ does not use: ${unused.join(', ')}`);
  const enums = [...items].map(
    ([name, members]) => `export const enum ${name} {${members.join(', ')}${structs.has(name) ? ', Length' : ''}}\n`
  );
  writeFileSync(join(folder, 'protocol.ts'), `export const ABSENT = -Infinity;\n${enums.join('')}`);
}
