import { afterAll, expect, test } from 'vitest';
import { attribute, entity, Model } from '../../../src/model/index.js';
import { openSocket } from '../../security/cast/subscribe.js';
import { startServer } from '../../support/startServer.js';

@entity('Reading')
class Reading extends Model {
  static acls = [{ isVisitorAcl: true, read: true, create: true }];

  @attribute({ type: 'json' }) details?: unknown;
  @attribute({ type: 'decimal' }) price?: string;
  @attribute({ type: 'float' }) level?: number;
}

const app = await startServer({ models: [Reading] });
afterAll(() => app.close());

const CREATE = 'mutation ($row: ReadingInput) { createReading(readings: [$row]) { id } }';

/** The last line of the answer to JSON that is sent as it is written. */
async function post(path: string, body: string | FormData) {
  const headers = typeof body === 'string' ? { 'content-type': 'application/json' } : {};
  const text = await (await app.visitor.fetch(path, { method: 'POST', body, headers })).text();
  return JSON.parse(text.trim().split('\n').at(-1)!);
}

const doors = {
  variables: (row: string) => post('/api/graphql', `{"query":"${CREATE}","variables":{"row":${row}}}`),
  'a multipart request'(row: string) {
    const form = new FormData();
    form.set('query', CREATE);
    form.set('variables', `{"row":${row}}`);
    return post('/api/graphql', form);
  },
  REST: (row: string) => post('/api/entity/Reading', row),
  'an import': (row: string) => post('/api/entity/Reading/import', `{"records":[{"values":${row}}]}`),
};

const refusalOf = (number: string) => [
  { message: expect.stringContaining(number), extensions: { code: 'VALIDATION' } },
];

test.each(Object.entries(doors))('a number that would be rounded is refused in %s', async (_, send) => {
  const count = await app.system.count(Reading);
  for (const [field, value, number] of [
    ['details', '{"id": 9007199254740993}', '9007199254740993'],
    ['details', '[1e400]', '1e400'],
    ['level', '1e-400', '1e-400'],
    ['price', '0.10000000000000001', '0.10000000000000001'],
  ]) {
    expect((await send(`{"${field}": ${value}}`)).errors).toMatchObject(refusalOf(number!));
  }
  expect(await app.system.count(Reading)).toBe(count);

  const sound = '{"level": 0.10000000000000001, "details": ["9007199254740993", 9007199254740991]}';
  expect((await send(sound)).errors).toBeUndefined();
  expect((await app.system.get(Reading)).at(-1)).toMatchObject({
    level: 0.1,
    details: ['9007199254740993', 9007199254740991],
  });
});

test('in a document, a decimal keeps every digit, and other numbers that would be rounded are refused', async () => {
  const create = (row: string) => `mutation { createReading(readings: [${row}]) { price } }`;
  expect(await app.visitor.data(create('{ price: 9007199254740993.01 }'))).toEqual({
    createReading: [{ price: '9007199254740993.01' }],
  });
  for (const row of ['{ details: { ids: [9007199254740993] } }', '{ level: 9007199254740993 }']) {
    expect((await app.visitor.graphql(create(row))).errors).toMatchObject(refusalOf('9007199254740993'));
    const { errors, until } = openSocket(app.visitor)(create(row));
    await until(() => expect(errors).toMatchObject(refusalOf('9007199254740993')));
  }
});
