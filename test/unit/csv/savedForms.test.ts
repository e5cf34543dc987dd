import { readCsv } from 'entity-admin/csv';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { Contact } from '../../fixtures/sheets/models.js';
import { serial, workbook, zipCode } from '../../fixtures/sheets/workbook.js';

const TABLE = [
  ['id', 'name', 'postcode', 'balance', 'isActive', 'born'],
  ['1', 'Zoë Müller', '00530', '1234.5', 'true', '2021-03-04'],
  ['2', 'O’Neil, €uro; "Œ"', '12345', '-0.99', 'false', '1999-12-25'],
];
const ROWS = [
  { id: 1, name: 'Zoë Müller', postcode: '00530', balance: '1234.5', isActive: true, born: '2021-03-04' },
  {
    id: 2,
    name: 'O’Neil, €uro; "Œ"',
    postcode: '12345',
    balance: '-0.99',
    isActive: false,
    born: '1999-12-25',
  },
];

const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
const save = (separator = ',', table = TABLE) =>
  table
    .map((cells) => `${cells.map((cell) => (/[",;]/.test(cell) ? quoted(cell) : cell)).join(separator)}\n`)
    .join('');
const clean = save();
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const windows1252 = (text: string) =>
  Buffer.from(text.replace('’', '\x92').replace('€', '\x80').replace('Œ', '\x8c'), 'latin1');
const withHeader = (...header: string[]) => save(',', [header, ...TABLE.slice(1)]);

describe('a file reads the same as a clean one', () => {
  test.each(
    Object.entries({
      'as UTF-8': Buffer.from(clean),
      'as a Blob': new Blob([clean]),
      'as an ArrayBuffer': new TextEncoder().encode(clean).buffer,
      'with a byte-order mark': `\ufeff${clean}`,
      'as UTF-16': utf16(`\ufeff${clean}`),
      'as big-endian UTF-16': utf16(`\ufeff${clean}`).swap16(),
      'as UTF-16 without a mark': utf16(clean),
      'as Excel’s Unicode text': utf16(`\ufeff${save('\t').replaceAll('\n', '\r\n')}`),
      'as Windows-1252': windows1252(clean),
      'with one Windows-1252 letter in UTF-8': Buffer.concat(
        clean.split(/(ë)/).map((part) => Buffer.from(part, part === 'ë' ? 'latin1' : 'utf8')),
      ),
      'with accents apart from their letters': clean.normalize('NFD'),
      'with semicolons': save(';'),
      'with tabs': save('\t'),
      'with bars': save('|'),
      'with a sep= line': `sep=;\r\n${save(';')}`,
      'with an unusual separator in its sep= line': `\ufeff"sep=^"\n${save('^')}`,
      'with Windows line ends': clean.replaceAll('\n', '\r\n'),
      'with old Mac line ends': clean.replaceAll('\n', '\r'),
      'with mixed line ends': clean.replace('\n', '\r\n').replace('04\n', '04\r'),
      'with no last line end': clean.trimEnd(),
      'with a title above the header': `Contacts, March\n\n${clean}`,
      'with a padded title and details above the header': `Contacts;;;;;\nName;Report 7;;;;\n;;;;;\n${save(';')}`,
      'with empty rows': `\n${clean.replace('04\n', '04\n\n  \n,,,,,\n')},,,,,\n\n`,
      'with a separator at the end of each line': clean.replaceAll('\n', ',\n'),
      'with spaces around the separators': save(' , '),
      'with every cell quoted': TABLE.map((cells) => cells.map(quoted).join()).join('\n'),
      'with labels for headers': withHeader('ID', 'Full name', 'Postcode', 'Balance', 'Active', 'Born'),
      'with headers in other case and spacing': withHeader(
        'Contact_Id',
        'FULL_NAME ',
        'post code',
        'Balance*',
        'is_active',
        'BORN',
      ),
      'with decimal commas': save(';').replace('1234.5', '1.234,5').replace('-0.99', '-0,99'),
      'with yes and no': clean.replace('true', 'Yes').replace('false', 'NO'),
      'with 1 and 0': clean.replace('true', '1').replace('false', '0'),
      'with zeros kept by a formula': clean.replace('00530', '="00530"'),
      'as a workbook': workbook({ Contacts: TABLE }),
      'as a workbook with typed cells, a title and a cover sheet': workbook({
        Cover: [['Exported for you']],
        Data: [
          ['Contacts'],
          [],
          TABLE[0]!,
          [1, 'Zoë Müller', zipCode(530), 1234.5, true, new Date('2021-03-04')],
          [2, ROWS[1]!.name, 12345, -0.99, false, new Date('1999-12-25')],
        ],
      }),
    }),
  )('%s', async (_, file) => {
    expect(await readCsv(Contact, file)).toEqual({ rows: ROWS, problems: [] });
  });
});

describe('a workbook', () => {
  test('gives times, instants and computed numbers as it shows them', async () => {
    const computed = { raw: ['s="0"', '<f>0.1+0.2</f><v>0.30000000000000004</v>'] as [string, string] };
    const file = workbook({
      Data: [
        ['callAt', 'seen', 'balance'],
        [serial(0.354166666666667), serial(44259.4201388889), computed],
      ],
    });
    expect((await readCsv(Contact, file, { locale: 'de' })).rows).toEqual([
      { callAt: '08:30:00', seen: new Date('2021-03-04T10:05:00Z'), balance: '0.3' },
    ]);
  });

  test('has a problem, not an empty value, for an error and for a formula that was never calculated', async () => {
    const file = workbook({
      Data: [
        ['name', 'notes'],
        ['Ada', { raw: ['t="e"', '<f>1/0</f><v>#DIV/0!</v>'] }],
        ['Bob', { raw: ['s="0"', '<f>A1</f><v></v>'] }],
      ],
    });
    expect((await readCsv(Contact, file)).problems).toEqual([
      { line: 2, column: 'notes', message: 'This cell holds the spreadsheet error "#DIV/0!".' },
      { line: 3, column: 'notes', message: 'This cell holds the spreadsheet error "#N/A".' },
    ]);
  });
});

describe('a file is refused whole, with its cause', () => {
  const russian = Buffer.from('name\n\xcf\xf0\xe8\xe2\xe5\xf2\n', 'latin1');
  /** A small archive that says of itself that it unpacks to 400 MB. */
  function hugeWhenUnpacked() {
    const file = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(500_000) }, { level: 0 }));
    file.writeUInt32LE(400 * 2 ** 20, file.indexOf('PK\x01\x02') + 24);
    return file;
  }

  test.each([
    ['when empty', ' \n\n', /is empty/],
    ['when no column is known', 'a,b\n1,2', /No column is named after a field of Contact/],
    ['in another code page', russian, /neither Unicode nor Western European.*Ïðèâåò/],
    ['as an old Excel file', new Uint8Array([0xd0, 0xcf, 0x11, 0xe0, 0xa1]), /old \(\.xls\)/],
    ['as another archive', zipSync({ 'a.txt': new Uint8Array(3) }), /not a CSV, TSV or \.xlsx/],
    ['as half a workbook', workbook({ Data: TABLE }).slice(0, 300), /damaged/],
    ['as a picture', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'), /not a CSV/],
    ['when it unpacks to too much', hugeWhenUnpacked(), /more than 300 MB/],
    ['when it has too many rows', `name\n${'a\n'.repeat(200_001)}`, /more than 200000 rows/],
  ])('%s', async (_, file, message) => {
    expect(await readCsv(Contact, file)).toEqual({
      rows: [],
      problems: [{ line: 1, column: '', message: expect.stringMatching(message) }],
    });
  });

  test('when it is too large, before any of it is read', async () => {
    const file = new Blob([new Uint8Array(50 * 1024 * 1024 + 1)]);
    file.arrayBuffer = () => Promise.reject(new Error('The file was read.'));
    expect((await readCsv(Contact, file)).problems[0]?.message).toMatch(/larger than 50 MB/);
  });

  test('when a quote is not closed, naming the line where it opens', async () => {
    const { rows, problems } = await readCsv(Contact, 'name,notes\nAda,"a\nb"\nBob,"open\nCy,x\n');
    expect(rows).toEqual([]);
    expect(problems).toEqual([{ line: 4, column: '', message: expect.stringMatching(/not closed/) }]);
  });

  test('but not once its encoding is given', async () => {
    expect((await readCsv(Contact, russian, { encoding: 'windows-1251' })).rows).toEqual([
      { name: 'Привет' },
    ]);
  });
});

test.each([
  'Ärger größer süß',
  'São João, Conceição',
  '¿Qué? ¡Sí! Nº 5',
  '« été » à 20 °C',
  '5 m² × 3 ± 1 µm £4',
])('Windows-1252 text such as %s is not taken for another code page', async (name) => {
  expect((await readCsv(Contact, Buffer.from(`name\n${name}`, 'latin1'))).rows).toEqual([{ name }]);
});
