import { attribute, createDataSource, Validators } from 'entity-admin';
import { afterAll, expect, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { searchFilter } from '../../src/model/search.js';
import { evaluate } from '../../src/query/evaluate.js';
import { parseCondition } from '../../src/query/parseCondition.js';
import { recordsOf } from '../fixtures/sheets/recordsOf.js';
import { byDialect, existingDatabase, SERIAL, warningsOf } from '../support/existingDatabase.js';
import { startServer } from '../support/startServer.js';
import { modelOf, upgrades } from '../support/upgrades.js';

const OPTIONS = { WEB: 'Web shop', STORE: 'Store, downtown', PHONE: 'By phone' };
const channels = (options: Record<string, string> = OPTIONS) => attribute({ type: 'enumList', options });
const offerWith = (decorators, more?: object) =>
  modelOf('Offer', { channels: decorators }, { key: 'integer', ...more });

const Offer = offerWith([channels()]);
const Deal = modelOf('Deal', { channels: [channels(), Validators.Required()] });
const app = await startServer({ models: [Offer, Deal] });
afterAll(() => app.close());
const source = createDataSource({ url: `${app.url}/api` });
const entity = describe(Offer);
const offers = await source.create(entity, [
  { channels: ['PHONE', 'WEB', 'PHONE'] },
  { channels: ['STORE'] },
  { channels: [] },
  {},
]);
const idsOf = async (filter) => (await source.list(entity, { filter })).rows.map(({ id }) => id);
const valuesIn = async ({ system }, model) => (await system.get(model)).map((row) => row.channels);

test('keys are stored in the order of the options, each once', async () => {
  expect(await valuesIn(app, Offer)).toEqual([['WEB', 'PHONE'], ['STORE'], [], null]);
});

test.each([
  [['WEB', 'FAX'], 'problem.enum'],
  ['WEB', 'problem.enum'],
  [[null], 'problem.enum'],
  [[], 'problem.required'],
])('the server refuses %j for a required list', async (value, key) => {
  await expect(app.system.create(Deal, [{ channels: value }])).rejects.toMatchObject({
    problems: { channels: [{ key }] },
  });
});

test.each([
  [{ channels: 'WEB' }, [1]],
  [{ channels: { in: ['PHONE', 'STORE'] } }, [1, 2]],
  [{ channels: { notIn: ['WEB'] } }, [2]],
  [{ channels: { isNull: true } }, [3, 4]],
])('%j finds the same rows in memory and in the database', async (condition, ids) => {
  const filter = parseCondition(entity, condition);
  expect(await idsOf(filter)).toEqual(ids);
  expect(offers.filter((row) => evaluate(filter, row, entity)).map(({ id }) => id)).toEqual(ids);
});

test('a search finds rows by a part of a label', async () => {
  expect(await idsOf(searchFilter([entity.field('channels')], 'downt'))).toEqual([2]);
});

test('GraphQL has it as a list of an enum', async () => {
  const { createDeal } = await app.visitor.data(
    'mutation { createDeal(deals: [{ channels: [STORE, WEB] }]) { channels } }',
  );
  expect(createDeal).toEqual([{ channels: ['WEB', 'STORE'] }]);
});

test('an import takes keys and labels, also a label with a comma', async () => {
  const csv = 'id,channels\n1,"by phone, WEB"\n2,"Store, downtown"\n3,"Store, downtown; Web shop"\n4,Fax\n';
  expect(await recordsOf(Offer, csv)).toMatchObject([
    { values: { channels: ['WEB', 'PHONE'] } },
    { values: { channels: ['STORE'] } },
    { values: { channels: ['WEB', 'STORE'] } },
    { isBad: true },
  ]);
});

test('an enum becomes a list, and an option is renamed, only by a migration', async () => {
  const db = await upgrades();
  const Single = offerWith([attribute({ options: OPTIONS })]);
  await (await db.start([Single])).system.create(Single, [{ channels: 'PHONE' }, {}]);
  expect(await db.refusal([Offer])).toContain("db.convertField('Offer', 'channels', 'enumList'");
  const migrations = [{ name: 'list', up: (m) => m.convertField('Offer', 'channels', 'enumList') }];
  await (await db.start([Offer], { migrations })).system.create(Offer, [{ channels: ['WEB', 'PHONE'] }]);

  const Renamed = offerWith([channels({ CALL: 'By phone', WEB: 'Web shop' })]);
  expect(await db.refusal([Renamed], { migrations })).toContain(
    'channels must hold only CALL, WEB, which fails in 2 rows',
  );
  const rename = (keys: string[]) => keys.map((key) => (key === 'PHONE' ? 'CALL' : key));
  migrations.push({ name: 'call', up: (m) => m.convertField('Offer', 'channels', 'enumList', rename) });
  expect(await valuesIn(await db.start([Renamed], { migrations }), Renamed)).toEqual([
    ['CALL'],
    null,
    ['CALL', 'WEB'],
  ]);
});

test('an existing array column is read, filtered and written, and an unknown item hides no other', async () => {
  const db = await existingDatabase(
    byDialect(
      `create type channel as enum ('WEB', 'STORE', 'PHONE', 'FAX'); create table offer (id ${SERIAL}, channels channel[] not null);
       insert into offer (channels) values ('{PHONE,WEB}'), ('{FAX,STORE}')`,
      `create table offer (id ${SERIAL}, channels json not null);
       insert into offer (channels) values ('["PHONE","WEB"]'), ('["FAX","STORE"]')`,
    ),
  );
  const Mapped = offerWith([channels()], { table: 'offer' });
  const warnings = await warningsOf(async () => {
    const started = await db.start([Mapped]);
    await started.system.create(Mapped, [{ channels: ['STORE', 'WEB'] }, {}]);
    expect(await valuesIn(started, Mapped)).toEqual([['WEB', 'PHONE'], ['STORE'], ['WEB', 'STORE'], []]);
    expect(await started.system.get(Mapped, { where: { channels: 'WEB' } })).toMatchObject([
      { id: 1 },
      { id: 3 },
    ]);
  });
  expect(warnings.join()).toContain('FAX');
});
