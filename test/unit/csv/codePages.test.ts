import { readCsv } from 'entity-admin/csv';
import { expect, test } from 'vitest';
import { decode } from '../../../src/csv/file/codePages.js';
import { Contact } from '../../fixtures/sheets/models.js';

const fileOf = (bytes: string) => Buffer.from(`name\n${`${bytes}\n`.repeat(200)}`, 'latin1');

test.each([
  ['Jürgen', 'macintosh', 'J\x9frgen'],
  ['José García', 'macintosh', 'Jos\x8e Garc\x92a'],
  ['Muñoz', 'macintosh', 'Mu\x96oz'],
  ['Jörg', 'macintosh', 'J\x9arg'],
  ['Přemysl', 'windows-1250', 'P\xf8emysl'],
  ['Jiří', 'windows-1250', 'Ji\xf8\xed'],
  ['Kovačić', 'windows-1250', 'Kova\xe8i\xe6'],
  ['Łukasz', 'windows-1250', '\xa3ukasz'],
  ['Erdős', 'windows-1250', 'Erd\xf5s'],
  ['Ştefan', 'windows-1250', '\xaatefan'],
  ['Işık', 'windows-1254', 'I\xfe\xfdk'],
  ['Doğan', 'windows-1254', 'Do\xf0an'],
  ['Bērziņš', 'windows-1257', 'B\xe7rzi\xf2\xf0'],
  ['Ян', 'windows-1251', '\xdf\xed'],
  ['山田', 'shift_jis', '\x8e\x52\x93\x63'],
  ['Müller', 'ibm850', 'M\x81ller'],
])('%s in %s is asked about, and read once the encoding is given', async (name, encoding, bytes) => {
  expect(await readCsv(Contact, fileOf(bytes))).toEqual({
    rows: [],
    problems: [{ line: 1, column: '', message: expect.stringMatching(/Choose its encoding/) }],
  });
  expect((await readCsv(Contact, fileOf(bytes), { encoding })).rows[199]).toEqual({ name });
});

test('the question names the likeliest encoding, with a word in it', async () => {
  const { problems } = await readCsv(Contact, fileOf('P\xf8emysl'));
  expect(problems[0]?.message).toMatch(/"Pøemysl" in windows-1252 is "Přemysl" in windows-1250/);
});

test('one telling name among many that read the same is enough for a question', async () => {
  const names = Array.from({ length: 26 }, (_, at) => `M\xfcller${String.fromCharCode(97 + at)}`);
  const file = Buffer.from(['name', ...names, 'Wa\xb3\xeasa'].join('\n'), 'latin1');
  expect((await readCsv(Contact, file)).problems[0]?.message).toMatch(/"Wałęsa" in windows-1250/);
});

test.each([
  'J\xfcrgen Wei\xdf',
  'S\xf8ren Kj\xe6r',
  'H\xe9l\xe8ne Lef\xe8vre',
  'Niccol\xf2 Cant\xf9',
  'Mu\xf1oz Ib\xe1\xf1ez',
  'Sim\xf5es Gon\xe7alves',
  '\xde\xf3r\xf0ur Gu\xf0mundsson',
  'Milo\x9a \x8eilka',
  'O\x92Neil\x92s \x93c\x9cur\x94\x97it\x97the end\x85',
  '5 \xb5mol at 20 \xbaC for \x803',
])('Windows-1252 text such as %j needs no question', async (bytes) => {
  const { rows, problems } = await readCsv(Contact, fileOf(bytes));
  expect([rows[0], problems]).toEqual([{ name: decode(Buffer.from(bytes, 'latin1'), 'windows-1252') }, []]);
});
