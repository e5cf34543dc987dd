import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { Specimen } from '../../fixtures/Specimen.js';
import { startServer } from '../../support/startServer.js';

// Far from UTC, so that a day or an instant that passes through local time comes out wrong.
process.env.TZ = 'Pacific/Auckland';

const app = await startServer({ models: [Specimen] });
const { visitor, system } = app;
afterAll(() => app.close());
beforeEach(() =>
  visitor.data(
    'mutation { deleteSpecimensConditional(conditions: [[{ path: "id", negate: true }]]) { value } }',
  ),
);

const WRITE = (action) =>
  `mutation ($rows: [SpecimenInput]) { rows: ${action}Specimen(specimens: $rows) { id } }`;

/** A value as it is read back after a create, after an update, and by REST. */
async function roundTrip(name, value) {
  const { rows } = await visitor.data(WRITE('create'), { rows: [{ [name]: value }, {}] });
  await visitor.data(WRITE('update'), { rows: [{ id: rows[1].id, [name]: value }] });
  const { specimens } = await visitor.data(`{ specimens { ${name} } }`);
  const { body } = await visitor.rest('GET', `/api/entity/Specimen/${rows[0].id}`);
  return [...specimens, body].map((row) => row[name]);
}

async function valuesOf(name, args) {
  return (await visitor.data(`{ specimens(${args}) { ${name} } }`)).specimens.map((row) => row[name]);
}

const store = (name, values) =>
  system.create(
    Specimen,
    values.map((value) => ({ [name]: value })),
  );

const EDGES = {
  string: ['', ' padded ', '00530', '1e3', 'null', `O'Neil "\\ ? $1 --`, '你好 😀 e\u0301', null],
  text: ['line\r\nbreak\ttab\n'],
  integer: [0, -2147483648, 2147483647],
  float: [0, 0.1 + 0.2, -1.5e-300, 5e-324, Number.MAX_VALUE, 2 ** 53 + 2],
  decimal: ['0', '90071992547409.9312', '-0.000000000000000000000000000001', '1.50', '9'.repeat(60)],
  boolean: [true, false, null],
  date: ['2021-03-14', '2020-02-29', '0001-01-01', '9999-12-31'],
  time: ['00:00:00', '23:59:59.999', '09:30:00.500', '09:30:00.123450'],
  datetime: [
    '1970-01-01T00:00:00.000Z',
    '1969-12-31T23:59:59.999Z',
    '2021-04-03T14:30:00.000Z',
    '0001-01-01T00:00:00.000Z',
    '0050-06-01T12:00:00.000Z',
    '9999-12-31T23:59:59.999Z',
  ],
  uuid: ['00000000-0000-0000-0000-000000000000', 'ffffffff-ffff-ffff-ffff-ffffffffffff'],
  enum: ['OPEN', 'ajar'],
  json: [{ b: [1, null, { c: 'x\0y' }], a: {} }, [], 'text', '{"a":1}', '', 0, 1.5, false],
};

test.each(Object.entries(EDGES).flatMap(([name, values]) => values.map((value) => [name, value])))(
  'a %s keeps the value %j',
  async (name, value) => {
    expect(await roundTrip(name, value)).toEqual([value, value, value]);
  },
);

test.each([
  ['datetime', '2020-08-27 13:05:00', '2020-08-27T13:05:00.000Z'],
  ['datetime', '2020-08-27T13:05:00+10:00', '2020-08-27T03:05:00.000Z'],
  ['date', '2020-08-27 00:00:00', '2020-08-27'],
  ['time', '9:05', '09:05:00'],
  ['decimal', 12.5, '12.5'],
  ['uuid', 'ABCDEF00-0000-4000-8000-000000000000', 'abcdef00-0000-4000-8000-000000000000'],
])('a %s reads %j as %j, in an input and in a filter', async (name, given, stored) => {
  expect(await roundTrip(name, given)).toEqual([stored, stored, stored]);
  expect(await valuesOf(name, `where: { path: "${name}", value: "${given}" }`)).toEqual([stored, stored]);
});

test.each([
  ['string', 'a\0b'],
  ['string', 'half \ud83d'],
  ['integer', 2147483648],
  ['float', 'NaN'],
  ['decimal', '12x'],
  ['boolean', 'maybe'],
  ['date', '2021-02-29'],
  ['date', '2020-08-27 13:05:00'],
  ['time', '24:00:01'],
  ['time', '09:30:00.1234567'],
  ['datetime', 'yesterday'],
  ['uuid', '1234'],
  ['enum', 'OTHER'],
])('a %s refuses %j, by its name', async (name, value) => {
  const { body } = await visitor.rest('POST', '/api/entity/Specimen', { [name]: value });
  expect(body.errors).toMatchObject([
    { extensions: { code: 'VALIDATION', fields: { [name]: [expect.any(String)] } } },
  ]);
});

describe('decimals', () => {
  const [low, high] = ['90071992547409.9312', '90071992547409.9313'];

  test('keep every digit of a literal in the query', async () => {
    await visitor.data(`mutation { createSpecimen(specimens: [{ decimal: ${low} }]) { id } }`);
    expect(await valuesOf('decimal', 'take: 1')).toEqual([low]);
  });

  test('sort and compare as numbers, beyond what a float can tell apart', async () => {
    await store('decimal', ['100', high, '9.5', '-10', low, '10', '-9.5']);
    const sorted = 'orderBy: { path: "decimal" }';
    expect(await valuesOf('decimal', sorted)).toEqual(['-10', '-9.5', '9.5', '10', '100', low, high]);
    const above = `where: { path: "decimal", comparison: greaterThan, value: "${low}" }`;
    expect(await valuesOf('decimal', above)).toEqual([high]);
    expect(await valuesOf('decimal', 'where: { path: "decimal", value: "9.500" }')).toEqual(['9.5']);
  });

  test('add up exactly', async () => {
    await store('decimal', [low, '0.0001', '9.5', '-9.5', null]);
    expect(
      await system.aggregate(Specimen, { sum: ['decimal'], min: ['decimal'], max: ['decimal'] }),
    ).toMatchObject([{ sum: { decimal: high }, min: { decimal: '-9.5' }, max: { decimal: low } }]);
  });
});

test.each([
  ['%', ['100%']],
  ['_', ['snake_case']],
  ['\\', ['C:\\temp']],
  ["o'neil", ["O'Neil"]],
  ['ÉCOLE', ['école']],
  ['ΟΔΌΣ', ['οδός']],
  ['[Ж]*', ['[ж]*?']],
])('a search for %s matches literally and in any letter case', async (text, expected) => {
  await store('string', ['100%', 'snake_case', 'C:\\temp', "O'Neil", 'école', 'ecole', 'οδός', '[ж]*?', 'ж']);
  const where = `{ path: "string", comparison: contains, case: INVARIANT_CULTURE_IGNORE_CASE, value: ${JSON.stringify(text)} }`;
  expect(await valuesOf('string', `where: ${where}`)).toEqual(expected);
});

test.each([false, true])(
  'pages of a column full of ties have each row once (descending: %s)',
  async (descending) => {
    const rows = await store(
      'integer',
      Array.from({ length: 200 }, (_, at) => [1, null, 2][at % 3]),
    );
    // On PostgreSQL, an updated row moves to another place in its table.
    await system.update(
      Specimen,
      rows.filter((_, at) => at % 7 === 0).map(({ id }) => ({ id, text: 'moved' })),
    );
    const seen = [];
    for (let skip = 0; skip < rows.length; skip += 15) {
      const order = `orderBy: { path: "integer", descending: ${descending} }`;
      seen.push(...(await valuesOf('id', `${order}, skip: ${skip}, take: 15`)));
    }
    const idsWith = (value) => rows.filter(({ integer }) => integer === value).map(({ id }) => id);
    expect(seen).toEqual((descending ? [2, 1, null] : [null, 1, 2]).flatMap(idsWith));
  },
);
