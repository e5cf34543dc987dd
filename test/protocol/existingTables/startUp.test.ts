import { attribute, belongsTo, UserModel } from 'entity-admin/model';
import { afterAll, describe, expect, test } from 'vitest';
import { existingDatabase, SERIAL, warningsOf } from '../../support/existingDatabase.js';
import { tableNames } from '../../support/readSchema.js';
import { modelOf } from '../../support/upgrades.js';

const db = await existingDatabase(
  `create table film (film_id ${SERIAL}, title text, released date, minutes integer, views bigint, last_update timestamp);
   create table account (id ${SERIAL}, email text)`,
  afterAll,
);

const on = (column: string, type?) => [attribute({ column, type })];
const filmWith = (fields, options = {}) =>
  modelOf('Film', fields, { table: 'film', key: 'integer', columns: { id: 'film_id' }, ...options });

describe('a model that does not fit its table', () => {
  test.each([
    ['a table that is missing', filmWith({}, { table: 'films' }), /Film.*films/s],
    ['a schema that is missing', filmWith({}, { table: 'archive.film' }), /Film.*archive/s],
    ['a field without a column', filmWith({ plot: [] }), /Film.*\.plot/],
    ['a column that is missing', filmWith({ name: on('film_name') }), /Film.*\.name.*film_name/],
    ['a key that is not called id', filmWith({}, { columns: {} }), /Film.*\bid\b/],
    ['a missing stamp', filmWith({}, { columns: { id: 'film_id', created: 'made_at' } }), /Film.*made_at/],
    ['a missing version', filmWith({}, { columns: { id: 'film_id', _version: 'lock' } }), /Film.*lock/],
    [
      'a type that its column cannot hold',
      filmWith({ released: on('released', 'boolean') }),
      /Film.*\.released/,
    ],
    ['a key of another kind', filmWith({}, { key: 'uuid' }), /Film.*film_id/],
    [
      'an integer on a column of 64 bits',
      filmWith({ views: on('views', 'integer') }),
      /Film.*\.views.*bigint/,
    ],
    [
      'a user without a column for the password',
      modelOf('Account', {}, { base: UserModel, table: 'account', key: 'integer' }),
      /Account.*\.password/,
    ],
  ])('stops the start at %s, and makes no table', async (_, model, message) => {
    const before = await tableNames(db.url);
    expect(await db.refusal([model])).toMatch(message);
    expect(await tableNames(db.url)).toEqual(before);
  });

  test('has all its mismatches in one error, with those of other models', async () => {
    const message = await db.refusal([
      filmWith({ plot: [], released: on('released', 'boolean') }),
      modelOf('Actor', {}, { table: 'actors' }),
    ]);
    for (const part of ['.plot', '.released', 'actors']) expect(message).toContain(part);
  });
});

test.each([
  ['column', () => modelOf('Own', { name: on('own_name') })],
  ['column', () => modelOf('Own', { otherId: [belongsTo(() => Other, { column: 'other_id' })] })],
  ['columns', () => modelOf('Own', {}, { columns: { id: 'own_id' } })],
  ['bytes', () => modelOf('Own', { picture: [attribute({ type: 'bytes' })] })],
])('%s is refused in an entity without a table', async (option, declare) => {
  const message = await db.refusal([declare(), Other]);
  expect(message).toContain(option);
  expect(message).toContain('table');
});

test('a key other than the primary one gets a warning, and rows that share it are not written', async () => {
  const other = await existingDatabase(
    `create table film (minutes integer not null, title text primary key, plot text);
     insert into film values (90, 'A', 'a'), (90, 'B', 'b')`,
  );
  const Film = filmWith({ plot: [] }, { columns: { id: 'minutes' } });
  const starting = () => other.start([Film]);
  expect(await warningsOf(starting)).toEqual([expect.stringMatching(/Film.*minutes/)]);
  const { system } = await starting();
  await expect(system.update(Film, [{ id: 90, plot: 'c' }])).rejects.toMatchObject({ code: 'CONFLICT' });
  await expect(system.delete(Film, [90])).rejects.toMatchObject({ code: 'CONFLICT' });
  expect(await other.column('select plot from film order by 1')).toEqual(['a', 'b']);
});

const Other = modelOf('Other', {});

describe('a model without a table', () => {
  test.each([
    ['FilmActor', 'film_actor'],
    ['Customer', 'customers'],
    ['Category', 'categories'],
    ['OrderEntity', 'orders'],
  ])('called %s gets a warning beside the table %s', async (name, table) => {
    const other = await existingDatabase(`create table ${table} (id ${SERIAL})`);
    const warnings = await warningsOf(() => other.start([modelOf(name, {})]));
    expect(warnings).toEqual([expect.stringMatching(new RegExp(`${name}.*${table}|${table}.*${name}`, 's'))]);
    expect(warnings[0]).toContain('table');
  });

  test('called Actor never starts in silence beside the table actor, whose rows stay', async () => {
    const other = await existingDatabase(
      `create table actor (actor_id ${SERIAL}); insert into actor values (7)`,
    );
    // SQLite's names ignore letter case, so there the server cannot have a table of its own, and stops.
    const said = await warningsOf(() =>
      other.start([modelOf('Actor', {})]).catch((error: Error) => console.warn(error.message)),
    );
    expect(said.join()).toMatch(/Actor/);
    expect(said.join()).toMatch(/table: .actor./);
    expect(await other.rows('select * from actor')).toEqual([{ actor_id: 7 }]);
  });

  test('gets no warning for a table of another name, nor for its own at the next start', async () => {
    const other = await existingDatabase(`create table factory (id ${SERIAL})`);
    const start = () => other.start([modelOf('Actor', {})]);
    expect(await warningsOf(() => start().then(start))).toEqual([]);
  });
});
