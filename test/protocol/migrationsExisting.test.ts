import BetterSqlite from 'better-sqlite3';
import { belongsTo, Validators } from 'entity-admin/model';
import type { Migration } from 'entity-admin/server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { isPostgres } from '../support/createDatabase.js';
import { modelOf, upgrades } from '../support/upgrades.js';

const only = (up: Migration['up']) => ({ migrations: [{ name: 'step', up }] });
const Film = modelOf('Film', { title: [] }, { key: 'integer', table: 'movie' });

async function withMovies() {
  const db = await upgrades();
  await db.sql('create table movie (id integer primary key, title text, extra text)');
  await db.sql(`insert into movie values (1, 'Alien', 'kept')`);
  return db;
}

function warnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.flat().join('\n');
}

test('a name that is taken leads to the option `table`', async () => {
  const db = await withMovies();
  // To SQLite, a name that differs only in letter case is taken too.
  expect(await db.refusal([modelOf(isPostgres ? 'movie' : 'Movie', { title: [] })])).toContain(
    "the option table: 'movie'",
  );
});

test('the steps of a migration refuse to alter an existing table', async () => {
  const db = await withMovies();
  await db.start([Film]);
  const STEPS: Migration['up'][] = [
    (steps) => steps.addField('Film', 'year', 'integer'),
    (steps) => steps.renameField('Film', 'title', 'name'),
    (steps) => steps.convertField('Film', 'title', 'text'),
    (steps) => steps.dropField('Film', 'title'),
    (steps) => steps.renameEntity('Film', 'Picture'),
    (steps) => steps.dropEntity('Film'),
  ];
  for (const up of STEPS)
    expect(await db.refusal([Film], only(up))).toContain('Film is kept in an existing table');
});

test('the owner of an existing table can drop it although a table of the server refers to it', async () => {
  const db = await withMovies();
  const Review = modelOf('Review', { filmId: [belongsTo(() => Film)] });
  const server = await db.start([Film, Review]);
  await server.system.create(Review, [{ filmId: 1 }]);
  await expect(server.system.create(Review, [{ filmId: 2 }])).rejects.toMatchObject({ code: 'VALIDATION' });
  await db.sql('drop table movie');
  expect(await server.system.count(Review)).toBe(1);
});

describe('an entity that had a table of the server', () => {
  const Own = modelOf('Film', { title: [] }, { key: 'integer' });

  test('can name that table, which is then left alone until the option goes', async () => {
    const db = await upgrades();
    await (await db.start([Own])).system.create(Own, [{ title: 'Alien' }]);
    const said = warnings();
    const Mapped = modelOf('Film', { title: [Validators.Required()] }, { key: 'integer', table: 'Film' });
    const contents = await db.contents();
    await db.start([Mapped]);
    expect(await db.contents()).toEqual(contents);
    expect(
      await db.refusal(
        [Mapped],
        only((steps) => steps.dropEntity('Film')),
      ),
    ).toContain('existing table');
    expect(said()).not.toContain('dropEntity');
    expect(await (await db.start([Own])).system.get(Own)).toMatchObject([{ title: 'Alien' }]);
  });

  test('can move to another table and drop its former one, and keeps its history', async () => {
    const db = await withMovies();
    await db.start([Own]);
    const said = warnings();
    await (await db.start([Film])).system.update(Film, [{ id: 1, title: 'Aliens' }]);
    expect(said()).toContain("db.dropEntity('Film')");
    await db.start(
      [Film],
      only((steps) => steps.dropEntity('Film')),
    );
    await expect(db.sql('select 1 from "Film"')).rejects.toThrow(/Film/);
    expect(await db.sql('select * from movie')).toEqual([{ id: 1, title: 'Aliens', extra: 'kept' }]);
    expect(await db.sql('select entity, action from _audit')).toEqual([{ entity: 'Film', action: 'update' }]);
  });
});

test('a reference that dangles between tables of the owner does not stop a migration', async () => {
  const db = await withMovies();
  if (isPostgres) {
    await db.sql(
      'create table part as select 9 as movie_id; alter table part add foreign key (movie_id) references movie not valid',
    );
  } else {
    new BetterSqlite(db.url)
      .exec(
        'pragma foreign_keys = off; create table part (movie_id references movie); insert into part values (9)',
      )
      .close();
  }
  const [Note, Renamed] = [modelOf('Note', { text: [] }), modelOf('Note', { body: [] })];
  await (await db.start([Film, Note])).system.create(Note, [{ text: 'Done' }]);
  const { system } = await db.start(
    [Film, Renamed],
    only((steps) => steps.renameField('Note', 'text', 'body')),
  );
  expect(await system.get(Renamed)).toMatchObject([{ body: 'Done' }]);
});
