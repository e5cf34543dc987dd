import { attribute, createDataSource, entity, Model } from 'entity-admin';
import { afterAll, expect, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { fieldTypes, type FieldTypeName } from '../../src/model/fieldTypes/index.js';
import { searchFilter } from '../../src/model/search.js';
import { isSortable } from '../../src/query/comparison.js';
import { arityOf, operatorsOf, toFilter } from '../../src/state/list/ListFilter.js';
import { recordsOf } from '../fixtures/sheets/recordsOf.js';
import { startServer } from '../support/startServer.js';

const uuid = (last: number) => `00000000-0000-4000-8000-00000000000${last}`;
const options = { 9: 'Nine', 'PG-13': 'Guidance', 'in progress': 'Under way' };

/** Three values of each type that our own tables take from a spreadsheet: the middle one, the greatest and the least. */
const VALUES = {
  string: ['b', 'c', 'a'],
  text: ['b\nb', 'c', 'a'],
  integer: [10, 100, 9],
  bigint: ['10', '9007199254740993', '9'],
  float: [10.5, 100, 9],
  decimal: ['10', '100', '9'],
  boolean: [true, true, false],
  date: ['2020-10-01', '2021-01-01', '2020-09-01'],
  time: ['10:00:00', '23:00:00', '09:00:00'],
  datetime: ['2020-10-01T12:00:00Z', '2021-01-01T12:00:00Z', '2020-09-01T12:00:00Z'].map(
    (text) => new Date(text),
  ),
  uuid: [uuid(2), uuid(3), uuid(1)],
  enum: ['PG-13', 'in progress', '9'],
  enumList: [['PG-13', 'in progress'], ['9'], []],
  json: [{ a: 1 }, [], 'text'],
  list: [['b', 'a, b'], ['c'], []],
} satisfies Record<Exclude<FieldTypeName, 'file' | 'bytes'>, unknown[]>;
const names = Object.keys(VALUES);

// This is all that a line in declarable.ts does.
for (const name of names) fieldTypes[`${name}Copy`] = { ...fieldTypes[name] };

function modelWith(name: string, suffix: string) {
  class Sample extends Model<number> {
    static acls = [{ isVisitorAcl: true, read: true, create: true, update: true }];
  }
  for (const type of names)
    attribute({ type: (type + suffix) as FieldTypeName, ...(type.startsWith('enum') && { options }) })(
      Sample.prototype,
      type,
    );
  entity(name, name, { key: 'integer' })(Sample);
  return Sample;
}

const [Original, Copy] = [modelWith('Original', ''), modelWith('Copy', 'Copy')];
const app = await startServer({ models: [Original, Copy] });
afterAll(() => app.close());
const source = createDataSource({ url: `${app.url}/api` });
const rows = [0, 1, 2].map((at) => Object.fromEntries(names.map((name) => [name, VALUES[name][at]])));
for (const model of [Original, Copy]) await source.create(describe(model), [...rows, {}]);

const idsOf = async (model, query) => (await source.list(describe(model), query)).rows.map(({ id }) => id);

test('a copy of each type stores its values', async () => {
  expect((await source.list(describe(Copy), { take: 3 })).rows).toMatchObject(rows);
});

test.each(names.filter((name) => isSortable(describe(Original).field(name))))(
  'a copy of %s sorts by value',
  async (path) => {
    expect(await idsOf(Copy, { orderBy: [{ path }], displayOrder: true })).toEqual([4, 3, 1, 2]);
  },
);

test.each(names)(
  'a copy of %s offers the filters of its original, and they and the search find the same rows',
  async (name) => {
    const [value] = [VALUES[name][0]].flat();
    const text = value instanceof Date ? value.toISOString().slice(0, 10) : String(value);
    const findings = async (model) => {
      const field = describe(model).field(name);
      const found = { search: await idsOf(model, { filter: searchFilter([field], text, 'en') }) };
      for (const operator of operatorsOf(field)) {
        const arity = arityOf(operator);
        const values = Array<string>(arity === 'many' ? 1 : arity).fill(text);
        found[operator] = await idsOf(model, { filter: toFilter(field, { field: name, operator, values }) });
      }
      return found;
    };
    const found = await findings(Copy);
    expect(found).toEqual(await findings(Original));
    expect(found).toMatchObject({ empty: /list$/i.test(name) ? [3, 4] : [4] });
    expect(found.search.includes(1)).toBe(name !== 'json');
  },
);

test('a copy of a number type totals exactly', async () => {
  const numbers = ['integer', 'bigint', 'float', 'decimal'];
  const [totals] = await app.system.aggregate(Copy, { sum: numbers, min: numbers });
  expect(totals).toMatchObject({
    sum: { integer: 119, bigint: '9007199254741012', float: 119.5, decimal: '119' },
    min: { integer: 9, bigint: '9', float: 9, decimal: '9' },
  });
});

test('a copy has the GraphQL type of its original', async () => {
  const typesOf = (name: string) =>
    app.visitor.data(`{ __type(name: "${name}") { fields { name type { name kind } } } }`);
  expect(await typesOf('Copy')).toEqual(await typesOf('Original'));
});

test('a copy exports as its original, and imports what it exported', async () => {
  const exported = async (model) => (await source.bulk.export(describe(model), {})).text();
  const withoutStamps = (csv: string) => csv.replace(/(,[^,]+Z){2},\r\n/g, '\r\n');
  const csv = await exported(Copy);
  expect(withoutStamps(csv)).toBe(withoutStamps(await exported(Original)));

  const records = await recordsOf(Copy, csv);
  expect(await source.bulk.import(describe(Copy), { records, matchBy: ['id'] })).toMatchObject({
    unchanged: 4,
    bad: 0,
  });
  const fresh = records.map(({ line, values: { id: _id, ...values } }) => ({ line, values }));
  await source.bulk.import(describe(Copy), { records: fresh, matchBy: [] });
  expect((await source.list(describe(Copy), { skip: 4, take: 3 })).rows).toMatchObject(rows);
});
