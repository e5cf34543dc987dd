import { attribute, entity, Model, Validators } from 'entity-admin/model';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { createDatabase } from '../support/createDatabase.js';
import { runScript } from '../support/runScript.js';
import { tableOf } from '../support/sqlNames.js';
import { startCast } from './cast/startCast.js';
import { subscribe } from './cast/subscribe.js';

const acls = [{ isVisitorAcl: true, read: true, create: true, update: true, delete: true }];
const fail = (): never => {
  throw new Error('select secret from vault');
};

@entity('Memo')
class Memo extends Model {
  static acls = acls;

  @Validators.Unique() @attribute() name?: string;
  @attribute({ type: 'integer' }) amount?: number;
}

/** Its table is dropped behind the server's back. */
@entity('Lost')
class Lost extends Model {
  static acls = acls;

  @attribute() name?: string;
}

const database = await createDatabase();
afterAll(() => database.drop());
const app = await startCast({
  models: [Memo, Lost],
  database: database.url,
  routes: [{ method: 'GET', path: '/api/own', handle: fail }],
  schema: {
    typeDefs: 'extend type Query { own: Int } extend type Memo { own: Int }',
    resolvers: { Query: { own: fail }, Memo: { own: fail } },
  },
});
const { visitor } = app;
await runScript(database.url, `drop table ${tableOf(Lost)}`);

beforeEach(() => void (app.faults.length = 0));

const bodyOf = async (method: string, path: string, body?: object) =>
  (await visitor.rest(method, path, body)).body;
async function overSocket(query: string, change?: () => Promise<unknown>) {
  const subscription = subscribe(visitor, query);
  if (change) await subscription.begun(change);
  await subscription.until(() => expect(subscription.errors).not.toEqual([]));
  return { errors: subscription.errors.slice(0, 1) };
}

describe('hostile input', () => {
  const texts = [
    `'; drop table ${tableOf(Memo)}; --`,
    '" or ""="',
    '\\',
    '$1 ?',
    '__proto__',
    'constructor',
    '\0',
    '\ud800',
    '9'.repeat(400),
  ];

  test.each(texts)('%j is data or a plain refusal wherever it is put', async (text) => {
    const list = (filters: object) =>
      visitor.graphql(
        'query ($id: ID, $where: [WhereExpressionGraph], $orderBy: [OrderByGraph]) { memos(id: $id, where: $where, orderBy: $orderBy) { id } }',
        filters,
      );
    const inPath = encodeURIComponent(text.replace('\ud800', '\ufffd'));
    const answers = [
      await list({ id: text }),
      await list({ where: [{ path: text }] }),
      await list({ where: [{ path: 'name', comparison: text, value: ['x'] }] }),
      await list({ where: [{ path: 'name', comparison: 'like', value: [text] }] }),
      await list({ where: [{ path: 'name', comparison: 'in', value: [text, 'x'] }] }),
      await list({ where: [{ path: 'amount', comparison: 'greaterThan', value: [text] }] }),
      await list({ orderBy: [{ path: text }] }),
      await visitor.graphql(
        'query ($text: String!, $id: ID!) { a: _history(entity: $text, id: 1) { id } b: _history(entity: "Memo", id: $id) { id } }',
        { text, id: text },
      ),
      await bodyOf('POST', '/api/entity/Memo', { name: text }),
      await bodyOf('POST', '/api/entity/Memo', { name: text }),
      await bodyOf('POST', '/api/entity/Memo', { amount: text }),
      await bodyOf('POST', '/api/entity/Memo', { [text]: { name: 'x' } }),
      await bodyOf('POST', '/api/entity/Memo/export', { where: [{ path: text }] }),
      await visitor.import(Memo, [{ [text]: 'x' }, { id: text }]),
      await bodyOf('GET', `/api/entity/${inPath}`),
      await bodyOf('GET', `/api/entity/Memo/${inPath}`),
      await bodyOf('GET', `/api/entity/Memo?pageNo=${inPath}`),
      await bodyOf('GET', `/api/files/${inPath}`),
    ];
    expect(app.faults).toEqual([]);
    expect(JSON.stringify(answers)).not.toMatch(/INTERNAL|sqlite|constraint|\.ts:\d/i);
    expect(await visitor.create(Memo, {})).toBe('done');
  });
});

// These come last, as an event that is under way can report its fault after its test has ended.
test.each<[string, () => Promise<{ errors?: unknown[] }>]>([
  ['a query', () => visitor.graphql('{ losts { id } }')],
  ['a mutation', () => visitor.graphql('mutation { createLost(losts: [{}]) { id } }')],
  ['REST', () => bodyOf('GET', '/api/entity/Lost')],
  ['an export', () => bodyOf('GET', '/api/entity/Lost/export')],
  ['an import', () => visitor.import(Lost, [{ name: 'x' }])],
  ['a custom route', () => bodyOf('GET', '/api/own')],
  ['a custom resolver', () => visitor.graphql('{ own }')],
  ['a query on a socket', () => overSocket('{ losts { id } }')],
  [
    'the start of a subscription',
    () =>
      overSocket(`subscription { _changes(entity: "Lost", ids: ["${crypto.randomUUID()}"]) { changed } }`),
  ],
  ['an event', () => overSocket('subscription { memoChanged { own } }', () => app.add(Memo, {}))],
])('a fault in %s goes to onError, and the client gets no SQL or stack', async (_, attempt) => {
  const { errors } = await attempt();
  const bare = errors?.map((error) => ({ ...(error as object), locations: undefined, path: undefined }));
  expect(bare).toEqual([
    { message: 'The server could not complete the request.', extensions: { code: 'INTERNAL' } },
  ]);
  expect(app.faults[0]).toBeInstanceOf(Error);
});
