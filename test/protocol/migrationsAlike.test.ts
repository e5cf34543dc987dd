import { attribute, belongsTo, Validators } from 'entity-admin/model';
import type { Migration } from 'entity-admin/server';
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { isPostgres } from '../support/createDatabase.js';
import { modelOf, upgrades } from '../support/upgrades.js';

const { Unique, Length } = Validators;
const typed = (type) => attribute({ type });
const item = (fields, options = {}) => modelOf('Item', fields, { key: 'integer', ...options });
const only = (up: Migration['up']) => ({ migrations: [{ name: 'step', up }] });
const numbered = (count: number) => Array.from({ length: count }, (_, at) => `field${at}`);
/** Text that does not compress. */
const noise = (length: number) =>
  createHash('shake256', { outputLength: length }).update('seed').digest('base64').slice(0, length);

async function withItem() {
  const db = await upgrades();
  const Item = item({
    code: [],
    size: [typed('integer')],
    weight: [typed('float')],
    done: [typed('boolean')],
    meta: [typed('json')],
    parentId: [belongsTo(() => Item)],
  });
  await (await db.start([Item])).system.create(Item, [{ code: '5', size: 7 }]);
  return { db, Item };
}

describe('a migration’s SQL', () => {
  test('gives the same results on both databases', async () => {
    const { db, Item } = await withItem();
    const CASES: [Migration['up'], object][] = [
      [(steps) => steps.sql`update "Item" set code = ${6} where code = ${5}`, { code: '6' }],
      [(steps) => steps.sql`update "Item" set code = ${'P-'} || ("id" + ${1000})`, { code: 'P-1001' }],
      [(steps) => steps.sql`update "Item" set code = ${'P-'} || ${2 ** 40}`, { code: `P-${2 ** 40}` }],
      [(steps) => steps.sql`update "Item" set weight = size / ${2}`, { weight: 3 }],
      [(steps) => steps.sql`update "Item" set weight = size * ${1.5}`, { weight: 10.5 }],
      [
        (steps) => steps.sql`update "Item" set size = ${1} + ${2n}, done = ${10} > ${9}`,
        { size: 3, done: true },
      ],
      [(steps) => steps.sql`update "Item" set size = case when ${true} then ${1} else ${2} end`, { size: 1 }],
      [(steps) => steps.sql`update "Item" set meta = ${{ a: [1] }}`, { meta: { a: [1] } }],
      [(steps) => steps.sql`update "Item" set meta = ${['a', 1]}`, { meta: ['a', 1] }],
      [(steps) => steps.sql`update "Item" set code = ${undefined} where ${'a'} is not null`, { code: null }],
      [
        (steps) => steps.sql`update "Item" set code = ';'; /* ; */ update "Item" set size = 9;`,
        { code: ';', size: 9 },
      ],
    ];
    for (const [at, [up, expected]] of CASES.entries()) {
      const { system } = await db.start([Item], { migrations: [{ name: `step ${at}`, up }] });
      expect({ at, rows: await system.get(Item) }).toMatchObject({ at, rows: [expected] });
    }
  });

  test('may refer to a row before it is there, and change the table afterwards', async () => {
    const { db, Item } = await withItem();
    const now = new Date();
    const { system } = await db.start(
      [Item],
      only(async (steps) => {
        await steps.sql`update "Item" set "parentId" = ${2}`;
        await steps.sql`insert into "Item" (id, created, modified, _version) values (${2}, ${now}, ${now}, ${1})`;
        await steps.sql`alter table "Item" add extra text`;
      }),
    );
    expect(await system.get(Item)).toMatchObject([{ parentId: 2 }, { created: now }]);
  });

  test('keeps what only its own database can say', async () => {
    const { db, Item } = await withItem();
    const { system } = await db.start(
      [Item],
      only((steps) =>
        isPostgres
          ? steps.sql`update "Item" set size = ${8} where id = any(${[1, 2]})`
          : steps.sql`create trigger grow after update of code on "Item" begin update "Item" set size = 8; end; update "Item" set code = 'x'`,
      ),
    );
    expect(await system.get(Item)).toMatchObject([{ size: 8 }]);
  });
});

test('a step that one database cannot do is refused on both', async () => {
  const { db, Item } = await withItem();
  await db.sql('create view sizes as select size, code from "Item"');
  const CASES: [Migration['up'], RegExp][] = [
    [(steps) => steps.sql`update "Item" set weight = ${NaN}`, /NaN cannot be stored/],
    [(steps) => steps.sql`update "Item" set code = ${'a\0'}`, /null character/],
    [(steps) => steps.sql`delete from "Item" where code in (${['5']})`, /cannot follow "in"/],
    [(steps) => steps.addField('Item', 'Code', 'string'), /Item has a field "code" already/],
    [(steps) => steps.renameField('Item', 'code', 'ID'), /Item has a field "id" already/],
    [(steps) => steps.renameField('Item', 'code', 'xmin'), /keeps the name "xmin"/],
    [(steps) => steps.renameField('Item', 'code', 'True'), /read the word true/],
    [(steps) => steps.renameEntity('Item', 'sqlite_item'), /starts like a database's own tables/],
  ];
  for (const [up, message] of CASES) expect(await db.refusal([Item], only(up))).toMatch(message);
  for (const up of [(steps) => steps.dropEntity('Item'), (steps) => steps.dropField('Item', 'size')])
    expect(await db.refusal([], only(up))).toMatch(/view sizes|other objects depend/);
  await db.start(
    [Item],
    only((steps) => steps.convertField('Item', 'code', 'string', (code: string) => `${code}!`)),
  );
  expect(await db.sql('select code from sizes')).toEqual([{ code: '5!' }]);
});

test('a model that one database cannot hold is refused on both', async () => {
  const db = await upgrades();
  const wide = Object.fromEntries(numbered(1700).map((name) => [name, []]));
  const message = await db.refusal([item({ xmax: [] }), modelOf('pg_user', {}), modelOf('Wide', wide)]);
  expect(message).toContain('ItemModel: PostgreSQL keeps the name "xmax"');
  expect(message).toContain('The name "pg_user" starts like');
  expect(message).toContain('WideModel: It needs 1705 columns, and a table may have 1300.');
});

test('the longest names, 1,200 fields, and indexes on JSON or on 40 fields work on both', async () => {
  const db = await upgrades();
  const [a, b] = ['a', 'b'].map((last) => `${'x'.repeat(62)}${last}`);
  const wide = Object.fromEntries(numbered(1200).map((name) => [name, [typed('integer')]]));
  const Long = modelOf(
    'L'.repeat(62),
    { ...wide, [a]: [Unique(), Length(0, 5)], [b]: [Unique(), Length(0, 5)], meta: [typed('json')] },
    { key: 'integer', indexes: ['meta', ['meta', a], numbered(40)] },
  );
  const row = {
    ...Object.fromEntries(numbered(1200).map((name, at) => [name, at])),
    [a]: 'a',
    [b]: 'b',
    meta: [1],
  };
  const { system } = await db.start([Long]);
  await system.create(Long, [row]);
  expect(await system.get(Long, { where: { [b]: 'b' }, orderBy: [{ path: a }] })).toMatchObject([row]);
});

describe('text in an index', () => {
  test('is stored up to the length that the refusal names', async () => {
    const db = await upgrades();
    const Item = item(
      { code: [Unique()], a: [], b: [], at: [typed('datetime')] },
      { indexes: [['a', 'at', 'b']] },
    );
    const { system } = await db.start([Item]);
    const wide = Array.from(noise(2000), (letter, at) =>
      String.fromCodePoint(0x4e00 + letter.charCodeAt(0) * 97 + at),
    );
    for (const [field, text, max, others] of [
      ['code', noise(4000), 2680, {}],
      ['code', wide.join(''), 893, {}],
      ['a', noise(4000), 1624, { b: noise(5000).slice(-1000), at: new Date() }],
    ] as const) {
      await expect(system.create(Item, [{ ...others, [field]: text }])).rejects.toMatchObject({
        code: 'VALIDATION',
        fields: { [field]: [`Enter at most ${max} characters.`] },
      });
      await system.create(Item, [{ ...others, [field]: text.slice(0, max) }]);
    }
  });

  test('stops the start where a new index could not hold it', async () => {
    const db = await upgrades();
    const Item = item({ code: [] });
    await (await db.start([Item])).system.create(Item, [{ code: noise(4000) }]);
    for (const Indexed of [item({ code: [Unique()] }), item({ code: [] }, { indexes: ['code'] })])
      expect(await db.refusal([Indexed])).toMatch(/ItemModel\.code must fit in its index.*1 row \(id 1\)/);
  });

  test('that is stored already outlives edits and migrations of other fields', async () => {
    const db = await upgrades();
    const Old = item({ code: [Unique()], a: [] });
    await (await db.start([Old])).system.create(Old, [{}]);
    const code = 'x'.repeat(4000);
    await db.sql(`update "Item" set code = '${code}'`);
    const Item = item({ code: [Unique()], b: [] });
    const { system } = await db.start(
      [Item],
      only((steps) => steps.renameField('Item', 'a', 'b')),
    );
    expect(await system.update(Item, [{ id: 1, code, b: 'b' }])).toMatchObject([{ code, b: 'b' }]);
  });
});

test('a counting default numbers the existing rows from its start', async () => {
  const db = await upgrades();
  const Old = item({});
  await (await db.start([Old])).system.create(Old, [{}, {}, {}]);
  let count = 0;
  const Item = item(
    { place: [typed('integer')], code: [] },
    { defaults: () => ({ place: ++count, code: `C${count}` }) },
  );
  expect(await (await db.start([Item])).system.get(Item)).toMatchObject([
    { place: 1 },
    { place: 2 },
    { place: 3, code: 'C3' },
  ]);
});
