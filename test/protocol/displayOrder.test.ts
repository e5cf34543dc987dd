import { attribute, entity, Model } from 'entity-admin/model';
import fc from 'fast-check';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { foldAccents } from '../../src/query/foldAccents.js';
import { compareText } from '../../src/query/text.js';
import { models, Task } from '../fixtures/workload.js';
import { alphabetKey } from '../server/db/alphabetKey.js';
import { startServer } from '../support/startServer.js';

@entity('Diary', 'Diary', { key: 'integer', indexes: ['secret', 'mood'] })
class Diary extends Model<number> {
  static acls = [{ isVisitorAcl: true, read: true, hiddenFields: ['secret', 'mood'] }];
  @attribute() secret?: string;
  @attribute({ options: { GOOD: 'Good', BAD: 'Bad' } }) mood?: string;
}

const app = await startServer({ models: [...models, Diary] });
afterAll(() => app.close());
beforeEach(async () => {
  await app.system.delete(
    Task,
    (await app.system.get(Task)).map(({ id }) => id),
  );
});

async function idsOf(variables) {
  const { tasks } = await app.server.execute(
    `query ($where: [WhereExpressionGraph], $orderBy: [OrderByGraph], $skip: Int, $take: Int) {
      tasks(where: $where, orderBy: $orderBy, skip: $skip, take: $take) { id }
    }`,
    { variables },
  );
  return tasks.map(({ id }) => id);
}

test('without the new arguments, accents count and enums sort by key', async () => {
  await app.system.create(Task, [
    { id: 1, title: 'Éluard', size: 'SMALL' },
    { id: 2, title: 'Zola', size: 'LARGE' },
  ]);
  const where = { path: 'title', comparison: 'contains', value: 'elu', case: 'ORDINAL_IGNORE_CASE' };
  expect(await idsOf({ where })).toEqual([]);
  expect(await idsOf({ orderBy: { path: 'title' } })).toEqual([2, 1]);
  expect(await idsOf({ orderBy: { path: 'size' } })).toEqual([2, 1]);
});

test('in display order, enums sort as they are declared', async () => {
  await app.system.create(
    Task,
    ['LARGE', 'SMALL', null, 'MEDIUM'].map((size, at) => ({ id: at + 1, size })),
  );
  expect(await idsOf({ orderBy: { path: 'size', displayOrder: true } })).toEqual([3, 2, 4, 1]);
});

test('a hidden field is empty to a search without accents and to display order', async () => {
  await app.system.create(Diary, [
    { id: 1, secret: 'Zoé', mood: 'BAD' },
    { id: 2, secret: 'Ève', mood: 'GOOD' },
  ]);
  const byId = [{ id: 1 }, { id: 2 }];
  const data = await app.visitor.data(`{
    found: diarys(where: { path: "secret", value: "zoe", case: IGNORE_ACCENTS }) { id }
    text: diarys(orderBy: { path: "secret", displayOrder: true }, take: 2) { id }
    choice: diarys(orderBy: { path: "mood", displayOrder: true }, take: 2) { id }
  }`);
  expect(data).toEqual({ found: [], text: byId, choice: byId });
});

test('the database folds and orders every letter that folding changes as memory does', async () => {
  // Later versions of Unicode than a database may know have added letters only beyond these.
  const points = [
    [0x80, 0x1fff],
    [0x2000, 0x33ff],
    [0xfb00, 0xffef],
    [0x10400, 0x1044f],
  ].flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at)),
  );
  const notes = [
    ...points.filter((letter) => alphabetKey(letter) !== letter),
    ...['한국', 'がき'].map((word) => word.normalize('NFD')),
    `ก${'\u0e48\u0e38'.repeat(50)}`,
  ];
  const rows = await app.system.create(
    Task,
    notes.map((note) => ({ note })),
  );
  const keys = new Map(rows.map(({ id, note }) => [id, alphabetKey(note)]));
  const ids = [...keys.keys()];
  expect(await idsOf({ orderBy: { path: 'note', displayOrder: true } })).toEqual(
    ids.toSorted((a, b) => compareText(keys.get(a), keys.get(b))),
  );
  const where = { path: 'note', comparison: 'in', value: notes.map(foldAccents), case: 'IGNORE_ACCENTS' };
  expect(await idsOf({ where })).toEqual(ids);
});

test.each([
  ['mostly ASCII', 'aabbAB `éáßø\u0301я'],
  ['seldom ASCII', 'aéÁяЯіß'],
])(
  'a page of %s text that is found through an index is the page that sorting all rows gives',
  async (_, letters) => {
    const size = fc.option(fc.constantFrom('SMALL', 'MEDIUM', 'LARGE'));
    const text = fc.option(fc.string({ unit: fc.constantFrom(...Array.from(letters)), maxLength: 4 }), {
      freq: 20,
    });
    const long = ['a', 'b', 'á'].map((end) => [`${'a'.repeat(120)}${end}`, null]);
    const values = [...long, ...fc.sample(fc.tuple(text, size), { seed: 4, numRuns: 80 })];
    // Only the title has an index.
    await app.system.create(
      Task,
      values.map(([title, size]) => ({ title, note: title, size })),
    );
    const pages = fc.record({
      where: fc.constantFrom(
        [],
        { path: 'size', value: 'SMALL' },
        { path: 'size', value: 'SMALL', negate: true },
      ),
      descending: fc.boolean(),
      later: fc.constantFrom([], [{ path: 'id', descending: true }]),
      skip: fc.nat(60),
      take: fc.integer({ min: 1, max: 6 }),
    });
    for (const { descending, later, ...page } of fc.sample(pages, { seed: 4, numRuns: 80 })) {
      const by = (path) => idsOf({ ...page, orderBy: [{ path, descending, displayOrder: true }, ...later] });
      expect(await by('title')).toEqual(await by('note'));
    }
    for (const descending of [false, true]) {
      const orderBy = { path: 'size', descending, displayOrder: true };
      const all = await idsOf({ orderBy });
      for (const skip of [0, 20, 45, 80])
        expect(await idsOf({ orderBy, skip, take: 9 })).toEqual(all.slice(skip, skip + 9));
    }
  },
);
