import { attribute, entity, Model } from 'entity-admin/model';
import { afterAll, describe, expect, test } from 'vitest';
import { OPEN } from '../../fixtures/companies.js';
import { Actor } from '../../security/cast/Actor.js';
import { byDialect, existingDatabase, refusingTrigger, SERIAL } from '../../support/existingDatabase.js';

/** The model knows none of its table's constraints. */
@entity('Seat', 'Seat', { table: 'seat', key: 'integer' })
class Seat extends Model<number> {
  static acls = OPEN;
  @attribute({ column: 'seat_name' }) name?: string;
  @attribute({ column: 'seat_code' }) code?: string;
  @attribute({ column: 'seat_mail' }) mail?: string;
  @attribute({ type: 'integer', column: 'row_no' }) row?: number;
  @attribute({ type: 'integer', column: 'place_no' }) place?: number;
  @attribute({ type: 'integer', column: 'price_cents' }) price?: number;
  @attribute({ type: 'integer', column: 'low_mark' }) low?: number;
  @attribute({ type: 'integer', column: 'high_mark' }) high?: number;
  @attribute({ type: 'integer', column: 'hall_id' }) hall?: number;
  @attribute({ type: 'integer', column: 'later_id' }) later?: number;
}

const db = await existingDatabase(
  `create table hall (id ${SERIAL});
   create table seat (id ${SERIAL}, seat_name text not null, seat_code text unique, seat_mail text, row_no integer, place_no integer,
     price_cents integer constraint price_is_positive check (price_cents > 0), low_mark integer, high_mark integer,
     hall_id integer references hall (id), later_id integer references hall (id) deferrable initially deferred,
     unique (row_no, place_no), check (low_mark < high_mark));
   create unique index seat_mail_folded on seat (lower(seat_mail));
   create table ticket (seat_id integer references seat (id));
   create table refund (seat_id integer references seat (id) deferrable initially deferred);
   ${refusingTrigger('seat', 'insert', `new.seat_name = 'throne'`, 'No thrones here')}
   ${refusingTrigger('seat', 'update', `new.seat_name = 'throne'`, 'No thrones here')}
   ${refusingTrigger('seat', 'delete', `old.seat_name = 'bolted'`, 'It is bolted down')}
   insert into seat (seat_name, seat_code, seat_mail, row_no, place_no) values ('first', 'taken', 'a@example.com', 1, 1);
   insert into seat (seat_name) values ('second'), ('third'), ('sold'), ('refunded'), ('bolted');
   insert into ticket values (4);
   insert into refund values (5)`,
  afterAll,
);
const faults: unknown[] = [];
const { url } = await db.start([Seat], { onError: (error) => faults.push(error) });
const visitor = new Actor(url);

const everything = () =>
  Promise.all([
    db.rows('select * from seat order by id'),
    db.rows(`select * from ${byDialect('entity_admin.', '')}_audit`),
  ]);

/** What a write is refused with. It has to leave the table and the history as they were. */
async function refusalOf(write: () => Promise<unknown>) {
  const before = await everything();
  await write();
  expect(await everything()).toEqual(before);
  expect(faults.splice(0)).toEqual([]);
  return { message: visitor.refusal?.message, ...visitor.refusal?.extensions };
}

describe.each([
  ['not null', { name: null }, ['name'], 'problem.required'],
  ['a unique column', { code: 'taken' }, ['code'], 'problem.unique'],
  ['a unique expression', { mail: 'A@example.com' }, ['mail'], 'problem.unique'],
  ['unique columns', { row: 1, place: 1 }, ['place', 'row'], 'problem.uniqueTogether'],
  ['a check', { price: 0 }, ['price'], 'problem.constraint'],
  ['a check of two columns', { low: 2, high: 1 }, ['high', 'low'], 'problem.constraint'],
  ['a foreign key', { hall: 99 }, ['hall'], 'problem.reference'],
  ['a deferred foreign key', { later: 99 }, ['later'], 'problem.reference'],
])('%s of the database', (_, values, fields, key) => {
  const good = { name: 'good' };
  const bad = { name: 'bad', ...values };
  const expected = {
    code: 'VALIDATION',
    index: 1,
    problems: Object.fromEntries(fields.map((field) => [field, [{ key }]])),
  };

  test("refuses a batch of new rows beside its fields, with the row's index", async () => {
    expect(await refusalOf(() => visitor.create(Seat, good, bad, good))).toMatchObject(expected);
  });

  test('refuses a batch of changes in the same way', async () => {
    expect(await refusalOf(() => visitor.update(Seat, { id: 2, ...good }, { id: 3, ...bad }))).toMatchObject(
      expected,
    );
  });

  test("is reported at its line in an import's preview", async () => {
    const before = await everything();
    const { problems, result } = await visitor.import(Seat, [good, bad, good], { dryRun: true });
    expect(result).toMatchObject({ created: 2, bad: 1, isWritten: false });
    expect(problems).toContainEqual(expect.objectContaining({ line: 3, field: fields[0], key }));
    expect(await everything()).toEqual(before);
  });
});

test('the second of two new rows that clash is the one refused', async () => {
  const row = { name: 'twin', row: 7, place: 7 };
  expect(await refusalOf(() => visitor.create(Seat, { name: 'a' }, row, row))).toMatchObject({
    code: 'VALIDATION',
    index: 2,
  });
});

test('a required column that a create leaves out is refused beside its field', async () => {
  expect(await refusalOf(() => visitor.create(Seat, {}))).toMatchObject({
    problems: { name: [{ key: 'problem.required' }] },
  });
});

test.each([
  ['create', () => visitor.create(Seat, { name: 'a' }, { name: 'throne' }), 'No thrones here'],
  ['update', () => visitor.update(Seat, { id: 2, name: 'a' }, { id: 3, name: 'throne' }), 'No thrones here'],
  ['delete', () => visitor.delete(Seat, 2, 6), 'It is bolted down'],
])("a trigger's refusal of a %s comes back in its own words", async (_, write, words) => {
  expect(await refusalOf(write)).toMatchObject({
    code: 'VALIDATION',
    index: 1,
    message: expect.stringContaining(words),
  });
});

test.each([
  ['an immediate', 4],
  ['a deferred', 5],
])('%s foreign key of a table without a model makes a delete a conflict', async (_, id) => {
  expect(await refusalOf(() => visitor.delete(Seat, 2, id))).toMatchObject({ code: 'CONFLICT' });
});

test('an import that skips bad rows stores all the others', async () => {
  const rows = [
    { price: 1 },
    { price: 0 },
    { later: 99 },
    { price: 2 },
    { name: 'throne' },
    { code: 'taken' },
  ];
  const { result } = await visitor.import(
    Seat,
    rows.map((row) => ({ name: 'imported', ...row })),
    { skipBadRows: true },
  );
  expect(result).toMatchObject({ created: 2, bad: 4, isWritten: true });
  expect(await db.column(`select price_cents from seat where seat_name = 'imported' order by id`)).toEqual([
    1, 2,
  ]);
});

test('a refusal does not undo the writes that arrive together with it', async () => {
  const rows = [{ price: 1 }, { later: 99 }, { price: 0 }, { price: 2 }];
  const outcomes = await Promise.all(
    rows.map((row) => new Actor(url).create(Seat, { name: 'together', ...row })),
  );
  expect(outcomes).toEqual(['done', 'VALIDATION', 'VALIDATION', 'done']);
  expect(await db.column(`select price_cents from seat where seat_name = 'together' order by 1`)).toEqual([
    1, 2,
  ]);
});
