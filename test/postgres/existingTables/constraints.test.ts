import { attribute, entity, Model } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { existingDatabase } from '../../support/existingDatabase.js';

@entity('Payment', 'Payment', { table: '"my.books"."Payment"', key: 'integer' })
class Payment extends Model<number> {
  @attribute({ type: 'date', column: 'paid_on' }) paidOn?: string;
  @attribute({ type: 'integer', column: 'tax_year' }) year?: number;
  @attribute({ type: 'integer' }) parts?: number;
  @attribute() code?: string;
  @attribute({ type: 'decimal' }) amount?: string;
  @attribute({ type: 'float' }) rate?: number;
  @attribute() address?: string;
  @attribute() state?: string;
  @attribute({ type: 'list' }) scores?: string[];
  @attribute({ type: 'list' }) tags?: string[];
  @attribute({ type: 'json' }) details?: unknown;
}

@entity('Booking', 'Booking', { table: 'booking', key: 'bigint' })
class Booking extends Model {
  @attribute() during?: string;
  @attribute({ type: 'integer' }) position?: number;
}

const db = await existingDatabase(
  `create schema "my.books";
   create domain "my.books".year as integer default 2000 check (value between 1901 and 2155);
   create type "my.books".state as enum ('open', 'paid');
   create table "my.books"."Payment" (id serial, paid_on date not null default '2020-06-01', tax_year "my.books".year, parts smallint,
     code varchar(3), amount numeric(4, 2), rate real, address inet, state "my.books".state, scores integer[], tags varchar(2)[],
     details jsonb, primary key (id, paid_on)) partition by range (paid_on);
   create table "my.books".p2020 partition of "my.books"."Payment" for values from ('2020-01-01') to ('2021-01-01');
   create table "my.books".p2021 partition of "my.books"."Payment" for values from ('2021-01-01') to ('2022-01-01');
   alter table "my.books".p2020 add check (parts <> 13);
   insert into "my.books"."Payment" (code) values ('a'), ('b');
   create table booking (id bigint generated always as identity primary key, during int4range, exclude using gist (during with &&),
     position integer unique deferrable initially deferred);
   insert into booking (during, position) values ('[1,5)', 1), ('[5,7)', 2)`,
  afterAll,
);
const { system } = await db.start([Payment, Booking]);

test.each([
  ["a domain's check", 'year', 1900, 'problem.constraint'],
  ["a partition's check", 'parts', 13, 'problem.constraint'],
  ['a day without a partition', 'paidOn', '2030-01-01', 'problem.noPartition'],
  ['too long a text', 'code', 'abcd', 'problem.tooLong'],
  ['spaces that would be cut off', 'code', 'abc ', 'problem.tooLong'],
  ['places that would be rounded', 'amount', '1.234', 'problem.places'],
  ['too large a decimal', 'amount', '100', expect.any(String)],
  ['too large a smallint', 'parts', 32768, expect.any(String)],
  ['too large a real', 'rate', 1e300, expect.any(String)],
  ['text that is no address', 'address', 'nowhere', 'problem.columnType'],
  ['text that is no label', 'state', 'lost', expect.any(String)],
  ['an item of the wrong type', 'scores', ['1', 'x'], 'problem.integer'],
  ['too long an item', 'tags', ['abc'], expect.any(String)],
  ['a null character in jsonb', 'details', { text: 'a\0' }, expect.any(String)],
])('%s is refused beside its field, in a create and in an update', async (_, field, value, key) => {
  const before = await system.get(Payment);
  const refusal = { code: 'VALIDATION', index: 1, problems: { [field]: [{ key }] } };
  const [good, bad] = [{ code: 'ok' }, { code: 'no', [field]: value }];
  await expect(system.create(Payment, [good, bad])).rejects.toMatchObject(refusal);
  await expect(
    system.update(Payment, [
      { id: 1, ...good },
      { id: 2, ...bad },
    ]),
  ).rejects.toMatchObject(refusal);
  expect(await system.get(Payment)).toEqual(before);
});

test("a new row takes its domain's default, and a change moves it to another partition", async () => {
  const [{ id, year }] = await system.create(Payment, [{}]);
  expect(year).toBe(2000);
  expect(await system.update(Payment, [{ id, paidOn: '2021-02-03' }])).toMatchObject([
    { id, paidOn: '2021-02-03' },
  ]);
  expect(await db.column('select id from "my.books".p2021')).toEqual([id]);
});

test.each([
  ['an exclusion constraint', 'during', '[4,5)'],
  ['a deferred unique constraint', 'position', 1],
  ['an identity that is always generated', 'id', '77'],
])('%s refuses beside its field', async (_, field, value) => {
  await expect(system.create(Booking, [{}, { [field]: value }])).rejects.toMatchObject({
    code: 'VALIDATION',
    index: 1,
    fields: { [field]: [expect.any(String)] },
  });
  expect(await system.count(Booking)).toBe(2);
});

test('a deferred unique constraint lets two rows swap their values', async () => {
  await system.update(Booking, [
    { id: '1', position: 2 },
    { id: '2', position: 1 },
  ]);
  expect(await db.column('select position from booking order by id')).toEqual([2, 1]);
});

test('a refusal that is caught inside a transaction leaves none of the refused rows', async () => {
  await Promise.allSettled([
    system.transaction(Booking, (service) =>
      Promise.allSettled([service.create(Booking, [{ position: 9 }, { during: '[1,2)' }])]),
    ),
  ]);
  expect(await system.count(Booking)).toBe(2);
});
