import { createPostGraphileDataSource } from 'entity-admin/postgraphile';
import { buildClientSchema, getIntrospectionQuery, printSchema } from 'graphql';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { attachBackend } from '../../src/model/connection.js';
import { describe as infoOf } from '../../src/model/EntityInfo.js';
import { Registry } from '../../src/model/Registry.js';
import { searchFilter } from '../../src/model/search.js';
import { isSortable } from '../../src/query/comparison.js';
import { arityOf, operatorsOf, toFilter } from '../../src/state/list/ListFilter.js';
import { startPostGraphile } from '../postgraphile/startPostGraphile.js';
import { generateModels } from '../support/generateModels.js';

const sql = await readFile(new URL('../postgraphile/types.sql', import.meta.url), 'utf8');

const UUID = '0b9f4c1e-6d1a-4c5e-9a53-2f0d8e7b6a41';
const INSTANT = new Date('2021-03-14T09:30:00.123Z');

/** A value for each field that the generator makes, as a model holds it. */
const VALUES = {
  aSmallint: 7,
  aInteger: 70_000,
  aBigint: '9007199254740993',
  aReal: 0.1,
  aDouble: 0.1 + 0.2,
  aNumeric: '12345678901234567890.0123456789',
  aMoney: 12.34,
  aBoolean: false,
  aOid: '26',
  aText: 'Text',
  aVarchar: 'Varchar',
  aChar: 'Char      ',
  aCitext: 'Citext',
  aName: 'Name',
  aDate: '2021-03-14',
  aTime: '09:30:00.123456',
  aTimetz: '09:30:00+02',
  aTimestamp: INSTANT,
  aTimestamptz: INSTANT,
  aUuid: UUID,
  aJson: { a: [1] },
  aJsonb: 'text',
  aHstore: { a: 'b' },
  aMood: 'VERY_CROSS',
  aRank: '_1ST',
  aInet: '10.0.0.1',
  aCidr: '10.0.0.0/8',
  aMacaddr: '08:00:2b:01:02:03',
  aBits: '101',
  aXml: '<a/>',
  aLtree: 'a.b',
  aBox: '(1,1),(0,0)',
  integers: [1, null],
  bigints: ['9007199254740993'],
  texts: ['a'],
  moods: ['CALM'],
  years: [2006],
  dYear: 2006,
  dRecentYear: 2020,
  dRatio: 0.5,
  dPrice: '12345678901234567890.0123456789',
  dSerialNo: '9007199254740993',
  dFlag: true,
  dEmail: 'a@example.com',
  dCountry: 'DE ',
  dDay: '2021-03-14',
  dInstant: INSTANT,
  dClock: '09:30:00',
  dGuid: UUID,
  dSettings: { a: 1 },
  dTemper: 'CALM',
  dWords: ['a'],
};

describe.each([
  ['with its defaults', false],
  ['with dynamic JSON', true],
])('the column types of PostGraphile %s', (_, isTuned) => {
  let server, project, source, detach, generated, Sample, sample;
  beforeAll(async () => {
    server = await startPostGraphile({ sql, isTuned });
    project = await generateModels(server.url);
    generated = await project.load();
    ({ Sample } = generated);
    source = createPostGraphileDataSource({ url: server.url });
    detach = attachBackend(source);
    sample = await new Sample(VALUES).save();
  });
  afterAll(async () => {
    detach();
    await Promise.all([server.close(), project.remove()]);
  });
  const countWith = (model, name, operator, ...values) =>
    source.count(infoOf(model), {
      filter: toFilter(infoOf(model).field(name), { field: name, operator, values }),
    });

  /** The models that the schema alone gives, without a server to ask about its domains. */
  async function modelsFromFile() {
    const response = await fetch(server.url, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ query: getIntrospectionQuery() }),
    });
    const file = join(project.folder, 'schema.graphql');
    await writeFile(file, printSchema(buildClientSchema((await response.json()).data)));
    const other = await generateModels(file);
    onTestFinished(other.remove);
    return { ...(await other.load()), notes: other.notes };
  }

  test('are stored and read back exactly, and a domain as its base type', async () => {
    expect(new Registry(generated.models).entities).toHaveLength(6);
    expect(await Sample.fetchById(sample.id)).toMatchObject(VALUES);
    expect(await server.sql('select d_year, a_numeric, a_rank, d_settings from sample')).toEqual([
      { d_year: 2006, a_numeric: VALUES.aNumeric, a_rank: '1st', d_settings: { a: 1 } },
    ]);
  });

  test('are left out with a note where no field type holds them', () => {
    for (const [name, type] of [
      ['aBytea', 'bytea'],
      ['aTsvector', 'tsvector'],
      ['dBlob', 'bytea'],
    ])
      expect(project.notes).toContain(`Sample.${name} is left out: no field type holds ${type}.`);
  });

  test('find the row with every filter that a list offers, and sort without an error', async () => {
    const entity = infoOf(Sample);
    const unfilterable = (await source.session()).unfilterableFields(entity);
    expect(unfilterable).toEqual(expect.arrayContaining(['aJson', 'aXml', 'aInet', 'aCidr', 'aTimetz']));
    const offered = entity.fields.filter(({ name }) => name in VALUES && !unfilterable.includes(name));
    expect(offered.length).toBeGreaterThan(35);
    const missed: string[] = [];
    for (const field of offered) {
      const value = VALUES[field.name];
      const text = value instanceof Date ? field.toText(value).slice(0, 10) : String(value);
      for (const operator of operatorsOf(field)) {
        const arity = arityOf(operator);
        const count = await countWith(
          Sample,
          field.name,
          operator,
          ...Array(arity === 'many' ? 1 : arity).fill(text),
        );
        if (count !== (/^(isNot|notIn|notContains|empty)$/.test(operator) ? 0 : 1))
          missed.push(`${field.name} ${operator}`);
      }
    }
    expect(missed).toEqual([]);
    for (const { name } of entity.fields.filter(isSortable))
      expect(
        (await source.list(entity, { orderBy: [{ path: name }], select: { fields: [] } })).rows,
      ).toHaveLength(1);
  });

  test('match a char(n) without its padding', async () => {
    expect([
      await countWith(Sample, 'aChar', 'is', 'char'),
      await countWith(Sample, 'aChar', 'isNot', 'char'),
      await countWith(Sample, 'aChar', 'is', 'cha'),
      await countWith(Sample, 'dCountry', 'is', 'de'),
      await Sample.count({ where: { aChar: 'Char' } }),
    ]).toEqual([1, 0, 0, 1, 1]);
  });

  test('compare with numbers that the column cannot hold', async () => {
    const count = (where) => Sample.count({ where });
    expect([
      await count({ or: [{ aSmallint: 70_000 }, { aInteger: 70_000 }] }),
      await count({ aSmallint: { lessThan: 70_000 } }),
      await count({ aSmallint: { greaterThanOrEqual: 70_000 } }),
      await count({ aBigint: { greaterThan: '9007199254740992.5' } }),
      await count({ aBigint: { lessThan: '9007199254740993.5' } }),
      await count({ aBigint: { greaterThanOrEqual: '9007199254740993.5' } }),
      await count({ aBigint: { greaterThan: '-1e30' } }),
      await count({ aBigint: '1.5' }),
    ]).toEqual([1, 1, 0, 1, 1, 0, 1, 0]);
  });

  test('serve as keys and references', async () => {
    const { Season, Currency, Game } = generated;
    await new Season({ id: 2006, name: 'Wet' }).save();
    const currency = await new Currency({ id: 'EUR' }).save();
    const { id } = await new Game({ year: 2006, currencyCode: currency.id }).save();
    expect((await Season.fetchById(2006, { include: ['games'] })).games).toMatchObject([{ id }]);
    expect((await Currency.fetchById('EUR', { include: ['games'] })).games).toMatchObject([{ id }]);
  });

  test('keep microseconds in a key, and in a row that is changed elsewhere', async () => {
    await server.sql(`insert into reading values ('${UUID}', '2021-03-14 09:30:00.123456Z', 1)`);
    const [reading] = await generated.Reading.fetch();
    await Object.assign(reading, { level: 2 }).save();
    expect(await server.sql(`select level, to_char(taken_at, 'US') as micros from reading`)).toEqual([
      { level: 2, micros: '123456' },
    ]);
  });

  test('refuse an edit of JSON whose long number PostGraphile has rounded', async () => {
    const [{ id }] = await server.sql(
      `insert into sample (a_jsonb) values ('{"id": 9007199254740993}') returning id`,
    );
    onTestFinished(() => server.sql('delete from sample where id = $1', [id]));
    const row = await Sample.fetchById(id);
    await Object.assign(row, { aText: 'other' }).save();
    row.aJsonb = { ...row.aJsonb, more: 1 };
    await expect(row.save()).rejects.toMatchObject({
      fields: { aJsonb: [expect.stringContaining('digits')] },
    });
    expect(await server.sql('select a_jsonb::text from sample where id = $1', [id])).toEqual([
      { a_jsonb: '{"id": 9007199254740993}' },
    ]);
  });

  test('work in models that take a domain for text and keep a bytea', async () => {
    const { Sample: Plain, notes } = await modelsFromFile();
    expect(notes).toContain(
      'Sample.dYear is plain text, as the schema does not say what the domain Year is over.',
    );
    const values = {
      dYear: '2007',
      dRatio: '0.25',
      dFlag: 'false',
      dSerialNo: '9007199254740993',
      aBytea: '\\x01',
    };
    const row = await new Plain({ ...values, aText: 'needle' }).save();
    onTestFinished(() => row.delete());
    expect(
      await server.sql('select d_year, d_ratio, d_flag, d_serial_no from sample where id = $1', [row.id]),
    ).toEqual([{ d_year: 2007, d_ratio: 0.25, d_flag: false, d_serial_no: '9007199254740993' }]);

    const entity = infoOf(Plain);
    expect((await source.session()).unfilterableFields(entity)).toEqual(
      expect.arrayContaining(['aBytea', 'aTsvector', 'dYear']),
    );
    const searched = ['aText', 'aBytea', 'aTsvector', 'dYear', 'aInet'].map((name) => entity.field(name));
    expect(await source.count(entity, { filter: searchFilter(searched, 'needle') })).toBe(1);
    await expect(Plain.count({ where: { aBytea: 'x' } })).rejects.toThrow('It has no filters for this type.');
  });
});
