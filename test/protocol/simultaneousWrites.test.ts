import { attribute, entity, Model, Validators } from 'entity-admin/model';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { createDatabase } from '../support/createDatabase.js';
import { startServer } from '../support/startServer.js';

function judge(text) {
  if (text === 'fault') throw new Error('The validator is broken.');
  return null;
}

@entity('Note')
class Note extends Model {
  static acls = [
    {
      isVisitorAcl: true,
      read: true,
      create: true,
      checkCreate: (_user, changes) => changes.every(({ after }) => after.text !== 'refused'),
    },
  ];

  @Validators.Custom('Judge', judge) @Validators.Unique() @attribute() text?: string;
}

// A file, since that is where SQLite's writes share a commit.
const database = await createDatabase();
const app = await startServer({ models: [Note], database: database.url, onError: () => undefined });
afterAll(() => app.close().then(() => database.drop()));
beforeEach(async () => {
  await app.system.delete(
    Note,
    (await app.system.get(Note)).map(({ id }) => id),
  );
});

async function writeAtOnce(...batches: string[][]) {
  const writes = batches.map((texts) =>
    app.server.as(null).create(
      Note,
      texts.map((text) => ({ text })),
    ),
  );
  const outcomes = (await Promise.allSettled(writes)).map(({ status }) => status);
  const stored = (await app.system.get(Note, { orderBy: [{ path: 'text' }] })).map(({ text }) => text);
  return { outcomes, stored };
}

test.each(['refused', 'fault'])(
  'a write that ends as "%s" is undone whole, and those beside it stay',
  async (text) => {
    expect(await writeAtOnce(['a'], ['b', text], ['c'])).toEqual({
      outcomes: ['fulfilled', 'rejected', 'fulfilled'],
      stored: ['a', 'c'],
    });
  },
);

test('of simultaneous writes of one unique value, exactly one is stored', async () => {
  const { outcomes, stored } = await writeAtOnce(['a'], ['a'], ['a']);
  expect(outcomes.toSorted()).toEqual(['fulfilled', 'rejected', 'rejected']);
  expect(stored).toEqual(['a']);
});
