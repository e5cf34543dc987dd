import Sqlite from 'better-sqlite3';
import { entity, UserModel } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { createDatabase, isPostgres, runOnPostgres } from '../support/createDatabase.js';
import { PASSWORD } from '../support/startServer.js';
import { startCast } from './cast/startCast.js';

@entity('Person')
class Person extends UserModel {}

const database = await createDatabase();
afterAll(() => database.drop());
const app = await startCast({ models: [Person], database: database.url });

async function dump(table: string) {
  const query = `select * from "${table}"`;
  if (isPostgres) return JSON.stringify(await runOnPostgres(database.url, query));
  const file = new Sqlite(database.url, { readonly: true });
  const rows = file.prepare(query).all();
  file.close();
  return JSON.stringify(rows);
}

test('a copy of the database holds no password and no token, and one hash in all', async () => {
  const user = await app.hire(Person, []);
  const tables = await Promise.all(['Person', '_sessions', '_audit'].map(dump));
  for (const table of tables) {
    expect(table).toContain(user.id);
    for (const secret of [PASSWORD, ...user.cookies.values()]) expect(table).not.toContain(secret.slice(-13));
  }
  expect(tables.join().match(/\$argon2id\$/g)).toHaveLength(1);
});
