import fc from 'fast-check';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import type { ImportResult } from '../../src/csv/import/ImportRequest.js';
import { anyContact } from '../fixtures/sheets/anyContact.js';
import { Contact, Following, Member, Team } from '../fixtures/sheets/models.js';
import { startSheets } from '../fixtures/sheets/startSheets.js';
import { workbook, zipCode } from '../fixtures/sheets/workbook.js';

const app = await startSheets();
afterAll(() => app.close());

beforeEach(async () => {
  await app.clear();
  await app.system.create(
    Team,
    ['Sales', 'Twin', 'Twin', 'Secret', '1'].map((name, at) => ({ id: at + 1, name })),
  );
  await app.system.create(Contact, [
    { id: 1, name: 'Ada', code: 'A', balance: '1.50', teamId: 1, postcode: '1' },
    { id: 2, name: 'Bob', code: 'B', status: 'WON', teamId: 4 },
    { id: 3, name: 'Cy', code: 'C', status: 'ARCHIVED' },
  ]);
});

const contacts = () => app.system.get(Contact);
const named = async (name: string) => (await app.system.get(Contact, { where: { name } }))[0];
const linesOf = ({ problems }: ImportResult) =>
  problems.map(({ line, field, message }) => `${line} ${field ?? '-'}: ${message}`);
const counts = (created: number, updated: number, unchanged: number, bad = 0) => ({
  created,
  updated,
  unchanged,
  bad,
});

describe.each([
  ['the import route', false],
  ['list, create and update', true],
])('through %s', async (_, isPlain) => {
  const [admin, clerk] = [await app.sheetsOf('Admin', isPlain), await app.sheetsOf('Clerk', isPlain)];

  test('a preview counts what would happen and writes nothing', async () => {
    const file = 'id,name,balance\n1,Ada,1.5\n2,Bobby,\n,Di,3\n9,Ed,';
    const before = await contacts();
    expect(await admin.import(Contact, file, { dryRun: true })).toEqual({
      ...counts(2, 1, 1),
      problems: [],
      isWritten: false,
    });
    expect(await contacts()).toEqual(before);
    expect(await admin.import(Contact, file)).toEqual({ ...counts(2, 1, 1), problems: [], isWritten: true });
    expect(await contacts()).toMatchObject([
      before[0]!,
      { name: 'Bobby', code: 'B' },
      {},
      { id: 9, name: 'Ed' },
      { name: 'Di' },
    ]);
  });

  test('an Excel file whose first column is id updates, and keeps the zeros of a postcode', async () => {
    const file = workbook({
      Sheet1: [
        ['id', 'Postcode'],
        [1, '00530'],
        [2, zipCode(530)],
      ],
    });
    expect(await admin.import(Contact, file)).toMatchObject(counts(0, 2, 0));
    expect(await admin.import(Contact, '\ufeffid,postcode\r\n3,00530\r\n')).toMatchObject(counts(0, 1, 0));
    expect((await contacts()).map(({ postcode }) => postcode)).toEqual(['00530', '00530', '00530']);
  });

  test('an empty cell clears a stored value, and gives a new row its default', async () => {
    await admin.import(Contact, 'id,name,status,team\n1,Ada,,\n,Di,,');
    expect([await named('Ada'), await named('Di')]).toMatchObject([
      { status: null, teamId: null },
      { status: 'OPEN' },
    ]);
  });

  test('rows match by a unique field, an email in any case, or the two ends of a link', async () => {
    expect(await admin.import(Contact, 'code,name\nA,Adah\nD,Di', { matchBy: ['code'] })).toMatchObject(
      counts(1, 1, 0),
    );
    expect(
      await admin.import(Member, 'Email\nVIEWER@example.com', { matchBy: ['email'], dryRun: true }),
    ).toMatchObject({ created: 0, bad: 0 });
    const matchBy = ['teamId', 'contactId'];
    await admin.import(Following, 'TeamId,ContactId\n1,1\n2,2', { matchBy });
    expect(await admin.import(Following, 'Team,Contact\nSales,Adah\nSales,Bob', { matchBy })).toMatchObject(
      counts(1, 0, 1),
    );
  });

  test('every bad row is reported, and nothing is written unless they are skipped', async () => {
    const file = [
      'id,name,code,visits,teamId',
      '1,Adah,A,,',
      '1,Again,,,',
      ',,,2000000,',
      ',Di,B,,',
      ',Ed,E,,',
      ',Flo,E,,',
      ',Gus,,,77',
    ].join('\n');
    const before = await contacts();
    const refused = await admin.import(Contact, file);
    expect(refused).toMatchObject({ ...counts(1, 1, 0, 5), isWritten: false });
    expect(linesOf(refused)).toEqual([
      '3 id: Line 2 is for the same record.',
      '4 name: This field is required.',
      '4 visits: Must be 1000000 or less.',
      '5 code: Another record already has this value.',
      '7 code: Another record already has this value.',
      '8 teamId: This record does not exist or is not available.',
    ]);
    expect(await contacts()).toEqual(before);
    expect(await admin.import(Contact, file, { skipBadRows: true })).toEqual({ ...refused, isWritten: true });
    expect((await contacts()).map(({ name }) => name)).toEqual(['Adah', 'Bob', 'Cy', 'Ed']);
  });

  test('a row with a cell that cannot be read hears of its other problems too', async () => {
    const result = await admin.import(Contact, 'name,born,visits,team\n,soon,2000000,Nobody', {
      dryRun: true,
    });
    expect(result.problems.map(({ field }) => field)).toEqual(['team', 'name', 'visits']);
  });

  test('a reference is an id or a label that only one record has', async () => {
    const result = await admin.import(Contact, 'name,Team\nDi, sales\nEd,3\nFlo,Twin\nGus,Nobody\nHal,1', {
      skipBadRows: true,
    });
    expect([await named('Di'), await named('Ed')]).toMatchObject([{ teamId: 1 }, { teamId: 3 }]);
    expect(linesOf(result)).toEqual([
      '4 team: "Twin" fits more than one Team. Give its ID in a column named teamId.',
      '5 team: There is no Team "Nobody", or it is not available.',
      '6 team: "1" fits more than one Team. Give its ID in a column named teamId.',
    ]);
  });

  test('an id and a label that disagree are a problem', async () => {
    const result = await admin.import(Contact, 'id,teamId,team\n1,1,Secret\n2,,Sales\n3,2,Twin', {
      dryRun: true,
    });
    expect(result).toMatchObject(counts(0, 2, 0, 1));
    expect(linesOf(result)).toEqual([
      '2 team: The ID 1 belongs to "Sales", not to "Secret". Clear the cell that is wrong.',
    ]);
  });

  test('a row may refer to a later row of the file, to itself, or round a circle', async () => {
    const file = 'id,name,Referred by\n,Di,Ed\n,Ed,20\n20,Flo,20\n,Gus,Hal\n,Hal,Gus\n1,Ada,Di';
    expect(await admin.import(Contact, file)).toMatchObject({ ...counts(5, 1, 0), isWritten: true });
    const all = await contacts();
    const referrers = all.map(({ name, referrerId }) => [
      name,
      all.find(({ id }) => id === referrerId)?.name,
    ]);
    expect(Object.fromEntries(referrers)).toEqual({
      Di: 'Ed',
      Ed: 'Flo',
      Flo: 'Flo',
      Gus: 'Hal',
      Hal: 'Gus',
      Ada: 'Di',
    });
  });

  test('a row that refers to a bad row is bad too', async () => {
    const result = await admin.import(Contact, 'name,visits,Referred by\nDi,,Ed\nEd,many,\nFlo,,', {
      skipBadRows: true,
    });
    expect(result).toMatchObject(counts(1, 0, 0, 2));
    expect(linesOf(result)).toEqual(['2 referrerId: This refers to line 3, which cannot be imported.']);
  });

  test('the rules of the user apply to each row and field, and a label finds only what they may read', async () => {
    const cases = {
      'id,name\n2,Bobby': /^2 -: You may not change/,
      'id,name\n3,Cyril': /^2 -: You may not create/,
      'id,code\n1,Z': /^2 code: You may not give/,
      'id,balance\n1,1.50': /^2 balance: You may not give/,
      'id,team\n1,Secret': /^2 team: There is no Team/,
      'id,teamId\n1,4': /^2 teamId: This record does not exist/,
    };
    for (const [file, problem] of Object.entries(cases))
      expect(linesOf(await clerk.import(Contact, file, { dryRun: true }))).toEqual([
        expect.stringMatching(problem),
      ]);
    expect(await clerk.import(Contact, 'id,name,code\n1,Adah,A')).toMatchObject({
      updated: 1,
      isWritten: true,
    });
  });

  test('a user’s own export changes nothing, though it has rows and fields that they cannot change', async () => {
    expect(await clerk.import(Contact, await clerk.export(Contact))).toMatchObject(counts(0, 0, 2));
    expect(await admin.import(Member, await admin.export(Member))).toMatchObject(counts(0, 0, 3));
  });

  test('export then import changes nothing, whatever the values', async () => {
    const awkward = fc.constantFrom('', ' ', 'e\u0301', null);
    await fc.assert(
      fc.asyncProperty(
        fc.array(anyContact, { minLength: 10, maxLength: 30 }),
        awkward,
        async (rows, notes) => {
          await app.clear();
          const ids = rows.map((_row, at) => at + 1);
          await app.system.create(
            Team,
            rows.map(({ notes: name }, at) => ({ id: ids[at], name })),
          );
          await app.system.create(Contact, [
            ...rows.map((row, at) => ({
              ...row,
              id: ids[at],
              teamId: ids[at],
              referrerId: ids[(at * 7) % rows.length],
            })),
            { name: 'Last', notes },
          ]);
          const before = await contacts();
          const file = await admin.export(Contact);
          expect(await admin.import(Contact, file)).toEqual({
            ...counts(0, 0, before.length),
            problems: [],
            isWritten: true,
          });
          expect(await contacts()).toEqual(before);
        },
      ),
      { seed: 6, numRuns: 15 },
    );
  });
});

describe('what only the server can tell', async () => {
  const file = 'id,visits\n1,12\n10,13\n11,14';
  beforeEach(() =>
    app.system.create(Contact, [
      { id: 10, name: 'Di' },
      { id: 11, name: 'Ed' },
    ]),
  );
  const visits = async () => (await contacts()).flatMap((contact) => contact.visits ?? []);

  test('is in the preview of the import route, for the row that a check means', async () => {
    const result = await (await app.sheetsOf('Clerk')).import(Contact, file, { dryRun: true });
    expect(linesOf(result)).toEqual(['3 -: Thirteen is unlucky.']);
  });

  test('stops an import in batches, which says what has been written, or is skipped', async () => {
    const clerk = await app.sheetsOf('Clerk', true);
    await expect(clerk.import(Contact, file)).rejects.toThrow(/Thirteen is unlucky\..*and stay: 0/);
    expect(await visits()).toEqual([]);
    expect(linesOf(await clerk.import(Contact, file, { skipBadRows: true }))).toEqual([
      '3 -: Thirteen is unlucky.',
    ]);
    expect(await visits()).toEqual([12, 14]);
  });
});
