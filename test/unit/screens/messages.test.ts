import { expect, test } from 'vitest';
import { problem } from '../../../src/model/problems.js';
import { EntityError } from '../../../src/query/EntityError.js';
import { phraseText } from '../../../src/screens/permissions/phraseText.js';
import { de } from '../../../src/state/messages/de.js';
import { en } from '../../../src/state/messages/en.js';
import { createText } from '../../../src/state/messages/Text.js';

const german = createText('de', {}, de);

test('German has every message, with the same parameters', () => {
  // A singular may spell its count out.
  const parametersOf = (table) =>
    Object.fromEntries(
      Object.entries(table).map(([key, text]) => [
        key,
        new Set(text.match(key.endsWith('.one') ? /\{(?!count)\w+\}/g : /\{\w+\}/g)),
      ]),
    );
  expect(parametersOf(de)).toEqual(parametersOf(en));
});

test('counts choose their plural and are written for the locale', () => {
  expect([1, 1200].map((count) => german.t('delete.titleMany', { count }))).toEqual([
    '1 Datensatz löschen?',
    '1.200 Datensätze löschen?',
  ]);
});

test("an app's message wins over the shipped singular too", () => {
  expect(
    createText('de', { 'delete.titleMany': 'Weg mit {count}?' }, de).t('delete.titleMany', { count: 1 }),
  ).toBe('Weg mit 1?');
});

test('a name that looks like a parameter stays as it is', () => {
  expect(createText('en').t('delete.title', { name: '{name} $&' })).toBe('Delete {name} $&?');
});

test("problems and known refusals are translated, and a check's own reason is kept", () => {
  expect(german.problemText(problem('problem.min', { min: 2020 }))).toBe('Muss mindestens 2020 sein.');
  expect(german.errorText(new EntityError('NETWORK', 'Failed to fetch'))).toMatch(/^Der Server ist nicht/);
  expect(german.errorText(new EntityError('FORBIDDEN', 'Not on Sundays.'))).toBe('Not on Sundays.');
});

test('a nested condition reads as plain words', () => {
  const compare = (subject, comparison, ...values) => ({ kind: 'compare', subject, comparison, values });
  const phrase = {
    kind: 'and',
    items: [
      { kind: 'or', items: [compare('Owner', 'equal', { kind: 'user' }), compare('Reviewer', 'isNull')] },
      {
        kind: 'related',
        subject: 'Project',
        isList: false,
        item: compare('Team', 'equal', { kind: 'userAttribute', label: 'Team' }),
      },
      {
        kind: 'not',
        item: { ...compare('Tasks', 'greaterThan', { kind: 'text', text: '3' }), kind: 'count' },
      },
    ],
  };
  expect(phraseText(phrase, createText('en'))).toBe(
    '(Owner is the user or Reviewer is empty) and its Project’s Team is the user’s Team and not (the number of Tasks is more than “3”)',
  );
});
