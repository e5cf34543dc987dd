import { attribute, belongsTo, entity, Model, Validators } from 'entity-admin/model';
import { afterAll, describe, expect, test } from 'vitest';
import { OPEN } from '../../fixtures/companies.js';
import { createDatabase, isPostgres } from '../../support/createDatabase.js';
import { startServer } from '../../support/startServer.js';
import { directSql, entityTables } from './directSql.js';

// Both names are SQL keywords.
@entity('Group', 'Group', { key: 'text' })
class Group extends Model {
  static acls = OPEN;
}

@entity('Order', 'Order', { key: 'integer', indexes: ['status'] })
class Order extends Model<number> {
  static acls = OPEN;
  @Validators.Required() @attribute() title?: string;
  @Validators.Unique() @attribute() code?: string;
  @Validators.Length(2, 4) @attribute() short?: string;
  @Validators.Min(1) @Validators.Max(9) @Validators.Integer() @attribute() amount?: number;
  @Validators.Min(0) @Validators.Max('99.99') @attribute({ type: 'decimal' }) price?: string;
  @attribute({ options: { OPEN: 'Open' } }) status?: string;
  @Validators.Email() @attribute() email?: string;
  @Validators.Url() @attribute() url?: string;
  @Validators.IpAddress() @attribute() address?: string;
  @Validators.Regex(/^[A-Z]+$/, 'Use capitals.') @attribute() capitals?: string;
  @Validators.Custom('differs', async (value, order) =>
    value && value === order.title ? 'Same as the title.' : null,
  )
  @attribute()
  subtitle?: string;
  @belongsTo(() => Group) groupId?: string;
}

const database = await createDatabase();
const app = await startServer({ models: [Group, Order], database: database.url });
afterAll(async () => {
  await app.close();
  await database.drop();
});
await app.system.create(Group, [{ id: 'part 1/2' }]);
await app.system.create(Order, [
  { id: 1, title: 'First', code: 'taken' },
  { id: 2, title: 'Second', groupId: 'part 1/2' },
]);

const run = (text) => directSql(database.url, text);

describe('the database', () => {
  test('has a table for each entity', async () => {
    expect(await entityTables(database.url)).toEqual(['Group', 'Order']);
  });

  test.each(['groupId', 'code', 'status'])('has an index that starts with %s', async (column) => {
    const indexes = await run(
      isPostgres
        ? "select indexdef as sql from pg_indexes where tablename = 'Order'"
        : "select sql from sqlite_schema where type = 'index' and tbl_name = 'Order'",
    );
    expect(indexes).toContainEqual({ sql: expect.stringMatching(new RegExp(`\\("?${column}\\b`)) });
  });

  test.each([
    ['title = null', /not.null/i],
    ["title = '  '", /check/i],
    ["code = 'taken'", /unique/i],
    ["short = 'x'", /check/i],
    ["short = 'xxxxx'", /check/i],
    ['amount = 0', /check/i],
    ['amount = 10', /check/i],
    ["price = '-0.01'", /check/i],
    ["price = '100'", /check/i],
    ["status = 'OTHER'", /check/i],
    [`"groupId" = 'missing'`, /foreign key/i],
  ])('itself refuses %s', async (assignment, constraint) => {
    await expect(run(`update "Order" set ${assignment} where id = 2`)).rejects.toThrow(constraint);
  });

  test('itself refuses to delete a row that is referred to', async () => {
    await expect(run('delete from "Group"')).rejects.toThrow(/foreign key/i);
  });
});

test.each(['a/b c', '50%', '%2F', 'é?#'])(
  'REST finds and deletes the row with the text key %s',
  async (id) => {
    await app.system.create(Group, [{ id }]);
    const path = `/api/entity/Group/${encodeURIComponent(id)}`;
    expect((await app.visitor.rest('GET', path)).body).toMatchObject({ id });
    expect((await app.visitor.rest('DELETE', path)).body).toEqual({ id });
  },
);

describe('validators on the server', () => {
  const write = (method, values) => app.visitor.rest(method, '/api/entity/Order', values);

  test.each([
    ['title', null],
    ['title', ' \t'],
    ['code', 'taken'],
    ['short', 'x'],
    ['short', 'xxxxx'],
    ['amount', 0],
    ['amount', 10],
    ['amount', 1.5],
    ['price', '99.990000000000000001'],
    ['status', 'OTHER'],
    ['email', 'nobody'],
    ['url', 'javascript:alert(1)'],
    ['address', '1.2.3.256'],
    ['capitals', 'abc'],
    ['subtitle', 'Second'],
    ['groupId', 'missing'],
  ])('refuse %s = %j in a create and in an update', async (name, value) => {
    const answers = [
      await write('POST', { title: 'Second', [name]: value }),
      await write('PUT', { id: 2, [name]: value }),
    ];
    const refusal = ['VALIDATION', { [name]: [expect.any(String)] }];
    expect(
      answers.map(({ body }) => body.errors?.[0].extensions).map((error) => [error?.code, error?.fields]),
    ).toEqual([refusal, refusal]);
  });

  test('accept the values at their bounds, as the constraints do', async () => {
    const rows = [
      { title: '0', short: 'ab', amount: 1, price: '0' },
      { title: '0', short: '😀😀😀😀', amount: 9, price: '99.99' },
    ];
    expect((await write('POST', rows)).body).toMatchObject(rows);
  });

  test('name all the invalid fields of a row, and run for server.system too', async () => {
    await expect(app.system.create(Order, [{ capitals: 'x' }])).rejects.toMatchObject({
      fields: { title: ['This field is required.'], capitals: ['Use capitals.'] },
    });
  });

  test('find a unique value that is given twice in one request', async () => {
    const twice = { title: 't', code: 'twice' };
    expect((await write('POST', [twice, twice])).body.errors[0].extensions).toMatchObject({
      fields: { code: [expect.any(String)] },
      index: 1,
    });
  });
});
