import { attribute, entity, Model } from 'entity-admin/model';
import { createServer, hooks } from 'entity-admin/server';
import { recordSql } from 'entity-admin/testing';
import { expect, onTestFinished, test } from 'vitest';
import { createDatabase } from '../support/createDatabase.js';

@entity('Ticket')
class Ticket extends Model {
  @attribute({ type: 'integer' }) number?: number;
}

@entity('Visit', 'Visit', { database: 'statistics' })
class Visit extends Model {}

const numbering = hooks(Ticket, {
  beforeSave: async (ticket, { database }) => (ticket.number = await database.nextNumber('ticket')),
});

async function newDatabase() {
  const database = await createDatabase();
  onTestFinished(() => database.drop());
  return database.url;
}

test.each<[string, unknown, string]>([
  ['a model that is not served', [hooks(Visit, {})], 'hooks[0] is for Visit, which is not in `models`.'],
  [
    'a misspelt hook',
    [hooks(Ticket, { beforSave() {} } as object)],
    '"beforSave" is not one of beforeSave, ',
  ],
  [
    'a hook that is no function',
    [hooks(Ticket, { afterSave: true } as object)],
    'afterSave must be a function',
  ],
  ['hooks without their model', [{ beforeSave() {} }], 'hooks[0] must be what hooks(Model, { … }) returns.'],
  ['hooks without a list', numbering, 'The option `hooks` must be a list'],
  ['the same hooks twice', [numbering, numbering], 'hooks[1] is in the list twice'],
])('%s stops the start', async (_name, given, message) => {
  await expect(createServer({ models: [Ticket], database: ':memory:', hooks: given as [] })).rejects.toThrow(
    message,
  );
});

test('numbers go on after a restart with a migration, and close waits for afterCommit and what that leads to', async () => {
  const database = await newDatabase();
  const heard: unknown[] = [];
  const slow = hooks(Ticket, {
    async afterCommit([{ after }], context) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      if (heard.push(after?.number) === 1) await context.database.create(Ticket, [{}]);
    },
  });
  const first = await createServer({ models: [Ticket], database, hooks: [numbering, slow] });
  await first.system.create(Ticket, [{}]);
  await first.close();
  expect(heard).toEqual([1, 2]);

  const migrations = [{ name: 'empty', up: (db) => db.sql`delete from "Ticket"` }];
  const second = await createServer({ models: [Ticket], database, migrations, hooks: [numbering] });
  onTestFinished(second.close);
  expect(await second.system.create(Ticket, [{}])).toMatchObject([{ number: 3 }]);
});

test('a hook reads another database, and writes to it only after the commit', async () => {
  const visits = hooks(Ticket, {
    async afterSave({ number }, { database }) {
      if ((await database.count(Visit)) === 0 && number === 1) await database.create(Visit, [{}]);
    },
    afterCommit: (_changes, { database }) => database.create(Visit, [{}]),
  });
  const { system, close } = await createServer({
    models: [Ticket, Visit],
    database: await newDatabase(),
    databases: { statistics: ':memory:' },
    hooks: [visits],
  });
  onTestFinished(close);
  await expect(system.create(Ticket, [{ number: 1 }])).rejects.toThrow('Ticket.afterSave cannot write Visit');
  expect([await system.count(Ticket), await system.count(Visit)]).toEqual([0, 0]);
  await system.create(Ticket, [{ number: 2 }]);
  await expect.poll(() => system.count(Visit)).toBe(1);
});

test('a hook that asks for nothing adds no statement to the write of a row', async () => {
  const statementsWith = async (given: ReturnType<typeof hooks>[]) => {
    const { system, close } = await createServer({
      models: [Ticket],
      database: await newDatabase(),
      hooks: given,
    });
    onTestFinished(close);
    const statements = await recordSql(async () => {
      const [{ id }] = await system.create(Ticket, [{}]);
      await system.update(Ticket, [{ id, number: 1 }]);
      await system.delete(Ticket, [id]);
    });
    return statements.map(({ text }) => text);
  };
  const idle = hooks(Ticket, { beforeSave() {}, afterSave() {}, beforeDelete() {}, afterCommit() {} });
  expect(await statementsWith([idle])).toEqual(await statementsWith([]));
});
