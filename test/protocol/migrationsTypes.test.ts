import { attribute, belongsTo, Validators } from 'entity-admin/model';
import type { Migration } from 'entity-admin/server';
import { expect, test } from 'vitest';
import { modelOf, upgrades } from '../support/upgrades.js';

const typed = (type, options = {}) => [attribute({ type, ...options })];
const item = (fields, options = {}) => modelOf('Item', fields, { key: 'integer', ...options });
const only = (name: string, up: Migration['up']) => ({ migrations: [{ name, up }] });
const HIGHEST = '9223372036854775807';
/** The first whole number that a JavaScript number cannot hold. */
const UNSAFE = 9007199254740993n;

test('a conversion to and from bigint keeps every digit, and refuses what does not fit', async () => {
  const db = await upgrades();
  const [Text, Big] = [item({ size: [] }), item({ size: typed('bigint') })];
  const toBig = only('big', (steps) => steps.convertField('Item', 'size', 'bigint'));
  const first = await db.start([Text]);
  await first.system.create(Text, [{ size: HIGHEST }, { size: `${HIGHEST}0` }]);
  expect(await db.refusal([Big])).toMatch(/changed from string to bigint/);
  expect(await db.refusal([Big], toBig)).toMatch(/row with id 2.*not a valid bigint/);

  await db.sql(`update "Item" set size = '-${UNSAFE}' where id = 2`);
  const values = [{ size: HIGHEST }, { size: `-${UNSAFE}` }];
  expect(await (await db.start([Big], toBig)).system.get(Big)).toMatchObject(values);
  const back = only('text', (steps) => steps.convertField('Item', 'size', 'string'));
  expect(await (await db.start([Text], back)).system.get(Text)).toMatchObject(values);
});

test('a conversion to and from a list keeps order and repeats', async () => {
  const db = await upgrades();
  const [Text, List] = [item({ tags: [] }), item({ tags: typed('list') })];
  await (await db.start([Text])).system.create(Text, [{ tags: 'b a b' }, {}]);
  const split = only('split', (steps) =>
    steps.convertField('Item', 'tags', 'list', (text: string) => text.split(' ')),
  );
  const { system } = await db.start([List], split);
  expect(await system.get(List)).toMatchObject([{ tags: ['b', 'a', 'b'] }, { tags: null }]);
  const join = only('join', (steps) =>
    steps.convertField('Item', 'tags', 'string', (tags: string[]) => tags.join('+')),
  );
  expect(await (await db.start([Text], join)).system.get(Text)).toMatchObject([
    { tags: 'b+a+b' },
    { tags: null },
  ]);
});

test('a table with bigint keys can be changed, and does not give a deleted key again', async () => {
  const db = await upgrades();
  const release = (size) => {
    const Item = item({ size, parentId: [belongsTo(() => Item)] }, { key: 'bigint' });
    return Item;
  };
  const [Before, After] = [release([]), release([...typed('integer'), Validators.Required()])];
  const { system: first } = await db.start([Before]);
  await first.create(Before, [{ id: `${UNSAFE}`, size: '1' }]);
  const [, last] = await first.create(Before, [{ size: '2', parentId: `${UNSAFE}` }, { size: '3' }]);
  await first.delete(Before, [last.id]);

  const { system } = await db.start(
    [After],
    only('size', (steps) => steps.convertField('Item', 'size', 'integer', Number)),
  );
  await system.create(After, [{ size: 4 }]);
  expect(await system.get(After)).toMatchObject([
    { id: `${UNSAFE}`, size: 1 },
    { id: `${UNSAFE + 1n}`, size: 2, parentId: `${UNSAFE}` },
    { id: `${UNSAFE + 3n}`, size: 4 },
  ]);
});

test('the keys of an enum may be any text, also when its table is changed', async () => {
  const db = await upgrades();
  const KEYS = ["it's", 'a,b', ')', '"', '\\', '$1 ?', '-- x'];
  const withKeys = (keys: string[], more = {}) =>
    item({ state: typed('enum', { options: Object.fromEntries(keys.map((key) => [key, key])) }), ...more });
  const Item = withKeys(KEYS);
  const rows = KEYS.map((state) => ({ state }));
  await (await db.start([Item])).system.create(Item, rows);
  await expect(db.sql(`update "Item" set state = 'it'`)).rejects.toThrow(/check constraint/i);
  expect(await db.refusal([withKeys(KEYS.slice(1))])).toMatch(/state must be one of.*1 row \(id 1\)/);

  const Wider = withKeys([...KEYS, 'more'], { name: [Validators.Length(0, 5)] });
  expect(await (await db.start([Wider])).system.get(Wider)).toMatchObject(rows);
  const contents = await db.contents();
  await db.start([Wider]);
  expect(await db.contents()).toEqual(contents);
});
