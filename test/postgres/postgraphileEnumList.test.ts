import { attribute } from 'entity-admin/model';
import { createPostGraphileDataSource } from 'entity-admin/postgraphile';
import { afterAll, expect, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { toFilter, type Operator } from '../../src/state/list/ListFilter.js';
import { startPostGraphile } from '../postgraphile/startPostGraphile.js';
import { modelOf } from '../support/upgrades.js';

const server = await startPostGraphile({
  sql: `create type channel as enum ('web', 'store', 'phone');
        create table offers (id serial primary key, enums channel[], texts text[], documents jsonb)`,
});
afterAll(() => server.close());

const names = ['enums', 'texts', 'documents'];
const list = attribute({ type: 'enumList', options: { WEB: 'Web shop', STORE: 'Store', PHONE: 'By phone' } });
const entity = describe(
  modelOf('Offer', Object.fromEntries(names.map((name) => [name, [list]])), { key: 'integer' }),
);
const source = createPostGraphileDataSource({ url: server.url });
const values = [['WEB', 'PHONE'], ['STORE'], [], null];
await source.create(
  entity,
  values.map((value) => Object.fromEntries(names.map((name) => [name, value]))),
);

test.each(names)('an enumList in a column of %s is stored and filtered on PostGraphile', async (field) => {
  const found = async (operator: Operator, ...keys: string[]) => {
    const filter = toFilter(entity.field(field), { field, operator, values: keys });
    return (await source.list(entity, { filter })).rows.map((row) => row[field]);
  };
  expect(await found('in', 'PHONE', 'STORE')).toEqual(values.slice(0, 2));
  expect(await found('notIn', 'PHONE')).toEqual(values.slice(1));
  expect(await found('empty')).toEqual(values.slice(2));
  expect(await found('notEmpty')).toEqual(values.slice(0, 2));
});
