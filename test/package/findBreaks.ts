import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true });
const print = (node: ts.Node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
const firstLine = (node: ts.Node) => print(node).split('\n')[0];

/** The exports of each entry point, and the declarations by name, in a text that `describeApi` wrote. */
function read(text: string) {
  const [lists = '', source = ''] = text.split('// Declarations');
  const exports = lists
    .split('// ')
    .map((list) => list.trim().split('\n'))
    .flatMap(([entry, ...names]) => names.map((name) => ({ entry, name })));
  const declarations = new Map<string, ts.Node[]>();
  for (const statement of ts.createSourceFile('api.d.ts', source, ts.ScriptTarget.Latest, true).statements) {
    const [node] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
    const name = (node as ts.NamedDeclaration).name!.getText();
    declarations.set(name, [...(declarations.get(name) ?? []), node!]);
  }
  return { exports, declarations };
}

const isOptional = (node: ts.Node) =>
  ['questionToken', 'dotDotDotToken', 'default'].some((key) => node[key as keyof ts.Node] !== undefined);

const alternativesOf = (node: ts.Node) => (ts.isUnionTypeNode(node) ? [...node.types] : [node]);

/** A node's children under their roles, such as `type` and `parameters`. */
function partsOf(node: ts.Node): Map<string, ts.Node | readonly ts.Node[]> {
  const children = new Set<unknown>();
  const add = (child: unknown) => void children.add(child);
  ts.forEachChild(node, add, add);
  const parts = new Map(Object.entries(node).filter(([, value]) => children.has(value)));
  // No caller sees a parameter's name, and a declaration's is compared where it is exported.
  if (ts.isParameter(node) || ts.isSourceFile(node.parent)) parts.delete('name');
  return parts;
}

/** The members of an intersection of plain object types, or undefined for any other type. */
function membersOf(node: ts.Node, declarations: Map<string, ts.Node[]>): ts.Node[] | undefined {
  if (!ts.isIntersectionTypeNode(node)) return undefined;
  const parts = node.types.map((part) => declarations.get(part.getText())?.[0] ?? part);
  const isPlain = (part: ts.Node): part is ts.TypeLiteralNode =>
    ts.isTypeLiteralNode(part) || (ts.isInterfaceDeclaration(part) && !part.heritageClauses);
  return parts.every(isPlain) ? parts.flatMap(({ members }) => [...members]) : undefined;
}

/** Whether no program has to make such an object whole: a class's instance, a constant, or options under `Partial`. */
function mayGainAnyMember(node: ts.Node, api: string): boolean {
  if (ts.isClassDeclaration(node) || ts.isVariableDeclaration(node.parent)) return true;
  if (!ts.isInterfaceDeclaration(node)) return false;
  const otherUse = new RegExp(`(?<!interface |Partial<)\\b${node.name.text}\\b`);
  return !otherUse.test(api);
}

/**
 * What an API has lost since an earlier one, both as `describeApi` writes them. It may gain exports, alternatives of a
 * union, optional members and parameters, and any member of an object that only the library makes. A type that is not exported may get another name.
 * Any other difference counts as a break.
 */
export function findBreaks(earlier: string, later: string): string[] {
  const [old, now] = [read(earlier), read(later)];
  const reached = new Map<string, [string, string]>();

  /** The breaks against the candidate that fits best. */
  const amongAny = (node: ts.Node, candidates: readonly ts.Node[]) =>
    candidates.map((candidate) => compare(node, candidate)).toSorted((a, b) => a.length - b.length)[0] ?? [
      `lost ${firstLine(node)}`,
    ];

  function compareMembers(before: readonly ts.Node[], after: readonly ts.Node[], isOpen: boolean): string[] {
    const nameOf = (node: ts.Node) => (node as ts.NamedDeclaration).name?.getText() ?? node.kind;
    const like = (list: readonly ts.Node[], node: ts.Node) =>
      list.filter((other) => nameOf(other) === nameOf(node));
    const demanded = after.filter((node) => !isOpen && !isOptional(node) && like(before, node).length === 0);
    return [
      ...before.flatMap((node) => amongAny(node, like(after, node))),
      ...demanded.map((node) => `now needs ${firstLine(node)}`),
    ];
  }

  function compareLists(before: readonly ts.Node[], after: readonly ts.Node[]): string[] {
    return [
      ...before.flatMap((node, at) => amongAny(node, after.slice(at, at + 1))),
      ...after.slice(before.length).flatMap((node) => (isOptional(node) ? [] : `now needs ${print(node)}`)),
    ];
  }

  function compare(before: ts.Node, after: ts.Node): string[] {
    const changed = [`${firstLine(before)} became ${firstLine(after)}`];
    if (ts.isUnionTypeNode(before) || ts.isUnionTypeNode(after)) {
      const isKept = (node: ts.Node) => alternativesOf(after).some((other) => !compare(node, other).length);
      return alternativesOf(before).every(isKept) ? [] : changed;
    }
    const [had, has] = [membersOf(before, old.declarations), membersOf(after, now.declarations)];
    if (had && has) return compareMembers(had, has, false);
    const operatorOf = (node: ts.Node) => (node as ts.TypeOperatorNode).operator;
    if (before.kind !== after.kind || operatorOf(before) !== operatorOf(after)) return changed;
    if (ts.isIdentifier(before) && ts.isIdentifier(after) && old.declarations.has(before.text)) {
      const isUse = (before.parent as ts.NamedDeclaration).name !== before;
      const isRenamed = !now.declarations.has(before.text) && !old.declarations.has(after.text);
      if (isUse && (isRenamed || before.text === after.text)) {
        reached.set(`${before.text} ${after.text}`, [before.text, after.text]);
        return [];
      }
    }
    const [was, is] = [partsOf(before), partsOf(after)];
    if (was.size === 0 && is.size === 0) return print(before) === print(after) ? [] : changed;
    return [...new Set([...was.keys(), ...is.keys()])].flatMap((role) => {
      const [a, b] = [was.get(role), is.get(role)];
      if (Array.isArray(a ?? b)) {
        const [listA = [], listB = []] = [a, b] as (ts.Node[] | undefined)[];
        return role === 'members'
          ? compareMembers(listA, listB, mayGainAnyMember(before, earlier))
          : compareLists(listA, listB);
      }
      if (a && b) return compare(a as ts.Node, b as ts.Node);
      return role === 'questionToken' && b && ts.isParameter(after) ? [] : changed;
    });
  }

  const breaks = old.exports.flatMap(({ entry, name }) => {
    reached.set(`${name} ${name}`, [name, name]);
    const isKept = now.exports.some((kept) => kept.entry === entry && kept.name === name);
    return isKept ? [] : `${entry} no longer exports ${name}`;
  });
  // The map grows while it is read, by each type that a comparison meets.
  for (const [name, successor] of reached.values()) {
    for (const node of old.declarations.get(name) ?? [])
      breaks.push(...amongAny(node, now.declarations.get(successor) ?? []).map((text) => `${name}: ${text}`));
  }
  return breaks;
}
