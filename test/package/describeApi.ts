import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

export interface Api {
  /** The exported names of each entry point, then the declaration of each name and of every type that it mentions. */
  text: string;
  /** The declarations that have `any` in them. */
  withAny: string[];
}

const printer = ts.createPrinter({ removeComments: true });

/** Without what may change and break nobody: comments, private members and the paths between modules. */
const print = (node: ts.Node) =>
  printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/^ *(private .*|#private;)\n/gm, '')
    .replace(/import\("\.[^"]*"\)\./g, '');

const descendantsOf = (node: ts.Node): ts.Node[] => [
  node,
  ...node
    .getChildren()
    .filter((child) => !ts.isJSDoc(child))
    .flatMap(descendantsOf),
];

function entryPointsOf(folder: string): [string, string][] {
  const { name, exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return Object.entries(exports).flatMap(([path, file]) =>
    typeof file === 'string' && file.endsWith('.js')
      ? [[name + path.slice(1), join(folder, file.replace(/js$/, 'd.ts'))]]
      : [],
  );
}

/** Reads the public API of a built package from its declaration files. */
export function describeApi(folder: string): Api {
  const entryPoints = entryPointsOf(folder);
  const program = ts.createProgram(
    entryPoints.map(([, file]) => file),
    { module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const reached = new Map<ts.Node, string>();

  function reach(alias: ts.Symbol | undefined): void {
    const symbol = alias && alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    for (const declaration of symbol?.declarations ?? []) {
      const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      const isOwn =
        statement.parent &&
        ts.isSourceFile(statement.parent) &&
        statement.parent.fileName.startsWith(join(folder, 'dist'));
      if (!isOwn || reached.has(statement)) continue;
      reached.set(statement, symbol?.name ?? '');
      for (const node of descendantsOf(statement).filter(ts.isIdentifier))
        reach(checker.getSymbolAtLocation(node));
    }
  }

  const lists = entryPoints.map(([name, file]) => {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${name} has no declarations at ${file}.`);
    const exported = checker.getExportsOfModule(module);
    exported.forEach(reach);
    return [
      `// ${name}`,
      ...exported.map((symbol) => symbol.name).toSorted((a, b) => a.localeCompare(b, 'en')),
    ].join('\n');
  });
  const statements = [...reached]
    .toSorted(([, a], [, b]) => a.localeCompare(b, 'en'))
    .map(([statement]) => statement);

  /** `keyof typeof aModule` says nothing by itself, so it is written out as the names that the module exports. */
  function spellOut(statement: ts.Node): string {
    if (!ts.isTypeAliasDeclaration(statement) || !ts.isTypeOperatorNode(statement.type))
      return print(statement);
    const symbol = checker.getTypeFromTypeNode(statement.type.type).getSymbol();
    if (!symbol || !(symbol.flags & ts.SymbolFlags.ValueModule)) return print(statement);
    const names = checker.getExportsOfModule(symbol).map(({ name }) => `'${name}'`);
    return `type ${statement.name.text} = ${names.join(' | ')};`;
  }

  const hasAny = (statement: ts.Node) =>
    descendantsOf(statement).some(({ kind }) => kind === ts.SyntaxKind.AnyKeyword);
  return {
    text: `${[...lists, '// Declarations', ...statements.map(spellOut)].join('\n\n')}\n`,
    withAny: statements.filter(hasAny).map(print),
  };
}
