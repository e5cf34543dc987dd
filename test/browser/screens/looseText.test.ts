import { relative, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

// A translator replaces text nodes. React copes only where text is all that an element holds. This reads the
// source, so that it also covers the states that translator.test.ts does not reach.

/** They pass their children through `enclosed`. */
const ENCLOSING = ['Alert', 'Button', 'LinkButton', 'Menu', 'PopoverButton'];

const { config } = ts.readConfigFile('tsconfig.json', (path) => ts.sys.readFile(path));
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'));
const files = fileNames.filter((name) => /^src\/.*\.tsx$/.test(relative('.', name)));
const program = ts.createProgram(files, options);
const checker = program.getTypeChecker();

const partsOf = (type) => (type.isUnion() ? type.types : [type]);
/** A slot for any node is judged where it is filled. */
const isSlot = (type) => partsOf(type).some((part) => part.symbol?.name === 'Iterable');
const isText = (type) =>
  type.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike) && type.value !== '';
const mayBeText = (type) => !isSlot(type) && partsOf(type).some(isText);
const mayListText = (type) =>
  partsOf(type).some((part) => checker.isArrayType(part) && mayBeText(checker.getTypeArguments(part)[0]));

const isTag = (node) => ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node);

function looseChildren(node) {
  if (ts.isJsxElement(node) && ENCLOSING.includes(node.openingElement.tagName.getText())) return [];
  const children = node.children.filter((child) =>
    ts.isJsxText(child)
      ? !child.containsOnlyTriviaWhiteSpaces
      : !ts.isJsxExpression(child) || child.expression,
  );
  const hasCompany = children.length > 1 || ts.isJsxFragment(node);
  return children.filter((child, at) => {
    // A space after a fixed element is safe: it never changes or leaves alone, and nothing is put in before it.
    const isSpace = /^( +|\{' '\})$/.test(child.getFullText());
    if (isSpace && ts.isJsxElement(node) && at > 0 && isTag(children[at - 1])) return false;
    if (!ts.isJsxExpression(child)) return ts.isJsxText(child) && hasCompany;
    const type = checker.getTypeAtLocation(child.expression);
    return mayListText(type) || (hasCompany && mayBeText(type));
  });
}

function returnsText({ tagName }) {
  if (/^[a-z]/.test(tagName.getText())) return false;
  return checker
    .getTypeAtLocation(tagName)
    .getCallSignatures()
    .some((signature) => mayBeText(signature.getReturnType()));
}

test('no screen puts text beside other children, where a translator would break it', () => {
  const found = new Set();
  const visit = (node) => {
    const isOpening = ts.isJsxOpeningLikeElement(node);
    const isParent = ts.isJsxElement(node) || ts.isJsxFragment(node);
    for (const loose of isParent ? looseChildren(node) : isOpening && returnsText(node) ? [node] : []) {
      const source = loose.getSourceFile();
      const { line } = source.getLineAndCharacterOfPosition(loose.getStart());
      found.add(`${relative('.', source.fileName)}:${line + 1}: ${source.text.split('\n')[line].trim()}`);
    }
    ts.forEachChild(node, visit);
  };
  for (const file of files) visit(program.getSourceFile(file));
  expect(files.length).toBeGreaterThan(50);
  expect([...found], 'Give this text an element of its own').toEqual([]);
});
