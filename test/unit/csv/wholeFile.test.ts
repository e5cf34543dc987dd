import { readCsv } from 'entity-admin/csv';
import { describe, expect, test } from 'vitest';
import { Contact } from '../../fixtures/sheets/models.js';

const messagesOf = async (text: string, locale?: string) =>
  (await readCsv(Contact, text, { locale })).problems.map(({ message }) => message).join(' ');

describe('a column whose own values read both ways', () => {
  test('follows another column of its kind', async () => {
    expect((await readCsv(Contact, 'name,balance,score\nDesk,2.400,"31,5"')).rows).toEqual([
      { name: 'Desk', balance: '2400', score: 31.5 },
    ]);
    expect((await readCsv(Contact, 'balance;score\n2,400;31.5')).rows).toEqual([
      { balance: '2400', score: 31.5 },
    ]);
    expect((await readCsv(Contact, 'born,seen\n03/04/2021,25/12/2021 10:00')).rows[0]?.born).toBe(
      '2021-04-03',
    );
  });

  test.each([
    ['a column without a field has decimal commas', 'balance,weight\n2.400,"31,5"'],
    ['the dates have dots', 'balance,born\n2.400,24.12.2021'],
    ['the other columns disagree', 'balance,score,visits\n2.400,"31,5",1.0'],
    ['a whole number would get a fraction', 'visits;score\n1.200;31.5'],
  ])('is asked about where %s', async (_, text) => {
    expect(await messagesOf(text)).toMatch(/decimal point or with a decimal comma/);
  });

  test('is a problem where the locale and the other columns disagree', async () => {
    expect(await messagesOf('balance,score\n2.400,"31,5"', 'en')).toMatch(/other columns/);
    expect(await messagesOf('born,seen\n03/04/2021,25/12/2021 10:00', 'en-US')).toMatch(/other columns/);
  });
});

describe('totals', () => {
  const linesOf = async (text: string) =>
    (await readCsv(Contact, text)).problems
      .filter(({ message }) => /totals/.test(message))
      .map(({ line }) => line);

  test.each([
    ['without a label', 'name,visits\nA,1\nB,2\nC,4\n,7', [5]],
    ['with a count', 'name,visits\nA,1\nB,2\nC,4\nTotal (3 items),7', [5]],
    ['with only a count', 'name\nA\nB\nC\nTotal (3 items)', [5]],
    ['in a column without a field', 'name;Weight\nA;1,5\nB;2\nSumme;3,5', [4]],
    ['above a note', 'name,visits\nA,1\nB,2\nTotal,3\nPrinted today,', [4]],
    ['of groups and of all', 'name,visits\nA,1\nB,2\nNorth Total,3\nC,4\nD,5\n,9\nGrand total,12', [4, 7, 8]],
  ])('are found %s', async (_, text, lines) => {
    expect(await linesOf(text)).toEqual(lines);
  });

  test.each([
    ['a named row that happens to be the sum', 'name,visits\nA,1\nB,2\nC,3'],
    ['a table of numbers alone', 'visits\n1\n2\n3'],
    ['a row with a key', 'id,notes,visits\n1,a,1\n2,b,2\n3,,3'],
    ['a company', 'name,postcode,visits\nA,1,1\nB,2,2\nTotal Energies,3,3'],
  ])('are not seen in %s', async (_, text) => {
    expect(await linesOf(text)).toEqual([]);
  });

  test('are records on request', async () => {
    const { rows } = await readCsv(Contact, 'name,visits\nA,1\nB,2\nTotal,3', { include: ['totals'] });
    expect(rows).toHaveLength(3);
  });
});

test('a header that is repeated further down is no record', async () => {
  expect(await readCsv(Contact, 'name,notes\nA,a\nname,notes\nB,b')).toMatchObject({
    rows: [{ name: 'A' }, { name: 'B' }],
    problems: [{ line: 3, message: expect.stringMatching(/repeats the names/) }],
  });
});

test.each([
  ['extra', '"{""id"": 9007199254740993}"'],
  ['score', '9007199254740993'],
  ['seen', '2021-03-04 10:05:00.123456'],
])('%s is refused rather than rounded', async (field, cell) => {
  expect(await readCsv(Contact, `${field}\n${cell}`)).toEqual({
    rows: [],
    problems: [
      { line: 2, column: field, message: expect.stringMatching(/digits|round|decimal places|exact/) },
    ],
  });
});
