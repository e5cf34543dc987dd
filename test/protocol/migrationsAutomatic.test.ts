import { attribute, belongsTo, UserModel, Validators } from 'entity-admin/model';
import { createServer } from 'entity-admin/server';
import { describe, expect, test } from 'vitest';
import { isPostgres } from '../support/createDatabase.js';
import { modelOf, upgrades } from '../support/upgrades.js';

const { Required, Length, Min, Max, Unique } = Validators;
const typed = (type) => attribute({ type });
const enumOf = (...keys) => attribute({ options: Object.fromEntries(keys.map((key) => [key, key])) });
const note = (fields, options?) => modelOf('Note', fields, { key: 'integer', ...options });

async function withNotes(fields, rows) {
  const db = await upgrades();
  const Note = note(fields);
  await (await db.start([Note])).system.create(Note, rows);
  return db;
}

describe('changes that apply by themselves', () => {
  test('unchanged models change nothing', async () => {
    const fields = () => ({ title: [Required(), Unique()], state: [enumOf('A', 'B')] });
    const db = await withNotes(fields(), [{ title: 'One' }]);
    const before = await db.contents();
    await db.start([note(fields())]);
    expect(await db.contents()).toEqual(before);
  });

  test('a new entity, field and reference are there beside the old rows', async () => {
    const db = await withNotes({ title: [] }, [{ title: 'One' }]);
    const Folder = modelOf('Folder', { name: [] });
    const Note = note({ title: [], pages: [typed('integer')], folderId: [belongsTo(() => Folder)] });
    const { system } = await db.start([Note, Folder]);
    const [folder] = await system.create(Folder, [{ name: 'Inbox' }]);
    await system.update(Note, [{ id: 1, pages: 3, folderId: folder.id }]);
    expect(await system.get(Note, { include: ['folder'] })).toMatchObject([
      { title: 'One', pages: 3, folder: { name: 'Inbox' } },
    ]);
    await expect(db.sql('delete from "Folder"')).rejects.toThrow(/foreign key/i);
  });

  test.each([
    ['string', "it's"],
    ['integer', 0],
    ['float', 1.5],
    ['decimal', '90071992547409.9312'],
    ['boolean', false],
    ['date', '2021-03-14'],
    ['time', '13:05:00'],
    ['datetime', new Date('2020-08-27T13:05:00Z')],
    ['json', { a: [1] }],
  ])('the default of a new required %s field fills the old rows', async (type, value) => {
    const db = await withNotes({}, [{}, {}]);
    const Note = note({ extra: [typed(type), Required()] }, { defaults: () => ({ extra: value }) });
    const { system } = await db.start([Note]);
    expect(await system.get(Note)).toMatchObject([{ extra: value }, { extra: value }]);
    await expect(db.sql('update "Note" set extra = null')).rejects.toThrow(/not.null/i);
  });

  test('a default that differs each time gives each row its own value', async () => {
    const db = await withNotes(
      {},
      Array.from({ length: 2100 }, () => ({})),
    );
    const Note = note(
      { token: [Required(), Unique()] },
      { defaults: () => ({ token: crypto.randomUUID() }) },
    );
    const rows = await (await db.start([Note])).system.get(Note);
    expect(new Set(rows.map(({ token }) => token)).size).toBe(2100);
  });

  test('a new required field needs no default while the table is empty', async () => {
    const db = await withNotes({}, []);
    const Note = note({ title: [Required()] });
    expect(await (await db.start([Note])).system.create(Note, [{ title: 'One' }])).toHaveLength(1);
  });

  test('an index comes and goes with its declaration', async () => {
    const db = await withNotes({ pages: [typed('integer')] }, [{ pages: 1 }]);
    const before = await db.contents();
    await db.start([note({ pages: [typed('integer')] }, { indexes: ['pages'] })]);
    expect(JSON.stringify((await db.contents()).catalogue)).toMatch(/index [^(]*Note_pages/i);
    await db.start([note({ pages: [typed('integer')] })]);
    expect(await db.contents()).toEqual(before);
  });

  test.each([
    ['a new enum option', [enumOf('A')], [enumOf('A', 'B')], 'A', 'B'],
    ['no longer required', [Required()], [], 'a', null],
    ['a greater length', [Length(0, 2)], [Length(0, 9)], 'a', 'longer'],
    ['a lower minimum', [Min(5)], [Min(1)], 5, 1],
    ['no longer unique', [Unique()], [], 'a', 'a'],
    ['string to text', [], [typed('text')], 'a', 'two\nlines'],
  ])('a loosened field takes new values: %s', async (_name, before, after, old, fresh) => {
    const db = await withNotes({ value: before }, [{ value: old }]);
    const Note = note({ value: after });
    const { system } = await db.start([Note]);
    await system.create(Note, [{ value: fresh }]);
    expect(await system.get(Note)).toMatchObject([{ value: old }, { value: fresh }]);
  });

  test('an empty field or entity may change its letter case, its type or its key', async () => {
    const db = await upgrades();
    const Folder = modelOf('Folder', { parentId: [belongsTo(() => Folder)] });
    const Tag = modelOf('Tag', {});
    const Old = note({
      Pages: [],
      size: [Length(1, 3)],
      folderId: [belongsTo(() => Folder)],
      tagId: [belongsTo(() => Tag)],
    });
    await (await db.start([Old, Folder, Tag])).system.create(Old, [{}]);

    const Counted = modelOf('Folder', { parentId: [belongsTo(() => Counted)] }, { key: 'integer' });
    const Note = note({ pages: [], size: [typed('integer')], folderId: [belongsTo(() => Counted)] });
    const { system } = await db.start([Note, Counted, modelOf('TAG', {})]);
    expect(await system.create(Counted, [{}])).toMatchObject([{ id: 1 }]);
    expect(await system.update(Note, [{ id: 1, size: 12345, folderId: 1 }])).toMatchObject([
      { size: 12345, folderId: 1 },
    ]);
    expect(JSON.stringify(await db.contents())).not.toMatch(/Pages|Tag\b/);
    await expect(db.sql('delete from "Folder"')).rejects.toThrow(/foreign key/i);
  });

  test('rows can sign in once their entity becomes a user entity', async () => {
    const db = await withNotes({ email: [] }, [{ email: 'Ada@Example.com' }]);
    const Note = note({}, { base: UserModel });
    const server = await db.start([Note]);
    await server.system.update(Note, [{ id: 1, password: 'a long secret' }]);
    const body = JSON.stringify({ username: 'ada@example.COM', password: 'a long secret' });
    const headers = { 'content-type': 'application/json' };
    const response = await server.fetch(
      new Request('http://localhost/api/authorization/login', { method: 'POST', headers, body }),
    );
    expect(response.status).toBe(200);
  });
});

const TIGHTENED = [
  ['have a value', [], [Required()], 'a', null, 'null'],
  ['not be blank', [], [Required()], 'a', ' ', "' '"],
  ['have at most 2 characters', [], [Length(0, 2)], 'éé', 'abc', "'abc'"],
  ['have at least 2 characters', [], [Length(2)], 'ab', 'a', "'a'"],
  ['be at least 10', [typed('decimal')], [typed('decimal'), Min(10)], '100', '9.5', "'9.5'"],
  ['be at most 10', [typed('integer')], [typed('integer'), Max(10)], 9, 11, '11'],
  ['be one of A', [enumOf('A', 'B')], [enumOf('A')], 'A', 'B', "'B'"],
] as const;

describe.each(TIGHTENED)('a field that now has to %s', (demand, before, after, good, bad, badSql) => {
  test('becomes a constraint where the rows meet it', async () => {
    const db = await withNotes({ value: before }, [{ value: good }]);
    await db.start([note({ value: after })]);
    await expect(db.sql(`update "Note" set value = ${badSql}`)).rejects.toThrow(/constraint/i);
  });

  test('stops the start where a row does not', async () => {
    const db = await withNotes({ value: before }, [{ value: good }, { value: bad }]);
    expect(await db.refusal([note({ value: after, other: [] })])).toContain(
      `NoteModel.value must ${demand}, which fails in 1 row (id 2). Loosen the rule, or mend the data`,
    );
  });
});

describe('changes that stop the start and leave all as it was', () => {
  test('a removed field that is required and holds data', async () => {
    const db = await withNotes({ title: [Required()] }, [{ title: 'One' }]);
    expect(await db.refusal([note({})])).toMatch(
      /NoteModel\.title is gone.*1 row \(id 1\).*db\.dropField\('Note', 'title'\)/,
    );
  });

  test('a renamed field, with the call that renames it', async () => {
    const db = await withNotes({ title: [] }, [{ title: 'One' }]);
    expect(await db.refusal([note({ Title: [] })])).toContain(`db.renameField('Note', 'title', 'Title')`);
  });

  test('an entity with rows that is gone while another is new', async () => {
    const db = await withNotes({}, [{}, {}]);
    expect(await db.refusal([modelOf('Memo', {})])).toMatch(
      /Note is gone.*2 rows.*db\.renameEntity.*db\.dropEntity/,
    );
  });

  test.each(['integer', 'date', 'decimal', 'json'])('a string that becomes a %s', async (type) => {
    const db = await withNotes({ value: [] }, [{ value: '12' }]);
    expect(await db.refusal([note({ value: [typed(type)] })])).toMatch(
      new RegExp(`NoteModel.value changed from string to ${type}.*db.convertField`),
    );
  });

  test('another kind of key', async () => {
    const db = await withNotes({}, [{}]);
    expect(await db.refusal([note({}, { key: 'uuid' })])).toMatch(
      /NoteModel\.id changed from integer to uuid.*copy the rows/,
    );
  });

  test('a new required field without a default', async () => {
    const db = await withNotes({}, [{}]);
    expect(await db.refusal([note({ title: [Required()] })])).toMatch(
      /NoteModel\.title must have a value.*Give the new field a default/,
    );
  });

  test('a unique field whose values repeat', async () => {
    const db = await withNotes({ title: [] }, [{}, {}, { title: 'a' }, { title: 'a' }]);
    expect(await db.refusal([note({ title: [Unique()] })])).toContain(
      'NoteModel.title must be unique, which fails in 2 rows (such as id 3)',
    );
  });

  test('unique decimals that differ only in their zeros', async () => {
    const db = await withNotes({ price: [typed('decimal')] }, [{ price: '1.5' }, { price: '1.50' }]);
    expect(await db.refusal([note({ price: [typed('decimal'), Unique()] })])).toContain(
      'NoteModel.price must be unique',
    );
  });

  test('a reference to rows that do not exist', async () => {
    const db = await withNotes({ parentId: [typed('integer')] }, [{}, { parentId: 1 }, { parentId: 9 }]);
    const Note = note({ parentId: [belongsTo(() => Note)] });
    expect(await db.refusal([Note])).toContain(
      'NoteModel.parentId must be the id of a row of Note, which fails in 1 row (id 3)',
    );
  });

  test('all reasons are given at once, and the old models still start', async () => {
    const db = await withNotes({ a: [], b: [] }, [{ a: 'x', b: 'y' }]);
    expect(await db.refusal([note({ b: [typed('date')], c: [] })])).toMatch(
      /\n- NoteModel\.a .*\n- NoteModel\.b /,
    );
    const Note = note({ a: [], b: [] });
    expect(await (await db.start([Note])).system.get(Note)).toMatchObject([{ a: 'x', b: 'y' }]);
  });

  test('a newer format', async () => {
    const db = await withNotes({}, [{}]);
    expect(await db.sql(`select value from _entity_admin where key = 'format'`)).toEqual([{ value: '1' }]);
    await db.sql(`update _entity_admin set value = '2' where key = 'format'`);
    expect(await db.refusal([note({ title: [] })])).toMatch(
      /format version 2.*reads version 1.*Install the newer/,
    );
  });

  test.each([
    [
      `create table "${isPostgres ? 'Note' : 'note'}" (id integer)`,
      /NoteModel needs the table "Note".*did not make/,
    ],
    ['create view "Note" as select 1 as id', /NoteModel needs the table "Note"/],
    ['create table _files (path text)', /"_files" that entity-admin did not make/],
    ['create table _entity_admin (path text)', /no valid format version/],
  ])('something else of the same name: %s', async (statement, message) => {
    const db = await upgrades();
    await db.sql(statement);
    expect(await db.refusal([note({})])).toMatch(message);
  });
});

describe('what is not the server’s own', () => {
  test('the app’s tables, columns, indexes and views outlive a change of their table', async () => {
    const db = await withNotes({ title: [], gone: [] }, [{ title: 'One' }]);
    await db.sql(`alter table "Note" add column "odd, (name" text default 'a,b)' /* , */`);
    await db.sql('create unique index by_title on "Note" (lower(title))');
    await db.sql('create index by_gone on "Note" (gone)');
    await db.sql('create view titles as select title from "Note"');
    await db.sql('create table stars (note integer references "Note" (id) on delete cascade)');
    await db.sql('insert into stars values (1)');
    const Note = note({ title: [Required()] });
    const migrations = [{ name: 'gone', up: (steps) => steps.dropField('Note', 'gone') }];
    const { system } = await db.start([Note], { migrations });
    expect(await db.sql('select * from titles, stars')).toEqual([{ title: 'One', note: 1 }]);
    await expect(system.create(Note, [{ title: 'ONE' }])).rejects.toMatchObject({ code: 'CONFLICT' });
    await system.create(Note, [{ title: 'Two' }]);
    expect(await db.sql('select "odd, (name" as odd from "Note"')).toEqual([
      { odd: 'a,b)' },
      { odd: 'a,b)' },
    ]);
    await system.delete(Note, [1]);
    expect(await db.sql('select * from stars')).toEqual([]);
  });

  test.runIf(!isPostgres)(
    'a trigger outlives SQLite’s copying of its table, and does not fire for it',
    async () => {
      const db = await withNotes({ title: [] }, [{ title: 'One' }]);
      await db.sql('create table seen (title text)');
      await db.sql('create trigger see after insert on note begin insert into seen values (new.title); end');
      const Note = note({ title: [Required()] });
      await (await db.start([Note])).system.create(Note, [{ title: 'Two' }]);
      expect(await db.sql('select * from seen')).toEqual([{ title: 'Two' }]);
    },
  );

  test.each([[[3]], [[1, 2, 3]]])('the keys of deleted rows %j do not come back', async (ids) => {
    const db = await withNotes({ title: [] }, [{ title: 'a' }, { title: 'b' }, { title: 'c' }]);
    await db.sql(`delete from "Note" where id in (${ids.join()})`);
    const Note = note({ title: [Required()] });
    expect(await (await db.start([Note])).system.create(Note, [{ title: 'd' }])).toMatchObject([{ id: 4 }]);
  });

  test('a server that is running goes on while another adds a field', async ({ onTestFinished }) => {
    const db = await withNotes({ title: [] }, [{ title: 'One' }]);
    const Old = note({ title: [] });
    const old = await createServer({ models: [Old], database: db.url });
    onTestFinished(old.close);
    await old.system.get(Old);
    await db.start([note({ title: [Length(0, 9)], pages: [typed('integer')] })]);
    await old.system.create(Old, [{ title: 'Two' }]);
    expect(await old.system.get(Old)).toMatchObject([{ title: 'One' }, { title: 'Two' }]);
  });
});
