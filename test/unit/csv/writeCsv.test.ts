import { readCsv, writeCsv } from 'entity-admin/csv';
import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { anyContact } from '../../fixtures/sheets/anyContact.js';
import { Contact, Member, Team } from '../../fixtures/sheets/models.js';

const contacts = fc.array(anyContact, { minLength: 1, maxLength: 5 });

test('what is written reads back as the same values', async () => {
  await fc.assert(
    fc.asyncProperty(contacts, fc.boolean(), async (rows, isGerman) => {
      const text = writeCsv(Contact, rows, { separator: isGerman ? ';' : ',' });
      expect(await readCsv(Contact, text, isGerman ? { locale: 'de' } : {})).toEqual({ rows, problems: [] });
    }),
    { seed: 6, numRuns: 500 },
  );
});

test('no cell but a number starts like a formula', () => {
  fc.assert(
    fc.property(contacts, (rows) => {
      const cells = Papa.parse<string[]>(writeCsv(Contact, rows), {
        delimiter: ',',
        newline: '\r\n',
      }).data.flat();
      expect(cells.filter((cell) => /^([\t\r]|\s*[=+\-@])/.test(cell) && !/^-[\d.,]+$/.test(cell))).toEqual(
        [],
      );
    }),
    { seed: 6, numRuns: 300 },
  );
});

test('a file has a byte-order mark, bare numbers, and each reference as its id and its label', () => {
  const rows = [{ name: '=1+1', balance: '-5', teamId: 3, team: { id: 3, name: '@home, "sweet"' } }];
  expect(writeCsv(Contact, rows)).toBe(
    `\ufeffname,balance,teamId,team\r\n'=1+1,-5,3,"'@home, ""sweet"""\r\n`,
  );
});

test('semicolons come with decimal commas', () => {
  expect(writeCsv(Contact, [{ name: 'a', score: -1.5 }], { separator: ';' })).toBe(
    '\ufeffname;score\r\na;-1,5\r\n',
  );
});

test('models are written as rows are, without their passwords', () => {
  expect(
    writeCsv(Contact, [new Contact({ name: 'Ada', team: new Team({ id: 3, name: 'Sales' }) })]),
  ).toContain(',OPEN,3,Sales,');
  expect(writeCsv(Member, [new Member({ email: 'a@example.com', password: 'secret' })])).not.toMatch(
    /secret|password/,
  );
});
