import { attribute, belongsTo, UserModel, Validators } from 'entity-admin/model';
import { createServer, type Migration } from 'entity-admin/server';
import { describe, expect, test } from 'vitest';
import { HttpClient } from '../support/HttpClient.js';
import { modelOf, upgrades } from '../support/upgrades.js';

const { Required, Length, Min, Unique } = Validators;
const typed = (type) => attribute({ type });
const project = (fields) => modelOf('Project', fields, { key: 'integer' });
const only = (up: Migration['up']) => ({ migrations: [{ name: 'step', up }] });
const clientOf = async (server) => new HttpClient((await server.listen()).url);

async function withProjects(fields, rows) {
  const db = await upgrades();
  const Project = project(fields);
  await (await db.start([Project])).system.create(Project, rows);
  return db;
}

test('the migrations in the manual rename a field, change a type, rename an option and fill a new field', async () => {
  const db = await withProjects(
    {
      name: [Required(), Unique()],
      budget: [Length(0, 20)],
      status: [attribute({ options: { OPEN: 'Open', DONE: 'Done' } })],
    },
    [
      { name: 'Bridge', budget: '$1,200.50', status: 'OPEN' },
      { name: 'Tunnel', budget: '', status: 'DONE' },
      { name: 'Dam' },
    ],
  );
  const migrations: Migration[] = [
    { name: 'project-title', up: (db) => db.renameField('Project', 'name', 'title') },
    {
      name: 'budget-as-decimal',
      up: (db) =>
        db.convertField('Project', 'budget', 'decimal', (text: string) => text.replace(/[$,]/g, '') || null),
    },
    {
      name: 'open-becomes-active',
      up: (db) => db.convertField('Project', 'status', 'enum', (key) => (key === 'OPEN' ? 'ACTIVE' : key)),
    },
    {
      name: 'project-code',
      async up(db) {
        await db.addField('Project', 'code', 'string');
        await db.sql`update "Project" set "code" = ${'P-'} || "id"`;
      },
    },
  ];
  const Project = project({
    title: [Required(), Unique()],
    budget: [typed('decimal'), Min(0)],
    status: [attribute({ options: { ACTIVE: 'Active', DONE: 'Done' } })],
    code: [Required(), Unique()],
  });
  const { system } = await db.start([Project], { migrations });
  expect(await system.get(Project)).toMatchObject([
    { title: 'Bridge', budget: '1200.50', status: 'ACTIVE', code: 'P-1' },
    { title: 'Tunnel', budget: null, status: 'DONE', code: 'P-2' },
    { title: 'Dam', budget: null, status: null, code: 'P-3' },
  ]);
  for (const change of [`title = 'Same'`, `budget = '-1'`, `status = 'OPEN'`, 'code = null'])
    await expect(db.sql(`update "Project" set ${change}`)).rejects.toThrow(/constraint/i);
});

describe('when migrations run', () => {
  test('each runs once, in order', async () => {
    const db = await withProjects({}, [{}]);
    const ran: string[] = [];
    const named = (...names) => ({ migrations: names.map((name) => ({ name, up: () => ran.push(name) })) });
    await db.start([project({})], named('b', 'a'));
    await db.start([project({})], named('b', 'a', 'c'));
    await db.start([project({})], named('c'));
    expect(ran).toEqual(['b', 'a', 'c']);
  });

  test('a new database only marks them as done', async () => {
    const db = await upgrades();
    let runs = 0;
    await db.start(
      [project({})],
      only(() => runs++),
    );
    await db.start(
      [project({})],
      only(() => runs++),
    );
    expect(runs).toBe(0);
  });

  test('one that throws undoes those before it, and all run again next time', async () => {
    const db = await withProjects({ name: [] }, [{ name: 'Bridge' }]);
    const Project = project({ title: [] });
    const rename: Migration = { name: 'rename', up: (db) => db.renameField('Project', 'name', 'title') };
    const broken: Migration = { name: 'broken', up: (db) => db.sql`select missing from "Project"` };
    expect(await db.refusal([Project], { migrations: [rename, broken] })).toMatch(
      /migration "broken" failed.*nothing was changed.*column/,
    );
    expect(await (await db.start([Project], { migrations: [rename] })).system.get(Project)).toMatchObject([
      { title: 'Bridge' },
    ]);
  });

  test('they are undone where the models still do not fit', async () => {
    const db = await withProjects({ name: [] }, [{ name: 'Bridge' }]);
    const typo = only((db) => db.renameField('Project', 'name', 'titel'));
    expect(await db.refusal([project({ title: [] })], typo)).toContain('ProjectModel.titel is gone');
  });

  test('steps that are not awaited still run in order, and their failure counts', async () => {
    const db = await withProjects({ a: [] }, [{ a: 'x' }]);
    const careless = (second) =>
      only((db) => {
        void db.renameField('Project', 'a', 'b');
        void db.renameField('Project', second, 'c');
      });
    const Project = project({ c: [] });
    expect(await db.refusal([Project], careless('z'))).toContain('Project has no field "z". It has b.');
    expect(await (await db.start([Project], careless('b'))).system.get(Project)).toMatchObject([{ c: 'x' }]);
  });

  test('each goes to the database that it names', async () => {
    const [main, archive] = [await upgrades(), await upgrades()];
    const databases = { archive: archive.url };
    const old = (fields) => modelOf('Old', fields, { database: 'archive' });
    const [Before, After] = [old({ name: [] }), old({ title: [] })];
    await (await main.start([project({}), Before], { databases })).system.create(Before, [{ name: 'x' }]);
    const migrations: Migration[] = [
      { name: 'a', database: 'archive', up: (db) => db.renameField('Old', 'name', 'title') },
    ];
    const server = await main.start([project({}), After], { databases, migrations });
    expect(await server.system.get(After)).toMatchObject([{ title: 'x' }]);
    await server.close();
  });

  test.each([
    [{}, 'must be a list'],
    [[{ name: 'a' }], 'migrations[0] needs a name and an up function'],
    [
      [
        { name: 'a', up() {} },
        { name: 'a', up() {} },
      ],
      'Two migrations are called "a"',
    ],
    [[{ name: 'a', database: 'x', up() {} }], 'not in `databases`'],
  ])('a mistake in the option is named: %j', async (migrations, message) => {
    await expect(createServer({ models: [], database: ':memory:', migrations } as never)).rejects.toThrow(
      message,
    );
  });
});

describe('the steps', () => {
  test('files, history, references and users follow renames', async () => {
    const db = await upgrades();
    const Staff = modelOf('Staff', {}, { base: UserModel });
    const Old = project({ plan: [typed('file')], meta: [typed('json')], leadId: [belongsTo(() => Staff)] });
    const first = await db.start([Old, Staff]);
    const [ada] = await first.system.create(Staff, [{ email: 'ada@example.com', password: 'a long secret' }]);
    const [{ plan }] = await first
      .as(ada)
      .create(Old, [{ plan: new File(['drawn'], 'plan.txt'), meta: { plan: [1] }, leadId: ada.id }]);

    const Person = modelOf('Person', {}, { base: UserModel });
    const Job = modelOf(
      'Job',
      { drawing: [typed('file')], meta: [typed('json')], leadId: [belongsTo(() => Person)] },
      { key: 'integer' },
    );
    const server = await db.start(
      [Job, Person],
      only(async (db) => {
        await db.renameEntity('Staff', 'Person');
        await db.renameEntity('Project', 'Job');
        await db.renameField('Job', 'plan', 'drawing');
      }),
    );
    const client = await (await clientOf(server)).signIn('ada@example.com', 'a long secret');
    expect((await client.rest('GET', `/api/files/${plan}`)).body).toBe('drawn');
    const { _history } = await client.data(
      '{ _history(entity: "Job", id: 1) { user { id } changes { field to } } }',
    );
    expect(_history).toEqual([
      {
        user: { id: ada.id },
        changes: [
          { field: 'drawing', to: plan },
          { field: 'meta', to: { plan: [1] } },
          { field: 'leadId', to: ada.id },
        ],
      },
    ]);
    expect(await server.system.create(Job, [{ leadId: ada.id }])).toMatchObject([{ id: 2 }]);
    await expect(db.sql('delete from "Person"')).rejects.toThrow(/foreign key/i);
  });

  test.each([
    ['renameField', (db) => db.renameField('Project', 'name', 'old')],
    ['plain SQL', (db) => db.sql`alter table "Project" rename column "name" to "old"`],
  ])('a name that %s frees can be used again, with rules of its own', async (_way, up) => {
    const db = await withProjects({ name: [Unique(), Length(0, 3)] }, [{ name: 'a' }, { name: 'b' }]);
    await db.start([project({ old: [], name: [Unique(), Length(0, 3)] })], only(up));
    expect(await db.sql('select old, name from "Project" order by id')).toEqual([
      { old: 'a', name: null },
      { old: 'b', name: null },
    ]);
    await db.sql(`update "Project" set old = 'long and the same'`);
    await expect(db.sql(`update "Project" set name = 'x'`)).rejects.toThrow(/unique/i);
    await expect(db.sql(`update "Project" set name = 'long' || id`)).rejects.toThrow(/check/i);
  });

  test('the name of a renamed entity can be used again, and references go where the models say', async () => {
    const db = await upgrades();
    const taskOf = (target) => modelOf('Task', { projectId: [belongsTo(() => target)] });
    const Old = project({ name: [Unique()] });
    await (await db.start([Old, taskOf(Old)])).system.create(Old, [{ name: 'a' }]);
    const [Project, Archive] = [
      project({ name: [Unique()] }),
      modelOf('Archive', { name: [] }, { key: 'integer' }),
    ];
    const Task = taskOf(Project);
    const { system } = await db.start(
      [Project, Archive, Task],
      only((db) => db.renameEntity('Project', 'Archive')),
    );
    await system.create(Project, [{ id: 7 }]);
    expect(await system.create(Task, [{ projectId: 7 }])).toHaveLength(1);
    expect(await system.get(Archive)).toMatchObject([{ name: 'a' }]);
  });

  test.each([
    ['string', '12', 'integer', 12],
    ['integer', 12, 'string', '12'],
    ['float', 0.25, 'decimal', '0.25'],
    ['date', '2021-03-14', 'datetime', new Date('2021-03-14T00:00:00Z')],
    ['boolean', true, 'json', true],
  ])('a %s %j converts to a %s with no function given', async (from, old, to, fresh) => {
    const db = await withProjects(
      { value: [typed(from)] },
      Array.from({ length: 1001 }, () => ({ value: old })),
    );
    await db.sql('create index by_owner on "Project" (owner)');
    const Project = project({ value: [typed(to)] });
    const rows = await (
      await db.start(
        [Project],
        only((db) => db.convertField('Project', 'value', to as 'string')),
      )
    ).system.get(Project);
    expect(rows.map(({ value }) => value)).toEqual(Array.from({ length: 1001 }, () => fresh));
    expect(JSON.stringify((await db.contents()).catalogue)).toContain('by_owner');
  });

  test('a field can be converted twice in one start, whatever text its keys hold', async () => {
    const db = await upgrades();
    const part = (type) => modelOf('Part', { size: [typed(type)] }, { key: 'text' });
    const [Old, Part] = [part('string'), part('decimal')];
    await (
      await db.start([Old])
    ).system.create(
      Old,
      Array.from({ length: 1001 }, (_, at) => ({ id: `it's \\ ${at}`, size: '12' })),
    );
    const { system } = await db.start(
      [Part],
      only(async (db) => {
        await db.convertField('Part', 'size', 'integer');
        await db.convertField('Part', 'size', 'decimal', (size: number) => size / 10);
      }),
    );
    expect(await system.count(Part, { where: { size: '1.2' } })).toBe(1001);
  });

  test('a type can be changed in plain SQL too', async () => {
    const db = await withProjects({ size: [Length(0, 3)] }, [{ size: '12' }]);
    const Project = project({ size: [typed('integer')] });
    const { system } = await db.start(
      [Project],
      only(async (db) => {
        await db.sql`alter table "Project" add "number" integer`;
        await db.sql`update "Project" set "number" = cast("size" as integer)`;
        await db.sql`alter table "Project" drop "size"`;
        await db.sql`alter table "Project" rename "number" to "size"`;
      }),
    );
    expect(await system.get(Project)).toMatchObject([{ size: 12 }]);
  });

  test('a column that plain SQL made has to hold values of its field’s type', async () => {
    const db = await withProjects({ text: [] }, [{ text: 'soon' }]);
    const rename = only((db) => db.sql`alter table "Project" rename column "text" to "due"`);
    expect(await db.refusal([project({ due: [typed('date')] })], rename)).toMatch(
      /ProjectModel\.due.*(not a valid date|from text to date)/,
    );
  });

  test('dropping a field or an entity deletes its files', async () => {
    const db = await upgrades();
    const Folder = modelOf('Folder', { icon: [typed('file')] });
    const Old = project({ name: [], plan: [typed('file')], folderId: [belongsTo(() => Folder)] });
    const { system } = await db.start([Old, Folder]);
    const [folder] = await system.create(Folder, [{ icon: new File(['a'], 'a') }]);
    await system.create(Old, [{ name: 'Bridge', plan: new File(['b'], 'b'), folderId: folder.id }]);
    const Project = project({ name: [] });
    const server = await db.start(
      [Project],
      only(async (db) => {
        await db.dropEntity('Folder');
        for (const field of ['plan', 'folderId', 'never'])
          if (await db.has('Project', field)) await db.dropField('Project', field);
      }),
    );
    expect(await server.system.get(Project)).toMatchObject([{ name: 'Bridge' }]);
    expect(await db.sql('select id from _files')).toEqual([]);
  });

  test('SQL takes booleans and instants, and may not leave references dangling', async () => {
    const db = await upgrades();
    const Project = project({
      done: [typed('boolean')],
      at: [typed('datetime')],
      parentId: [belongsTo(() => Project)],
    });
    await (await db.start([Project])).system.create(Project, [{ id: 1 }, { id: 2, parentId: 1 }]);
    expect(
      await db.refusal(
        [Project],
        only((db) => db.sql`delete from "Project" where id = 1`),
      ),
    ).toMatch(/Project.parentId/);
    const at = new Date('2020-08-27T13:05:00Z');
    const { system } = await db.start(
      [Project],
      only((db) => db.sql`update "Project" set done = ${true}, at = ${at}`),
    );
    expect(await system.count(Project, { where: { done: true, at } })).toBe(2);
  });

  test('an email address that SQL changed signs in', async () => {
    const db = await upgrades();
    const User = modelOf('User', {}, { base: UserModel });
    await (
      await db.start([User])
    ).system.create(User, [{ email: 'ada@old.example', password: 'a long secret' }]);
    const server = await db.start(
      [User],
      only((db) => db.sql`update "User" set email = replace(email, 'old', 'New')`),
    );
    const client = await (await clientOf(server)).signIn('ada@new.example', 'a long secret');
    expect((await client.rest('GET', '/api/account/me')).body.email).toBe('ada@New.example');
  });

  test.each<[string, Migration['up']]>([
    [
      'Project.size in the row with id 2: "12x" is not a valid integer',
      (db) => db.convertField('Project', 'size', 'integer'),
    ],
    ['has to return a value or null', (db) => db.convertField('Project', 'size', 'integer', () => undefined)],
    ['"int" is not one of the field types', (db) => db.convertField('Project', 'size', 'int' as never)],
    ['Project.id is the server', (db) => db.convertField('Project', 'id', 'uuid')],
    ['There is no entity "Projects". The database has Project.', (db) => db.dropEntity('Projects')],
    ['The name "a"b" must be a letter', (db) => db.renameField('Project', 'size', 'a"b')],
    ['db.sql is a template tag', (db) => db.sql('select 1' as never)],
  ])('a step that cannot be done says why: %s', async (message, up) => {
    const db = await withProjects({ size: [] }, [{ size: '1' }, { size: '12x' }]);
    expect(await db.refusal([project({ size: [] })], only(up))).toContain(message);
  });
});
