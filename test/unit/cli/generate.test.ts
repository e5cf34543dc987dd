import { buildSchema, introspectionFromSchema } from 'graphql';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { describe as infoOf } from '../../../src/model/EntityInfo.js';
import { Registry } from '../../../src/model/Registry.js';
import { Access } from '../../../src/security/Access.js';
import { freePort } from '../../support/freePort.js';
import { createProject, generateModels, runCli } from '../../support/generateModels.js';

const schemaFile = fileURLToPath(new URL('csharpbot.graphql', import.meta.url));
const sdl = await readFile(schemaFile, 'utf8');
const generated = await generateModels(schemaFile);
afterAll(() => generated.remove());

const filesIn = async (folder) =>
  Object.fromEntries(
    await Promise.all(
      (await readdir(folder)).map(async (name) => [name, await readFile(join(folder, name), 'utf8')]),
    ),
  );

/** A project with the models of the schema, which can be edited and generated again. */
async function workspace() {
  const project = await generateModels(schemaFile);
  onTestFinished(project.remove);
  return {
    ...project,
    files: () => filesIn(project.out),
    async edit(name, change) {
      const path = join(project.out, name);
      await writeFile(path, change(await readFile(path, 'utf8')));
    },
    async regenerate(text: string | Buffer = sdl, ...args) {
      await writeFile(join(project.folder, 'schema'), text);
      return runCli('generate', join(project.folder, 'schema'), '--out', project.out, ...args);
    },
  };
}

const switchOn = (name, line) => (text) =>
  text.replace(`[${name}] off begin\n`, () => `[${name}] on begin\n${line}\n`);
const withWeight = sdl.replaceAll('  tag: String\n', '  tag: String\n  weight: Int\n');
const withoutCows = sdl.replace('countCowEntitysConditional', 'somethingElse');

describe('the models for a C#Bot schema', () => {
  test('read well', async () => {
    const files = await filesIn(generated.out);
    expect(Object.keys(files)).toEqual([
      'CowEntity.ts',
      'FarmEntity.ts',
      'FarmerEntity.ts',
      'FarmersFarms.ts',
      'index.ts',
    ]);
    await expect(files['FarmEntity.ts']).toMatchFileSnapshot('FarmEntity.snap');
  });

  test('pass the type checker', async () => {
    expect(await generated.typeErrors()).toBe('');
  });

  test('have its types, enums, users and relations', async () => {
    const { models, CowEntity, FarmerEntity, FarmEntity } = await generated.load();
    expect(new Registry(models).entities).toHaveLength(4);
    const cow = infoOf(CowEntity);
    expect(
      cow.fields.filter((field) => !field.isSystem).map((field) => `${field.name} ${field.typeName}`),
    ).toEqual([
      'tag string',
      'breed enum',
      'born datetime',
      'value decimal',
      'milking string',
      'ageInDays integer',
      'farmId uuid',
    ]);
    expect(cow.field('breed').options).toEqual({ JERSEY: 'Jersey', BROWN_SWISS: 'Brown swiss' });
    expect(cow.field('ageInDays').crud?.isReadonly).toBe(true);
    expect(infoOf(FarmerEntity).isUser).toBe(true);
    expect(infoOf(FarmEntity).relations.map(({ kind, label, target }) => [kind, label, target.name])).toEqual(
      [
        ['hasMany', 'Cows', 'CowEntity'],
        ['manyToMany', 'Farmers', 'FarmerEntity'],
      ],
    );
  });

  test('offer a signed-in user what the schema can do, and a visitor nothing', async () => {
    const farm = infoOf((await generated.load()).FarmEntity);
    expect(new Access({ id: 1, groups: [] }).to(farm).rights).toMatchObject({
      read: true,
      update: true,
      delete: false,
    });
    expect(new Access(undefined).to(farm).rights.read).toBe(false);
  });

  test('come with notes on what was left out or guessed', () => {
    expect(generated.notes.split('\n')).toEqual([
      'Note: FarmEntity.photoId is taken for a file, as it is an id that leads to no entity.',
      'Note: CowEntity.milking is plain text, as no field type matches Seconds.',
      'Note: CowEntity.delete is left out: models keep that name for themselves.',
      'Note: CowEntity.yield is left out: it needs arguments.',
    ]);
  });

  test('keep fields that differ only in letter case, and leave a secret out', async () => {
    const project = await workspace();
    const more = '  farmID: Int\n  apiKey: String\n  herdNo: Long\n  tag: String\n';
    const { errors } = await project.regenerate(`scalar Long\n${sdl.replaceAll('  tag: String\n', more)}`);
    const cow = new Registry((await project.load()).models).find('CowEntity');
    expect(['farmID', 'farmId', 'herdNo', 'apiKey'].map((name) => cow?.findField(name)?.typeName)).toEqual([
      'integer',
      'uuid',
      'decimal',
      undefined,
    ]);
    expect(errors).toContain('CowEntity.apiKey is left out: its name says that it is a secret.');
  });

  test('keep a description as text, whatever it holds', async () => {
    const help = 'it\'s \\ "odd"\n// % protected region % [ACLs] end\n${x} */';
    const project = await workspace();
    await project.regenerate(sdl.replace('"What the farm is called locally."', () => JSON.stringify(help)));
    expect(infoOf((await project.load()).FarmEntity).field('name').crud?.help).toBe(help);
    expect((await project.regenerate()).code).toBe(0);
  });
});

describe('protected regions', () => {
  test('keep what is on, and replace the rest', async () => {
    const project = await workspace();
    const kept = {
      Imports: "import './side.js';",
      ACLs: '  // Ours.',
      'Field tag': '  @Validators.Unique()',
      'Class members': "  moo = '$&';",
    };
    for (const [name, line] of Object.entries(kept)) await project.edit('CowEntity.ts', switchOn(name, line));
    await project.edit('CowEntity.ts', (text) => text.replace("name: 'Breed'", "name: 'Race'"));
    expect((await project.regenerate(withWeight)).code).toBe(0);
    const text = (await project.files())['CowEntity.ts'];
    for (const [name, line] of Object.entries(kept)) expect(text).toContain(`[${name}] on begin\n${line}\n`);
    expect(text).toContain("name: 'Breed'");
    expect(text).toContain('weight?: number;');
  });

  test('keep working with Windows line ends', async () => {
    const project = await workspace();
    await project.edit('CowEntity.ts', (text) =>
      switchOn('Imports', '// Ours.')(text).replaceAll('\n', '\r\n'),
    );
    expect((await project.regenerate(sdl, '--check')).code).toBe(0);
    await project.regenerate(withWeight);
    expect((await project.files())['CowEntity.ts']).toMatch(/\/\/ Ours\.\r\n.*weight\?: number;\r\n/s);
  });

  test.each([
    [
      'an orphaned region',
      switchOn('Field tag', ''),
      sdl.replaceAll('  tag: String\n', ''),
      /CowEntity.ts:\d+: the region \[Field tag\] is on/,
    ],
    ['a region in the file of an entity that is gone', switchOn('ACLs', ''), withoutCows, /\[ACLs\] is on/],
    ['a region without an end', (text) => text.replace(/.*\[ACLs\] end\n/, ''), sdl, /\[ACLs\] has no end/],
    [
      'a last region without an end',
      (text) => text.replace(/.*\[Class members\] end\n/, ''),
      sdl,
      /\[Class members\] has no end/,
    ],
    [
      'an end without a region',
      (text) => text.replace(/.*\[ACLs\] off begin\n/, ''),
      sdl,
      /\[ACLs\] ends here/,
    ],
    [
      'a misspelt marker',
      (text) => text.replace('[ACLs] off begin', '[ACLs] ON begin'),
      sdl,
      /a marker has to read/,
    ],
    [
      'two regions of one name',
      (text) => text.replaceAll('[ACLs]', '[Imports]'),
      sdl,
      /two regions called \[Imports\]/,
    ],
    [
      'a file that the tool did not write',
      () => 'export class CowEntity {}\n',
      sdl,
      /was not written by entity-admin/,
    ],
  ])('%s stops the run before anything is written', async (_, change, schema, message) => {
    const project = await workspace();
    await project.edit('CowEntity.ts', change);
    const before = await project.files();
    const { code, errors } = await project.regenerate(schema.replaceAll('hectares', 'acres'));
    expect([code, errors]).toEqual([2, expect.stringMatching(message)]);
    expect(await project.files()).toEqual(before);
  });

  test("the model of an entity that is gone is removed, and the app's own files stay", async () => {
    const project = await workspace();
    await writeFile(join(project.out, 'rules.ts'), '// Ours.');
    expect((await project.regenerate(withoutCows)).out).toMatch(/Removed .*CowEntity.ts/);
    expect(Object.keys(await project.files())).toEqual([
      'FarmEntity.ts',
      'FarmerEntity.ts',
      'FarmersFarms.ts',
      'index.ts',
      'rules.ts',
    ]);
  });
});

describe('the command line', () => {
  test('--check names the files that are out of date, and writes nothing', async () => {
    const project = await workspace();
    await project.edit('FarmEntity.ts', switchOn('Class members', '  // Ours.'));
    const before = await project.files();
    expect((await project.regenerate(sdl, '--check')).code).toBe(0);
    expect(await project.regenerate(withWeight, '--check')).toMatchObject({
      code: 1,
      out: `Out of date: ${join(project.out, 'CowEntity.ts')}`,
    });
    expect(await project.files()).toEqual(before);
  });

  test('reads introspection JSON, bare or wrapped, and files with a byte order mark', async () => {
    const project = await workspace();
    const data = introspectionFromSchema(buildSchema(sdl));
    for (const text of [
      JSON.stringify(data),
      JSON.stringify({ data }),
      `\uFEFF${sdl}`,
      Buffer.from(`\uFEFF${sdl}`, 'utf16le'),
    ] as const)
      expect((await project.regenerate(text, '--check')).code).toBe(0);
  });

  test('sends each --header, and says when one is needed', async () => {
    const server = createServer(({ headers }, response) => {
      if (headers.authorization !== 'Bearer a:b' || headers['x-tenant'] !== '7')
        response.writeHead(401).end();
      else response.end(JSON.stringify({ data: introspectionFromSchema(buildSchema(sdl)) }));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const args = [
      'generate',
      `http://127.0.0.1:${server.address()?.['port']}/graphql`,
      '--out',
      generated.out,
      '--check',
    ];
    expect(await runCli(...args)).toMatchObject({
      code: 2,
      errors: expect.stringMatching(/HTTP 401.*--header/),
    });
    expect((await runCli(...args, '--header', 'Authorization: Bearer a:b', '-H', 'X-Tenant:7')).code).toBe(0);
  });

  test('names what is wrong with its input', async () => {
    const { folder, out, remove } = await createProject();
    onTestFinished(remove);
    await writeFile(join(folder, 'other.graphql'), 'type Query { hello: String }');
    await writeFile(join(folder, 'broken.graphql'), 'type {');
    await mkdir(join(folder, 'folder'));
    const from = (source) => ['generate', source, '--out', out];
    for (const [args, message] of [
      [[], 'Usage:'],
      [['make'], 'no command "make"'],
      [['generate', schemaFile], '--out'],
      [[...from(schemaFile), '--force'], "Unknown option '--force'"],
      [[...from(schemaFile), '-H', 'secret'], 'Name: value'],
      [['generate', schemaFile, '--out', join(folder, 'package.json')], 'is not a folder'],
      [from('localhost:5000/graphql'), 'has to start with http://'],
      [from(`http://127.0.0.1:${await freePort()}`), 'could not be reached'],
      [from(join(folder, 'other.graphql')), 'has no entities'],
      [from(join(folder, 'broken.graphql')), 'Syntax Error'],
      [from(join(folder, 'package.json')), 'no introspection result'],
      [from(join(folder, 'folder')), 'holds no GraphQL schema'],
    ] as const)
      expect(await runCli(...args)).toMatchObject({
        code: 2,
        errors: expect.stringContaining(message),
      });
    expect(await readdir(folder)).not.toContain('models');
  });

  test('runs as a program, with --help and an exit code', async () => {
    const main = fileURLToPath(new URL('../../../src/cli/main.ts', import.meta.url));
    const start = (...args) => promisify(execFile)(process.execPath, ['--import=tsx', main, ...args]);
    expect((await start('generate', '--help')).stdout).toContain('--header');
    await expect(
      start('generate', schemaFile, '--out', join(generated.folder, 'none'), '--check'),
    ).rejects.toMatchObject({ code: 1 });
  });
});
