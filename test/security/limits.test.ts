import { attribute, belongsTo, entity, hasMany, Model, UserModel } from 'entity-admin/model';
import { beforeEach, expect, test, vi } from 'vitest';
import { PASSWORD, startServer } from '../support/startServer.js';
import { startCast } from './cast/startCast.js';
import { openSocket } from './cast/subscribe.js';

const acls = [{ isVisitorAcl: true, read: true, create: true, update: true, delete: true }];

@entity('Part')
class Part extends Model {
  static acls = acls;

  @attribute() name?: string;
  @attribute({ type: 'file' }) plan?: string | File;
  @belongsTo(() => Part, { onDelete: 'cascade' }) parentId?: string;
  @hasMany(() => Part, 'parentId') parts: Part[] = [];
}

@entity('Person')
class Person extends UserModel {
  static acls = acls;
}

const limits = {
  bodyBytes: 20_000,
  uploadBytes: 40_000,
  queryDepth: 4,
  queryFields: 30,
  queryCost: 19_000,
  filterDepth: 3,
  filterTerms: 5,
  rows: 6,
  batch: 5,
  importRows: 7,
  importBytes: 30_000,
  passwords: 2,
  subscriptions: 2,
};
const app = await startCast({ models: [Part, Person], limits });
const { visitor } = app;

beforeEach(async () => {
  await app.system.delete(
    Part,
    (await app.system.get(Part)).map(({ id }) => id),
  );
});

const times = <T>(count: number, make: (at: number) => T) =>
  Array.from({ length: count }, (_, at) => make(at));
const nest = <T>(depth: number, core: T, wrap: (inner: T) => T): T =>
  depth > 1 ? wrap(nest(depth - 1, core, wrap)) : core;
const blanks = (count: number) => times(count, () => ({}));
const addParts = (count: number) => app.system.create(Part, blanks(count));
const ask = (query: string, variables?: object) => visitor.mutate(query, variables);
const filter = (where: object[]) =>
  ask('query ($where: [WhereExpressionGraph]) { parts(where: $where) { id } }', { where });
const codeOf = (answer: { errors?: { extensions: { code: string } }[] }) =>
  answer.errors?.[0]?.extensions.code ?? 'done';
const rest = async (method: string, path: string, body?: object) =>
  codeOf((await visitor.rest(method, path, body)).body);

/** Posts JSON of exactly this many bytes, in this process, where a refusal cannot race the sending. */
async function post(path: string, json: object, bytes: number, declaresLength: boolean) {
  const headers = {
    'Content-Type': 'application/json',
    ...(declaresLength && { 'Content-Length': String(bytes) }),
  };
  const body = JSON.stringify(json).padEnd(bytes);
  const text = await (
    await app.server.fetch(new Request(app.url + path, { method: 'POST', headers, body }))
  ).text();
  return codeOf(JSON.parse(text.trim().split('\n').at(-1)!));
}

const createWithFile = (rows: number, bytes: number) => {
  const plan = crypto.randomUUID();
  const query = 'mutation ($rows: [PartInput]) { createPart(parts: $rows) { id } }';
  return visitor.upload(
    query,
    { rows: times(rows, () => ({ plan })) },
    { [plan]: new File([new Uint8Array(bytes)], 'plan') },
  );
};

test.each<[string, number, (size: number) => Promise<string>]>([
  [
    'bytes of a GraphQL body',
    limits.bodyBytes,
    (size) => post('/api/graphql', { query: '{ __typename }' }, size, true),
  ],
  [
    'bytes of a body of no declared length',
    limits.bodyBytes,
    (size) => post('/api/graphql', { query: '{ __typename }' }, size, false),
  ],
  ['bytes of a REST body', limits.bodyBytes, (size) => post('/api/entity/Part', {}, size, true)],
  [
    'bytes of an import',
    limits.importBytes,
    (size) => post('/api/entity/Part/import', { records: [] }, size, true),
  ],
  ['tens of kilobytes of an upload', 3, (size) => createWithFile(1, size * 10_000)],
  ['rows that store one upload of 15 kB', 2, (size) => createWithFile(size, 15_000)],
  [
    'copies of a stored file of 30 kB',
    1,
    async (size) => {
      const { plan } = await app.add(Part, { plan: new File([new Uint8Array(30_000)], 'plan') });
      return visitor.create(Part, ...times(size, () => ({ plan })));
    },
  ],
  [
    'levels of a query',
    limits.queryDepth,
    (size) => ask(`{ parts { ${nest(size - 1, 'id', (inner) => `parent { ${inner} }`)} } }`),
  ],
  [
    'levels of a query in a fragment',
    limits.queryDepth,
    (size) =>
      ask(
        `{ parts { ...F } } fragment F on Part { ${nest(size - 1, 'id', (inner) => `parent { ${inner} }`)} }`,
      ),
  ],
  [
    'levels of nested rows',
    limits.queryDepth,
    (size) =>
      visitor.create(
        Part,
        nest<object>(size, { name: 'x' }, (parent) => ({ parent })),
      ),
  ],
  [
    'fields of a query',
    limits.queryFields,
    (size) => ask(`{ ${times(size, (at) => `a${at}: __typename`).join(' ')} }`),
  ],
  [
    'reads of a query',
    9,
    (size) => ask(`{ ${times(size, (at) => `a${at}: countParts { number }`).join(' ')} }`),
  ],
  [
    'mutations of a document',
    4,
    (size) =>
      ask(
        `mutation { ${times(size, (at) => `a${at}: deletePartsConditional(ids: []) { value }`).join(' ')} }`,
      ),
  ],
  [
    'passwords of a request',
    limits.passwords,
    (size) => {
      const rows = times(size, () => ({
        email: `${crypto.randomUUID()}@example.com`,
        password: 'long enough',
      }));
      return rest('POST', '/api/entity/Person', rows);
    },
  ],
  [
    'groups in a filter',
    limits.filterDepth,
    (size) => filter([nest<object>(size, { path: 'name' }, (inner) => ({ groupedExpressions: [inner] }))]),
  ],
  [
    'steps of a filter path',
    limits.filterDepth,
    (size) => filter([{ path: nest(size, 'name', (inner) => `parts[${inner}]`) }]),
  ],
  ['conditions of a filter', limits.filterTerms, (size) => filter(times(size, () => ({ path: 'name' })))],
  [
    "conditions of an export's filter",
    limits.filterTerms,
    (size) => rest('POST', '/api/entity/Part/export', { where: times(size, () => ({ path: 'name' })) }),
  ],
  ['rows of a list', limits.rows, (size) => addParts(size).then(() => ask('{ parts { id } }'))],
  [
    'rows of a connection',
    limits.rows,
    (size) => addParts(size).then(() => ask('{ partsConnection { items { id } } }')),
  ],
  [
    'rows of a REST page',
    limits.rows,
    (size) => addParts(size).then(() => rest('GET', `/api/entity/Part?pageSize=${size}`)),
  ],
  [
    'rows of a navigation over all its parents',
    limits.rows,
    async (size) => {
      const parents = await app.system.create(Part, [{ parts: blanks(3) }, { parts: blanks(size - 3) }]);
      return ask(`{ parts(ids: ${JSON.stringify(parents.map(({ id }) => id))}) { parts { id } } }`);
    },
  ],
  ['rows of a create', limits.batch, (size) => visitor.create(Part, ...blanks(size))],
  ['rows of a nested create', limits.batch, (size) => visitor.create(Part, { parts: blanks(size - 1) })],
  [
    'rows of a cascade',
    limits.batch,
    async (size) => visitor.delete(Part, (await app.add(Part, { parts: blanks(size - 1) })).id),
  ],
  [
    'rows of a conditional mutation',
    limits.batch,
    (size) =>
      addParts(size).then(() =>
        ask('mutation { deletePartsConditional(conditions: [[{ path: "name" }]]) { value } }'),
      ),
  ],
  [
    'rows of an import',
    limits.importRows,
    async (size) =>
      codeOf(
        await visitor.import(
          Part,
          times(size, () => ({ name: 'x' })),
        ),
      ),
  ],
])('%s may number %i, and no more', async (_, most, attempt) => {
  expect(await attempt(most)).toBe('done');
  expect(await attempt(most + 1)).toBe('LIMIT_EXCEEDED');
});

test('a refusal names its limit, and writes nothing', async () => {
  await visitor.create(Part, { parts: blanks(limits.batch) });
  expect([visitor.refusal?.message, await app.system.count(Part)]).toEqual([
    expect.stringContaining('at most 5 rows'),
    0,
  ]);
});

test('an export and the system are not bound by the row limit', async () => {
  expect(await addParts(20)).toHaveLength(20);
  expect((await visitor.rest('GET', '/api/entity/Part/export')).body.trim().split('\n')).toHaveLength(21);
});

test('a socket takes only so many subscriptions', async () => {
  const subscribe = openSocket(visitor);
  const open = () => subscribe('subscription { partChanged { id } }');
  for (const subscription of times(limits.subscriptions, open)) await subscription.begun(() => addParts(1));
  const { errors, until } = open();
  await until(() => expect(errors).toMatchObject([{ extensions: { code: 'LIMIT_EXCEEDED' } }]));
});

test('a socket is closed on a message past the body limit', async ({ onTestFinished }) => {
  const log = vi.spyOn(console, 'error').mockReturnValue();
  onTestFinished(() => log.mockRestore());
  const { errors, until } = openSocket(visitor)('{ __typename }'.padEnd(limits.bodyBytes));
  await until(() => expect(errors).toMatchObject([{ code: 1009 }]));
  expect(log).not.toHaveBeenCalled();
});

test('a password has from 8 to 1,024 characters', async () => {
  const create = (length: number) =>
    visitor.create(Person, { email: `${length}@example.com`, password: 'x'.repeat(length) });
  expect([await create(7), await create(8), await create(1024), await create(1025)]).toEqual([
    'VALIDATION',
    'done',
    'done',
    'VALIDATION',
  ]);
  expect(
    await post('/api/authorization/login', { username: 'a', password: PASSWORD }, 16 * 1024 + 1, true),
  ).toBe('LIMIT_EXCEEDED');
});

test('the default limits refuse what would exhaust the stack or grow exponentially', async ({
  onTestFinished,
}) => {
  const usual = await startServer({ models: [Part] });
  onTestFinished(usual.close);
  const doubling = times(40, (at) => `fragment F${at} on Part { ...F${at + 1} ...F${at + 1} }`).join(' ');
  const queries = [
    `{ parts ${'{ parent '.repeat(20_000)}${'}'.repeat(20_001)}`,
    `{ parts { ...F0 } } ${doubling} fragment F40 on Part { id }`,
    `{ parts(where: [{ path: "${'parent.'.repeat(20_000)}name" }]) { id } }`,
    `{ parts(ids: [${'1 '.repeat(100_000)}]) { id } }`,
  ];
  for (const query of queries) expect(await usual.visitor.errorCode(query)).toBe('LIMIT_EXCEEDED');
  const body = `${'{"parent":'.repeat(50_000)}{}${'}'.repeat(50_000)}`;
  const init = { method: 'POST', body, headers: { 'Content-Type': 'application/json' } };
  expect((await usual.visitor.fetch('/api/entity/Part', init)).status).toBe(413);
});

test.each([{ row: 1 }, { rows: 0 }, { rows: '5' }, { rows: Number.NaN }])(
  'the limits %j stop the start',
  async (given) => {
    await expect(startServer({ models: [Part], limits: given as never })).rejects.toThrow(/row/);
  },
);
