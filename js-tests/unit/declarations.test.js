import {readFileSync} from 'node:fs';
import {describe, expect, test} from '@jest/globals';
import ts from 'typescript';

const descendants = node => {
  const found = [node];
  node.forEachChild(child => void found.push(...descendants(child)));
  return found;
};

const isExported = node => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export;
const nameOf = node => node.name?.getText() ?? 'constructor';
const isPublicMember = node => ts.isConstructorDeclaration(node) || (node.name && !ts.isPrivateIdentifier(node.name));
const isDocumented = node => ts.getJSDocCommentsAndTags(node).some(doc => doc.comment);

/** Each export or class, and each of its members, as a name and a declaration of it. */
function publicNames(file) {
  const exports = file.statements
    .flatMap(node => node.declarationList?.declarations ?? node)
    .filter(node => isExported(node) || ts.isClassDeclaration(node));
  return exports.flatMap(node => [
    [nameOf(node), node],
    ...(node.members ?? []).filter(isPublicMember).map(member => {
      const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
      return [`${nameOf(node)}${isStatic ? '.' : '#'}${nameOf(member)}`, member];
    })
  ]);
}

describe.each([
  ['stridegl.d.ts', 'stridegl'],
  ['slim.d.ts', 'stridegl/slim']
])('%s', (name, entry) => {
  const text = readFileSync(new URL(`../../pkg/${name}`, import.meta.url), 'utf8');
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  const names = publicNames(file);

  test('declares just the values that the module exports', async () => {
    const isValue = node => !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node);
    const declared = names.filter(([, node]) => isExported(node) && isValue(node)).map(([path]) => path);
    expect(declared.sort()).toEqual(Object.keys(await import(entry)).sort());
  });

  test('has a doc comment for every public name', () => {
    // One comment serves a method's overloads, or a getter and its setter.
    const documented = new Set(names.filter(([, node]) => isDocumented(node)).map(([path]) => path));
    expect(documented).toContain('Layout#pack');
    expect(names.map(([path]) => path).filter(path => !documented.has(path))).toEqual([]);
  });

  test('has no any', () => {
    const found = descendants(file).filter(node => node.kind === ts.SyntaxKind.AnyKeyword);
    expect(found.map(node => node.parent.getText())).toEqual([]);
  });
});
