import { AttrUtils } from 'entity-admin/model';
import { expect, test } from 'vitest';

const UUID = '0190a2b4-7c1e-7000-8000-0123456789ab';
const options = { OPEN: 'Still open', HELD: 'On hold', DONE: 'Done', UNDONE: 'Not done' };

test('standardiseString keeps the text and ignores letter case', () => {
  expect(AttrUtils.standardiseString('50%')).toEqual({
    query: '50%',
    extraOptions: { case: 'INVARIANT_CULTURE_IGNORE_CASE' },
  });
});

test.each([
  ['standardiseInteger', ' 007 ', '7', '7x'],
  ['standardiseInteger', '0', '0', '99999999999'],
  ['standardiseFloat', '-1.50', '-1.5', 'Infinity'],
  ['standardiseBoolean', 'No', 'false', 'maybe'],
  ['standardiseDate', '2024-02-29', '2024-02-29', '2023-02-29'],
  ['standardiseUuid', UUID.toUpperCase(), UUID, UUID.slice(0, 8)],
] as const)('%s reads "%s" as "%s", and gives null for "%s"', (name, text, query, bad) => {
  expect(AttrUtils[name](text)).toEqual({ query });
  expect([AttrUtils[name](bad), AttrUtils[name]('')]).toEqual([null, null]);
});

test.each([
  ['held', { query: 'HELD' }],
  ['on HOLD', { query: 'HELD' }],
  ['done', { query: 'DONE' }],
  ['still', { query: 'OPEN' }],
  ['don', { query: ['DONE', 'UNDONE'] }],
  ['lost', null],
  [' ', null],
])('standardiseEnum reads "%s" as %j', (text, term) => {
  expect(AttrUtils.standardiseEnum(text, options)).toEqual(term);
});
