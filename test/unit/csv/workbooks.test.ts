import { readCsv } from 'entity-admin/csv';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { parseWorkbook } from '../../../src/csv/workbook/parseWorkbook.js';
import { Contact } from '../../fixtures/sheets/models.js';
import { formula, hideRow, serial, workbook, zipCode, type Edit } from '../../fixtures/sheets/workbook.js';

const PEOPLE = [
  ['name', 'visits'],
  ['Ada', 1],
  ['Bob', 2],
];
const ROWS = [
  { name: 'Ada', visits: 1 },
  { name: 'Bob', visits: 2 },
];

const raw = (attributes: string, content: string) => ({ raw: [attributes, content] as [string, string] });
const problem = (line: number, message: RegExp, column = '') => ({
  line,
  column,
  message: expect.stringMatching(message),
});
const merge = (...ranges: string[]): Edit => [
  '</sheetData>',
  `$&<mergeCells>${ranges.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells>`,
];
const hideSheet = (name: string, state = 'hidden'): Edit => [`name="${name}"`, `$& state="${state}"`];
const valuesOf = async (field: string, file: Uint8Array) => {
  const { rows, problems } = await readCsv(Contact, file);
  return [
    ...rows.map((row: Record<string, unknown>) => row[field]),
    ...problems.map(({ message }) => message),
  ];
};

describe('dates', () => {
  test.each(['1', 'true'])('count from 1904 where date1904 is %s, with a format or without', async (flag) => {
    const file = workbook(
      {
        Data: [
          ['born', 'callAt'],
          [serial(42_797), raw('s="3"', '<v>0.5</v>')],
          [42_797, null],
        ],
      },
      ['<sheets>', `<workbookPr date1904="${flag}"/>$&`],
      ['</cellXfs>', '<xf numFmtId="20"/>$&'],
    );
    expect((await readCsv(Contact, file)).rows).toEqual([
      { born: '2021-03-04', callAt: '12:00:00' },
      { born: '2021-03-04', callAt: null },
    ]);
  });

  test('before March 1900 are the days that Excel shows', async () => {
    const file = workbook({ Data: [['born'], [serial(1)], [serial(59)], [serial(61)], [serial(60)]] });
    expect(await valuesOf('born', file)).toEqual([
      '1900-01-01',
      '1900-02-28',
      '1900-03-01',
      'Enter a valid date.',
    ]);
  });
});

describe('a number', () => {
  const formatted = (field: string, code: string, value: number) =>
    valuesOf(field, workbook({ Data: [[field], [zipCode(value)]] }, ['"00000"', `"${code}"`]));

  test.each([
    ['(000) 000-0000', 2_025_550_123, '(202) 555-0123'],
    ['&quot;INV-&quot;0000', 7, 'INV-0007'],
    ['0.00', 1.1, '1.10'],
    ['0%', 0.15, '15%'],
    ['[h]:mm', 1.5, '36:00:00'],
    ['0', 2.5, '2.5'],
    ['#,##0.00', 1234.5, '1234.5'],
  ])(
    'in the format %s fills a text field as it shows, with all its digits and no grouping',
    async (code, value, text) => {
      expect(await formatted('notes', code, value)).toEqual([text]);
    },
  );

  test('fills a number field with its value, however it shows', async () => {
    expect(await formatted('balance', '0%', 0.155)).toEqual(['0.155']);
  });

  test('of 36 hours is not noon', async () => {
    expect(await formatted('callAt', '[h]:mm', 1.5)).toEqual([expect.stringMatching(/^Enter a/)]);
  });

  test('keeps digits that a float would lose, or is refused', async () => {
    const cells = ['9007199254740993', '12345678901234567.89'].map((digits) => [raw('', `<v>${digits}</v>`)]);
    for (const field of ['notes', 'balance'])
      expect(await valuesOf(field, workbook({ Data: [[field], ...cells] }))).toEqual([
        '9007199254740993',
        '12345678901234567.89',
      ]);
    expect((await readCsv(Contact, workbook({ Data: [['score'], ...cells] }))).rows).toEqual([]);
  });
});

describe('sheets', () => {
  const old = [['name', 'visits', 'notes'], ['Old']];

  test.each(['hidden', 'veryHidden'])('that are %s lose to a visible one that fits less', async (state) => {
    const file = workbook({ Old: old, Now: PEOPLE }, hideSheet('Old', state));
    expect(await readCsv(Contact, file)).toEqual({ rows: ROWS, problems: [] });
  });

  test('can be named in any case, even a hidden one', async () => {
    const file = workbook({ Old: old, Now: PEOPLE }, hideSheet('Old'));
    expect(await readCsv(Contact, file, { sheet: 'old' })).toMatchObject({
      rows: [{ name: 'Old' }],
      problems: [],
    });
    expect(await readCsv(Contact, file, { sheet: 'New' })).toEqual({
      rows: [],
      problems: [problem(1, /no sheet "New".*"Now", "Old"/)],
    });
  });

  test('bring a notice where the only one is hidden, or two fit equally', async () => {
    const hidden = workbook({ Blank: [], Old: PEOPLE }, hideSheet('Old'));
    expect((await readCsv(Contact, hidden)).problems).toEqual([problem(1, /"Old" is hidden/)]);
    expect(await readCsv(Contact, workbook({ May: PEOPLE, June: PEOPLE }))).toEqual({
      rows: ROWS,
      problems: [problem(1, /"May" was read. "June" fits as well/)],
    });
  });
});

describe('a merged cell', () => {
  test('fills each of its rows, over what it covers', async () => {
    const rows = [
      ['notes', 'name'],
      ['North', 'A'],
      [null, 'B'],
      ['covered', 'C'],
      [null, 'D'],
    ];
    const file = workbook({ Data: rows }, merge('A2:A4'));
    expect(await valuesOf('notes', file)).toEqual(['North', 'North', 'North', null]);
  });

  test('makes no record of a row that has nothing else, and fills only its first column', async () => {
    const rows = [['name', 'notes'], ['A', 'covered'], [], ['B', 'x']];
    expect((await readCsv(Contact, workbook({ Data: rows }, merge('A2:B3', 'A4:A1048576')))).rows).toEqual([
      { name: 'A', notes: null },
      { name: 'B', notes: 'x' },
    ]);
  });

  test('names its column in a header of two rows', async () => {
    const rows = [['name', 'This year'], [null, 'visits'], ...PEOPLE.slice(1)];
    expect(await readCsv(Contact, workbook({ Data: rows }, merge('A1:A2')))).toEqual({
      rows: ROWS,
      problems: [],
    });
  });
});

describe('what is hidden', () => {
  test.each<Edit>([hideRow(2), ['<row r="2"', '$& hidden="true"'], ['<row r="2"', '$& ht="0"']])(
    'is left out with a notice if it is a row, unless asked for (%s %s)',
    async (...edit) => {
      const file = workbook({ Data: PEOPLE }, edit);
      expect(await readCsv(Contact, file)).toEqual({
        rows: [ROWS[1]],
        problems: [problem(2, /row is hidden/)],
      });
      expect(await readCsv(Contact, file, { include: ['hidden'] })).toEqual({ rows: ROWS, problems: [] });
    },
  );

  test('is read with a notice if it is a column, but loses to a visible one of its name', async () => {
    const rows = [
      ['id', 'name', 'Full name'],
      [7, 'Old', 'Ada'],
    ];
    const file = workbook({ Data: rows }, [
      '<sheetData>',
      '<cols><col min="1" max="2" hidden="1"/></cols>$&',
    ]);
    expect(await readCsv(Contact, file)).toEqual({
      rows: [{ id: 7, name: 'Ada' }],
      problems: [problem(1, /column is hidden/, 'id'), problem(1, /left out/, 'name')],
    });
  });
});

test('a row whose formula sums its own column is no record, but a running total is', async () => {
  const rows = [
    ['name', 'visits', 'score'],
    ['Ada', 1, formula('SUM($B$2:B2)', 1)],
    ['Bob', 2, formula('SUM($B$2:B3)', 3)],
    ['Mean', formula('AVERAGE(B2:B3)', 1.5)],
    ['All', formula('SUBTOTAL(109,People[visits])', 3)],
  ];
  expect(await readCsv(Contact, workbook({ Data: rows }))).toMatchObject({
    rows: ROWS,
    problems: [problem(4, /totals/), problem(5, /totals/)],
  });
});

test('a typed total that counts a hidden row is no record', async () => {
  const file = workbook({ Data: [...PEOPLE, ['Cy', 4], [null, 7]] }, hideRow(4));
  expect(await readCsv(Contact, file)).toEqual({
    rows: ROWS,
    problems: [problem(4, /hidden/), problem(5, /totals/)],
  });
});

describe('a sound workbook is read', () => {
  test.each(
    Object.entries<Edit[]>({
      'with a chart sheet': [
        ['<sheets>', '$&<sheet name="Chart" sheetId="9" r:id="chart"/>'],
        [
          '<Relationships>',
          '$&<Relationship Id="chart" Type="x/chartsheet" Target="chartsheets/sheet1.xml"/>',
        ],
      ],
      'with cells that do not say where they are': [[/<c r="\w+"/g, '<c']],
      'with rows and cells that do not': [[/<(c|row) r="\w+"/g, '<$1']],
      'with namespace prefixes': [[/<(\/?)(c|v|row|sheetData|si|t|sheet)\b/g, '<$1x:$2']],
      'with single quotes and line breaks': [
        [/"/g, "'"],
        [/<(c|row|v|si)\b/g, '\r\n  $&'],
      ],
      'with absolute paths in other case': [['Target="worksheets', 'Target="/XL/Worksheets']],
      'with a size that it does not have': [['<sheetData>', '<dimension ref="A1:XFD1048576"/>$&']],
    }),
  )('%s', async (_, edits) => {
    expect(await readCsv(Contact, workbook({ Data: PEOPLE }, ...edits))).toEqual({
      rows: ROWS,
      problems: [],
    });
  });

  test('with text in runs, escapes and entities, without its phonetic guide', async () => {
    const text = '<r><t>&#128512; a_x000D_</t></r><r><t><![CDATA[<b>]]></t></r><rPh><t>ruby</t></rPh>';
    const file = workbook({ Data: [['notes'], [raw('t="inlineStr"', `<is>${text}</is>`)]] });
    expect(await valuesOf('notes', file)).toEqual(['😀 a\r<b>']);
  });

  test('with a stray cell in its last corner, which takes one row and one column', async () => {
    const stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>$&';
    const file = workbook({ Data: PEOPLE }, ['</sheetData>', stray]);
    expect(await readCsv(Contact, file)).toEqual({ rows: ROWS, problems: [problem(1, /left out/, 'XFD')] });
    expect(parseWorkbook(file)[0]?.rows.map(({ cells }) => cells.length)).toEqual([2, 2, 2, 3]);
  });
});

describe('a file that cannot be read is refused with its true cause', () => {
  const zipOf = (name: string) => zipSync({ [name]: strToU8('x') });
  const wide = `<row>${'<c><v>1</v></c>'.repeat(10_000)}</row>`;
  const manySheets = '<sheet name="x"/>'.repeat(2000);

  test.each([
    [/\(\.ods\), cannot be read. Save it as \.xlsx/, zipOf('content.xml')],
    [/\(\.xlsb\)/, zipOf('xl/workbook.bin')],
    [/Apple Numbers/, zipOf('Index/Document.iwa')],
    [/\(\.docx\)/, zipOf('word/document.xml')],
    [/zip archive.*Unpack/, zipOf('people.csv')],
    [/HTML/, '<html><table><tr><td>name'],
    [/XML/, '<?xml version="1.0"?><Workbook/>'],
    [/PDF/, Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3', 'latin1')],
    [/UTF-32/, new Uint8Array([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0])],
    [/damaged: its part xl\/worksheets\/sheet0.xml/, workbook({ Data: PEOPLE }, [/<row r="3".*/, ''])],
    [/more than 2000 sheets/, workbook({ Data: PEOPLE }, ['<sheets>', `$&${manySheets}`])],
    [
      /more than 20000000 cells/,
      workbook({ Data: [] }, [
        '<sheetData>',
        `$&${wide}${Array.from({ length: 2000 }, (_, at) => `<row><c r="NTP${at + 2}"><v>1</v></c></row>`).join('')}`,
      ]),
    ],
  ])('%s', async (message, file) => {
    expect(await readCsv(Contact, file)).toEqual({ rows: [], problems: [problem(1, message)] });
  });
});
