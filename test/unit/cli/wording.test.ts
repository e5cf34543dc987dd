import { expect, test } from 'vitest';
import { singularOf } from '../../../src/cli/database/singularOf.js';
import { labelFor, optionLabels } from '../../../src/cli/labels.js';
import { looksSecret } from '../../../src/cli/secrets.js';
import { pluralise } from '../../../src/model/naming.js';

test('a name becomes the label that a person would write', () => {
  const labels = {
    avatarUrl: 'Avatar URL',
    memberID: 'Member ID',
    HTTPStatus: 'HTTP status',
    address2: 'Address 2',
    autoSyncOnLogin: 'Auto sync on login',
    weightKg: 'Weight kg',
    PG_13: 'PG-13',
    IN_PROGRESS: 'In progress',
    _1ST: '1st',
    constructor: 'Constructor',
    s3Bucket: 'S3 bucket',
    MRS: 'Mrs',
  };
  expect(Object.keys(labels).map(labelFor)).toEqual(Object.values(labels));
});

test('short options stay in capitals only where they are codes', () => {
  expect(Object.values(optionLabels(['NSW', 'VIC', 'WA']))).toEqual(['NSW', 'VIC', 'WA']);
  expect(Object.values(optionLabels(['NEW', 'OLD']))).toEqual(['New', 'Old']);
});

test('a label has its English plural', () => {
  const plurals = {
    Staff: 'Staff',
    'Sales person': 'Sales people',
    Child: 'Children',
    Chairman: 'Chairmen',
    Human: 'Humans',
    Shelf: 'Shelves',
    Knife: 'Knives',
    Roof: 'Roofs',
    Analysis: 'Analyses',
    Quiz: 'Quizzes',
    Status: 'Statuses',
    Company: 'Companies',
    Day: 'Days',
    Alias: 'Aliases',
    Hero: 'Heroes',
    Photo: 'Photos',
    News: 'News',
    'Event data': 'Event data',
    Box: 'Boxes',
    Project: 'Projects',
  };
  expect(Object.keys(plurals).map(pluralise)).toEqual(Object.values(plurals));
});

test('a secret is told from what only speaks of one', () => {
  const secrets =
    'password passwordHash hashedPassword encryptedPassword password_digest rememberDigest twoFactorSecret otpBackupCodes apiKey secretKey privateKey accessToken tokenHash salt clientSecret';
  const others =
    'secretary tokenType passwordHint passportNo boardingPass publicKey sortKey key commitHash compass basalt name';
  expect(secrets.split(' ').filter((name) => !looksSecret(name, 'User'))).toEqual([]);
  expect(others.split(' ').filter((name) => looksSecret(name, 'User'))).toEqual([]);
  expect(looksSecret('key', 'AuthToken')).toBe(true);
});

test("a table's plural becomes its singular, and a singular stays", () => {
  const words =
    'user category address status box batch cache movie person child shelf analysis house menu size bus';
  for (const word of words.split(' '))
    expect([singularOf(pluralise(word)), singularOf(word)]).toEqual([word, word]);
  for (const word of ['staff', 'news', 'series', 'data', 'sms']) expect(singularOf(word)).toBe(word);
});
