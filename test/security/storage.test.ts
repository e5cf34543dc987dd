import { entity, UserModel } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { createDatabase } from '../support/createDatabase.js';
import { runQuery } from '../support/runScript.js';
import { ownTable, tableOf } from '../support/sqlNames.js';
import { PASSWORD } from '../support/startServer.js';
import { startCast } from './cast/startCast.js';

@entity('Person')
class Person extends UserModel {}

const database = await createDatabase();
afterAll(() => database.drop());
const app = await startCast({ models: [Person], database: database.url });

const dump = async (table: string) => JSON.stringify(await runQuery(database.url, `select * from ${table}`));

test('a copy of the database holds no password and no token, and one hash in all', async () => {
  const user = await app.hire(Person, []);
  const tables = await Promise.all([tableOf(Person), ownTable('_sessions'), ownTable('_audit')].map(dump));
  for (const table of tables) {
    expect(table).toContain(user.id);
    for (const secret of [PASSWORD, ...user.cookies.values()]) expect(table).not.toContain(secret.slice(-13));
  }
  expect(tables.join().match(/\$argon2id\$/g)).toHaveLength(1);
});
