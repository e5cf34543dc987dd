import BetterSqlite from 'better-sqlite3';
import { attribute, belongsTo, entity, Model } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { OPEN } from '../fixtures/companies.js';
import { createDatabase, isPostgres, runOnPostgres } from '../support/createDatabase.js';
import { startServer } from '../support/startServer.js';

@entity('Person', 'Person', { key: 'integer' })
class Person extends Model<number> {
  static acls = OPEN;
  @belongsTo(() => Team) teamId?: number;
}

@entity('Team', 'Team', { key: 'integer' })
class Team extends Model<number> {
  static acls = OPEN;
  @belongsTo(() => Person) leadId?: number;
}

@entity('Ticket', 'Ticket', { key: 'integer' })
class Ticket extends Model<number> {
  static acls = OPEN;
  @attribute() title?: string;
}

const database = await createDatabase();
const app = await startServer({ models: [Person, Team, Ticket], database: database.url });
afterAll(() => app.close().then(() => database.drop()));
const visitor = app.server.as(null);

async function run(text: string) {
  if (isPostgres) await runOnPostgres(database.url, text);
  else new BetterSqlite(database.url).exec(text).close();
}

test('two rows can come to refer to each other at the same moment', async () => {
  const [[{ id }], [{ id: teamId }]] = [await visitor.create(Person, [{}]), await visitor.create(Team, [{}])];
  // On SQLite writes take turns. On PostgreSQL, each waits until both hold their locks.
  let [waiting, release] = [isPostgres ? 2 : 1, () => {}];
  const bothLocked = new Promise<void>((resolve) => (release = resolve));
  const update = (model, row) =>
    visitor.transaction(model, async (inside) => {
      await inside.update(model, [row]);
      if (--waiting === 0) release();
      await bothLocked;
    });
  await Promise.all([update(Person, { id, teamId }), update(Team, { id: teamId, leadId: id })]);
  expect(await visitor.count(Person, { where: { id, team: { leadId: id } } })).toBe(1);
});

test('new keys follow those that another program has written, also for simultaneous creates', async () => {
  const now = "'2020-01-01T00:00:00.000Z'";
  await run(
    `insert into "Ticket" (id, created, modified, _version) values (1, ${now}, ${now}, 1), (2, ${now}, ${now}, 1)`,
  );
  expect(await visitor.create(Ticket, [{}])).toMatchObject([{ id: 3 }]);
  await run('update "Ticket" set id = 500 where id = 1');
  const created = await Promise.all([1, 2, 3, 4].map(() => visitor.create(Ticket, [{}, {}])));
  expect(new Set(created.flat().flatMap(({ id }) => (id > 500 ? id : []))).size).toBe(8);
});

test('a create after the last 32-bit key is refused with the reason, and a given key still works', async () => {
  await run('update "Ticket" set id = 2147483647 where id = 2');
  await expect(visitor.create(Ticket, [{}])).rejects.toThrow('Ticket has used its last key, 2147483647.');
  expect(await visitor.create(Ticket, [{ id: 7 }])).toMatchObject([{ id: 7 }]);
});
