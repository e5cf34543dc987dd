import { attribute, belongsTo, Validators } from 'entity-admin/model';
import { createServer, type Migration } from 'entity-admin/server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { modelOf, upgrades } from '../support/upgrades.js';

const { Required, Length, Unique } = Validators;
const note = (fields = {}, options = {}) =>
  modelOf('Note', { title: [], ...fields }, { key: 'integer', ...options });
const only = (up: Migration['up']) => ({ migrations: [{ name: 'step', up }] });

function hearWarnings(): () => string {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.splice(0).join('\n');
}

/** The second release runs throughout. It adds a field with rules, a reference, and entities at both ends of one. */
async function rolling() {
  const db = await upgrades();
  const Old = note();
  await (await db.start([Old])).system.create(Old, [{ title: 'One' }, { title: 'Two' }]);
  const Folder = modelOf('Folder', {});
  const Note = note(
    { code: [Unique(), Length(0, 3)], folderId: [belongsTo(() => Folder)] },
    { indexes: [['title', 'code']] },
  );
  const Comment = modelOf('Comment', { noteId: [belongsTo(() => Note, { onDelete: 'cascade' })] });
  const server = await createServer({ models: [Note, Folder, Comment], database: db.url });
  onTestFinished(server.close);
  const newer: Awaited<ReturnType<typeof db.start>>['system'] = server.system;
  return { db, Old, Note, Folder, Comment, newer, warnings: hearWarnings() };
}

test('an older release restarts beside a newer one, changes nothing, and says what it lacks', async () => {
  const { db, Old, Note, Comment, newer, warnings } = await rolling();
  for (const code of ['a', 'b']) {
    const before = await db.contents();
    await db.start([Old]);
    expect(await db.contents()).toEqual(before);
    const said = warnings();
    expect(said).toMatch(/column Note\.code is not in the models.*db\.dropField\('Note', 'code'\)/);
    expect(said).toMatch(/table Comment is not in the models.*db\.dropEntity\('Comment'\)/);
    expect(await newer.update(Note, [{ id: 1, code }])).toMatchObject([{ code }]);
    await newer.create(Comment, [{ noteId: 1 }]);
  }
});

test('an older release reads, writes and deletes beside the newer one’s values and references', async () => {
  const { db, Old, Note, Folder, Comment, newer } = await rolling();
  const [folder] = await newer.create(Folder, [{}]);
  await newer.update(Note, [
    { id: 1, code: 'a' },
    { id: 2, folderId: folder.id },
  ]);
  await newer.create(Comment, [{ noteId: 1 }]);
  const { system } = await db.start([Old]);
  await system.update(Old, [{ id: 1, title: 'First' }]);
  await system.create(Old, [{ title: 'Three' }]);
  await system.delete(Old, [2]);
  await expect(system.delete(Old, [1])).rejects.toMatchObject({
    code: 'CONFLICT',
    message: expect.stringContaining('still used'),
  });
  expect(await system.get(Old)).toMatchObject([{ title: 'First' }, { title: 'Three' }]);
  expect(await newer.get(Note)).toMatchObject([{ code: 'a' }, { code: null }]);
  expect(await newer.count(Comment)).toBe(1);
});

test('a column that stays keeps its values, rules and indexes through a change of its table', async () => {
  const { db, Note, Folder, Comment, newer } = await rolling();
  await newer.update(Note, [{ id: 1, code: 'a' }]);
  const indexes = async () =>
    (await db.contents()).catalogue.filter(({ line }) => /^create (unique )?index/i.test(String(line)));
  const before = await indexes();
  await db.start([note({ title: [Required()] })]);
  expect(await indexes()).toEqual(before);
  await expect(db.sql(`update "Note" set code = 'long' where id = 1`)).rejects.toThrow(/check/i);
  await expect(db.sql(`update "Note" set "folderId" = '${crypto.randomUUID()}'`)).rejects.toThrow(
    /foreign key/i,
  );
  expect(await (await db.start([Note, Folder, Comment])).system.get(Note)).toMatchObject([{ code: 'a' }, {}]);
});

test('a migration drops what stayed, and the warnings end', async () => {
  const { db, Old, Note, Folder, newer, warnings } = await rolling();
  await newer.update(Note, [{ id: 1, code: 'a' }]);
  await newer.create(Folder, [{}]);
  const folder: Migration = { name: 'folder', up: (steps) => steps.dropEntity('Folder') };
  // The column that referred to it is still there.
  await (await db.start([Old], { migrations: [folder] })).system.create(Old, [{}]);
  expect(warnings()).toContain('Note.folderId');
  await db.start(
    [Old],
    only(async (steps) => {
      await steps.dropEntity('Comment');
      for (const field of ['code', 'folderId']) await steps.dropField('Note', field);
    }),
  );
  expect(warnings()).toBe('');
  expect(JSON.stringify((await db.contents()).catalogue)).not.toMatch(/code|folder|Comment/i);
});

test('a required column of an empty table stays as an optional one', async () => {
  hearWarnings();
  const db = await upgrades();
  await db.start([note({ code: [Required()] })]);
  const Note = note();
  await (await db.start([Note])).system.create(Note, [{}]);
  expect(await db.sql('select code from "Note"')).toEqual([{ code: null }]);
});

test('a column with values that is gone beside a new one of any type stops the start', async () => {
  const { db, Note, newer } = await rolling();
  await newer.update(Note, [{ id: 1, code: '12' }]);
  expect(await db.refusal([note({ number: [attribute({ type: 'integer' })] })])).toMatch(
    /NoteModel\.code is gone.*db\.renameField/,
  );
});

test('an entity with rows that moves to another database stops the start', async () => {
  const { db } = await rolling();
  expect(await db.refusal([note({}, { database: 'other' })], { databases: { other: ':memory:' } })).toContain(
    "Note is gone from this database's models but has 2 rows",
  );
});

test('a step may take the name of an empty column or table that stayed, and of no other', async () => {
  const { db } = await rolling();
  const Folder = modelOf('Folder', { code: [], folderId: [] }, { key: 'integer' });
  expect(
    await db.refusal(
      [Folder],
      only((steps) => steps.renameEntity('Folder', 'note')),
    ),
  ).toContain('There is an entity "Note" already, with 2 rows');
  const { system } = await db.start(
    [Folder],
    only(async (steps) => {
      await steps.renameField('Note', 'title', 'code');
      await steps.addField('Note', 'folderId', 'string');
      await steps.renameEntity('Note', 'Folder');
    }),
  );
  expect(await system.get(Folder)).toMatchObject([{ code: 'One' }, { code: 'Two' }]);
});
