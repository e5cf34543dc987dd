import { readCsv } from 'entity-admin/csv';
import { describe, expect, test } from 'vitest';
import { Contact } from '../../fixtures/sheets/models.js';

/** One column's values, with the message in place of each that has a problem. */
async function read(
  field: string,
  cells: string[],
  { separator = ';', locale = undefined as string | undefined } = {},
) {
  const text = [`name${separator}${field}`, ...cells.map((cell, at) => `${at}${separator}"${cell}"`)].join(
    '\n',
  );
  const { rows, problems } = await readCsv(Contact, text, { locale });
  return cells.map((_, at) => {
    const row: Record<string, unknown> | undefined = rows.find(({ name }) => name === String(at));
    return row
      ? row[field]
      : problems.find(({ line, column }) => line === at + 2 && column === field)?.message;
  });
}

const asksDecimal = expect.stringMatching(/decimal point or with a decimal comma/);
const asksOrder = expect.stringMatching(/day first or month first/);

describe('numbers', () => {
  test.each([
    [
      ['1,234.5', '1,234'],
      ['1234.5', '1234'],
    ],
    [
      ['1.234,5', '1.234'],
      ['1234.5', '1234'],
    ],
    [
      ['12,5', '1,234'],
      ['12.5', '1.234'],
    ],
    [
      ['0.125', '1.234'],
      ['0.125', '1.234'],
    ],
    [
      ['1.234.567', '1.234'],
      ['1234567', '1234'],
    ],
    [
      ['1\u00a0234,5', '1\u202f000'],
      ['1234.5', '1000'],
    ],
    [
      ["1'234.50", '12,34,567.8'],
      ['1234.50', '1234567.8'],
    ],
    [
      ['$1,234.50', '-$5', '($7.25)'],
      ['1234.50', '-5', '-7.25'],
    ],
    [
      ['12,50 €', '3,10-', '−4'],
      ['12.50', '-3.10', '-4'],
    ],
    [
      ['1.5E+3', '１２．５', '90071992547409.9312'],
      ['1500', '12.5', '90071992547409.9312'],
    ],
  ])('%j are %j', async (cells, values) => {
    expect(await read('balance', cells)).toEqual(values);
  });

  test('that read both ways are a problem until a locale settles them', async () => {
    expect(await read('balance', ['1.234', '7'])).toEqual([asksDecimal, '7']);
    expect(await read('balance', ['1,234'], { separator: ',' })).toEqual([asksDecimal]);
    expect(await read('visits', ['1.000'])).toEqual([asksDecimal]);
    expect(await read('balance', ['1.234'], { locale: 'de' })).toEqual(['1234']);
    expect(await read('balance', ['1.234'], { locale: 'en' })).toEqual(['1.234']);
  });

  test('follow their own column rather than the locale or another column', async () => {
    expect(await read('balance', ['1.234', '0.5'], { locale: 'de' })).toEqual(['1.234', '0.5']);
    const { rows } = await readCsv(Contact, 'balance;score\n1,5;1.5\n1,250;1,250');
    expect(rows[1]).toEqual({ balance: '1.250', score: 1250 });
  });

  test('have a decimal point in a comma-separated file, and whole ones are grouped', async () => {
    expect(await read('balance', ['1.234'], { separator: ',' })).toEqual(['1.234']);
    expect(await read('visits', ['1,000', '12.0'], { separator: ',' })).toEqual([1000, 12]);
    expect(await read('visits', ['1.200', '3.000'])).toEqual([1200, 3000]);
  });

  test('in another form or currency than the rest of the column are a problem', async () => {
    const odd = expect.stringMatching(/not written like the other values/);
    expect(await read('balance', ['1.5', '2.5', '3,5'])).toEqual(['1.5', '2.5', odd]);
    expect(await read('balance', ['$1', '€1'])).toEqual(['1', odd]);
    expect((await read('balance', ['1.5', '2.5', '3,5', '1,234']))[3]).toEqual(asksDecimal);
  });

  test.each(['12x', 'n/a', 'NaN', '12%', '1,23,4', '1 2', '-', '#DIV/0!'])(
    'do not include %s',
    async (cell) => {
      expect(await read('balance', [cell])).toEqual(['Enter a number.']);
    },
  );
});

describe('dates', () => {
  test.each([
    '2021-03-04',
    '2021/3/4',
    '20210304',
    '2021年3月4日',
    '04.03.2021',
    '4.3.21',
    '4 Mar 2021',
    '04-Mar-21',
    '04MAR2021',
    'March 4, 2021',
    'Thursday, March 4th, 2021',
    '4. März 2021',
    '4 mars 2021',
    '4 de marzo de 2021',
    '44259',
    '2021-03-04 00:00:00',
    '2021-03-04T00:00:00.000Z',
    'Mar 4, 2021 12:00 AM',
  ])('include %s', async (cell) => {
    expect(await read('born', [cell])).toEqual(['2021-03-04']);
  });

  test('take their order from the one value that shows it, wherever that is', async () => {
    expect(await read('born', ['03/04/2021', '25/12/2021'], { locale: 'en-US' })).toEqual([
      '2021-04-03',
      '2021-12-25',
    ]);
    expect(await read('born', ['03/04/2021', '12/25/99'])).toEqual(['2021-03-04', '1999-12-25']);
  });

  test('that read both ways are a problem until a locale settles them', async () => {
    expect(await read('born', ['03/04/2021', '05/05/2021'])).toEqual([asksOrder, '2021-05-05']);
    expect(await read('born', ['03/04/2021'], { locale: 'en-US' })).toEqual(['2021-03-04']);
    expect(await read('born', ['03/04/2021'], { locale: 'en-GB' })).toEqual(['2021-04-03']);
    expect((await read('born', ['25/12/2021', '12/25/2021', '03/04/2021'], { locale: 'en-US' }))[2]).toEqual(
      asksOrder,
    );
  });

  test('are refused where a century, a time or a day would be made up or lost', async () => {
    expect(await read('born', ['25/12/45', '2021-03-04 10:00', '2021-02-30', '12345', '2021'])).toEqual([
      expect.stringMatching(/1900s or the 2000s/),
      expect.stringMatching(/has a time of day/),
      ...Array.from({ length: 3 }, () => 'Enter a valid date.'),
    ]);
  });

  test('with a time are instants, in UTC unless they name a zone', async () => {
    const cells = [
      '2021-03-24 13:05',
      '3/24/2021 1:05 PM',
      '2021-03-24T15:05:00+02:00',
      '24 Mar 2021, 08:05:00 GMT-0500',
    ];
    expect(await read('seen', cells)).toEqual(cells.map(() => new Date('2021-03-24T13:05:00Z')));
  });
});

test('an enum takes its key or its label, in any case', async () => {
  expect(await read('status', ['WON', 'won', 'in progress', 'Lost'])).toEqual([
    'WON',
    'WON',
    'OPEN',
    'Choose one of the options.',
  ]);
});

test('a reference gives its key where it has one, and otherwise its label', async () => {
  expect((await readCsv(Contact, 'name,Team,Referred by\nA,3,Ada\nB,,')).rows).toEqual([
    { name: 'A', teamId: 3, referrer: 'Ada' },
    { name: 'B', teamId: null, referrerId: null },
  ]);
});

test('each problem has its line and column, and only good rows come back', async () => {
  const text = [
    'People',
    '',
    'Full name,Visits,Notes,Shoe',
    'Ada,1,"two',
    'lines",9',
    ',x,,9',
    'Bob,2',
    'Cy,3,a,b,c',
    'Di,2000000,,',
  ];
  expect(await readCsv(Contact, text.join('\r\n'))).toEqual({
    rows: [{ name: 'Ada', visits: 1, notes: 'two\r\nlines' }],
    problems: [
      { line: 3, column: 'Shoe', message: expect.stringMatching(/matches no field/) },
      { line: 6, column: 'Visits', message: 'Enter a whole number.' },
      { line: 6, column: 'Full name', message: 'This field is required.' },
      { line: 7, column: '', message: 'The header has 4 cells, but this row has 2.' },
      { line: 8, column: '', message: 'The header has 4 cells, but this row has 5.' },
      { line: 9, column: 'Visits', message: 'Must be 1000000 or less.' },
    ],
  });
});

test('lines are still right far into a long file', async () => {
  const { rows, problems } = await readCsv(Contact, `name,visits\n${'"a\nb",1\n'.repeat(20_000)}c,x`);
  expect([rows.length, problems[0]?.line]).toEqual([20_000, 40_002]);
});

test('a row of totals is not taken for a record, but a company named Total is', async () => {
  expect((await readCsv(Contact, 'name,visits\nA,1\nB,2\nTotal,3')).problems).toEqual([
    { line: 4, column: '', message: expect.stringMatching(/totals/) },
  ]);
  expect((await readCsv(Contact, 'name,visits\nA,1\nB,2\nTotal,9')).rows).toHaveLength(3);
});
