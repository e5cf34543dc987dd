import { attribute, UserModel } from 'entity-admin/model';
import { randomBytes } from 'node:crypto';
import { expect, inject, onTestFinished, test } from 'vitest';
import { runOnPostgres } from '../../support/createDatabase.js';
import { existingDatabase } from '../../support/existingDatabase.js';
import { ownersSchema, tableNames } from '../../support/readSchema.js';
import { PASSWORD } from '../../support/startServer.js';
import { modelOf } from '../../support/upgrades.js';

/** A database of films and actors, with the URL of a role that has only what `grants` gives to `:role`. */
async function databaseWithRole(grants: string) {
  const role = `entity_admin_test_${randomBytes(8).toString('hex')}`;
  const cluster = inject('postgresUrl')!;
  await runOnPostgres(cluster, `create role ${role} login password '${role}'`);
  onTestFinished(async () => {
    await runOnPostgres(cluster, `drop role ${role}`);
  });
  const db = await existingDatabase(
    `create table film (id serial primary key, title text); insert into film (title) values ('Alien'), ('Brazil');
     create table actor (id serial primary key); insert into actor default values;
     revoke create on schema public from public; ${grants.replaceAll(':role', role)}`,
  );
  return { ...db, asRole: Object.assign(new URL(db.url), { username: role, password: role }).href };
}

const filmIn = (database?: string) =>
  modelOf('Film', { title: [attribute()] }, { table: 'film', key: 'integer', database });
const operatorIn = (database?: string) => modelOf('Operator', {}, { base: UserModel, database });
const READ = 'grant select on film, actor to :role;';
const OWN_SCHEMA = 'create schema entity_admin authorization :role;';

test.each([
  ['may only read, in the main database', READ, true],
  ['may only read, in another database', READ, false],
  [
    'has only read-only transactions',
    'grant all on film to :role; alter role :role set default_transaction_read_only = on',
    true,
  ],
])('a role that %s gives a read-only admin with sign-in, and no DDL', async (_, grants, isMain) => {
  const db = await databaseWithRole(grants);
  const before = [await ownersSchema(db.url), await tableNames(db.url)];
  const [Film, Operator] = isMain ? [filmIn(), operatorIn('other')] : [filmIn('other'), operatorIn()];
  const [database, other] = isMain ? [db.asRole, ':memory:'] : [':memory:', db.asRole];
  const app = await db.start([Film, Operator], { database, databases: { other }, audit: { reads: true } });
  await app.system.create(Operator, [{ email: 'ada@example.com', password: PASSWORD }]);
  const ada = await app.signIn('ada@example.com');

  const { film, _history } = await ada.data(
    '{ film(id: 1) { title _can { update } } _history(entity: "Film", id: 1) { action } }',
  );
  expect(film).toEqual({ title: 'Alien', _can: { update: false } });
  expect(_history).toEqual(expect.any(Array));
  expect(await ada.errorCode('mutation { updateFilm(films: [{ id: 1, title: "x" }]) { id } }')).toBe(
    'FORBIDDEN',
  );
  expect(await ada.errorCode('mutation { createFilm(films: [{}]) { id } }')).toBe('FORBIDDEN');
  expect((await ada.rest('GET', `/api/files/${crypto.randomUUID()}`)).status).toBe(404);
  expect((await ada.rest('GET', '/api/entity/Film/export')).body).toContain('Brazil');
  expect([await ownersSchema(db.url), await tableNames(db.url)]).toEqual(before);
});

test('a role that may only read is told where users can go', async () => {
  const db = await databaseWithRole(READ);
  expect(await db.refusal([filmIn(), operatorIn()], { database: db.asRole })).toMatch(/`databases`/);
});

test('a role that may not read a table is told so at start-up', async () => {
  const db = await databaseWithRole(OWN_SCHEMA);
  expect(await db.refusal([filmIn()], { database: db.asRole })).toMatch(/Film.*film/s);
});

test('a role that may write but not make the schema entity_admin is told of it', async () => {
  const db = await databaseWithRole('grant all on film to :role');
  expect(await db.refusal([filmIn()], { database: db.asRole })).toContain('entity_admin');
});

test('a role writes the tables that it may, with its data in a schema that was made for it', async () => {
  const db = await databaseWithRole(
    `${READ} ${OWN_SCHEMA} grant insert, update on film to :role; grant usage on film_id_seq to :role`,
  );
  const [Film, Actor] = [filmIn(), modelOf('Actor', {}, { table: 'actor', key: 'integer' })];
  const { visitor, system } = await db.start([Film, Actor], { database: db.asRole });
  expect(await visitor.data('{ film(id: 1) { _can { update } } actor(id: 1) { _can { update } } }')).toEqual({
    film: { _can: { update: true } },
    actor: { _can: { update: false } },
  });
  await system.create(Film, [{ title: 'Casablanca' }, { id: 50, title: 'Dune' }]);
  await system.update(Film, [{ id: 1, title: 'Aliens' }]);
  await expect(system.delete(Film, [1])).rejects.toMatchObject({ code: 'FORBIDDEN' });
  expect(await db.column('select title from film order by id')).toEqual([
    'Aliens',
    'Brazil',
    'Casablanca',
    'Dune',
  ]);
});

test("the database's row security hides rows, and its refusal is no fault of the server", async () => {
  const db = await databaseWithRole(`${OWN_SCHEMA} grant all on film, film_id_seq to :role;
    alter table film enable row level security; create policy early on film using (title < 'B')`);
  const { visitor } = await db.start([filmIn()], { database: db.asRole });
  expect(await visitor.data('{ films { title } }')).toEqual({ films: [{ title: 'Alien' }] });
  expect(['FORBIDDEN', 'VALIDATION']).toContain(
    await visitor.errorCode('mutation { createFilm(films: [{ title: "Z" }]) { id } }'),
  );
});
