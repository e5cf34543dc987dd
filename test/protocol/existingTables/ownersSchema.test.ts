import { attribute, belongsTo, entity, Model, UserModel, Validators } from 'entity-admin/model';
import { copyFile, readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { OPEN } from '../../fixtures/companies.js';
import { models as format1, Specimen } from '../../fixtures/format1/models.js';
import { isPostgres } from '../../support/createDatabase.js';
import { byDialect, existingDatabase, SERIAL } from '../../support/existingDatabase.js';
import { ownersSchema, tableNames } from '../../support/readSchema.js';
import { PASSWORD } from '../../support/startServer.js';

const FILMS = `create table film (id ${SERIAL}, title text, sequel_id integer); insert into film (title) values ('Alien')`;

/** On a table of the server's own, each of these options would make an index or a constraint. */
@entity('Film', 'Film', { table: 'film', key: 'integer', indexes: ['title'] })
class Film extends Model<number> {
  static acls = OPEN;
  @Validators.Required() @Validators.Unique() @Validators.Length(1, 40) @attribute() title?: string;
  @belongsTo(() => Film, { column: 'sequel_id' }) sequelId?: number;
}

@entity('Operator')
class Operator extends UserModel {
  @belongsTo(() => Film) favouriteId?: number;
}

test("two starts, a sign-in and writes leave the owner's schema as it was", async () => {
  const db = await existingDatabase(FILMS);
  const before = await ownersSchema(db.url);
  await db.start([Film, Operator]).then(db.stop);
  const app = await db.start([Film, Operator]);
  await app.system.create(Operator, [{ email: 'ada@example.com', password: PASSWORD, favouriteId: 1 }]);
  const ada = await app.signIn('ada@example.com');
  await ada.data(`mutation { createFilm(films: [{ title: "Aliens" }]) { id }
    updateFilm(films: [{ id: 1, title: "Alien 1" }]) { id } deleteFilm(filmIds: [2]) { id } }`);
  await db.stop();
  expect((await ownersSchema(db.url)).filter((line) => isPostgres || !line.includes('"Operator'))).toEqual(
    before,
  );
  expect(await db.column('select title from film')).toEqual(['Alien 1']);
});

test("the server's tables, and a user entity without a table, go to entity_admin or stay in the file", async () => {
  const db = await existingDatabase(FILMS);
  await db.start([Film, Operator]);
  const [own, theirs] = byDialect(['entity_admin.', 'public.'], ['', '']);
  const names = await tableNames(db.url);
  expect(names).toEqual(expect.arrayContaining([`${own}_audit`, `${own}_sessions`]));
  expect(names.filter((name) => !name.startsWith(`${own}_`))).toEqual([`${own}Operator`, `${theirs}film`]);
});

test("the server's tables do not keep another program from deleting its rows", async () => {
  const db = await existingDatabase(FILMS);
  const { system } = await db.start([Film, Operator]);
  await system.create(Operator, [{ email: 'ada@example.com', favouriteId: 1 }]);
  await db.run('delete from film');
  expect(await system.get(Operator, { include: ['favourite'] })).toMatchObject([{ favourite: null }]);
});

test('a table stays as it is when its model is removed', async () => {
  const db = await existingDatabase(FILMS);
  const before = await ownersSchema(db.url);
  await db.start([Film]).then(db.stop);
  await db.start([]).then(db.stop);
  expect(await ownersSchema(db.url)).toEqual(before);
  expect(await db.column('select title from film')).toEqual(['Alien']);
});

test.each([
  ['dropEntity', ['Film']],
  ['dropField', ['Film', 'title']],
  ['renameField', ['Film', 'title', 'name']],
  ['addField', ['Film', 'plot', 'text']],
  ['renameEntity', ['Film', 'Movie']],
])("the migration step %s does not change the owner's table", async (step, parameters) => {
  const db = await existingDatabase(FILMS);
  const before = await ownersSchema(db.url);
  await db.start([Film]).then(db.stop);
  const migrations = [{ name: 'step', up: (steps) => steps[step](...parameters) }];
  await Promise.allSettled([db.start([Film], { migrations })]);
  expect(await ownersSchema(db.url)).toEqual(before);
});

test('an app of format 1 that adds an entity with a table keeps its rows, users and history', async () => {
  const db = await existingDatabase('select 1');
  const file = new URL(`../../fixtures/format1/database.${isPostgres ? 'sql' : 'sqlite'}`, import.meta.url);
  await (isPostgres ? db.run(await readFile(file, 'utf8')) : copyFile(file, db.url));
  const specimens = await (await db.start(format1)).system.get(Specimen);
  await db.stop();
  await db.run(FILMS);
  const tables = await tableNames(db.url);

  const app = await db.start([...format1, Film]);
  expect(await tableNames(db.url)).toEqual(tables);
  expect(await app.system.get(Specimen)).toEqual(specimens);
  const ada = await app.signIn('åda@example.com');
  await ada.data('mutation { updateFilm(films: [{ id: 1, title: "Alien 1" }]) { id } }');
  expect(
    await ada.data(
      `{ old: _history(entity: "Specimen", id: 1) { action } new: _history(entity: "Film", id: 1) { action } }`,
    ),
  ).toEqual({ old: [{ action: 'update' }, { action: 'create' }], new: [{ action: 'update' }] });
});

test('users in entity_admin are still there when the last entity with a table is removed', async () => {
  @entity('Operator')
  class Plain extends UserModel {}
  const db = await existingDatabase(FILMS);
  await (await db.start([Film, Plain])).system.create(Plain, [{ email: 'ada@example.com' }]);
  await db.stop();
  expect(await (await db.start([Plain])).system.get(Plain)).toMatchObject([{ email: 'ada@example.com' }]);
});
