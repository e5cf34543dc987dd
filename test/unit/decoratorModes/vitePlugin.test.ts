import { decorators } from 'entity-admin/vite';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const MODEL = 'class A { @attribute() name = 1 }';
const legacy = { compilerOptions: { experimentalDecorators: true } };

async function transform(code: string, file = 'a.ts', configs: Record<string, object> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'entity-admin-plugin-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, config] of Object.entries({ 'tsconfig.json': {}, ...configs }))
    writeFileSync(join(folder, name), JSON.stringify(config));
  return (await decorators().transform(code, join(folder, file)))?.code;
}

test.each([
  MODEL,
  '@entity("A")\nclass A {}',
  'export @entity("A") class A {}',
  'export default @entity("A") class A {}',
  'const A = @entity("A") class {}',
  'const make = () => @entity("A") class {}',
  'function make() { return @entity("A") class {} }',
  'const all = [@entity("A") class {}]',
  'class A { /** Its name. */ @attribute() name = 1 }',
  '\uFEFF@entity("A") class A {}',
])('lowers the decorator in %s', async (code) => {
  expect(await transform(code)).toContain('__decorateElement');
});

test('leaves JSX to the React plugin', async () => {
  expect(await transform(`${MODEL}\nexport const b = <b>bold</b>;`, 'a.tsx')).toContain('<b>bold</b>');
});

test.each([
  ['a file without decorators', 'import "@apollo/client"; const mail = "a@example.com";', 'a.ts'],
  ['a style sheet', '@media print {}', 'a.css'],
  ['a file imported as text', MODEL, 'a.ts?raw'],
  ['a dependency', MODEL, 'node_modules/b/a.js'],
])('passes over %s', async (_, code, file) => {
  expect(await transform(code, file)).toBeUndefined();
});

test.each([
  ['extends', { 'tsconfig.json': { extends: './base.json' }, 'base.json': legacy }],
  [
    "refers to, as in Vite's templates",
    {
      'tsconfig.json': { files: [], references: [{ path: './node.json' }, { path: './app.json' }] },
      'node.json': { include: ['vite.config.ts'] },
      'app.json': { ...legacy, include: ['*.ts'] },
    },
  ],
])('finds legacy mode in a file that tsconfig.json %s', async (_, configs) => {
  expect(await transform(MODEL, 'a.ts', configs)).toContain('__decorateClass');
});

test('assigns fields where the target is older than ES2022, as tsc does', async () => {
  const old = { compilerOptions: { experimentalDecorators: true, target: 'ES2020' } };
  expect(await transform(MODEL, 'a.ts', { 'tsconfig.json': old })).toContain('this.name = 1');
});

test('leaves a project with emitDecoratorMetadata to Vite, as esbuild would drop the metadata', async () => {
  const config = { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } };
  expect(await transform(MODEL, 'a.ts', { 'tsconfig.json': config })).toBeUndefined();
});
