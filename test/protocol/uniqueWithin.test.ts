import { attribute, entity, Model, Validators } from 'entity-admin/model';
import { expect, onTestFinished, test, vi } from 'vitest';
import { existingDatabase } from '../support/existingDatabase.js';
import { modelOf, upgrades } from '../support/upgrades.js';

const { Required, Unique, Max } = Validators;
const within = (...names: string[]) => Unique({ within: names });
const part = (fields) =>
  modelOf('Part', { shop: [], size: [attribute({ type: 'decimal' })], ...fields }, { key: 'integer' });
const TAKEN = { problems: { code: [{ key: 'problem.uniqueTogether' }] } };

test('the index refuses another program’s duplicates, with empty values and equal decimals too', async () => {
  const db = await upgrades();
  await db.start([part({ code: [within('shop', 'size')] })]);
  const insert = (values: string) =>
    db.sql(
      `insert into "Part" (code, shop, size, created, modified, _version) values (${values}, '2025-01-01', '2025-01-01', 1)`,
    );
  for (const values of [
    "'a', null, '1.0'",
    "'a', '', '1.0'",
    "'a', null, '10'",
    "'a', null, null",
    'null, null, null',
    'null, null, null',
  ])
    await insert(values);
  for (const values of ["'a', null, '1.00'", "'a', null, '1'", "'a', null, null"])
    await expect(insert(values)).rejects.toThrow(/unique/i);
});

test('the rule is added, changed and removed, and stored duplicates stop the start by name', async () => {
  const db = await upgrades();
  const Free = part({ code: [] });
  const rows = [{ code: 'a', size: '1.0' }, { code: 'a', size: '2' }, { code: 'b', size: '1.00' }, {}, {}];
  await (await db.start([Free])).system.create(Free, rows);
  const bare = await db.contents();
  expect(await db.refusal([part({ code: [within('shop')] })])).toContain(
    'PartModel.code must be unique within shop, which fails in 2 rows (such as id 1)',
  );
  await db.start([part({ code: [within('size')] })]);
  expect(await db.refusal([part({ code: [Unique()] })])).toContain('PartModel.code must be unique,');
  await db.start([part({ code: [within('size', 'shop')] })]);
  await db.start([Free]);
  expect(await db.contents()).toEqual(bare);
});

test('the index follows a renamed field', async () => {
  const db = await upgrades();
  const Old = part({ code: [within('area')], area: [] });
  await (await db.start([Old])).system.create(Old, [{ code: 'a', area: 'N' }]);
  const migrations = [{ name: 'rename', up: (step) => step.renameField('Part', 'area', 'zone') }];
  await db.start([part({ code: [within('zone')], zone: [] })], { migrations });
  await expect(
    db.sql(
      `insert into "Part" (code, zone, created, modified, _version) values ('a', 'N', '2025-01-01', '2025-01-01', 1)`,
    ),
  ).rejects.toThrow(/unique/i);
});

test('an older release keeps the index of a field that it lacks, but is not bound within one', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const db = await upgrades();
  await db.start([part({ code: [within('shop')] })]);
  const before = await db.contents();
  await db.start([part({})]);
  expect(await db.contents()).toEqual(before);

  await db.start([part({ code: [within('zone')], zone: [] })]);
  const Old = part({ code: [] });
  const { system } = await db.start([Old]);
  expect(await system.create(Old, [{ code: 'a' }, { code: 'a' }])).toHaveLength(2);
});

test('texts that fill the index are stored, and longer ones are refused at their field', async () => {
  const Part = part({ code: [within('shop', 'size')] });
  const { system } = await (await upgrades()).start([Part]);
  // Text that PostgreSQL cannot compress.
  const noise = (length: number) =>
    Buffer.from(crypto.getRandomValues(new Uint8Array(length)))
      .toString('base64')
      .slice(0, length);
  const row = { shop: noise(1000), size: '1' };
  const refusal = await system.create(Part, [{ ...row, code: noise(2000) }]).catch((error) => error);
  const [{ params }] = refusal.problems.code;
  expect(await system.create(Part, [{ ...row, code: noise(params.max) }])).toHaveLength(1);
});

test('rows exchange their values in one write, unless no spare value is allowed', async () => {
  const rank = [Required(), Max(2), within('shop'), attribute({ type: 'integer' })];
  const Part = part({ code: [within('shop')], name: [Required(), within('shop')], rank });
  const { system } = await (await upgrades()).start([Part]);
  await system.create(Part, [
    { code: 'a', name: 'A', rank: 1 },
    { code: 'b', name: 'B', rank: 2 },
  ]);
  const exchanged = [
    { id: 1, code: 'b', name: 'B' },
    { id: 2, code: 'a', name: 'A' },
  ];
  expect(await system.update(Part, exchanged)).toMatchObject(exchanged);
  await expect(
    system.update(Part, [
      { id: 1, code: 'c' },
      { id: 2, code: 'c' },
    ]),
  ).rejects.toMatchObject(TAKEN);
  await expect(
    system.update(Part, [
      { id: 1, rank: 2 },
      { id: 2, rank: 1 },
    ]),
  ).rejects.toMatchObject({
    problems: { rank: [{ key: 'problem.noExchange' }] },
  });
});

test('rows of an existing table exchange their numbers under its own unique constraint', async () => {
  @entity('Step', 'Step', { table: 'step', key: 'integer' })
  class Step extends Model<number> {
    @attribute() job?: string;
    @within('job') @attribute({ type: 'integer' }) place?: number;
  }
  const db =
    await existingDatabase(`create table step (id integer primary key, job text not null, place integer not null, unique (job, place));
    insert into step values (1, 'a', 1), (2, 'a', 2), (3, 'a', 3)`);
  const { system } = await db.start([Step]);
  await system.update(Step, [
    { id: 1, place: 2 },
    { id: 2, place: 3 },
    { id: 3, place: 1 },
  ]);
  expect(await db.column('select id from step order by place')).toEqual([3, 1, 2]);
});
