import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

/** From the bottom up. A name with `.ts` is a file, and any other a folder. */
const BROWSER = ['query', 'model', 'security', 'csv', 'data', 'state', 'components', 'screens', 'richtext'];
const TOOLS = ['vite', 'cli', 'testing'];
const SERVER = [
  'errors.ts',
  'db',
  'storage',
  'sql',
  'live',
  'Core.ts',
  'service',
  'auth',
  'graphql',
  'csv',
  'http',
  'graphiql',
  'migrate',
  'assemble.ts',
  'node',
  'createServer.ts',
  'testing',
];

const fileOf = (root: string, layer: string) => `${root}/${layer.endsWith('.ts') ? layer : `${layer}/a.ts`}`;
const inSource = (layer: string) => fileOf('src', layer);
const inServer = (layer: string) => fileOf('test/server', layer);
const pathTo = (from: string, to: string) =>
  posix
    .relative(dirname(from), to)
    .replace(/^(?!\.)/, './')
    .replace(/\.ts$/, '.js');

/** A file, and a line in it. */
type Line = readonly [file: string, code: string];

const importOf = (from: string, to: string): Line => [from, `import '${pathTo(from, to)}';`];
const importsOf = (from: string[], to: string[]) =>
  from.flatMap((file) => to.map((other) => importOf(file, other)));
const upward = (files: string[]) => files.flatMap((file, at) => importsOf([file], files.slice(at + 1)));

/** The lines that one of the rules refuses, in a project that has only these lines and our configuration. */
function refused(
  lines: Line[],
  rules = /no-restricted-imports|no-dynamic-require|no-require-imports|consistent-type-imports/,
): Line[] {
  const root = mkdtempSync(join(tmpdir(), 'entity-admin-layers-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  cpSync('.oxlintrc.json', join(root, '.oxlintrc.json'));
  const linesIn = (file: string) => lines.filter((line) => line[0] === file);
  for (const file of new Set(lines.map(([name]) => name))) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(
      join(root, file),
      linesIn(file)
        .map(([, code]) => code)
        .join('\n'),
    );
  }
  const { stdout } = spawnSync(resolve('node_modules/.bin/oxlint'), ['--format', 'json'], {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  const { diagnostics } = JSON.parse(stdout) as {
    diagnostics: { code?: string; filename: string; labels: { span: { line: number } }[] }[];
  };
  const found = diagnostics
    .filter(({ code = '' }) => rules.test(code))
    .map(({ filename, labels }) => linesIn(filename)[Number(labels[0]?.span.line) - 1]);
  return lines.filter((line) => found.includes(line));
}

test('every folder has its place among the layers', () => {
  const foldersIn = (root: string) =>
    readdirSync(root, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));
  expect(foldersIn('src').toSorted()).toEqual([...BROWSER, ...TOOLS, 'styles'].toSorted());
  expect(foldersIn('test/server').toSorted()).toEqual(
    SERVER.filter((name) => !name.endsWith('.ts')).toSorted(),
  );
});

test('the linter refuses an import of a higher layer, and allows one of a lower layer', () => {
  const [browser, server] = [BROWSER.map(inSource), SERVER.map(inServer)];
  const bad = [
    ...upward(browser),
    ...upward(server),
    ...importsOf([...browser, 'src/index.ts'], [...TOOLS.map(inSource), ...server]),
    ...importsOf(server, [...browser.slice(4), ...TOOLS.map(inSource)]),
    ...importsOf(TOOLS.map(inSource), browser.slice(5)),
    ...importsOf([inServer('migrate')], ['Core.ts', 'service'].map(inServer)),
    importOf('src/cli/page.tsx', inServer('createServer.ts')),
    importOf('src/index.ts', inSource('richtext')),
    importOf(inServer('csv'), inServer('graphql')),
    importOf('test/server/service/write/a.ts', inServer('auth')),
    importOf(inServer('sql'), 'test/server/db/sqliteDialect.ts'),
  ];
  const good = [
    ...importsOf([inSource('richtext')], browser.slice(0, -1)),
    ...importsOf([inServer('node')], server.slice(0, SERVER.indexOf('node'))),
    ...importsOf(server, browser.slice(0, 4)),
    importOf(inSource('security'), 'src/model/fieldTypes/index.ts'),
    importOf(inSource('cli'), inServer('createServer.ts')),
    importOf('src/cli/page.tsx', inSource('screens')),
    importOf(inServer('node'), 'test/server/db/sqliteDialect.ts'),
  ];
  expect(refused([...bad, ...good])).toEqual(bad);
});

test('the linter refuses every way around the layers', () => {
  const files = [
    ...[...BROWSER, ...TOOLS].map(inSource),
    ...SERVER.map(inServer),
    'src/model/fieldTypes/a.ts',
  ];
  const entries = files.flatMap((file): Line[] => [
    importOf(file, 'src/index.ts'),
    [file, `import 'entity-admin';`],
    [file, `import 'entity-admin/server';`],
  ]);
  const forms = (file: string, path: string): Line[] =>
    [
      `import type { A } from '${path}';`,
      `export * from '${path}';`,
      `export type { B } from '${path}';`,
      `export type C = import('${path}').C;`,
      `await import('${path}');`,
      `await import('${path}' + '');`,
      `require('${path}');`,
    ].map((code) => [file, code]);
  const bad: Line[] = [
    ...entries,
    ...importsOf(SERVER.map(inServer), [inServer('index.ts')]),
    ...forms('src/query/b.ts', '../model/index.js'),
    ...forms('test/server/db/b.ts', '../service/Scope.js'),
    [inSource('query'), `import '../../src/model/a.js';`],
    [inSource('query'), `import '../model';`],
    [inSource('query'), `import '..';`],
    [inServer('db'), `import '../../server/service/a.js';`],
  ];
  expect(refused(bad)).toEqual(bad);
});

test('the linter refuses a cycle, and in the server one of types too', () => {
  const cycle = (folder: string, keyword: string): Line[] => [
    [
      `${folder}/a.ts`,
      `import ${keyword} { B } from './b.js'; export class A { declare b: B; c = ${keyword ? 1 : 'B'} }`,
    ],
    [
      `${folder}/b.ts`,
      `import ${keyword} { A } from './a.js'; export class B { declare a: A; c = ${keyword ? 1 : 'A'} }`,
    ],
  ];
  const bad = [
    ...cycle('src/model', ''),
    ...cycle('test/server/db', ''),
    ...cycle('test/server/sql', 'type'),
  ];
  expect(refused(bad, /no-cycle/)).toEqual(bad);
});

const filesWith = (root: string, text: RegExp) =>
  readdirSync(root, { recursive: true, encoding: 'utf8' }).filter(
    (file) => /\.tsx?$/.test(file) && text.test(readFileSync(join(root, file), 'utf8')),
  );

test('no import has its path in backticks, where the linter would not read it', () => {
  expect(['src', 'test/server'].flatMap((root) => filesWith(root, /\bimport\(\s*`\./))).toEqual([]);
});

test('only the dialects know which database they serve', () => {
  const mayKnow = /(^|\/)(SqlDialect|Migration)\.ts$|^(db|node)\/.*(sqlite|postgres)[^/]*$/i;
  const knowing = filesWith('test/server', /(['"`])(sqlite|postgres)\1/);
  expect(knowing.filter((file) => !mayKnow.test(file))).toEqual([]);
});
