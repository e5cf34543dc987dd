import BetterSqlite from 'better-sqlite3';
import { attribute, createDataSource, entity, Model } from 'entity-admin';
import { expect, onTestFinished, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { recordsOf } from '../fixtures/sheets/recordsOf.js';
import { createDatabase, isPostgres, runOnPostgres } from '../support/createDatabase.js';
import { startServer } from '../support/startServer.js';

@entity('Reading', 'Reading', { table: 'reading', keyField: ['sensor', 'taken'] })
class Reading extends Model {
  static acls = [{ isVisitorAcl: true, read: true, create: true, update: true }];
  @attribute() sensor?: string;
  @attribute({ type: 'datetime' }) taken?: Date;
  @attribute() note?: string;
}

test("an export finds its rows by their key's parts, also where one has microseconds that the file lacks", async () => {
  const database = await createDatabase();
  onTestFinished(() => database.drop());
  const sql = `create table reading (sensor text not null, taken timestamp not null, note text, primary key (sensor, taken));
    insert into reading values ('a', '2024-01-01 10:00:00.123456', 'old'), ('a', '2024-01-02 10:00:00.999999', 'old')`;
  if (isPostgres) await runOnPostgres(database.url, sql);
  else new BetterSqlite(database.url).exec(sql).close();
  const app = await startServer({ models: [Reading], database: database.url });
  onTestFinished(() => app.close());

  const file = await createDataSource({ url: `${app.url}/api` }).bulk.export(describe(Reading), {});
  const records = await recordsOf(Reading, (await file.text()).replaceAll('old', 'new'));
  const request = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ records }),
  };
  expect(await (await app.visitor.fetch('/api/entity/Reading/import', request)).text()).toContain(
    '"created":0,"updated":2',
  );
  expect(await app.system.get(Reading)).toMatchObject([{ note: 'new' }, { note: 'new' }]);
});
