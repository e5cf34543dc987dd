import { describe, expect, test } from 'vitest';
import { describe as describeEntity } from '../../../src/model/EntityInfo.js';
import { localDayRange } from '../../../src/model/fieldTypes/dates.js';
import { Author, Book, Topic } from '../../fixtures/library.js';
import { useTimeZone } from '../../support/useTimeZone.js';

const field = (name: string) => describeEntity(name === 'groups' ? Author : Book).field(name);
const UUID = '0190a2b4-7c1e-7000-8000-0123456789ab';

describe('a value from a program or the wire', () => {
  test.each([
    ['title', 12, '12'],
    ['title', ' kept ', ' kept '],
    ['blurb', 'two\nlines', 'two\nlines'],
    ['pages', '-12', -12],
    ['pages', '12.0', 12],
    ['weight', '1e-3', 0.001],
    ['weight', -0, 0],
    ['price', '90071992547409.9312', '90071992547409.9312'],
    ['price', '+007.50', '7.50'],
    ['price', '-0.00', '0.00'],
    ['price', 1e21, '1000000000000000000000'],
    ['price', '1.5e-3', '0.0015'],
    ['inPrint', 'FALSE', false],
    ['inPrint', 1, true],
    ['published', '2020-08-27 00:00:00', '2020-08-27'],
    ['published', new Date('2020-08-27T00:00:00Z'), '2020-08-27'],
    ['readingAt', '9:05', '09:05:00'],
    ['readingAt', '09:05:07.1234560', '09:05:07.123456'],
    ['readingAt', '09:05:07.1000000', '09:05:07.100'],
    ['weight', '0.10000000000000001', 0.1],
    ['weight', '1.000000000000000056e-01', 0.1],
    ['lastSold', '2020-08-27T13:05:00.1234567Z', new Date('2020-08-27T13:05:00.123Z')],
    ['lastSold', '2020-08-27 13:05:00', new Date('2020-08-27T13:05:00Z')],
    ['lastSold', '2020-08-27T13:05:00-0330', new Date('2020-08-27T16:35:00Z')],
    ['lastSold', '2020-08-27 13:05:00+02', new Date('2020-08-27T11:05:00Z')],
    ['barcode', UUID.toUpperCase(), UUID],
    ['genre', 'poems', 'POEMS'],
    ['extras', { a: [1, null] }, { a: [1, null] }],
    ['extras', false, false],
    ['cover', UUID, UUID],
    ['groups', ['A', 'B', 'A'], ['A', 'B']],
  ])('for %s, %j is %j in any zone', (name, given, value) => {
    useTimeZone('Pacific/Auckland');
    expect(field(name).coerce(given)).toEqual(value);
  });

  test.each([
    ['title', 'a\0b'],
    ['title', '\ud83d'],
    ['title', {}],
    ['pages', ''],
    ['pages', 2 ** 31],
    ['weight', '1e999'],
    ['weight', '1,5'],
    ['price', '.'],
    ['price', '9'.repeat(401)],
    ['inPrint', 2],
    ['published', '0000-01-01'],
    ['published', new Date('2020-08-27T13:00:00Z')],
    ['lastSold', '2020-08-27T13:05:00+99:00'],
    ['genre', 'constructor'],
    ['extras', () => 1],
    ['cover', 'cover.png'],
    ['groups', 'Admin'],
  ])('for %s, %j is refused', (name, given) => {
    expect(field(name).coerce(given)).toBeUndefined();
  });
});

describe('what a person types', () => {
  test.each([
    ['weight', 'de', '12,5', 12.5],
    ['weight', 'de', '1.250,5', 1250.5],
    ['weight', 'en', '1,250.5', 1250.5],
    ['weight', 'en', ' −3 ', -3],
    ['weight', 'fr', '1 250,5', 1250.5],
    ['weight', 'de-CH', "1'250.5", 1250.5],
    ['pages', 'en-IN', '12,34,567', 1_234_567],
    ['price', 'de', '90.071.992.547.409,9312', '90071992547409.9312'],
    ['price', 'ar-EG', '\u061c-١٬٢٥٠٫٥٠', '-1250.50'],
    ['weight', 'fa', '۱۲٫۵', 12.5],
    ['pages', 'hi', '१२३', 123],
    ['weight', 'ja', 'ー１，２５０．５', -1250.5],
    ['published', 'ja', '２０２１／０３／０４', '2021-03-04'],
    ['readingAt', 'ar-EG', '٠٩:٣٠', '09:30:00'],
    ['inPrint', 'en', 'No', false],
    ['published', 'en-US', '03/04/2021', '2021-03-04'],
    ['published', 'en-GB', '03/04/2021', '2021-04-03'],
    ['published', 'de', '3. 4. 2021', '2021-04-03'],
    ['published', 'de', '2021-03-04', '2021-03-04'],
    ['readingAt', 'en', '12:15 am', '00:15:00'],
    ['readingAt', 'en', '2 p.m.', '14:00:00'],
    ['barcode', 'en', ` ${UUID} `, UUID],
    ['genre', 'en', 'poetry', 'POEMS'],
    ['extras', 'en', '{ "a": 1 }', { a: 1 }],
    ['groups', 'en', 'A, B; C', ['A', 'B', 'C']],
    ['pages', 'en', '  ', null],
    ['title', 'en', '', null],
  ])('for %s in %s, "%s" is %j', (name, locale, text, value) => {
    expect(field(name).parse(text, locale)).toEqual(value);
  });

  test.each([
    ['weight', 'en', '12x'],
    ['weight', 'en', '12,5'],
    ['weight', 'de', '12.5'],
    ['weight', 'en', '0,125'],
    ['weight', 'en', '1.2.3'],
    ['pages', 'en', '1.5'],
    ['pages', 'en', '10²'],
    ['published', 'en-US', '14/03/2021'],
    ['published', 'en-US', '3/4/21'],
    ['readingAt', 'en', '13 pm'],
    ['extras', 'en', '{ a: 1 }'],
  ])('for %s in %s, "%s" is refused rather than guessed at', (name, locale, text) => {
    expect(field(name).parse(text, locale)).toBeUndefined();
  });

  test('an instant is on their own clock, unless it names a zone', () => {
    useTimeZone('America/Los_Angeles');
    expect(field('lastSold').parse('3/14/2021, 2:30 PM', 'en-US')).toEqual(new Date('2021-03-14T21:30:00Z'));
    expect(field('lastSold').parse('2021-03-14T14:30Z')).toEqual(new Date('2021-03-14T14:30:00Z'));
    expect(field('lastSold').toText(new Date('2021-03-14T21:30:00Z'))).toBe('2021-03-14T14:30');
  });
});

describe('a value that cannot be kept exactly', () => {
  test.each([
    ['extras', 'en', '{"id": 9007199254740993}', 'problem.quoteNumber'],
    ['extras', 'en', '[1e400]', 'problem.quoteNumber'],
    ['extras', 'en', '[9007199254740993', 'problem.json'],
    ['weight', 'en', '9007199254740993', 'problem.digits'],
    ['weight', 'de', '0,1234567890123456789', 'problem.digits'],
    ['weight', 'en', '1e-400', 'problem.digits'],
    ['pages', 'en', '1.00000000000000000001', 'problem.integer'],
    ['pages', 'en', '9,007,199,254,740,993', 'problem.integerRange'],
    ['readingAt', 'en', '09:05:07.1234567', 'problem.microseconds'],
    ['lastSold', 'en', '2021-03-14T14:30:00.1234Z', 'problem.milliseconds'],
    ['lastSold', 'de', '2021-03-28T02:30', 'problem.skippedTime'],
  ])('is refused with the reason when typed for %s in %s as %s', (name, locale, text, reason) => {
    useTimeZone('Europe/Berlin');
    expect([field(name).parse(text, locale), field(name).type.refusal(text)]).toEqual([undefined, reason]);
  });

  test.each([
    ['price', 2 ** 60, 'problem.quoteNumber'],
    ['title', 2 ** 60, 'problem.quoteNumber'],
    ['weight', 9_007_199_254_740_993n, 'problem.digits'],
    ['extras', { ratio: Infinity }, 'problem.json'],
    ['extras', [new Set([1])], 'problem.json'],
  ])('is refused with the reason when a program gives %s the value %s', (name, value, reason) => {
    expect([field(name).coerce(value), field(name).type.refusal(value)]).toEqual([undefined, reason]);
  });
});

test.each([
  ['Europe/Berlin', '2021-10-31T00:30Z', '2021-10-31T02:45', '2021-10-31T00:45Z'],
  ['Europe/Berlin', '2021-10-31T01:30Z', '2021-10-31T02:45', '2021-10-31T01:45Z'],
  ['Europe/Berlin', '2021-10-31T01:30Z', '2021-10-30T02:30', '2021-10-30T00:30Z'],
  ['Australia/Lord_Howe', '2021-04-03T15:10Z', '2021-04-04T01:45', '2021-04-03T15:15Z'],
  ['America/Sao_Paulo', '2018-11-01T03:00Z', '2018-11-04', '2018-11-04T03:00Z'],
])('where the clocks of %s change, %s edited to %s is %s', (zone, before, text, after) => {
  useTimeZone(zone);
  expect(field('lastSold').type.parse(text, { edited: new Date(before) })).toEqual(new Date(after));
});

describe('text for reading', () => {
  test.each([
    ['price', 'en', '90071992547409.9312', '90,071,992,547,409.9312'],
    ['price', 'de', '1250.50', '1.250,50'],
    ['weight', 'en', 0.1 + 0.2, '0.3'],
    ['weight', 'en', 2 ** 53, '9,007,199,254,740,992'],
    ['price', 'de', '0.1234567890123456789012', '0,1234567890123456789012'],
    ['pages', 'en', 1984, '1984'],
    ['pages', 'en', 19_840, '19,840'],
    ['readingAt', 'de', '14:05:00', '14:05'],
    ['genre', 'en', 'POEMS', 'Poetry'],
    ['cover', 'en', new File([], 'cover.png'), 'cover.png'],
    ['pages', 'en', undefined, ''],
    ['pages', 'en', 'many', 'many'],
  ])('for %s in %s, %j reads "%s"', (name, locale, value, text) => {
    expect(field(name).format(value, locale)).toBe(text);
  });

  test.each(['America/Los_Angeles', 'Pacific/Auckland'])('a day is the same day in %s', (zone) => {
    useTimeZone(zone);
    expect(field('published').format('2021-03-14', 'de')).toBe('14.03.2021');
  });

  test('a key is not grouped', () => {
    expect(describeEntity(Topic).idField.format(1_234_567, 'en')).toBe('1234567');
  });
});

test.each([
  ['price', '1.50', '1.5', '1.51'],
  ['title', null, undefined, ''],
  ['inPrint', false, 'false', null],
  ['readingAt', '09:00', '09:00:00.000', '09:00:01'],
  ['lastSold', new Date(0), '1970-01-01T01:00:00+01:00', new Date(1)],
  ['extras', { a: 1, b: [2] }, { b: [2], a: 1 }, { a: 1, b: [3] }],
  ['groups', ['A', 'B'], ['B', 'A'], ['A']],
])('for %s, %j means the same as %j but not as %j', (name, value, same, other) => {
  expect([field(name).isSame(value, same), field(name).isSame(value, other)]).toEqual([true, false]);
});

test.each([
  ['America/Los_Angeles', '2021-03-14', '2021-03-14T08:00Z', '2021-03-15T07:00Z'],
  ['America/Sao_Paulo', '2018-11-04', '2018-11-04T03:00Z', '2018-11-05T02:00Z'],
])(
  'a day on which the clocks of %s change runs from its first instant to the next day',
  (zone, day, from, until) => {
    useTimeZone(zone);
    expect(localDayRange(day)).toEqual({ from: new Date(from), until: new Date(until) });
  },
);
